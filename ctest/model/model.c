/* Sections 2.6, 5.1, 5.4 and 6.1 of the OpenGL 2.1 specification, as far as our calls reach. */
#include "calls.h"

enum { LONGEST_LIST = 64, STACK_DEPTH = 16, MOST_STEPS = 400, DEEPEST = 20 };

typedef struct {
    bool exists;
    /* When it was compiled, and each of its calls, in lists compiled before. */
    int age, ages[LONGEST_LIST];
    int length;
    Call calls[LONGEST_LIST];
} List;

typedef struct {
    double position[3], color[4], texture[4];
} Corner;

typedef struct {
    int mask, base;
    struct {
        int segments;
        double from, to;
    } grids[2][2];
    bool enabled[2][COUNT(targets)], auto_normal;
    Corner current;
} Attributes;

typedef struct {
    Attributes now, stack[STACK_DEPTH];
    int depth;
    /* The call that gave each map; all zero for the initial one. */
    Call maps[2][COUNT(targets)];
    GLenum error, primitive;
    bool in_batch;
    /* Bit 0 for a glVertex in this batch, and bits 1 and 2 for points of those dimensions. */
    int sources;
    int vertices;
    Corner latest[4];
    /* The batch was left open by a list with no points, so Mesa evaluates those that follow. */
    bool is_drivers_batch;
    int batches, list_name, list_mode;
    List list;
    /* How much of `drawn` is filled. */
    int drawn;
} State;

static struct World {
    State states[CONTEXTS];
    List lists[2][NAMES + 1];
    int current;
} world;

static Answer drawn[CONTEXTS];
static State *s;
static bool exact, undefined;
static int steps, lists_compiled;
/* We are in a list that is newer than the call of it, so the driver may evaluate: see docs/rare-cases.md. */
static bool may_be_drivers;

static void reset(int context) {
    State *state = &world.states[context];
    *state = (State){.now.current = {.color = {1, 1, 1, 1}, .texture = {0, 0, 0, 1}}};
    for (int n = 0; n < 4; n++)
        state->now.grids[n / 2][n % 2].segments = 1, state->now.grids[n / 2][n % 2].to = 1;
}

void model_start(bool exact_current) {
    exact = exact_current;
    memset(&world, 0, sizeof world);
    for (int n = 0; n < CONTEXTS; n++) reset(n);
}

static List *lists(void) { return world.lists[world.current / 2]; }

static void flag(GLenum error) {
    if (!s->error) s->error = error;
}

static void draw(double value) {
    undefined |= s->drawn == COUNT(drawn->values) / 2;
    if (!undefined) drawn[world.current].values[s->drawn++] = value;
}

/* `corners` counts back from the latest vertex. */
static void primitive(GLenum token, const char *corners) {
    draw(token);
    for (; *corners; corners++) {
        const Corner *corner = &s->latest[*corners - '0'];
        for (int k = 0; k < 3; k++) draw(corner->position[k]);
        for (int k = 0; k < 4; k++) draw(isnan(corner->color[k]) ? NAN : fmin(fmax(corner->color[k], 0), 1));
        for (int k = 0; k < 4; k++) draw(corner->texture[k]);
    }
}

static void vertex(Corner corner) {
    undefined |= !s->in_batch;
    memmove(s->latest + 1, s->latest, 3 * sizeof corner);
    s->latest[0] = corner;
    int n = ++s->vertices;
    if (s->primitive == GL_POINTS) primitive(GL_POINT_TOKEN, "0");
    if (s->primitive == GL_LINE_STRIP && n > 1) primitive(GL_LINE_TOKEN, "10");
    if (s->primitive == GL_TRIANGLES && n % 3 == 0) primitive(GL_POLYGON_TOKEN, "210");
    /* The driver may cut a quad as it likes. This is how Mesa does. */
    if (s->primitive == GL_QUAD_STRIP && n > 2 && n % 2 == 0)
        primitive(GL_POLYGON_TOKEN, "130"), primitive(GL_POLYGON_TOKEN, "320");
}

static void begin(GLenum mode) {
    s->in_batch = true, s->primitive = mode, s->vertices = s->sources = 0;
    s->is_drivers_batch = false, s->batches++;
}

/* The place of a target in `targets`, or -1 if it has the other dimension. */
static int place_of(int dimension, GLenum target) {
    for (int n = 0; n < COUNT(targets); n++)
        if (target == targets[n] + (dimension - 1) * (GL_MAP2_INDEX - GL_MAP1_INDEX)) return n;
    return -1;
}

static bool apply(int dimension, int place, double u, double v, double value[4]) {
    const Call *map = &s->maps[dimension - 1][place];
    if (!s->now.enabled[dimension - 1][place]) return false;
    for (int k = 0; k < 4; k++) value[k] = k == 3 || targets[place] == GL_MAP1_COLOR_4;
    /* Mesa's search for the normal of such a map moves the vertex. */
    undefined |= !exact && dimension == 2 && place < 2 && s->now.auto_normal && (map->a[2] < 2 || map->a[3] < 2);
    if (map->verb == MAP) {
        const Net net = net_of(map);
        double from = domains[map->a[5]][0], width = domains[map->a[5]][1] - from;
        evaluate(&net, (u - from) / width, (v - from) / width, value);
    }
    return true;
}

static void coord(int dimension, double u, double v, bool in_mesh) {
    Corner corner = s->now.current;
    double p[4];
    bool colored = apply(dimension, 2, u, v, corner.color);
    bool textured = apply(dimension, 4, u, v, corner.texture) || apply(dimension, 3, u, v, corner.texture);
    undefined |= !s->in_batch || may_be_drivers || s->is_drivers_batch;
    /* Mesa spoils a batch's earlier vertices when a map changes the size of their values. */
    undefined |= !exact && (colored || textured) && s->sources & ~(1 << dimension);
    s->sources |= 1 << dimension;
    for (int k = 0; k < 4 && !exact && !in_mesh; k++) {
        if (colored) s->now.current.color[k] = NAN;
        if (textured) s->now.current.texture[k] = NAN;
    }
    if (!apply(dimension, 1, u, v, p) && !apply(dimension, 0, u, v, p)) return;
    for (int k = 0; k < 3; k++) corner.position[k] = p[k] / p[3];
    vertex(corner);
}

static void point(int dimension, int i, int j, bool in_mesh) {
    double at[2];
    for (int axis = 0; axis < 2; axis++) {
        __auto_type grid = s->now.grids[dimension - 1][axis];
        at[axis] = grid.from + (axis ? j : i) * (grid.to - grid.from) / grid.segments;
    }
    coord(dimension, at[0], at[1], in_mesh);
}

static void mesh(int dimension, GLenum mode, int i1, int i2, int j1, int j2) {
    if (mode != GL_POINT && mode != GL_LINE && (mode != GL_FILL || dimension == 1))
        return flag(GL_INVALID_ENUM);
    if (dimension == 1) j1 = j2 = 0;
    for (int j = j1; j <= j2 - (mode == GL_FILL); j++) {
        begin(mode == GL_POINT ? GL_POINTS : mode == GL_LINE ? GL_LINE_STRIP : GL_QUAD_STRIP);
        for (int i = i1; i <= i2; i++)
            for (int row = j; row <= j + (mode == GL_FILL); row++) point(dimension, i, row, true);
    }
    for (int i = i1; i <= i2 && mode == GL_LINE && dimension == 2; i++) {
        begin(GL_LINE_STRIP);
        for (int j = j1; j <= j2; j++) point(2, i, j, true);
    }
    s->in_batch = false;
}

static void grid(const int *a) {
    if (a[1] <= 0 || (a[0] == 2 && a[4] <= 0)) return flag(GL_INVALID_VALUE);
    for (int axis = 0; axis < a[0]; axis++) {
        __auto_type grid = &s->now.grids[a[0] - 1][axis];
        grid->segments = a[1 + 3 * axis];
        grid->from = a[2 + 3 * axis] / 4., grid->to = a[3 + 3 * axis] / 4.;
    }
}

static void map(const Call *call) {
    const int *a = call->a, place = place_of(a[0], a[1]);
    bool bad_value = !a[2] || (a[0] == 2 && !a[3]) || domains[a[5]][0] == domains[a[5]][1] || a[6];
    /* Of two errors, either may be raised. */
    undefined |= bad_value && place < 0;
    if (bad_value) return flag(GL_INVALID_VALUE);
    if (place < 0) return flag(GL_INVALID_ENUM);
    s->maps[a[0] - 1][place] = *call;
}

static void enable(GLenum capability, bool on) {
    int dimension = capability < GL_MAP2_COLOR_4 ? 1 : 2;
    *(capability == GL_AUTO_NORMAL ? &s->now.auto_normal
                                   : &s->now.enabled[dimension - 1][place_of(dimension, capability)]) = on;
}

static void pop(void) {
    if (!s->depth) return flag(GL_STACK_UNDERFLOW);
    const Attributes *saved = &s->stack[--s->depth];
    if (saved->mask & GL_EVAL_BIT) memcpy(s->now.grids, saved->grids, sizeof saved->grids);
    if (saved->mask & (GL_EVAL_BIT | GL_ENABLE_BIT)) {
        memcpy(s->now.enabled, saved->enabled, sizeof saved->enabled);
        s->now.auto_normal = saved->auto_normal;
    }
    if (saved->mask & GL_LIST_BIT) s->now.base = saved->base;
    /* Mesa may bring back a value that was set before the pop, at its next flush. */
    for (int k = 0; k < 4 && saved->mask & GL_CURRENT_BIT; k++) {
        if (s->now.current.color[k] != saved->current.color[k]) s->now.current.color[k] = NAN;
        if (s->now.current.texture[k] != saved->current.texture[k]) s->now.current.texture[k] = NAN;
    }
}

static void execute(const Call *call, int depth);

static bool has_points(const List *list) {
    for (const Call *call = list->calls; call < list->calls + list->length; call++)
        if (call->verb == POINT || call->verb == COORD) return true;
    return false;
}

/* A vertex outside the list's own batches, before its first point, leaves later points to Mesa. */
static bool has_early_stray_vertex(const List *list) {
    bool open = false;
    for (const Call *call = list->calls; call < list->calls + list->length; call++) {
        if (call->verb == POINT || call->verb == COORD) return false;
        if (call->verb == VERTEX && !open) return true;
        open = call->verb == BEGIN || (open && call->verb != END && call->verb != CALL && call->verb != CALLS);
    }
    return false;
}

static void call_list(int name, int depth) {
    static int age_of_call;
    const int before = age_of_call, batches = s->batches;
    const bool was_drivers = may_be_drivers;
    may_be_drivers |= depth && lists()[name].age > age_of_call;
    may_be_drivers |= has_early_stray_vertex(&lists()[name]);
    undefined |= depth > DEEPEST;
    for (int n = 0; n < lists()[name].length && !undefined; n++) {
        age_of_call = lists()[name].ages[n];
        execute(&lists()[name].calls[n], depth + 1);
    }
    s->is_drivers_batch |= s->in_batch && s->batches != batches && !has_points(&lists()[name]);
    age_of_call = before, may_be_drivers = was_drivers;
}

static bool is_allowed_in_batch(Verb verb) {
    return verb == POINT || verb == COORD || (verb >= END && verb <= TEXTURE) || verb == CALL || verb == CALLS;
}

static void execute(const Call *call, int depth) {
    const int *a = call->a, base = s->now.base;
    Corner *current = &s->now.current;
    undefined |= ++steps > MOST_STEPS;
    if (s->in_batch && !is_allowed_in_batch(call->verb)) {
        /* Mesa drops the whole of a compiled batch that is called within another. */
        undefined |= call->verb == BEGIN && (depth || s->list_name);
        /* A call that we do not see is not put off with such a batch, and so is not refused. */
        undefined |= call->verb == MARK && s->list_name && !depth;
        return flag(GL_INVALID_OPERATION);
    }
    switch (call->verb) {
    case GRID: return grid(a);
    case MAP: return map(call);
    case MESH: return mesh(a[0], a[1], a[2], a[3], a[4], a[5]);
    case POINT: return point(a[0], a[1], a[2], false);
    case COORD: return coord(a[0], a[1] / 4., a[2] / 4., false);
    case ENABLE: return enable(a[0], a[1]);
    case BEGIN: return a[0] == GL_FOG ? flag(GL_INVALID_ENUM) : begin(a[0]);
    case END:
        if (!s->in_batch) flag(GL_INVALID_OPERATION);
        s->in_batch = false;
        return;
    case VERTEX:
        current->position[0] = a[0] / 4., current->position[1] = a[1] / 4.;
        s->sources |= 1;
        return vertex(*current);
    case COLOR:
    case TEXTURE:
        memcpy(call->verb == COLOR ? current->color : current->texture,
               (double[]){a[0] / 4., a[1] / 4., 0, 1}, sizeof current->color);
        return;
    case MARK: return draw(GL_PASS_THROUGH_TOKEN), draw(a[0]);
    case PUSH:
        if (s->depth == STACK_DEPTH) return flag(GL_STACK_OVERFLOW);
        s->now.mask = a[0];
        s->stack[s->depth++] = s->now;
        return;
    case POP: return pop();
    case CALL: return call_list(a[0], depth);
    case CALLS: return call_list(base + a[0], depth), call_list(base + a[1], depth);
    case BASE: s->now.base = a[0]; return;
    default: FAIL("no list stores verb %d", call->verb);
    }
}

static void query(Answer *answer) {
    for (int dimension = 1; dimension <= 2; dimension++) {
        __auto_type axes = s->now.grids[dimension - 1];
        for (int n = 0; n < dimension; n++) tell(answer, axes[n].segments);
        for (int n = 0; n < dimension; n++) tell(answer, axes[n].from), tell(answer, axes[n].to);
    }
    for (int k = 0; k < 4; k++) tell(answer, s->now.current.color[k]);
    for (int k = 0; k < 4; k++) tell(answer, s->now.current.texture[k]);
    /* Mesa may fail to pop the base, and cannot be put right while it compiles. */
    tell(answer, s->list_name ? NAN : s->now.base), tell(answer, s->depth), tell(answer, s->list_name);
    tell(answer, s->now.auto_normal);
    for (int n = 0; n < 2 * COUNT(targets); n++) {
        const Call *map = &s->maps[n % 2][n / 2];
        tell(answer, map->verb == MAP ? net_of(map).values[0] : targets[n / 2] == GL_MAP1_COLOR_4);
        tell(answer, s->now.enabled[n % 2][n / 2]);
    }
    for (int name = 1; name <= NAMES; name++) tell(answer, lists()[name].exists);
}

static void new_list(int name, int mode) {
    bool bad_mode = mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE;
    undefined |= !name + bad_mode + !!s->list_name > 1;
    if (!name) return flag(GL_INVALID_VALUE);
    if (bad_mode) return flag(GL_INVALID_ENUM);
    if (s->list_name) return flag(GL_INVALID_OPERATION);
    s->list_name = name, s->list_mode = mode, s->list = (List){.exists = true};
}

/* Whether a batch is open after a call, given whether one is before it. */
static bool is_open_after(const Call *call, bool open, int depth) {
    for (int k = 0; k < (call->verb == CALL) + 2 * (call->verb == CALLS) && depth < 3; k++) {
        const List *callee = &lists()[call->a[k] + (call->verb == CALLS ? s->now.base : 0)];
        for (int n = 0; n < callee->length; n++) open = is_open_after(&callee->calls[n], open, depth + 1);
    }
    return call->verb == BEGIN || (open && call->verb != END);
}

/* Mesa compiles a batch of plain vertices by other means than the rest of a list, and has faults
 * there that no evaluator call is involved in. Returns whether `next` would meet one. */
static bool upsets_compiled_batch(Verb next) {
    int n = s->list.length - 1, vertices = 0;
    bool ended = false, sets = false;
    /* We take a call that we do not see to be in the batch, even if a callee ends that; and it is not
     * refused in a batch that follows one of ours, or that a callee begins. See docs/rare-cases.md. */
    for (int k = 0, batches = 0, open = 0, calls = 0, by_callee = 0; next == MARK && k <= n; k++) {
        Verb verb = s->list.calls[k].verb;
        by_callee = !open && verb != BEGIN && is_open_after(&s->list.calls[k], by_callee, 0);
        open = verb == BEGIN || (open && verb != END);
        batches += verb == BEGIN || (!open && (verb == POINT || verb == COORD));
        calls += verb == CALL || verb == CALLS;
        if (k == n && (by_callee || (open && batches + calls > 1))) return true;
    }
    for (; n >= 0 && s->list.calls[n].verb != BEGIN; n--) {
        Verb verb = s->list.calls[n].verb;
        if (verb == VERTEX) vertices++;
        else if (verb == COLOR || verb == TEXTURE) sets = true;
        else if (verb == END) ended = true;
        else if (verb == POINT || verb == COORD || verb == CALL || verb == CALLS) return false;
    }
    if (n < 0) return false;
    /* It executes such a batch late, and its feedback loses a batch of another mode that follows. */
    if (ended) return next == BEGIN || (s->list_mode == GL_COMPILE_AND_EXECUTE && next > END_LIST);
    /* It gives a vertex the values set after it, and drops those that no vertex follows. */
    if (next == COLOR || next == TEXTURE) return vertices;
    if (next == VERTEX || ((next == CALL || next == CALLS || next == END_LIST) && sets)) return sets;
    /* It pads a primitive that is too short. */
    if (next == END) return sets || (vertices < 3 && s->list.calls[n].a[0] != GL_POINTS);
    /* It carries the vertices of an unfinished primitive into the next batch. */
    if (vertices && s->list.calls[n].a[0] != GL_POINTS) return true;
    /* With no vertex map enabled, a batch that is executed as it is compiled stays the driver's. */
    __auto_type on = s->now.enabled;
    if (s->list_mode == GL_COMPILE_AND_EXECUTE && !(on[0][0] || on[0][1] || on[1][0] || on[1][1]))
        return true;
    /* It raises errors while it compiles. */
    return !is_allowed_in_batch(next) && next != END_LIST;
}

/* Mesa garbles the repeated vertices of a list for good, once a compiled batch calls it. */
static bool calls_a_batch_from_a_batch(const List *list) {
    bool open = false, does = false;
    for (const Call *call = list->calls; call < list->calls + list->length; call++) {
        open = call->verb == BEGIN || (open && call->verb != END);
        const List *callee = open && call->verb == CALL ? &lists()[call->a[0]] : &(List){0};
        for (int n = 0; n < callee->length; n++) does |= callee->calls[n].verb == BEGIN;
    }
    return does;
}

static bool reaches(const Call *call, int name, int depth) {
    if (call->verb != CALL || depth > NAMES) return false;
    const List *callee = &lists()[call->a[0]];
    for (int n = 0; n < callee->length; n++)
        if (reaches(&callee->calls[n], name, depth + 1)) return true;
    return call->a[0] == name;
}

/* Mesa crashes in glEndList, with or without us, if a batch of the list calls one that is undefined. */
static bool is_called_from_an_open_batch(int name) {
    for (int context = 0; context < CONTEXTS; context++) {
        const State *other = &world.states[context];
        bool open = false;
        for (int n = 0; context / 2 == world.current / 2 && other->list_name && n < other->list.length; n++) {
            const Call *call = &other->list.calls[n];
            open = call->verb == BEGIN || (open && call->verb != END);
            if (open && reaches(call, name, 0)) return true;
        }
    }
    return false;
}

static void act_at_once(const Call *call, Answer *answer) {
    const int *a = call->a;
    /* Like Mesa, we put off executing a batch that is being compiled: see docs/rare-cases.md. */
    undefined |= s->list_name && s->in_batch;
    if (s->in_batch) {
        undefined |= call->verb == USE || call->verb == RENEW || call->verb == DRAWN;
        for (int n = 0; call->verb == QUERY && n < 21 + 4 * COUNT(targets) + NAMES; n++)
            tell(answer, n < 21 || (n < 21 + 4 * COUNT(targets) && n % 2) ? -1 : 0);
        if (call->verb == ERROR) tell(answer, 0);
        return flag(GL_INVALID_OPERATION);
    }
    switch (call->verb) {
    case NEW_LIST: return new_list(a[0], a[1]);
    case END_LIST:
        if (!s->list_name) return flag(GL_INVALID_OPERATION);
        undefined |= calls_a_batch_from_a_batch(&s->list);
        s->list.age = ++lists_compiled;
        lists()[s->list_name] = s->list;
        s->list_name = 0;
        return;
    case DELETE:
        if (a[1] < 0) flag(GL_INVALID_VALUE);
        for (int n = 0; n < a[1]; n++) {
            undefined |= lists()[a[0] + n].exists && is_called_from_an_open_batch(a[0] + n);
            lists()[a[0] + n] = (List){0};
        }
        return;
    case RENEW:
        if (a[0] == 2) memset(world.lists[1], 0, sizeof world.lists[1]);
        reset(a[0]);
        /* fall through */
    case USE: world.current = a[0]; return;
    case ERROR: tell(answer, s->error), s->error = 0; return;
    case QUERY: return query(answer);
    default:
        for (int n = 0; n < s->drawn; n++) tell(answer, drawn[world.current].values[n]);
        s->drawn = 0;
    }
}

static void compile(const Call *call) {
    /* A call of an undefined list, or of the list itself, is ready for any callee. */
    bool is_open = call->verb == CALL && (!lists()[call->a[0]].exists || call->a[0] == s->list_name);
    s->list.ages[s->list.length] = is_open ? INT_MAX : lists_compiled;
    s->list.calls[s->list.length++] = *call;
}

bool model_call(const Call *call, Answer *answer) {
    static struct World before;
    before = world;
    s = &world.states[world.current];
    undefined = s->list_name && upsets_compiled_batch(call->verb), steps = 0;
    if (call->verb >= NEW_LIST) {
        act_at_once(call, answer);
    } else {
        if (!s->list_name || s->list_mode == GL_COMPILE_AND_EXECUTE) execute(call, 0);
        undefined |= s->list_name && s->list.length == LONGEST_LIST;
        if (s->list_name && !undefined) compile(call);
        undefined |= s->list_name && calls_a_batch_from_a_batch(&s->list);
    }
    if (undefined) world = before;
    return !undefined;
}
