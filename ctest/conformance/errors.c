/* A call in error raises its error and changes nothing. */
#include "../harness/shapes.h"

#include <sys/mman.h>

#define CHECK_RAISES(error, call)                                                                  \
    do {                                                                                           \
        while_doing("%s", #call);                                                                  \
        call;                                                                                      \
        CHECK_ERROR(error);                                                                        \
    } while (0)

#define CHECK_REFUSED_IN_BATCH(call)                                                               \
    CHECK_RAISES(GL_INVALID_OPERATION, (glBegin(GL_POINTS), call, glEnd()))

CASE(another_mode_is_an_invalid_enum, SOUND) {
    CHECK_RAISES(GL_INVALID_ENUM, glEvalMesh2(GL_POINTS, 0, 1, 0, 1));
    probe1();
    probe2(0);
    capture_begin();
    CHECK_RAISES(GL_INVALID_ENUM, glEvalMesh1(GL_FILL, 0, 1));
    CHECK_RAISES(GL_INVALID_ENUM, glEvalMesh1(GL_LINES, 1, 0));
    CHECK_RAISES(GL_INVALID_ENUM, glEvalMesh2(GL_FILL + 1, 0, 1, 0, 1));
    CHECK_EQUAL(capture_end().count, 0);
}

CASE(a_grid_without_segments_is_an_invalid_value, SOUND) {
    glMapGrid1f(3, 0, 1);
    glMapGrid2f(4, 0, 1, 5, 0, 1);
    CHECK_RAISES(GL_INVALID_VALUE, glMapGrid1f(0, 0, 1));
    CHECK_RAISES(GL_INVALID_VALUE, glMapGrid1d(INT_MIN, 0, 1));
    CHECK_RAISES(GL_INVALID_VALUE, glMapGrid2f(-1, 0, 1, 9, 0, 1));
    CHECK_RAISES(GL_INVALID_VALUE, glMapGrid2d(9, 0, 1, 0, 0, 1));
    CHECK(integer(GL_MAP1_GRID_SEGMENTS) == 3 && integer(GL_MAP2_GRID_SEGMENTS) == 4);
}

CASE(a_map_in_error_reads_no_control_point, SOUND) {
    const void *p = mmap(NULL, 1 << 16, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const GLenum curve = GL_MAP1_VERTEX_3, surface = GL_MAP2_VERTEX_3;
    int too_high = integer(GL_MAX_EVAL_ORDER) + 1;
    CHECK_RAISES(GL_INVALID_VALUE, glMap1f(curve, 2, 2, 3, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap1d(curve, 0, 1, 2, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap1f(curve, 0, 1, INT_MIN, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap1f(curve, 0, 1, 3, 0, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap1f(curve, 0, 1, 3, too_high, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap2f(surface, 0, 1, 6, 2, 1, 1, 3, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap2d(surface, 0, 1, 6, 2, 0, 1, 2, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap2f(surface, 0, 1, 6, INT_MAX, 0, 1, 3, 2, p));
    CHECK_RAISES(GL_INVALID_VALUE, glMap2f(surface, 0, 1, 6, 2, 0, 1, 3, -1, p));
    CHECK_RAISES(GL_INVALID_ENUM, glMap1f(surface, 0, 1, 3, 2, p));
    CHECK_RAISES(GL_INVALID_ENUM, glMap2f(curve, 0, 1, 6, 2, 0, 1, 3, 2, p));
    CHECK_RAISES(GL_INVALID_ENUM, glMap1f(GL_AUTO_NORMAL, 0, 1, 3, 2, p));
    CHECK_REFUSED_IN_BATCH(glMap1f(curve, 0, 1, 3, 2, p));
    GLint orders[3];
    glGetMapiv(curve, GL_ORDER, orders);
    glGetMapiv(surface, GL_ORDER, orders + 1);
    CHECK(orders[0] == 1 && orders[1] == 1 && orders[2] == 1);
}

/* Drivers that descend from SGI's sample implementation take such a map, and then gl-eval does too. */
CASE(a_map_under_another_texture_unit_is_an_invalid_operation, SOUND) {
    const void *unreadable = mmap(NULL, 1 << 16, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const GLfloat points[12] = {0};
    GLint orders[2];
    glActiveTexture(GL_TEXTURE1);
    CHECK_RAISES(GL_INVALID_OPERATION, glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, points));
    CHECK_RAISES(GL_INVALID_OPERATION, glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, unreadable));
    glGetMapiv(GL_MAP2_VERTEX_3, GL_ORDER, orders);
    CHECK(orders[0] == 1 && orders[1] == 1);
}

CASE(a_wrong_map_query_writes_nothing, SOUND) {
    GLfloat value = 9;
    CHECK_RAISES(GL_INVALID_ENUM, glGetMapfv(GL_FOG, GL_ORDER, &value));
    CHECK_RAISES(GL_INVALID_ENUM, glGetMapfv(GL_MAP1_INDEX, GL_FOG, &value));
    CHECK_REFUSED_IN_BATCH(glGetMapfv(GL_MAP1_INDEX, GL_ORDER, &value));
    CHECK_EQUAL(value, 9);
}

CASE(in_a_batch_only_points_are_allowed, SOUND) {
    GLint value = 9;
    probe1();
    probe2(0);
    glPushAttrib(GL_EVAL_BIT);
    glMapGrid1f(3, 0, 1);
    capture_begin();
    CHECK_REFUSED_IN_BATCH(glEvalMesh1(GL_POINT, 0, 1));
    CHECK_REFUSED_IN_BATCH(glEvalMesh2(GL_POINT, 0, 1, 0, 1));
    CHECK_REFUSED_IN_BATCH(glMapGrid1f(5, 0, 1));
    CHECK_REFUSED_IN_BATCH(glMapGrid2d(5, 0, 1, 5, 0, 1));
    CHECK_REFUSED_IN_BATCH(glDisable(GL_MAP1_VERTEX_3));
    CHECK_REFUSED_IN_BATCH(glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &value));
    CHECK_REFUSED_IN_BATCH(CHECK(!glIsEnabled(GL_MAP1_VERTEX_3)));
    CHECK_REFUSED_IN_BATCH(glPushAttrib(GL_EVAL_BIT));
    CHECK_REFUSED_IN_BATCH(glPopAttrib());
    CHECK_REFUSED_IN_BATCH(glNewList(1, GL_COMPILE));
    CHECK_EQUAL(capture_end().count, 0);
    CHECK(value == 9 && integer(GL_MAP1_GRID_SEGMENTS) == 3 && glIsEnabled(GL_MAP1_VERTEX_3));
    glPopAttrib();
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 1);
}

CASE(unbalanced_batches_leave_the_evaluator_working, SOUND) {
    probe1();
    CHECK_RAISES(GL_INVALID_OPERATION, glEnd());
    CHECK_RAISES(GL_INVALID_ENUM, glBegin(0x7777));
    CHECK_RAISES(GL_NO_ERROR, glMapGrid1f(4, 0, 1));
    CHECK_REFUSED_IN_BATCH(glBegin(GL_LINES));
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_POINT, 0, 4)).count, 5);
}

CASE(a_pending_error_is_kept, SOUND) {
    glMatrixMode(GL_FOG);
    probe2(0);
    glMapGrid2f(2, 0, 1, 2, 0, 1);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    glEndList();
    glCallList(1);
    context_use(NULL);
    context_use(first_context);
    CHECK_EQUAL(integer(GL_MAP2_GRID_SEGMENTS), 2);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static int reports;

static void APIENTRY count_report(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const GLchar *message, const void *unused) {
    (void)source, (void)id, (void)severity, (void)length, (void)message, (void)unused;
    reports += type == GL_DEBUG_TYPE_ERROR;
}

CASE(a_debug_callback_hears_each_error_once_and_nothing_else, SOUND) {
    PFNGLDEBUGMESSAGECALLBACKPROC listen = context_function("glDebugMessageCallback");
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_KHR_debug")) skip("needs KHR_debug");
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    listen(count_report, NULL);
    probe2(0);
    glNewList(1, GL_COMPILE);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glEvalMesh2(GL_FOG, 0, 1, 0, 1);
    glEndList();
    glEvalMesh2(GL_LINE, 0, 1, 0, 1);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK_EQUAL(reports, 0);
    CHECK_RAISES(GL_INVALID_ENUM, glCallList(1));
    CHECK_RAISES(GL_INVALID_VALUE, glMapGrid1f(0, 0, 1));
    CHECK_REFUSED_IN_BATCH(glEvalMesh2(GL_FILL, 0, 1, 0, 1));
    CHECK_EQUAL(reports, 3);
}
