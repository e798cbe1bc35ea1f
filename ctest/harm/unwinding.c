/* A debug callback may throw, or jump out. The thread is then served as before. */
#include "escape.h"
#include "served.h"

#include <fenv.h>

static void on_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                       const GLchar *text, const void *data) {
    (void)source, (void)id, (void)severity, (void)length, (void)text, (void)data;
    if (type == GL_DEBUG_TYPE_ERROR) escape_now();
}

static void hear_errors(void) {
    need_version(43);
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(on_message, NULL);
    prepare();
}

/* Whether the error is also recorded is left open. */
static void leave(Escape how, void (*mistake)(void)) {
    CHECK(escapes(how, mistake));
    glGetError();
}

static void check_unharmed(void) {
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 64);
    CHECK_EQUAL(integer(GL_ATTRIB_STACK_DEPTH), 0);
    CHECK_DRAWN(CAPTURE(point(3)), 3);
    check_served();
    prepare();
}

static void check_escape(Escape how, void (*mistake)(void)) {
    hear_errors();
    for (int round = 0; round < 2; round++) {
        leave(how, mistake);
        check_unharmed();
        COMPILE(1, point(1), glPassThrough(1), point(2));
        CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 101, 2);
    }
}

#define BOTH_WAYS(name, check)                                                                     \
    CASE(a_callback_may_throw_from_##name, SOUND) { check(THROW); }                                \
    CASE(a_callback_may_jump_from_##name, SOUND) { check(JUMP); }

static void no_segments(void) { glMapGrid1f(0, 0, 1); }

static void check_pop(Escape how) { check_escape(how, glPopAttrib); }
static void check_grid(Escape how) { check_escape(how, no_segments); }
static void check_end_list(Escape how) { check_escape(how, glEndList); }

BOTH_WAYS(a_pop_of_an_empty_stack, check_pop)
BOTH_WAYS(a_grid_of_no_segments, check_grid)
BOTH_WAYS(the_end_of_no_list, check_end_list)

static int chosen, mistakes;

static void make_chosen_mistake(void) {
    GLfloat floats[16] = {0};
    GLdouble doubles[16] = {0};
    GLint integers[4];
    GLboolean booleans[4];
    int n = 0;
#define MISTAKE(call)                                                                              \
    if (n++ == chosen) while_doing("%s", #call), (void)(call)
    MISTAKE(glMapGrid2d(1, 0, 1, 0, 0, 1));
    MISTAKE(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 0, floats));
    MISTAKE(glMap1d(GL_FOG, 0, 1, 3, 1, doubles));
    MISTAKE(glMap2f(GL_MAP2_VERTEX_3, 0, 0, 3, 1, 0, 1, 3, 1, floats));
    MISTAKE(glEvalMesh1(GL_FILL, 0, 1));
    MISTAKE(glEvalMesh2(GL_FOG, 0, 1, 0, 1));
    MISTAKE(glGetMapfv(GL_MAP1_VERTEX_3, GL_FOG, floats));
    MISTAKE(glGetMapiv(GL_FOG, GL_ORDER, integers));
    MISTAKE(glEnable(GL_FILL));
    MISTAKE(glDisable(GL_FILL));
    MISTAKE(glIsEnabled(GL_FILL));
    MISTAKE(glGetIntegerv(GL_FILL, integers));
    MISTAKE(glGetFloatv(GL_FILL, floats));
    MISTAKE(glGetDoublev(GL_FILL, doubles));
    MISTAKE(glGetBooleanv(GL_FILL, booleans));
    MISTAKE(glBegin(GL_FILL));
    MISTAKE(glEnd());
    MISTAKE(glNewList(0, GL_COMPILE));
    MISTAKE(glNewList(1, GL_FILL));
    MISTAKE(glCallList(0));
    MISTAKE(glCallLists(1, GL_FILL, integers));
    MISTAKE(glGenLists(-1));
    MISTAKE(glDeleteLists(1, -1));
    MISTAKE(LOOKED_UP(glUseProgram)(12345));
    mistakes = n;
}

static void check_other_calls(Escape how) {
    hear_errors();
    chosen = -1;
    make_chosen_mistake();
    for (chosen = 0; chosen < mistakes; chosen++) leave(how, make_chosen_mistake), check_unharmed();
}

BOTH_WAYS(any_other_wrong_call, check_other_calls)

static void push(void) { glPushAttrib(GL_EVAL_BIT); }

static void check_full_stack(Escape how) {
    hear_errors();
    int depth = integer(GL_MAX_ATTRIB_STACK_DEPTH);
    for (int n = 0; n < depth; n++) push(), glMapGrid1f(n + 1, 0, 1);
    leave(how, push);
    for (int n = depth; n > 0; n--) {
        CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), n);
        glPopAttrib();
    }
    check_unharmed();
}

BOTH_WAYS(a_push_on_a_full_stack, check_full_stack)

static void one_point(void) { point(1); }

static void check_open_batch(Escape how) {
    hear_errors();
    capture_begin();
    glBegin(GL_POINTS);
    glEvalPoint1(1);
    CHECK(escapes(how, one_point));
    glEvalPoint1(2);
    glEnd();
    CHECK_DRAWN(capture_end(), 1, 2);
    glGetError();
    check_unharmed();
}

BOTH_WAYS(a_mesh_inside_a_batch, check_open_batch)

static void second_list(void) { glNewList(2, GL_COMPILE); }

static void check_open_list(Escape how) {
    hear_errors();
    COMPILE(1, point(1), leave(how, second_list), glPassThrough(1), point(2));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 101, 2);
    CHECK_DRAWN(CAPTURE(LIST(1, GL_COMPILE_AND_EXECUTE, glPassThrough(1), leave(how, glPopAttrib),
                             glPassThrough(2))),
                101, 102);
    check_unharmed();
}

BOTH_WAYS(a_call_while_a_list_is_open, check_open_list)

static void whole_surface(void) { glEvalMesh2(GL_FILL, 0, 8, 0, 8); }

/* The driver refuses to draw into a framebuffer that has no attachment. */
static void check_refused_mesh(Escape how) {
    static const GLfloat own[3];
    GLuint framebuffer;
    void *pointer;
    hear_errors();
    probe2(0);
    glMapGrid2f(8, 0, 1, 8, 0, 1);
    glVertexPointer(3, GL_FLOAT, 0, own);
    glEnableClientState(GL_NORMAL_ARRAY);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    leave(how, whole_surface);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_EQUAL(integer(GL_CLIENT_ATTRIB_STACK_DEPTH), 0);
    CHECK(!glIsEnabled(GL_VERTEX_ARRAY) && glIsEnabled(GL_NORMAL_ARRAY));
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    CHECK(pointer == own);
    check_unharmed();
}

BOTH_WAYS(the_middle_of_a_mesh, check_refused_mesh)

static void check_rounding_after_refused_mesh(Escape how) {
    static volatile float one = 1, three = 3;
    GLuint framebuffer;
    hear_errors();
    probe2(0);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    fesetround(FE_TOWARDZERO);
    CHECK(escapes(how, whole_surface));
    volatile float third = one / three;
    fesetround(FE_TONEAREST);
    CHECK_EQUAL(third, 0x1.555554p-2f);
    glGetError();
}

BOTH_WAYS(a_mesh_and_keep_its_rounding_mode, check_rounding_after_refused_mesh)

/* The calls after the jump are none that the shim exports. */
static void check_arrays_after_refused_mesh(Escape how) {
    GLuint framebuffer, object;
    hear_errors();
    probe2(0);
    glMapGrid2f(8, 0, 1, 8, 0, 1);
    glGenFramebuffers(1, &framebuffer);
    glGenVertexArrays(1, &object);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    CHECK(escapes(how, whole_surface));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDisableClientState(GL_VERTEX_ARRAY);
    glBindVertexArray(object);
    glGetError();
    CHECK_EQUAL(integer(GL_VERTEX_ARRAY_BINDING), object);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_POINT, 0, 8, 0, 8)).count, 81);
}

BOTH_WAYS(a_mesh_and_then_set_arrays, check_arrays_after_refused_mesh)

static void call_list(void) { glCallList(1); }

/* Mesa's lists stay locked afterwards, so only calls outside lists can be tried. */
static void check_list_with(Escape how, void (*mistake)(void)) {
    hear_errors();
    abandon_the_driver();
    COMPILE(1, glMapGrid1f(32, 0, 1), point(1), mistake(), glMapGrid1f(16, 0, 1), point(1));
    leave(how, call_list);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 32);
    CHECK_DRAWN(CAPTURE(point(3)), 6);
    check_served();
}

static void no_width(void) { glLineWidth(-1); }

static void check_drivers_call(Escape how) { check_list_with(how, no_width); }
static void check_evaluator_call(Escape how) { check_list_with(how, no_segments); }

BOTH_WAYS(a_plain_call_in_the_middle_of_a_list, check_drivers_call)
BOTH_WAYS(a_grid_in_the_middle_of_a_list, check_evaluator_call)
