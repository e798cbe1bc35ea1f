/* Makes a script from a seed, and tells whether one that has been cut down is still sound. */
#include "script.h"

#include <stdlib.h>

static uint64_t state;
static Script *made;
static Content content;

static int below(int limit) { return (int)(random_unit(&state) * limit); }
static bool one_in(int n) { return below(n) == 0; }
/* Sixteenths, which print exactly. */
static float between(float low, float high) { return low + below((high - low) * 16 + 1) / 16.f; }

#define ANY(...) ((GLenum[]){__VA_ARGS__}[below(COUNT(((GLenum[]){__VA_ARGS__})))])

static Call *add(Verb verb, GLenum which) {
    if (made->count == MOST_CALLS) abort();
    made->at[made->count] = (Call){verb, which, {0}};
    return &made->at[made->count++];
}

static void add_numbers(Verb verb, GLenum which, float low, float high, bool whole) {
    float *values = add(verb, which)->values;
    for (int n = 0; n < 4; n++)
        values[n] = whole ? low + below(high - low + 1) : between(low, high);
}

static void add_attribute(void) {
    switch (below(6)) {
    case 0: add_numbers(NORMAL, 0, -1, 1, false); break;
    case 1: add_numbers(MATERIAL, ANY(GL_DIFFUSE, GL_AMBIENT, GL_EMISSION), 0, 1, false); break;
    case 2: add(EDGE_FLAG, below(2)); break;
    default: add_numbers(COLOR, 0, 0, 1, false);
    }
}

static void add_vertex(bool evaluated) {
    Verb verb = evaluated ? ANY(COORD1, COORD2, COORD2, POINT1, POINT2) : VERTEX;
    if (verb == VERTEX) add_numbers(verb, 0, -6, 6, false);
    else if (verb == COORD1 || verb == COORD2) add_numbers(verb, 0, 0, 1, false);
    else add_numbers(verb, 0, 0, 3, true);
}

/* The last list has only what is legal in a batch, and is called only there. */
static void add_vertices(int count, bool may_call) {
    int evaluated_halves = content == EVALUATOR_FREE ? 0 : below(3);
    for (int n = 0; n <= count; n++) {
        if (one_in(n < count ? 3 : 8)) add_attribute();
        if (may_call && one_in(16)) add(CALL_LIST, LISTS);
        if (n < count) add_vertex(below(2) < evaluated_halves);
    }
}

static void add_mesh(void) {
    if (content == EVALUATOR_FREE) return add_numbers(ANY(GRID1, GRID2), 0, 2, 4, true);
    Call *mesh = one_in(3) ? add(MESH1, ANY(GL_POINT, GL_LINE))
                           : add(MESH2, ANY(GL_POINT, GL_LINE, GL_FILL, GL_FILL));
    for (int n = 0; n < 4; n++) mesh->values[n] = n % 2 ? 1 + below(3) : below(2);
}

static GLenum any_map(void) {
    return ANY(GL_MAP1_VERTEX_3, GL_MAP2_VERTEX_3, GL_MAP1_COLOR_4, GL_MAP2_COLOR_4,
               GL_MAP2_NORMAL);
}

static GLenum any_mask(void) {
    return ANY(GL_EVAL_BIT, GL_ENABLE_BIT, GL_CURRENT_BIT, GL_ALL_ATTRIB_BITS);
}

static void add_setting(void) {
    int choice = below(10);
    switch (choice == 4 && content == EVALUATOR_FREE ? 0 : choice) {
    case 0: add(SHADE_MODEL, ANY(GL_FLAT, GL_SMOOTH)); break;
    case 1: add(POLYGON_MODE, ANY(GL_LINE, GL_FILL)); break;
    case 2: add_numbers(TRANSLATE, 0, -1, 1, false); break;
    case 3: add_numbers(ANY(GRID1, GRID2), 0, 2, 4, true); break;
    case 4: add_numbers(MAP, any_map(), 1, 99, true); break;
    case 5: add(ENABLE, GL_LIGHTING); break;
    default:
        add(one_in(3) ? DISABLE : ENABLE,
            one_in(2) ? any_map() : ANY(GL_LIGHTING, GL_COLOR_MATERIAL, GL_AUTO_NORMAL));
    }
}

static void add_contents(int list) {
    int pushes = 0, callees = LISTS - 1 - list;
    for (int left = 1 + below(list == 1 ? 7 : 4); left > 0; left--) {
        int choice = below(14);
        if (choice < 4) {
            add(BEGIN, below(content == NO_QUADS ? GL_QUADS : GL_POLYGON + 1));
            add_vertices(2 + below(5), true);
            add(END, 0);
        } else if (choice < 6) add_mesh();
        else if (choice < 9) add_attribute();
        else if (choice < 11) add_setting();
        else if (choice < 13 && callees) add(CALL_LIST, list + 1 + below(callees));
        else if (pushes) add(POP, 0), pushes--;
        else add(PUSH, any_mask()), pushes++;
    }
    if (pushes) add(POP, 0);
}

static void add_list(int list, GLenum mode) {
    add(NEW_LIST, mode)->values[0] = list;
    if (list == LISTS) add_vertices(below(3), false);
    else add_contents(list);
    add(END_LIST, 0);
}

static void add_list_of_one_value(int list) {
    add(NEW_LIST, GL_COMPILE)->values[0] = list;
    add_attribute();
    add(END_LIST, 0);
}

/* Shows the state that the lists have left. */
static void add_witnesses(void) {
    add(BEGIN, GL_TRIANGLES);
    for (int n = 0; n < 3; n++) add_vertex(false);
    add(END, 0);
    if (one_in(2)) add_mesh();
}

void make_script(uint64_t seed, Content wanted, Script *script) {
    content = wanted;
    state = seed * 0x9E3779B97F4A7C15u;
    made = script;
    made->count = 0;
    for (int n = below(3); n > 0; n--) add_setting();
    bool is_late[LISTS + 1] = {0};
    for (int list = LISTS; list > 1; list--) {
        is_late[list] = one_in(4);
        if (!is_late[list] || one_in(4)) add_list(list, GL_COMPILE);
        else if (!one_in(3) || content == EVALUATOR_FREE) add_list_of_one_value(list);
    }
    bool executes = one_in(5);
    add_list(1, executes ? GL_COMPILE_AND_EXECUTE : GL_COMPILE);
    for (int list = 2; list <= LISTS; list++)
        if (is_late[list]) add_list(list, GL_COMPILE);
    if (one_in(2)) add_setting();
    if (one_in(2)) add_attribute();
    if (!executes || one_in(2)) add(CALL_LIST, 1);
    if (one_in(6)) add_setting(), add(CALL_LIST, 1 + below(LISTS - 1));
    add_witnesses();
}

typedef struct {
    bool in_batch, broken;
    int pushes;
} Check;

static void check_call(const Call *call, void *state) {
    Check *check = state;
    if (call->verb >= VERTEX) check->broken |= check->in_batch != (call->verb <= END);
    if (call->verb == BEGIN || call->verb == END) check->in_batch = call->verb == BEGIN;
    check->pushes += (call->verb == PUSH) - (call->verb == POP);
    check->broken |= check->pushes < 0 || (call->verb == END_LIST && check->pushes);
}

bool is_sound(const Script *script) {
    int open = 0;
    Check written = {0}, run = {0};
    for (const Call *call = script->at; call < script->at + script->count; call++) {
        if ((call->verb == NEW_LIST && open) || (call->verb == END_LIST && !open)) return false;
        if (call->verb == CALL_LIST && (int)call->which <= open) return false;
        if (open != LISTS) check_call(call, &written);
        if (call->verb == NEW_LIST || call->verb == END_LIST) open = call->values[0];
    }
    if (open || written.broken) return false;
    flatten(script, check_call, &run);
    return !run.broken && !run.in_batch && !run.pushes;
}
