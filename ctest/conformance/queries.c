/* glGet, glIsEnabled and the attribute stack. */
#include "../harness/shapes.h"

static void check_query(GLenum name, int count, const double *want) {
    while_doing("query %#x", name);
    GLboolean booleans[5] = {9, 9, 9, 9, 9};
    GLint integers[5] = {9, 9, 9, 9, 9};
    GLint64 longs[5] = {9, 9, 9, 9, 9};
    GLfloat floats[5] = {9, 9, 9, 9, 9};
    GLdouble doubles[5] = {9, 9, 9, 9, 9};
    need_version(32);
    glGetBooleanv(name, booleans);
    glGetIntegerv(name, integers);
    glGetInteger64v(name, longs);
    glGetFloatv(name, floats);
    glGetDoublev(name, doubles);
    for (int n = 0; n <= count; n++) {
        double value = n < count ? want[n] : 9;
        CHECK_EQUAL(booleans[n], n < count ? value != 0 : 9);
        CHECK_EQUAL(integers[n], round(value));
        CHECK_EQUAL(longs[n], round(value));
        CHECK_EQUAL(floats[n], (float)value);
        CHECK_EQUAL(doubles[n], value);
    }
}

CASE(grids_start_as_one_segment_over_0_to_1, SOUND) {
    check_query(GL_MAP1_GRID_SEGMENTS, 1, (double[]){1});
    check_query(GL_MAP2_GRID_SEGMENTS, 2, (double[]){1, 1});
    check_query(GL_MAP1_GRID_DOMAIN, 2, (double[]){0, 1});
    check_query(GL_MAP2_GRID_DOMAIN, 4, (double[]){0, 1, 0, 1});
}

CASE(grids_read_back_in_every_type, SOUND) {
    glMapGrid1f(41, -2.75f, .25f);
    glMapGrid2d(7, 1.625, 0, 300, -.375, 1e6);
    check_query(GL_MAP1_GRID_SEGMENTS, 1, (double[]){41});
    check_query(GL_MAP2_GRID_SEGMENTS, 2, (double[]){7, 300});
    check_query(GL_MAP1_GRID_DOMAIN, 2, (double[]){-2.75, .25});
    check_query(GL_MAP2_GRID_DOMAIN, 4, (double[]){1.625, 0, -.375, 1e6});
}

CASE(a_grid_given_in_doubles_keeps_them, SHIM_ONLY) {
    glMapGrid1d(3, .1, 1e-60);
    glPushAttrib(GL_EVAL_BIT);
    glPopAttrib();
    check_query(GL_MAP1_GRID_DOMAIN, 2, (double[]){.1, 1e-60});
}

CASE(every_enable_reads_back, SOUND) {
    for (int n = 0; n < 19; n++) {
        GLenum cap = n == 18 ? GL_AUTO_NORMAL : (n < 9 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4) + n % 9;
        check_query(cap, 1, (double[]){0});
        glEnable(cap);
        CHECK(glIsEnabled(cap));
        check_query(cap, 1, (double[]){1});
    }
    glDisable(GL_MAP2_NORMAL);
    CHECK(!glIsEnabled(GL_MAP2_NORMAL) && glIsEnabled(GL_MAP1_NORMAL));
}

CASE(other_queries_are_the_drivers, SOUND) {
    glViewport(1, 2, 30, 40);
    glEnable(GL_FOG);
    check_query(GL_VIEWPORT, 4, (double[]){1, 2, 30, 40});
    CHECK(glIsEnabled(GL_FOG));
    integer(0xDEAD);
    CHECK_ERROR(GL_INVALID_ENUM);
}

static void change_under(GLbitfield mask) {
    const GLfloat point[] = {3, 0, 0};
    probe1();
    glMapGrid1f(2, 0, 1);
    glMapGrid2f(3, 0, 1, 4, 0, 1);
    glPushAttrib(mask);
    glMapGrid1f(8, 0, 1);
    glMapGrid2f(5, 0, 1, 6, 0, 1);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 1, point);
    glDisable(GL_MAP1_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glPopAttrib();
}

static void check_restored(bool grids, bool enables) {
    CHECK_EQUAL(integer(GL_MAP2_GRID_SEGMENTS), grids ? 3 : 5);
    CHECK_EQUAL(glIsEnabled(GL_AUTO_NORMAL), !enables);
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_POINT, 1, 1)).count, enables);
    glEnable(GL_MAP1_VERTEX_3);
    Capture point = CAPTURE(glEvalMesh1(GL_POINT, 1, 1));
    CHECK_EQUAL(point.at[0].texture[0], grids ? .5 : .125);
    CHECK_NEAR(point.at[0].position[0], 3, 1e-5);
}

CASE(the_eval_bit_saves_grids_and_enables_but_no_control_point, SOUND) {
    change_under(GL_EVAL_BIT);
    check_restored(true, true);
}

CASE(the_enable_bit_saves_only_the_enables, SOUND) {
    change_under(GL_ENABLE_BIT);
    check_restored(false, true);
}

CASE(other_bits_save_nothing_of_the_evaluator, SOUND) {
    change_under(GL_ALL_ATTRIB_BITS & ~(GL_EVAL_BIT | GL_ENABLE_BIT));
    check_restored(false, false);
}

CASE(a_pop_restores_what_was_set_under_a_later_push, MESH_FAULT) {
    probe1();
    glPushAttrib(GL_EVAL_BIT);
    glPushAttrib(GL_FOG_BIT);
    glMapGrid1f(8, 0, 1);
    glDisable(GL_MAP1_VERTEX_3);
    glPopAttrib();
    glPopAttrib();
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 1);
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_POINT, 0, 1)).count, 2);
}

CASE(a_list_may_push_again_what_such_a_pop_restored, MESH_FAULT) {
    probe1();
    glNewList(1, GL_COMPILE);
    glPopAttrib();
    glPopAttrib();
    glPushAttrib(GL_EVAL_BIT | GL_LIST_BIT);
    glEndList();
    glPushAttrib(GL_EVAL_BIT | GL_LIST_BIT);
    glPushAttrib(GL_FOG_BIT);
    glListBase(9);
    glDisable(GL_MAP1_VERTEX_3);
    glCallList(1);
    glPopAttrib();
    CHECK_EQUAL(integer(GL_LIST_BASE), 0);
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_POINT, 0, 1)).count, 2);
}

CASE(a_full_stack_takes_nothing_and_an_empty_one_gives_nothing, SOUND) {
    int depth = integer(GL_MAX_ATTRIB_STACK_DEPTH);
    for (int n = 1; n <= depth + 1; n++) {
        glMapGrid1f(n, 0, 1);
        glPushAttrib(GL_EVAL_BIT);
        CHECK_ERROR(n <= depth ? GL_NO_ERROR : GL_STACK_OVERFLOW);
    }
    for (int n = depth; n >= 1; n--) {
        glPopAttrib();
        CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), n);
    }
    glMapGrid1f(99, 0, 1);
    glPopAttrib();
    CHECK_ERROR(GL_STACK_UNDERFLOW);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 99);
}
