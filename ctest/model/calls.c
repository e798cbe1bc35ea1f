#include "calls.h"

const float domains[4][2] = {{0, 1}, {-1, 2}, {2, -1}, {1, 1}};
const GLenum targets[5] = {GL_MAP1_VERTEX_3, GL_MAP1_VERTEX_4, GL_MAP1_COLOR_4,
                           GL_MAP1_TEXTURE_COORD_1, GL_MAP1_TEXTURE_COORD_2};

Net net_of(const Call *map) {
    static const int sizes[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    const int *a = map->a, kind = (a[1] & 15) % 9;
    Net net = random_net(a[4], sizes[kind], a[2], a[0] == 2 ? a[3] : 1);
    /* One weight for all keeps the vertices in view. */
    for (int n = 3; kind == 8 && n < 4 * 3 * 3; n += 4) net.values[n] = 2;
    return net;
}

static uint64_t state;

static int between(int low, int high) { return low + (int)(random_unit(&state) * (high - low + 1)); }
static bool one_in(int n) { return between(1, n) == 1; }
#define ANY(...) ((int[]){__VA_ARGS__}[between(0, COUNT(((int[]){__VA_ARGS__})) - 1)])

static int segments(void) { return one_in(25) ? ANY(0, -1, INT_MIN) : between(1, 7); }
static int order(void) { return one_in(30) ? 0 : between(1, 3); }
static int name(void) { return between(1, NAMES - 1); }

static int target(int dimension) {
    return targets[between(0, COUNT(targets) - 1)] + (dimension - 1) * (GL_MAP2_INDEX - GL_MAP1_INDEX);
}

static Call random_call(Verb verb) {
    Call call = {verb, {0}};
    int *a = call.a, dimension = between(1, 2);
    if (verb <= COORD) *a++ = dimension;
    switch (verb) {
    case GRID:
        for (int axis = 0; axis < 2; axis++) *a++ = segments(), *a++ = between(0, 4), *a++ = between(0, 4);
        *a = one_in(2);
        break;
    case MAP:
        *a++ = target(one_in(30) ? 3 - dimension : dimension);
        *a++ = order(), *a++ = order(), *a++ = between(0, 999);
        *a++ = one_in(30) ? 3 : between(0, 2), *a = one_in(30);
        break;
    case MESH:
        *a++ = one_in(20) ? GL_FOG : ANY(GL_POINT, GL_LINE, dimension == 2 ? GL_FILL : GL_LINE);
        for (int axis = 0; axis < 2; axis++) *a++ = between(-1, 1), *a++ = between(0, 2);
        break;
    case POINT: *a++ = between(-1, 2), *a = between(-1, 2); break;
    case ENABLE: *a++ = one_in(10) ? GL_AUTO_NORMAL : target(dimension), *a = !one_in(3); break;
    case BEGIN: *a = one_in(30) ? GL_FOG : ANY(GL_POINTS, GL_POINTS, GL_LINE_STRIP, GL_TRIANGLES); break;
    case PUSH:
        *a = ANY(GL_EVAL_BIT, GL_ENABLE_BIT, GL_LIST_BIT, GL_CURRENT_BIT, GL_FOG_BIT,
                 GL_EVAL_BIT | GL_CURRENT_BIT | GL_LIST_BIT);
        break;
    case CALL: *a = name(); break;
    case CALLS: *a++ = name(), *a = name(); break;
    case BASE: *a = between(0, 1); break;
    case NEW_LIST:
        *a++ = one_in(30) ? 0 : name(), *a = one_in(30) ? GL_FOG : ANY(GL_COMPILE, GL_COMPILE_AND_EXECUTE);
        break;
    case DELETE: *a++ = name(), *a = between(-1, 2); break;
    case USE:
    case RENEW: *a = between(0, CONTEXTS - 1); break;
    default: *a++ = between(0, 4), *a = between(0, 4);
    }
    return call;
}

/* Mostly what a sound program would do next, and now and then anything at all. */
void random_calls(uint64_t seed, Call *calls, int count) {
    bool in_batch = false, in_list = false;
    state = seed * 0x9E3779B97F4A7C15u;
    for (int n = 0; n < count; n++) {
        Verb verb;
        if (one_in(10))
            verb = between(0, VERBS - 1);
        else if (in_batch)
            verb = ANY(POINT, POINT, COORD, COORD, VERTEX, VERTEX, COLOR, TEXTURE, CALL, END, END);
        else if (in_list && one_in(4))
            verb = END_LIST;
        else if (!in_list && one_in(7))
            verb = NEW_LIST;
        else
            verb = ANY(GRID, GRID, MAP, MAP, MESH, MESH, MESH, ENABLE, ENABLE, BEGIN, BEGIN, COLOR,
                       MARK, PUSH, POP, CALL, CALL, CALL, CALLS, ERROR, ERROR, QUERY, DRAWN);
        calls[n] = random_call(verb);
        in_batch = verb == BEGIN || (in_batch && verb != END);
        in_list = verb == NEW_LIST || (in_list && verb != END_LIST);
    }
}

void print_call(const Call *call) {
    static const struct {
        const char *name;
        int arguments;
    } verbs[VERBS] = {
        {"GRID", 8},     {"MAP", 7},     {"MESH", 6}, {"POINT", 3},  {"COORD", 3}, {"ENABLE", 2},
        {"BEGIN", 1},    {"END", 0},     {"VERTEX", 2}, {"COLOR", 2}, {"TEXTURE", 2}, {"MARK", 1},
        {"PUSH", 1},     {"POP", 0},     {"CALL", 1}, {"CALLS", 2},  {"BASE", 1},  {"NEW_LIST", 2},
        {"END_LIST", 0}, {"DELETE", 2},  {"USE", 1},  {"RENEW", 1},  {"ERROR", 0}, {"QUERY", 0},
        {"DRAWN", 0},
    };
    printf("    %s", verbs[call->verb].name);
    for (int n = 0; n < verbs[call->verb].arguments; n++)
        printf(call->a[n] > 999 ? " %#x" : " %d", call->a[n]);
    puts("");
}
