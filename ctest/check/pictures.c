/* The cases of `gl-eval --check` for a library with no feedback mode. Each draws a shape twice:
 * with the evaluator, and from plain vertices worked out in doubles. The pictures must agree. */
#include "../harness/shapes.h"

enum { SEGMENTS = 12 };

/* What the plain vertices are made from. A net of size 0 is not in use. */
static Net shape, colors, normals;
static bool automatic_normals;

static Picture blank, expected, drawn;

static void plain_vertex(double u, double v) {
    double value[4];
    if (colors.size) {
        evaluate(&colors, u, v, value);
        glColor4f(value[0], value[1], value[2], value[3]);
    }
    if (normals.size) evaluate(&normals, u, v, value);
    if (automatic_normals) unit_normal(&shape, u, v, value);
    if (normals.size || automatic_normals) glNormal3f(value[0], value[1], value[2]);
    evaluate(&shape, u, v, value);
    glVertex3f(value[0] / value[3], value[1] / value[3], value[2] / value[3]);
}

/* What is drawn from here to end_expected is the picture to match. */
static void begin_expected(void) {
    glPointSize(3);
    take_picture(&blank);
}

static void end_expected(void) {
    take_picture(&expected);
    if (!pixels_differing(&expected, &blank, 0)) skip("plain vertices draw nothing here");
    glColor3f(1, 1, 1);
    glNormal3f(0, 0, 1);
}

/* Rounding may move an edge across a pixel's centre, or a shade by a step. */
static void check_picture(void) {
    take_picture(&drawn);
    int covered = pixels_differing(&expected, &blank, 0);
    int wrong = pixels_differing(&drawn, &expected, 10);
    if (wrong > covered / 50) FAIL("%d pixels are wrong, in a shape of %d", wrong, covered);
}

static void prepare_curve(GLenum primitive) {
    shape = (Net){3, {4, 1}, {-6, -5, 0, -4, 9, 0, 4, -9, 0, 6, 5, 0}};
    begin_expected();
    glBegin(primitive);
    for (int i = 0; i <= SEGMENTS; i++) plain_vertex((double)i / SEGMENTS, 0);
    glEnd();
    end_expected();
    load(GL_MAP1_VERTEX_3, &shape);
    glMapGrid1f(SEGMENTS, 0, 1);
}

static void prepare_surface(GLenum mode, int size) {
    shape = sheet(7, size, 4, 4);
    begin_expected();
    expand(mode, SEGMENTS, SEGMENTS, plain_vertex);
    end_expected();
    load(size == 3 ? GL_MAP2_VERTEX_3 : GL_MAP2_VERTEX_4, &shape);
    if (colors.size) load(GL_MAP2_COLOR_4, &colors);
    if (normals.size) load(GL_MAP2_NORMAL, &normals);
    if (automatic_normals) glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(SEGMENTS, 0, 1, SEGMENTS, 0, 1);
}

static void mesh(GLenum mode) { glEvalMesh2(mode, 0, SEGMENTS, 0, SEGMENTS); }

static void check_surface(GLenum mode, int size) {
    prepare_surface(mode, size);
    mesh(mode);
    check_picture();
}

static void light_from_the_side(void) {
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){2, 1, 2, 0});
    glEnable(GL_LIGHT0);
    glEnable(GL_LIGHTING);
}

CASE(a_curve_is_drawn_from_a_mesh, SOUND) {
    prepare_curve(GL_LINE_STRIP);
    glEvalMesh1(GL_LINE, 0, SEGMENTS);
    check_picture();
}

CASE(the_points_of_a_curve_are_drawn_from_a_mesh, SOUND) {
    prepare_curve(GL_POINTS);
    glEvalMesh1(GL_POINT, 0, SEGMENTS);
    check_picture();
}

CASE(a_curve_is_drawn_from_coordinates, SOUND) {
    prepare_curve(GL_LINE_STRIP);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i <= SEGMENTS; i++) glEvalCoord1f((float)i / SEGMENTS);
    glEnd();
    check_picture();
}

CASE(a_curve_is_drawn_from_a_list, SOUND) {
    prepare_curve(GL_LINE_STRIP);
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glEvalMesh1(GL_LINE, 0, SEGMENTS);
    glEndList();
    glCallList(list);
    check_picture();
}

CASE(a_surface_is_filled, SOUND) { check_surface(GL_FILL, 3); }

CASE(a_surface_is_drawn_as_rows_and_columns, SOUND) { check_surface(GL_LINE, 3); }

CASE(a_surface_is_drawn_as_points, SOUND) { check_surface(GL_POINT, 3); }

CASE(a_rational_surface_is_filled, SOUND) { check_surface(GL_FILL, 4); }

CASE(a_surface_is_drawn_from_grid_points, SOUND) {
    prepare_surface(GL_POINT, 3);
    glBegin(GL_POINTS);
    for (int j = 0; j <= SEGMENTS; j++)
        for (int i = 0; i <= SEGMENTS; i++) glEvalPoint2(i, j);
    glEnd();
    check_picture();
}

CASE(a_surface_takes_its_colours_from_a_map, SOUND) {
    colors = random_net(3, 4, 2, 3);
    check_surface(GL_FILL, 3);
}

CASE(a_surface_is_lit_by_a_map_of_normals, SOUND) {
    normals = random_net(5, 3, 3, 2);
    light_from_the_side();
    check_surface(GL_FILL, 3);
}

CASE(a_surface_is_lit_by_automatic_normals, SOUND) {
    automatic_normals = true;
    light_from_the_side();
    check_surface(GL_FILL, 3);
}

/* gl4es drops a quad strip of four vertices. */
CASE(a_surface_is_filled_one_column_at_a_time, SOUND) {
    prepare_surface(GL_FILL, 3);
    for (int i = 0; i < SEGMENTS; i++) glEvalMesh2(GL_FILL, i, i + 1, 0, SEGMENTS);
    check_picture();
}

/* gl4es merges batches, and loses what follows 65,536 vertices. The picture to match has fewer. */
static void prepare_fine_surface(void) {
    shape = sheet(7, 3, 4, 4);
    begin_expected();
    expand(GL_FILL, 100, 100, plain_vertex);
    end_expected();
    load(GL_MAP2_VERTEX_3, &shape);
    glMapGrid2f(240, 0, 1, 240, 0, 1);
}

CASE(a_surface_of_over_100000_vertices_is_whole, SOUND) {
    prepare_fine_surface();
    glEvalMesh2(GL_FILL, 0, 240, 0, 240);
    check_picture();
}

CASE(four_hundred_meshes_in_a_row_are_all_drawn, SOUND) {
    prepare_fine_surface();
    for (int n = 0; n < 400; n++) glEvalMesh2(GL_FILL, n % 20 * 12, n % 20 * 12 + 12, n / 20 * 12, n / 20 * 12 + 12);
    check_picture();
}

CASE(a_pop_restores_the_grid_and_the_enables, SOUND) {
    prepare_surface(GL_FILL, 3);
    glPushAttrib(GL_EVAL_BIT);
    glDisable(GL_MAP2_VERTEX_3);
    glMapGrid2f(2 * SEGMENTS, 0, 1, 2 * SEGMENTS, 0, 1);
    glPopAttrib();
    mesh(GL_FILL);
    check_picture();
}

/* The patch is so large that only its last corner is in view, and one rounding moves that away. */
CASE(a_mesh_of_points_ends_exactly_on_its_corner, MESH_FAULT) {
    const float far = -1e8f, near = .03f;
    shape = (Net){3, {2, 2}, {far, far, 0, far, near, 0, near, far, 0, near, near, 0}};
    begin_expected();
    glBegin(GL_POINTS);
    plain_vertex(1, 1);
    glEnd();
    end_expected();
    load(GL_MAP2_VERTEX_3, &shape);
    for (int n = 1; n <= 20; n++) {
        while_doing("with %d segments", n);
        glMapGrid2f(n, 0, 1, n, 0, 1);
        glEvalMesh2(GL_POINT, 0, n, 0, n);
        check_picture();
    }
}
