/* Seeded scripts of meshes, points among plain vertices, current values of every size, pushes and
 * lists. What a script draws is compared with a reference, which follows the current values in a model
 * of the specification, evaluates the maps by hand, and gives every vertex all its values.
 *
 * Mesa also loses values in programs that evaluate nothing. So a seed counts only if its script is
 * right when each evaluated vertex is replaced by a plain one. SEED=N in the environment prints a script.
 */
#include "../harness/shapes.h"

#include <stdio.h>
#include <stdlib.h>

enum { SCRIPTS = 200, MOST_STEPS = 200, DEEPEST = 4 };

typedef enum {
    COLOR, NORMAL, TEXTURE, BEGIN, END, VERTEX, POINT, MESH, MAPS, PUSH, POP, TRANSLATE, FLUSH, NEW_LIST, END_LIST
} Action;
static const char *const action_names[] = {"colour", "normal", "texture", "begin", "end", "vertex", "point", "mesh",
                                           "maps", "push", "pop", "translate", "flush", "new list", "end list"};

typedef struct {
    Action action;
    /* The size of a value, the choice of a mask or mode, or the bits of the maps. */
    int form;
    float values[4];
} Step;

typedef struct {
    bool is_lit;
    int count;
    Step steps[MOST_STEPS];
} Script;

/* The bits of a MAPS step. The size of the texture map, or 0 for none, lies above them. */
enum { COLOR_MAP = 1, NORMAL_MAP = 2, AUTO_NORMAL = 4, TEXTURE_MAP = 8 };

static const GLbitfield masks[] = {GL_ALL_ATTRIB_BITS, GL_CURRENT_BIT, GL_EVAL_BIT, GL_CURRENT_BIT | GL_ENABLE_BIT};
/* The native engine draws the small meshes by vertex calls, and the large ones from arrays. */
static const struct {
    GLenum mode;
    int segments;
} meshes[] = {{GL_FILL, 1}, {GL_FILL, 2}, {GL_POINT, 2}, {GL_LINE, 1}, {GL_FILL, 9}, {GL_POINT, 11}};

static Net surface, colors, normals, textures[4];

static uint64_t seed;
static int below(int limit) { return (int)(random_unit(&seed) * limit); }

static void add(Script *script, Action action, int form) {
    Step *step = &script->steps[script->count++];
    *step = (Step){action, form, {0}};
    /* Each is a whole number of 255ths, so that a colour can be given in bytes too. */
    for (int k = 0; k < 4; k++) step->values[k] = (float)(30 + below(200)) / 255;
}

static void add_value(Script *script) {
    Action action = (Action)below(3);
    add(script, action, action == COLOR ? 3 + below(3) : 1 + below(4));
}

static void add_batch(Script *script, bool has_points) {
    add(script, BEGIN, 0);
    for (int n = 1 + below(5); n > 0; n--) {
        if (!below(3)) add_value(script);
        add(script, has_points && below(3) ? POINT : VERTEX, 0);
    }
    add(script, END, 0);
}

static void generate(Script *script, int number) {
    int depth = 0;
    bool in_list = false;
    seed = (uint64_t)number * 7919;
    *script = (Script){.is_lit = !below(3)};
    add(script, MAPS, below(5 * TEXTURE_MAP));
    for (int n = 0; n < 14; n++) switch (below(14)) {
        case 0 ... 2: add_value(script); break;
        case 3 ... 4: add_batch(script, true); break;
        case 5: add_batch(script, false); break;
        case 6 ... 7: add(script, MESH, below(COUNT(meshes))); break;
        case 8: add(script, MAPS, below(5 * TEXTURE_MAP)); break;
        case 9: if (depth < DEEPEST) add(script, PUSH, below(COUNT(masks))), depth++; break;
        case 10: if (depth) add(script, POP, 0), depth--; break;
        case 11: add(script, TRANSLATE, 0); break;
        case 12: add(script, FLUSH, 0); break;
        default: add(script, (in_list = !in_list) ? NEW_LIST : END_LIST, 0);
        }
    if (in_list) add(script, END_LIST, 0);
    for (add_batch(script, false); depth > 0; depth--) add(script, POP, 0), add_batch(script, false);
}

static void set_enabled(GLenum name, bool on) { (on ? glEnable : glDisable)(name); }

static void enable_maps(int maps) {
    set_enabled(GL_MAP2_COLOR_4, maps & COLOR_MAP);
    set_enabled(GL_MAP2_NORMAL, maps & NORMAL_MAP);
    set_enabled(GL_AUTO_NORMAL, maps & AUTO_NORMAL);
    for (int size = 1; size <= 4; size++) set_enabled(GL_MAP2_TEXTURE_COORD_1 + size - 1, maps / TEXTURE_MAP == size);
}

static void plain_vertex(double u, double v) { glVertex3d(u, v, 0); }

/* A mesh that is not evaluated is drawn as points: in feedback mode, Mesa 22 crashes on a plain list that
 * mixes primitives. */
static void perform(const Step *step, bool evaluates) {
    static void (*const texture_calls[])(const GLfloat *) = {glTexCoord1fv, glTexCoord2fv, glTexCoord3fv, glTexCoord4fv};
    const float *v = step->values;
    switch (step->action) {
    case COLOR:
        if (step->form == 5) glColor3ub(lrintf(255 * v[0]), lrintf(255 * v[1]), lrintf(255 * v[2]));
        else (step->form == 3 ? glColor3fv : glColor4fv)(v);
        break;
    case NORMAL: glNormal3fv(v); break;
    case TEXTURE: texture_calls[step->form - 1](v); break;
    case BEGIN: glBegin(GL_POINTS); break;
    case END: glEnd(); break;
    case VERTEX: plain_vertex(v[0], v[1]); break;
    case POINT: (evaluates ? glEvalCoord2d : plain_vertex)(v[0], v[1]); break;
    case MESH: {
        int n = meshes[step->form].segments;
        glMapGrid2f(n, 0, 1, n, 0, 1);
        if (evaluates) glEvalMesh2(meshes[step->form].mode, 0, n, 0, n);
        else expand(GL_POINT, n, n, plain_vertex);
        break;
    }
    case MAPS: enable_maps(step->form); break;
    case PUSH: glPushAttrib(masks[step->form]); break;
    case POP: glPopAttrib(); break;
    case TRANSLATE: glTranslatef(0, 0, 0); break;
    case FLUSH: glFlush(); break;
    case NEW_LIST: glNewList(1, GL_COMPILE); break;
    case END_LIST: glEndList(), glCallList(1); break;
    }
}

/* The state that the specification says there is. The values are indexed by COLOR, NORMAL and TEXTURE. */
typedef struct {
    double values[3][4];
    int maps;
    GLbitfield mask;
} Model;

static Model model;

static void send_values(const Model *from) {
    glColor4dv(from->values[COLOR]), glNormal3dv(from->values[NORMAL]), glTexCoord4dv(from->values[TEXTURE]);
}

static void modelled_vertex(double u, double v) { send_values(&model), plain_vertex(u, v); }

static void evaluated_vertex(double u, double v) {
    Model point = model;
    double position[4];
    if (model.maps & COLOR_MAP) evaluate(&colors, u, v, point.values[COLOR]);
    if (model.maps & NORMAL_MAP) evaluate(&normals, u, v, point.values[NORMAL]);
    if (model.maps & AUTO_NORMAL) unit_normal(&surface, u, v, point.values[NORMAL]);
    if (model.maps >= TEXTURE_MAP) evaluate(&textures[model.maps / TEXTURE_MAP - 1], u, v, point.values[TEXTURE]);
    evaluate(&surface, u, v, position);
    send_values(&point), glVertex3dv(position);
}

static void draw_reference(const Script *script, bool evaluates) {
    Model stack[DEEPEST], *top = stack;
    void (*point)(double, double) = evaluates ? evaluated_vertex : modelled_vertex;
    for (const Step *step = script->steps; step < script->steps + script->count; step++) switch (step->action) {
        case COLOR ... TEXTURE: {
            int size = step->action == NORMAL || step->form == 5 ? 3 : step->form;
            for (int k = 0; k < 4; k++) model.values[step->action][k] = k < size ? step->values[k] : k == 3;
            break;
        }
        case BEGIN ... END: perform(step, false); break;
        case VERTEX: modelled_vertex(step->values[0], step->values[1]); break;
        case POINT: point(step->values[0], step->values[1]); break;
        case MESH: {
            int n = meshes[step->form].segments;
            expand(evaluates ? meshes[step->form].mode : GL_POINT, n, n, point);
            break;
        }
        case MAPS: model.maps = step->form; break;
        case PUSH: *top = model, top++->mask = masks[step->form]; break;
        case POP:
            if ((--top)->mask & GL_CURRENT_BIT) memcpy(model.values, top->values, sizeof model.values);
            if (top->mask & (GL_EVAL_BIT | GL_ENABLE_BIT)) model.maps = top->maps;
            break;
        default: break;
        }
}

/* Puts the driver and the model in GL's initial state, with no vertex waiting. */
static void reset(void) {
    model = (Model){.values = {{1, 1, 1, 1}, {0, 0, 1}, {0, 0, 0, 1}}};
    glFlush();
    glBegin(GL_POINTS), modelled_vertex(0, 0), glEnd();
    glFlush();
}

static bool is_right(const Script *script, bool evaluates) {
    set_enabled(GL_LIGHTING, script->is_lit);
    reset();
    Capture drawn = CAPTURE(for (int n = 0; n < script->count; n++) perform(&script->steps[n], evaluates));
    reset();
    Capture wanted = CAPTURE(draw_reference(script, evaluates));
    CHECK(wanted.count > 0);
    if (drawn.count != wanted.count) return false;
    for (int n = 0; n < drawn.count; n++)
        for (int k = 0; k < 4; k++)
            if (!(fabsf(drawn.at[n].color[k] - wanted.at[n].color[k]) < 2e-3f &&
                  fabsf(drawn.at[n].texture[k] - wanted.at[n].texture[k]) < 2e-3f &&
                  fabsf(drawn.at[n].position[k % 3] - wanted.at[n].position[k % 3]) < 2e-3f))
                return false;
    return true;
}

static void load_maps(void) {
    surface = sheet(1, 3, 3, 3), colors = random_net(2, 4, 2, 2), normals = random_net(3, 3, 2, 2);
    load(GL_MAP2_VERTEX_3, &surface), load(GL_MAP2_COLOR_4, &colors), load(GL_MAP2_NORMAL, &normals);
    for (int n = 0; n < 4; n++) textures[n] = random_net(4 + n, n + 1, 2, 2), load(GL_MAP2_TEXTURE_COORD_1 + n, &textures[n]);
    light_by_normal();
}

/* Prints a script, less the steps that its fault does not need. */
static void print_shortened(Script *script) {
    for (int n = script->count - 1; n > 0; n--) {
        Script shorter = *script;
        Action action = script->steps[n].action;
        if (action == BEGIN || action == END || action == PUSH || action == POP || action >= NEW_LIST) continue;
        memmove(&shorter.steps[n], &shorter.steps[n + 1], (size_t)(--shorter.count - n) * sizeof(Step));
        bool draws = false;
        for (int k = 0; k < shorter.count; k++) draws |= shorter.steps[k].action == VERTEX;
        if (draws && is_right(&shorter, false) && !is_right(&shorter, true)) *script = shorter;
    }
    printf("%s:", script->is_lit ? "lit" : "unlit");
    for (int n = 0; n < script->count; n++) printf(" %s %d;", action_names[script->steps[n].action], script->steps[n].form);
    puts("");
}

CASE(every_script_leaves_the_current_values_alone, MESH_FAULT) {
    static Script script;
    char seeds[100] = "";
    int wrong = 0, tried = 0;
    load_maps();
    if (getenv("SEED")) generate(&script, atoi(getenv("SEED"))), print_shortened(&script), fflush(stdout), skip("printed");
    for (int counted = 0; counted < SCRIPTS;) {
        generate(&script, ++tried);
        CHECK(tried < 4 * SCRIPTS);
        if (tried == 7 || !is_right(&script, false)) continue;
        counted++;
        if (!is_right(&script, true) && ++wrong <= 16) sprintf(seeds + strlen(seeds), " %d", tried);
    }
    if (wrong) FAIL("%d of %d scripts are wrong, from %d seeds:%s", wrong, SCRIPTS, tried, seeds);
}

/* It has a case of its own, since the suite lists it as a known failure on Mesa 22. */
CASE(so_does_seed_7, MESH_FAULT) {
    static Script script;
    load_maps(), generate(&script, 7);
    CHECK(is_right(&script, true));
}
