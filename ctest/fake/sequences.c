/* The exact calls that reach the driver. Built once for each form of the fake libGL. */
#include "../../include/gl_eval.h"
#include "sends.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

void set_up(void) {}
void tear_down(void) {}
const char *describe(void) { return fake_version; }

CASE(the_native_engine_sends_a_small_mesh_as_vertex_calls, SHIM_ONLY) {
    start();
#ifndef NO_EVALUATOR
    CHECK_EQUAL(gl_eval_set_engine(GL_EVAL_ENGINE_NATIVE), GL_EVAL_ENGINE_FORWARD);
#endif
    CHECK_SENDS(glEvalMesh1(GL_LINE, 2, 4), "Begin(LINE_STRIP) Vertex(0.5,0) Vertex(0.75,0) Vertex(1,0) End");
    CHECK_SENDS(glEvalMesh2(GL_POINT, 0, 1, 0, 0), "Begin(POINTS) Vertex(0,2) Vertex(0.5,2) End");
    CHECK_SENDS(glEvalMesh2(GL_FILL, 1, 2, 0, 1),
                "Begin(TRIANGLES) Vertex(1,2) Vertex(0.5,2) Vertex(1,3) Vertex(0.5,2) Vertex(0.5,3) Vertex(1,3) End");
    CHECK_SENDS((glBegin(GL_POINTS), glEvalPoint2(1, 2), glEvalCoord1d(.125), glEnd()),
                "Begin(POINTS) Vertex(0.5,4) Vertex(0.125,0) End");
}

static void start_native(void) { setenv("GL_EVAL_ENGINE", "native", 1), start(); }

/* Checks the calls for a filled mesh of 2 by 200 quads: their start, and then each quad's. */
static void check_large_mesh(const char *first, const char *each) {
    static char expected[1 << 16];
    char *end = expected + sprintf(expected, "%s", first);
    for (int v = 2; v < 202; v++) end += sprintf(end, each, v, v + 1);
    CHECK_SENDS(glEvalMesh2(GL_FILL, 1, 2, 0, 200), expected + (*expected == ' '));
}

static void check_triangles(void) {
    check_large_mesh("DrawRangeElements(TRIANGLES)", " (1,%1$d) (0.5,%1$d) (1,%2$d) (0.5,%1$d) (0.5,%2$d) (1,%2$d)");
}

static void check_vertex_calls(void) {
    check_large_mesh("", " Begin(QUAD_STRIP) Vertex(0.5,%1$d) Vertex(0.5,%2$d) Vertex(1,%1$d) Vertex(1,%2$d) End");
}

CASE(the_native_engine_draws_a_large_surface_in_one_call, SHIM_ONLY) { start_native(), check_triangles(); }

static void check_strips(void) {
    const char first[] = "MultiDrawElements(QUAD_STRIP) (0,2) (0,3) (0.5,2) (0.5,3) (1,2) (1,3) (1.5,2)";
    fake_calls();
    glEvalMesh2(GL_FILL, 0, 100, 0, 2);
    const char *sent = fake_calls();
    CHECK(!strncmp(sent, first, strlen(first)) && strstr(sent, "(50,2) (50,3) | (0,3) (0,4) (0.5,3)"));
}

CASE(an_outlined_surface_keeps_its_quads, SHIM_ONLY) {
    start_native();
    glPolygonMode(GL_FRONT, GL_LINE), check_strips();
    glPolygonMode(GL_FRONT, GL_FILL), check_triangles();
}

CASE(a_surface_with_smoothed_edges_keeps_its_quads, SHIM_ONLY) {
    start_native();
    glEnable(GL_POLYGON_SMOOTH), check_strips();
    glDisable(GL_POLYGON_SMOOTH), check_triangles();
}

CASE(on_opengl_1_1_the_native_engine_sends_plain_vertices, SHIM_ONLY) {
    fake_version = "1.1 Fake";
    start_native(), check_vertex_calls();
}

CASE(so_it_does_if_the_driver_cannot_say_whether_its_client_stack_is_full, SHIM_ONLY) {
    fake_lacks_client_stack_query = true;
    start_native(), check_vertex_calls();
}

CASE(and_while_that_stack_is_full, SHIM_ONLY) {
    start_native();
    for (int n = 0; n < 16; n++) glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    check_vertex_calls();
    glPopClientAttrib(), check_triangles();
}

CASE(and_while_a_buffer_is_bound_that_may_have_been_deleted, SHIM_ONLY) {
    start_native();
    glBindBuffer(GL_ARRAY_BUFFER, 1), check_triangles();
    glDeleteBuffers(1, &(GLuint){2}), check_vertex_calls();
    glBindBuffer(GL_ARRAY_BUFFER, 0), check_triangles();
}

CASE(and_while_the_program_confines_its_arrays, SHIM_ONLY) {
    start_native();
    glLockArraysEXT(0, 4), check_vertex_calls(), glLockArraysEXT(0, 0);
    glVertexArrayRangeNV(4, "abc"), check_vertex_calls(), glVertexArrayRangeNV(0, NULL);
    check_triangles();
}

CASE(the_grid_and_the_maps_read_back_whatever_the_driver_says, SHIM_ONLY) {
    GLint values[4];
    start();
    glGetIntegerv(GL_MAP2_GRID_DOMAIN, values);
    CHECK(values[0] == 0 && values[1] == 1 && values[2] == 2 && values[3] == 4);
    glGetMapiv(GL_MAP2_VERTEX_3, GL_ORDER, values);
    CHECK(values[0] == 2 && values[1] == 2 && glIsEnabled(GL_MAP2_VERTEX_3));
}

CASE(an_error_is_raised_by_a_call_that_any_driver_refuses, SHIM_ONLY) {
    start();
    CHECK_SENDS(glMapGrid1f(0, 0, 1), "LineWidth(-1)");
    CHECK_SENDS(glEvalMesh1(GL_FILL, 0, 1), "Enable(0)");
}

#ifndef NO_EVALUATOR
CASE(a_curve_is_one_batch, SHIM_ONLY) {
    start();
    CHECK_SENDS(glEvalMesh1(GL_POINT, -1, 1), "Begin(POINTS) f(-0.25) f(0) f(0.25) End");
    CHECK_SENDS(glEvalMesh1(GL_LINE, 2, 4), "Begin(LINE_STRIP) f(0.5) f(0.75) f(1) End");
}

CASE(a_setting_makes_a_curve_separate_lines, SHIM_ONLY) {
    setenv("GL_EVAL_MESH1_LINE", "lines", 1);
    start();
    CHECK_SENDS(glEvalMesh1(GL_LINE, 2, 4), "Begin(LINES) f(0.5) f(0.75) f(1) End");
    CHECK_SENDS(glEvalMesh2(GL_LINE, 0, 0, 0, 0), "Begin(LINE_STRIP) f(0,2) End Begin(LINE_STRIP) f(0,2) End");
    gl_eval_set_engine(GL_EVAL_ENGINE_NATIVE);
    CHECK_SENDS(glEvalMesh1(GL_LINE, 3, 4), "Begin(LINES) Vertex(0.75,0) Vertex(1,0) End");
}

CASE(points_of_a_surface_are_one_batch, SHIM_ONLY) {
    start();
    CHECK_SENDS(glEvalMesh2(GL_POINT, 1, 2, 0, 1), "Begin(POINTS) f(0.5,2) f(1,2) f(0.5,3) f(1,3) End");
}

CASE(lines_of_a_surface_are_its_rows_and_then_its_columns, SHIM_ONLY) {
    start();
    CHECK_SENDS(glEvalMesh2(GL_LINE, 1, 2, 0, 1),
                "Begin(LINE_STRIP) f(0.5,2) f(1,2) End Begin(LINE_STRIP) f(0.5,3) f(1,3) End "
                "Begin(LINE_STRIP) f(0.5,2) f(0.5,3) End Begin(LINE_STRIP) f(1,2) f(1,3) End");
}

CASE(a_filled_surface_is_a_quad_strip_a_row, SHIM_ONLY) {
    start();
    CHECK_SENDS(glEvalMesh2(GL_FILL, 1, 2, 0, 2),
                "Begin(QUAD_STRIP) f(0.5,2) f(0.5,3) f(1,2) f(1,3) End "
                "Begin(QUAD_STRIP) f(0.5,3) f(0.5,4) f(1,3) f(1,4) End");
}

CASE(a_grid_in_doubles_is_evaluated_in_doubles, SHIM_ONLY) {
    start();
    CHECK_SENDS((glMapGrid1d(3, 0, 1), glEvalMesh1(GL_POINT, 1, 1)),
                "Grid1d(3) Begin(POINTS) d(0.33333333333333331) End");
    CHECK_SENDS((glMapGrid2d(2, 0, .1, 1, 5, 6), glBegin(GL_POINTS), glEvalPoint2(2, 1), glEnd()),
                "Grid2d(2,1) Begin(POINTS) d(0.10000000000000001,6) End");
    CHECK_SENDS((glMapGrid1f(3, 0, 1), glBegin(GL_POINTS), glEvalPoint1(1), glEnd()),
                "Grid1f(3) Begin(POINTS) f(0.333333343) End");
}

CASE(the_driver_gets_what_a_pop_restores, SHIM_ONLY) {
    start();
    glPushAttrib(GL_EVAL_BIT);
    glDisable(GL_MAP1_VERTEX_3);
    glMapGrid1f(9, 0, 1);
    CHECK_SENDS(glPopAttrib(), "Pop Enable(0xd97) Grid1f(4)");
}

CASE(the_driver_gets_each_map_and_grid_at_once_under_either_engine, SHIM_ONLY) {
    const GLfloat points[9] = {0};
    start();
    gl_eval_set_engine(GL_EVAL_ENGINE_NATIVE);
    CHECK_SENDS(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 1, points), "Map1(1)");
    glEvalMesh1(GL_POINT, 0, 0);
    CHECK_SENDS((glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 3, points), glMapGrid1f(5, 0, 1)), "Map1(3) Grid1f(5)");
    CHECK_EQUAL(gl_eval_set_engine(7), -1);
    CHECK_EQUAL(gl_eval_set_engine(GL_EVAL_ENGINE_FORWARD), GL_EVAL_ENGINE_NATIVE);
    CHECK_SENDS(glEvalMesh1(GL_POINT, 0, 0), "Begin(POINTS) f(0) End");
}

CASE(a_list_without_an_evaluator_call_is_one_call_of_the_driver, SHIM_ONLY) {
    start();
    unsigned segment;
    char call[30];
    glNewList(6, GL_COMPILE), glEndList();
    fake_calls();
    glNewList(7, GL_COMPILE), glBegin(GL_POINTS), glEnd(), glEndList();
    CHECK(sscanf(fake_calls(), "NewList(%u)", &segment) == 1);
    sprintf(call, "CallList(%u)", segment);
    CHECK_SENDS(glCallList(7), call);
}

CASE(so_are_nested_lists_and_text, SHIM_ONLY) {
    start();
    for (int glyph = 11; glyph <= 12; glyph++) glNewList(glyph, GL_COMPILE), glEndList();
    glNewList(7, GL_COMPILE);
    glCallList(11);
    glPushAttrib(GL_LIST_BIT);
    glListBase(10);
    glCallLists(2, GL_UNSIGNED_BYTE, "\1\2");
    glPopAttrib();
    glEndList();
    fake_calls();
    glCallList(7);
    CHECK(sscanf(fake_calls(), "CallList(%*u)%c", &(char){0}) < 0);
}

static GLXContext successor;

static void *create(void *unused) { return successor = glXCreateContext(NULL, NULL, NULL, True), unused; }

static void create_on_another_thread(void) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, create, NULL) && !pthread_join(thread, NULL));
}

CASE(a_context_may_take_the_address_of_one_that_is_being_destroyed, SHIM_ONLY) {
    GLXContext old = glXCreateContext(NULL, NULL, NULL, True);
    fake_after_destroy = create_on_another_thread;
    glXDestroyContext(NULL, old);
    CHECK(successor == old);
    /* A context that we had lost track of would be adopted, and get a list to know it by. */
    CHECK_SENDS((glXMakeCurrent(NULL, 1, successor), glMapGrid1f(3, 0, 1)), "Grid1f(3)");
}

CASE(a_copy_between_contexts_brings_a_grid_that_was_set_after_a_native_mesh, SHIM_ONLY) {
    gl_eval_set_engine(GL_EVAL_ENGINE_NATIVE);
    GLXContext to = start(), from = start();
    GLint segments;
    glEvalMesh1(GL_POINT, 0, 1);
    glMapGrid1f(8, 0, 1);
    glXCopyContext(NULL, from, to, GL_EVAL_BIT);
    glXMakeCurrent(NULL, 1, to);
    glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &segments);
    CHECK_EQUAL(segments, 8);
}

CASE(a_copy_between_contexts_brings_the_grid, SHIM_ONLY) {
    GLXContext from = start();
    glMapGrid1f(8, 0, 1);
    GLXContext to = start();
    GLint segments;
    for (int copied = 0; copied < 2; copied++) {
        glXMakeCurrent(NULL, 1, from);
        glXCopyContext(NULL, from, to, copied ? GL_EVAL_BIT : GL_FOG_BIT);
        glXMakeCurrent(NULL, 1, to);
        glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &segments);
        CHECK_EQUAL(segments, copied ? 8 : 4);
    }
}
#endif
