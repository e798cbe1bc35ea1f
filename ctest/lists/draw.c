/* Draws a script in each of the ways. */
#include "script.h"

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

/* The last calls that set the colour, the normal and the edge flag, for each open push. */
static struct {
    Call values[3];
    GLbitfield mask;
} stack[32], *top;

static void start_tracking(void) {
    top = stack;
    top->values[0] = (Call){COLOR, 0, {1, 1, 1}};
    top->values[1] = (Call){NORMAL, 0, {0, 0, 1}};
    top->values[2] = (Call){EDGE_FLAG, GL_TRUE, {0}};
}

static void track(const Call *call) {
    for (int n = 0; n < COUNT(top->values); n++)
        if (top->values[n].verb == call->verb) top->values[n] = *call;
    if (call->verb == PUSH) top[1] = top[0], (++top)->mask = call->which;
    if (call->verb == POP && !((top--)->mask & GL_CURRENT_BIT))
        memcpy(top[0].values, top[1].values, sizeof top->values);
}

static void perform_at_once(const Call *call, void *last) {
    bool draws = (call->verb >= VERTEX && call->verb <= MESH2) || call->verb == POP;
    if (call->verb != END_LIST) perform(call);
    track(call);
    /* After whatever might lose them, and so before every vertex. */
    for (int n = 0; draws && n < COUNT(top->values); n++) perform(&top->values[n]);
    if (call == last) start_afresh(), start_tracking();
}

void draw_script(const Script *script, Way way) {
    const Call *end = script->at + script->count, *last = NULL;
    for (const Call *call = script->at; call < end; call++)
        if (call->verb == END_LIST && way >= LAST_AT_ONCE) last = call;
    start_afresh();
    start_tracking();
    if (way == AT_ONCE || way == LAST_AT_ONCE)
        return flatten(script, perform_at_once, (void *)last);
    for (const Call *call = script->at; call < end; call++) {
        perform(call);
        if (call == last) start_afresh(), past_the_shim = true;
    }
    glDeleteLists(1, LISTS);
}
