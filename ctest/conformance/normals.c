/* Normal maps and GL_AUTO_NORMAL, seen through lighting. */
#include "../harness/shapes.h"

static int column, row;

static void by_mesh(void) { glEvalMesh2(GL_POINT, column, column, row, row); }

static void by_point(void) {
    glBegin(GL_POINTS);
    glEvalPoint2(column, row);
    glEnd();
}

static void by_list(void) {
    glNewList(1, GL_COMPILE);
    by_point();
    glEndList();
    glCallList(1);
}

/* At that point of a 4 by 4 grid, however it is drawn. Where the cross product of the tangents is zero,
 * section 5.1 gives the normal no direction, and the limit of its neighbours' is only the best choice. */
static void check_normal_or_limit(int i, int j, const double normal[3], bool is_limit) {
    void (*const ways[])(void) = {by_mesh, by_point, by_list};
    column = i, row = j;
    glMapGrid2f(4, 0, 1, 4, 0, 1);
    for (int way = 0; way < COUNT(ways); way++) {
        while_doing("point %d, %d, way %d", i, j, way);
        float seen[3];
        look_at(ways[way], seen);
        for (int k = 0; k < 3; k++) {
            if (is_limit && fabs(seen[k] - normal[k]) > .015) allowed("a degenerate point lacks the limit normal");
            CHECK_NEAR(seen[k], normal[k], .015);
        }
    }
}

static void check_normal(int i, int j, const double normal[3]) { check_normal_or_limit(i, j, normal, false); }

static void check_auto_normals(GLenum target, const Net *net) {
    light_by_normal();
    load(target, net);
    glEnable(GL_AUTO_NORMAL);
    for (int n = 0; n < 25; n += 3) {
        double normal[3];
        unit_normal(net, n % 5 / 4.0, n / 5 / 4.0, normal);
        check_normal(n % 5, n / 5, normal);
    }
}

CASE(an_automatic_normal_is_the_unit_cross_product, SOUND) {
    Net bicubic = sheet(1, 3, 4, 4), uneven = sheet(2, 3, 2, 7);
    check_auto_normals(GL_MAP2_VERTEX_3, &bicubic);
    check_auto_normals(GL_MAP2_VERTEX_3, &uneven);
}

CASE(a_rational_map_has_the_normal_of_its_projection, SOUND) {
    Net net = sheet(3, 4, 4, 3);
    check_auto_normals(GL_MAP2_VERTEX_4, &net);
}

CASE(a_tiny_patch_has_unit_normals, COORD_FAULT) {
    Net net = sheet(1, 3, 4, 4);
    for (int n = 0; n < 48; n++) net.values[n] *= 1e-13f;
    check_auto_normals(GL_MAP2_VERTEX_3, &net);
}

CASE(a_collapsed_edge_has_the_limit_normal, COORD_FAULT) {
    /* A quarter of a dome, whose top is the edge v = 0. */
    const float ring[4][2] = {{1, 0}, {1, .55f}, {.55f, 1}, {0, 1}};
    const float radii[] = {0, .5f, 1, 1}, heights[] = {1, 1, .6f, 0};
    Net dome = {3, {4, 4}, {0}};
    for (int n = 0; n < 48; n++)
        dome.values[n] = n % 3 == 2 ? heights[n / 3 % 4] : ring[n / 12][n % 3] * radii[n / 3 % 4];
    light_by_normal();
    load(GL_MAP2_VERTEX_3, &dome);
    glEnable(GL_AUTO_NORMAL);
    for (int i = 0; i <= 4; i++) check_normal_or_limit(i, 0, (double[]){0, 0, -1}, true);
}

CASE(repeated_points_have_the_limit_normal_far_from_the_origin, COORD_FAULT) {
    /* The cap of a bevel: all but two corners lie at one point. */
    Net cap = {3, {3, 3}, {0}};
    for (int n = 0; n < 27; n++) cap.values[n] = n % 3 == 2 ? 0 : n == 1 || n == 6 ? 2000.5f : 2000;
    light_by_normal();
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(-2000, -2000, 0);
    load(GL_MAP2_VERTEX_3, &cap);
    glEnable(GL_AUTO_NORMAL);
    /* The cross product is a multiple of (1 - u)^3 v (1 - v). */
    for (int n = 0; n < 9; n++) check_normal_or_limit(n % 3 * 2, n / 3 * 2, (double[]){0, 0, 1}, n != 3 && n != 4);
}

CASE(a_surface_of_order_1_stays_in_place_under_automatic_normals, MESH_FAULT) {
    Net net = sheet(1, 3, 1, 3);
    load(GL_MAP2_VERTEX_3, &net);
    glMapGrid2f(2, 0, 1, 4, 0, 1);
    Capture plain = CAPTURE(glEvalMesh2(GL_POINT, 0, 2, 0, 4));
    glEnable(GL_AUTO_NORMAL);
    CHECK_SAME(CAPTURE(glEvalMesh2(GL_POINT, 0, 2, 0, 4)), plain, 1e-4);
}

CASE(an_automatic_normal_beats_a_normal_map, SOUND) {
    Net normals = random_net(1, 3, 3, 2);
    double value[4];
    light_by_normal();
    probe2(0);
    load(GL_MAP2_NORMAL, &normals);
    evaluate(&normals, .25, .75, value);
    check_normal(1, 3, value);
    glEnable(GL_AUTO_NORMAL);
    check_normal(1, 3, (double[]){0, 0, 1});
}

CASE(without_either_a_vertex_has_the_current_normal, SOUND) {
    light_by_normal();
    probe2(0);
    glNormal3f(.6f, -.8f, 0);
    check_normal(1, 3, (double[]){.6, -.8, 0});
}

static void curve_point(void) { glEvalMesh1(GL_POINT, 0, 0); }

CASE(a_curve_has_no_automatic_normal, SOUND) {
    const GLfloat normal[] = {0, -.6f, .8f};
    float seen[3];
    light_by_normal();
    probe1();
    glMap1f(GL_MAP1_NORMAL, 0, 1, 3, 1, normal);
    glEnable(GL_MAP1_NORMAL);
    glEnable(GL_AUTO_NORMAL);
    look_at(curve_point, seen);
    for (int k = 0; k < 3; k++) CHECK_NEAR(seen[k], normal[k], .015);
}

/* Half a unit by one and a half, so that its cross product is 0.75 long. */
static void load_rectangle(void) {
    const Net rectangle = {3, {2, 2}, {0, 0, 0, 0, 1.5f, 0, .5f, 0, 0, .5f, 1.5f, 0}};
    load(GL_MAP2_VERTEX_3, &rectangle);
    glEnable(GL_AUTO_NORMAL);
}

CASE(a_vertex_shader_gets_the_normal_unnormalised, COORD_FAULT) {
    load_rectangle();
    use_program("void main() { gl_Position = ftransform();"
                " gl_FrontColor = vec4(0.5 + gl_Normal / 2.0, 1); }",
                NULL);
    check_normal(2, 1, (double[]){0, 0, .75});
}

CASE(a_fragment_shader_alone_leaves_the_normal_of_unit_length, SOUND) {
    light_by_normal();
    load_rectangle();
    use_program(NULL, "void main() { gl_FragColor = gl_Color; }");
    check_normal(2, 1, (double[]){0, 0, 1});
}

static void by_second_list(void) { glCallList(2); }

CASE(a_list_that_ends_the_shader_has_unit_normals, SOUND) {
    float seen[3];
    light_by_normal();
    load_rectangle();
    use_program("void main() { gl_Position = ftransform(); }", NULL);
    glNewList(2, GL_COMPILE);
    LOOKED_UP(glUseProgram)(0);
    by_point();
    glEndList();
    look_at(by_second_list, seen);
    CHECK_NEAR(seen[2], 1, .015);
}
