/* Bad input gets its error or does nothing, and the evaluator works afterwards. */
#include "../harness/shapes.h"

static void check_still_works(void) {
    probe1();
    glDisable(GL_MAP1_VERTEX_4);
    glMapGrid1f(4, 0, 1);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, 4));
    CHECK_EQUAL(points.count, 5);
    CHECK_EQUAL(points.at[3].texture[0], .75);
}

CASE(null_control_points_leave_the_map_as_it_was, SHIM_ONLY) {
    probe2(0);
    glEnable(GL_MAP2_COLOR_4);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, NULL);
    CHECK_ERROR(GL_INVALID_VALUE);
    glMap2d(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, NULL);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_POINT, 0, 1, 0, 1)).count, 4);
    check_still_works();
}

CASE(other_null_pointers_do_nothing, SHIM_ONLY) {
    probe1();
    probe2(0);
    glGetFloatv(GL_MAP2_GRID_DOMAIN, NULL);
    glGetMapdv(GL_MAP2_VERTEX_3, GL_COEFF, NULL);
    Capture none = CAPTURE(glCallLists(3, GL_INT, NULL), glBegin(GL_POINTS), glEvalCoord1fv(NULL),
                           glEvalCoord2dv(NULL), glEnd());
    CHECK_EQUAL(none.count, 0);
    check_still_works();
}

CASE(values_that_are_not_finite_raise_no_error, SOUND) {
    const float odd[] = {NAN, INFINITY, -INFINITY, 3e38f, 1e-45f};
    Net net = sheet(1, 4, 4, 4);
    glEnable(GL_MAP2_VERTEX_4);
    glEnable(GL_AUTO_NORMAL);
    for (int n = 0; n < 3 * COUNT(odd); n++) {
        float value = odd[n / 3];
        while_doing("%g in place %d", value, n % 3);
        net.values[22] = n % 3 == 0 ? value : 1;
        glMap2f(GL_MAP2_VERTEX_4, 0, 1, 16, 4, -1, n % 3 == 1 ? value : 1, 4, 4, net.values);
        glMapGrid2f(3, n % 3 == 2 ? value : 0, 1, 3, 0, 1);
        capture_begin();
        glEvalMesh2(GL_POINT, -1, 4, 0, 3);
        glBegin(GL_POINTS);
        glEvalPoint2(INT_MIN, INT_MAX);
        glEvalCoord2f(value, 0);
        glEnd();
        CHECK(capture_end().count <= 26);
        CHECK_ERROR(GL_NO_ERROR);
    }
    check_still_works();
}

CASE(integers_saturate_in_queries, SHIM_ONLY) {
    GLint ends[2];
    glMapGrid1d(1, -1e300, INFINITY);
    glGetIntegerv(GL_MAP1_GRID_DOMAIN, ends);
    CHECK(ends[0] == INT_MIN && ends[1] == INT_MAX);
}

CASE(a_map_of_order_1_may_have_any_stride, SHIM_ONLY) {
    const GLfloat points[] = {1, 2, 3, 4, 5, 6};
    GLfloat stored[6];
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, INT_MAX, 1, 0, 1, 3, 2, points);
    glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, stored);
    CHECK(!memcmp(stored, points, sizeof points));
}

CASE(a_point_outside_a_batch_does_no_damage, SOUND) {
    probe1();
    glEvalPoint1(1);
    glEvalCoord1f(.5f);
    glFinish();
    check_still_works();
}

TIMED_CASE(a_list_that_calls_itself_twice_returns, SHIM_ONLY, 20) {
    probe1();
    glNewList(1, GL_COMPILE);
    glMapGrid1f(9, 0, 1);
    glCallList(1);
    glCallList(1);
    glEndList();
    glCallList(1);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 9);
    check_still_works();
}

CASE(wrong_list_calls_raise_their_errors, SOUND) {
    const GLuint name = 1;
    probe1();
    glNewList(0, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_VALUE);
    glNewList(1, GL_FOG);
    CHECK_ERROR(GL_INVALID_ENUM);
    glEndList();
    CHECK_ERROR(GL_INVALID_OPERATION);
    glNewList(1, GL_COMPILE);
    glEvalMesh1(GL_POINT, 0, 0);
    glNewList(2, GL_COMPILE);
    CHECK_ERROR(GL_INVALID_OPERATION);
    glEndList();
    glCallLists(1, GL_DOUBLE, &name);
    CHECK_ERROR(GL_INVALID_ENUM);
    glCallLists(-1, GL_INT, &name);
    CHECK_ERROR(GL_INVALID_VALUE);
    glDeleteLists(1, -1);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(glGenLists(-1), 0);
    CHECK_ERROR(GL_INVALID_VALUE);
    CHECK_EQUAL(glGenLists(0), 0);
    CHECK_EQUAL(CAPTURE(glCallList(1), glCallList(2)).count, 1);
}
