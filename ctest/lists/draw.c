/* Draws a script in each of the ways. */
#include "past.h"
#include "script.h"

static bool past_the_shim;
#define GL(name) (past_the_shim ? DRIVERS(gl##name) : gl##name)

static void load_map(GLenum target, int seed) {
    int size = target == GL_MAP1_COLOR_4 || target == GL_MAP2_COLOR_4 ? 4 : 3;
    bool is_vertex = target == GL_MAP1_VERTEX_3 || target == GL_MAP2_VERTEX_3;
    Net net = (is_vertex ? sheet : random_net)(seed, size, 3, 3);
    if (target < GL_MAP2_COLOR_4)
        GL(Map1f)(target, 0, 1, 4 * size, 3, net.values);
    else
        GL(Map2f)(target, 0, 1, 3 * size, 3, 0, 1, size, 3, net.values);
}

static void perform(const Call *call) {
    const float *v = call->values;
    switch (call->verb) {
    case COLOR: GL(Color3f)(v[0], v[1], v[2]); break;
    case NORMAL: GL(Normal3f)(v[0], v[1], v[2]); break;
    case MATERIAL:
        GL(Materialfv)(GL_FRONT_AND_BACK, call->which, (float[]){v[0], v[1], v[2], 1});
        break;
    case EDGE_FLAG: GL(EdgeFlag)(call->which); break;
    case CALL_LIST: GL(CallList)(call->which); break;
    case VERTEX: GL(Vertex2f)(v[0], v[1]); break;
    case COORD1: GL(EvalCoord1f)(v[0]); break;
    case COORD2: GL(EvalCoord2f)(v[0], v[1]); break;
    case POINT1: GL(EvalPoint1)(v[0]); break;
    case POINT2: GL(EvalPoint2)(v[0], v[1]); break;
    case END: GL(End)(); break;
    case BEGIN: GL(Begin)(call->which); break;
    case MESH1: GL(EvalMesh1)(call->which, v[0], v[1]); break;
    case MESH2: GL(EvalMesh2)(call->which, v[0], v[1], v[2], v[3]); break;
    case GRID1: GL(MapGrid1f)(v[0], 0, 1); break;
    case GRID2: GL(MapGrid2f)(v[0], 0, 1, v[1], 0, 1); break;
    case MAP: load_map(call->which, v[0]); break;
    case ENABLE: GL(Enable)(call->which); break;
    case DISABLE: GL(Disable)(call->which); break;
    case PUSH: GL(PushAttrib)(call->which); break;
    case POP: GL(PopAttrib)(); break;
    case SHADE_MODEL: GL(ShadeModel)(call->which); break;
    case POLYGON_MODE: GL(PolygonMode)(GL_FRONT_AND_BACK, call->which); break;
    case TRANSLATE: GL(Translatef)(v[0], v[1], 0); break;
    case NEW_LIST: GL(NewList)(v[0], call->which); break;
    case END_LIST: GL(EndList)(); break;
    }
}

static const Call first_state[] = {
    {DISABLE, GL_LIGHTING, {0}},          {DISABLE, GL_COLOR_MATERIAL, {0}},
    {DISABLE, GL_AUTO_NORMAL, {0}},       {DISABLE, GL_MAP2_NORMAL, {0}},
    {DISABLE, GL_MAP1_COLOR_4, {0}},      {DISABLE, GL_MAP2_COLOR_4, {0}},
    {ENABLE, GL_MAP1_VERTEX_3, {0}},      {ENABLE, GL_MAP2_VERTEX_3, {0}},
    {MAP, GL_MAP1_VERTEX_3, {100}},       {MAP, GL_MAP2_VERTEX_3, {101}},
    {MAP, GL_MAP1_COLOR_4, {102}},        {MAP, GL_MAP2_COLOR_4, {103}},
    {MAP, GL_MAP2_NORMAL, {104}},         {EDGE_FLAG, GL_TRUE, {0}},
    {GRID1, 0, {4}},                      {GRID2, 0, {4, 4}},
    {COLOR, 0, {1, 1, 1}},                {NORMAL, 0, {0, 0, 1}},
    {MATERIAL, GL_DIFFUSE, {.8, .8, .8}}, {MATERIAL, GL_AMBIENT, {.5, .5, .5}},
    {MATERIAL, GL_EMISSION, {0}},         {SHADE_MODEL, GL_SMOOTH, {0}},
    {POLYGON_MODE, GL_FILL, {0}},
};

/* Both through the shim and past it, so that each knows the state whatever the other has done.
 * Everything is drawn half transparent, so that nothing is hidden. */
static void start_afresh(void) {
    for (int pass = 0; pass < 2; pass++) {
        past_the_shim = pass;
        for (int n = 0; n < COUNT(first_state); n++) perform(&first_state[n]);
    }
    past_the_shim = false;
    glLoadIdentity();
    glLightfv(GL_LIGHT0, GL_POSITION, (float[]){.3f, .4f, .8f, 0});
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (float[]){.4f, .4f, .4f, 1});
    glEnable(GL_LIGHT0);
    glPointSize(3);
    glBlendColor(0, 0, 0, .5f);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    glEnable(GL_BLEND);
    glClear(GL_COLOR_BUFFER_BIT);
}

typedef struct {
    const Call *lists[LISTS + 1];
    void (*visit)(const Call *call, void *state);
    void *state;
} Walk;

static void run(const Walk *walk, const Call *call) {
    if (call->verb != CALL_LIST) return walk->visit(call, walk->state);
    for (call = walk->lists[call->which]; call && call->verb != END_LIST; call++) run(walk, call);
}

void flatten(const Script *script, void (*visit)(const Call *call, void *state), void *state) {
    Walk walk = {{0}, visit, state};
    const Call *open = NULL;
    for (const Call *call = script->at; call < script->at + script->count; call++)
        if (call->verb == NEW_LIST) {
            open = call;
        } else if (call->verb == END_LIST) {
            walk.lists[(int)open->values[0]] = open + 1;
            open = NULL;
            visit(call, state);
        } else if (!open || open->which == GL_COMPILE_AND_EXECUTE) {
            run(&walk, call);
        }
}

static bool flushes;

static void perform_at_once(const Call *call, void *last) {
    static bool in_batch;
    if (call->verb != END_LIST) perform(call);
    in_batch = call->verb == BEGIN || (in_batch && call->verb != END);
    if (flushes && !in_batch) glFlush();
    if (call == last) start_afresh();
}

void draw_script(const Script *script, Way way) {
    const Call *end = script->at + script->count, *last = NULL;
    flushes = way & FLUSHED, way &= ~FLUSHED;
    for (const Call *call = script->at; call < end; call++)
        if (call->verb == END_LIST && way >= LAST_AT_ONCE) last = call;
    start_afresh();
    if (way == AT_ONCE || way == LAST_AT_ONCE)
        return flatten(script, perform_at_once, (void *)last);
    for (const Call *call = script->at; call < end; call++) {
        perform(call);
        if (call == last) start_afresh(), past_the_shim = true;
    }
    glDeleteLists(1, LISTS);
}
