/* Makes the calls of a script. */
#include "past.h"
#include "script.h"

bool past_the_shim;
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

void perform(const Call *call) {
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
