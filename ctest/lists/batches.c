/* A list draws what its calls draw at once. */
#include "../harness/lists.h"

static void check_as_at_once(void (*draw)(void), GLenum mode) {
    static Picture at_once, listed;
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    draw();
    glPopAttrib();
    take_picture(&at_once);
    CHECK(pixels_covered(&at_once) > 20);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    LIST(1, mode, draw());
    glPopAttrib();
    if (mode == GL_COMPILE) glCallList(1);
    take_picture(&listed);
    CHECK_NEAR(pixels_differing(&at_once, &listed, 4), 0, 4);
}

static void load_sheet(void) {
    Net net = sheet(1, 3, 3, 3);
    load(GL_MAP2_VERTEX_3, &net);
    glMapGrid2f(4, 0, 1, 4, 0, 1);
}

static void (*set_first)(void), (*set_second)(void);

static void mesh_and_then_a_quad(void) {
    set_first();
    glEvalMesh2(GL_LINE, 0, 4, 0, 4);
    glBegin(GL_QUADS);
    glVertex2f(-6, -6);
    glVertex2f(6, -6);
    set_second();
    glVertex2f(6, 6);
    glVertex2f(-6, 6);
    glEnd();
}

static void red(void) { glColor3f(1, 0, 0); }
static void blue(void) { glColor3f(0, 0, 1); }
static void along_x(void) { glNormal3f(1, 0, 0); }
static void along_y(void) { glNormal3f(0, 1, 0); }
static void glow_red(void) { glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, (float[]){1, 0, 0, 1}); }
static void glow_blue(void) { glMaterialfv(GL_FRONT_AND_BACK, GL_EMISSION, (float[]){0, 0, 1, 1}); }
static void hide_edges(void) { glEdgeFlag(GL_FALSE); }
static void show_edges(void) { glEdgeFlag(GL_TRUE); }

static void check_value_outlasts_a_mesh(void (*first)(void), void (*second)(void)) {
    set_first = first, set_second = second;
    load_sheet();
    check_as_at_once(mesh_and_then_a_quad, GL_COMPILE);
}

CASE(a_colour_from_before_a_mesh_starts_the_next_batch, SOUND) {
    check_value_outlasts_a_mesh(red, blue);
}

CASE(a_normal_from_before_a_mesh_starts_the_next_batch, SOUND) {
    light_by_normal();
    check_value_outlasts_a_mesh(along_x, along_y);
}

CASE(a_material_from_before_a_mesh_starts_the_next_batch, SOUND) {
    glEnable(GL_LIGHTING);
    check_value_outlasts_a_mesh(glow_red, glow_blue);
}

CASE(an_edge_flag_from_before_a_mesh_starts_the_next_batch, SOUND) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    check_value_outlasts_a_mesh(hide_edges, show_edges);
}

static void corners(GLenum primitive) {
    glBegin(primitive);
    for (int n = 0; n < 4; n++) glEvalCoord2f(n == 1 || n == 2, n >= 2);
    glEnd();
}

static void quad_of_coordinates(void) { corners(GL_QUADS); }
static void loop_of_coordinates(void) { corners(GL_LINE_LOOP); }

static void loop_of_points(void) {
    glBegin(GL_LINE_LOOP);
    for (int n = 0; n < 4; n++) glEvalPoint2(n, n * n % 5);
    glEnd();
}

static void loop_of_both_kinds(void) {
    glBegin(GL_LINE_LOOP);
    glVertex2f(-7, 7);
    glEvalCoord2f(0, 0);
    glVertex2f(7, -7);
    glEvalPoint2(4, 4);
    glEnd();
}

CASE(a_quad_of_evaluated_corners_is_drawn, SOUND) {
    load_sheet();
    check_as_at_once(quad_of_coordinates, GL_COMPILE);
}

CASE(a_loop_of_evaluated_coordinates_is_closed, MESH_FAULT) {
    load_sheet();
    check_as_at_once(loop_of_coordinates, GL_COMPILE);
}

CASE(a_loop_of_grid_points_is_closed, MESH_FAULT) {
    load_sheet();
    check_as_at_once(loop_of_points, GL_COMPILE);
}

CASE(a_loop_of_plain_and_evaluated_vertices_is_closed, MESH_FAULT) {
    load_sheet();
    check_as_at_once(loop_of_both_kinds, GL_COMPILE);
}

CASE(a_loop_that_is_compiled_and_executed_is_closed, MESH_FAULT) {
    load_sheet();
    check_as_at_once(loop_of_coordinates, GL_COMPILE_AND_EXECUTE);
    CHECK_EQUAL(CAPTURE(glCallList(1)).count, 8);
}

CASE(a_list_may_end_a_batch_and_then_set_a_value, SOUND) {
    GLfloat color[4];
    load_sheet();
    glEnable(GL_MAP2_COLOR_4);
    COMPILE(1, glEnd(), red());
    blue();
    glBegin(GL_POINTS), glEvalCoord2f(0, 0), glCallList(1);
    glBegin(GL_POINTS), glEvalCoord2f(0, 0), glEnd();
    glGetFloatv(GL_CURRENT_COLOR, color);
    CHECK(color[0] == 1 && color[2] == 0);
}

CASE(a_deep_tree_of_calls_is_compiled_without_being_walked, SOUND) {
    COMPILE(1, glRectf(0, 0, 1, 1));
    for (int n = 2; n <= 40; n++) COMPILE(n, glCallList(n - 1), glCallList(n - 1), glCallList(n - 1));
    CHECK(glIsList(40) && CAPTURE(glCallList(3)).count == 9 * CAPTURE(glCallList(1)).count);
}

CASE(a_colour_of_three_values_is_opaque_after_a_point_with_four, MESH_FAULT) {
    GLfloat color[4];
    load_sheet();
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, (float[]){.5f, .5f, .5f, .5f});
    glEnable(GL_MAP2_COLOR_4);
    glBegin(GL_POINTS), glEvalCoord2f(0, 0), red(), glEvalCoord2f(0, 0), glEnd();
    glGetFloatv(GL_CURRENT_COLOR, color);
    CHECK(color[0] == 1 && color[3] == 1);
}

static void loop_of_vertices_after_points(void) {
    quad_of_coordinates();
    glBegin(GL_LINE_LOOP);
    glVertex2f(-7, 7), glVertex2f(7, 7), glVertex2f(7, -7);
    glEnd();
}

CASE(a_plain_batch_keeps_its_repeated_vertices_after_one_with_points, SOUND) {
    load_sheet();
    check_as_at_once(loop_of_vertices_after_points, GL_COMPILE);
}

/* Mesa may lose the value that a compiled batch has set last. Each list here is right on the bare
 * driver, and must end in a green triangle. */

static void green(void) { glColor3f(0, 1, 0); }
static void facing(void) { glNormal3f(0, 0, 1); }
static void shade_flat(void) { glShadeModel(GL_FLAT); }
static void set_grid(void) { glMapGrid2f(3, 0, 1, 3, 0, 1); }

static void red_to_green(GLenum primitive) {
    red();
    glBegin(primitive);
    glVertex2f(-7, 7);
    if (primitive == GL_TRIANGLE_FAN) glVertex2f(-6, 7);
    green();
    glVertex2f(-7, 6);
    glEnd();
}

static void check_green_triangle(void) {
    static Picture picture;
    glCallList(1);
    take_picture(&picture);
    const GLubyte *middle = picture.at[SIDE / 2][SIDE / 2];
    CHECK(middle[0] == 0 && middle[1] == 255);
}

static void triangle(void) {
    glBegin(GL_TRIANGLES), glVertex2f(-4, -4), glVertex2f(4, -4), glVertex2f(0, 4), glEnd();
}

static void check_last_colour(GLenum primitive, void (*between)(void)) {
    load_sheet();
    COMPILE(1, red_to_green(primitive), between(), triangle());
    check_green_triangle();
}

CASE(the_last_colour_of_points_outlasts_a_normal, SOUND) { check_last_colour(GL_POINTS, facing); }
CASE(the_last_colour_of_lines_outlasts_a_normal, SOUND) { check_last_colour(GL_LINES, facing); }
CASE(the_last_colour_outlasts_a_shade_model, SOUND) { check_last_colour(GL_POINTS, shade_flat); }
CASE(the_last_colour_of_a_strip_outlasts_a_grid, SOUND) { check_last_colour(GL_LINE_STRIP, set_grid); }

CASE(the_last_colour_of_a_fan_after_a_mesh_outlasts_a_grid, SOUND) {
    load_sheet();
    COMPILE(1, glEvalMesh2(GL_LINE, 0, 4, 0, 4), red_to_green(GL_TRIANGLE_FAN), set_grid(), triangle());
    check_green_triangle();
}

static void green_throughout(GLenum primitive) {
    red(), glBegin(primitive), green();
    glVertex2f(-7, 7), glVertex2f(-6, 7), glVertex2f(-6, 6), glVertex2f(-7, 6), glEnd();
}

static void check_every_batch_after(void (*evaluate)(void)) {
    void (*const batches[])(GLenum) = {red_to_green, green_throughout};
    void (*const betweens[])(void) = {facing, shade_flat, set_grid, evaluate};
    load_sheet();
    for (GLenum primitive = GL_POINTS; primitive <= GL_POLYGON; primitive++)
        for (int n = 0; n < COUNT(batches) * COUNT(betweens); n++) {
            while_doing("primitive %d, case %d", primitive, n);
            glShadeModel(GL_SMOOTH);
            COMPILE(1, evaluate(), batches[n % 2](primitive), betweens[n / 2](), triangle());
            check_green_triangle();
        }
}

static void outline(void) { glEvalMesh2(GL_LINE, 0, 4, 0, 4); }

CASE(the_last_colour_of_any_batch_after_a_mesh_is_kept, SOUND) { check_every_batch_after(outline); }

CASE(the_last_colour_of_any_batch_after_points_is_kept, MESH_FAULT) {
    check_every_batch_after(quad_of_coordinates);
}

static void incomplete_primitives(void) {
    quad_of_coordinates();
    glBegin(GL_TRIANGLES), glVertex2f(-8, 8), glVertex2f(-7, 8), glVertex2f(-8, 7), glVertex2f(8, 8), glEnd();
    glShadeModel(GL_SMOOTH);
    glBegin(GL_TRIANGLES), glVertex2f(-8, -8), glVertex2f(-7, -8), glEnd();
    glBegin(GL_LINES), glVertex2f(8, -8), glEnd();
    glBegin(GL_TRIANGLE_STRIP), glVertex2f(-8, 7), glVertex2f(8, 7), glEnd();
}

CASE(an_incomplete_primitive_after_points_is_not_drawn, SOUND) {
    load_sheet();
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    check_as_at_once(incomplete_primitives, GL_COMPILE);
}

CASE(evaluator_free_lists_nest_as_deep_as_any, SOUND) {
    prepare();
    COMPILE(1, glPassThrough(1));
    for (int n = 2; n <= 64; n++) COMPILE(n, glCallList(n - 1), glPassThrough(n));
    CHECK_EQUAL(CAPTURE(glCallList(64)).count, 64);
}
