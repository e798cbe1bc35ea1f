/* glEvalMesh draws what its expansion draws. */
#include "../harness/shapes.h"

static Net surface, colors, textures;
static Picture actual, expected;

static void vertex(double u, double v) {
    double value[4];
    evaluate(&colors, u, v, value);
    glColor4dv(value);
    evaluate(&textures, u, v, value);
    glTexCoord2dv(value);
    evaluate(&surface, u, v, value);
    glVertex3dv(value);
}

static void load_surface(int un, int vn) {
    surface = sheet(1, 3, 4, 4), colors = random_net(2, 4, 3, 3), textures = random_net(3, 2, 2, 2);
    load(GL_MAP2_VERTEX_3, &surface);
    load(GL_MAP2_COLOR_4, &colors);
    load(GL_MAP2_TEXTURE_COORD_2, &textures);
    glMapGrid2f(un, 0, 1, vn, 0, 1);
}

static void check_feedback(GLenum mode, int un, int vn) {
    while_doing("%d by %d in mode %#x", un, vn, mode);
    load_surface(un, vn);
    Capture mesh = CAPTURE(glEvalMesh2(mode, 0, un, 0, vn));
    CHECK_SAME_QUADS(mesh, CAPTURE(expand(mode, un, vn, vertex)), 1e-4);
}

static void check_picture(GLenum mode, int un, int vn) {
    load_surface(un, vn);
    glEvalMesh2(mode, 0, un, 0, vn);
    take_picture(&actual);
    expand(mode, un, vn, vertex);
    take_picture(&expected);
    CHECK(pixels_covered(&expected) > 200);
    /* A rounding may move the odd pixel of an edge. */
    CHECK_NEAR(pixels_differing(&actual, &expected, 2), 0, 8);
}

/* A shim may draw a small mesh by vertex calls, and a larger one from arrays. */
static void at_two_sizes(void (*check)(GLenum, int, int), GLenum mode, int un, int vn) {
    check(mode, un, vn);
    check(mode, 3 * un, 3 * vn);
}

CASE(points_come_row_by_row, SOUND) { at_two_sizes(check_feedback, GL_POINT, 5, 3); }

CASE(lines_are_the_rows_and_then_the_columns, SOUND) { at_two_sizes(check_feedback, GL_LINE, 5, 3); }

CASE(a_filled_mesh_is_quad_strips, MESH_FAULT) {
    at_two_sizes(check_feedback, GL_FILL, 5, 3);
    check_feedback(GL_FILL, 1, 1);
}

CASE(a_curve_is_one_line_strip, SOUND) {
    probe1();
    glMapGrid1f(4, 0, 1);
    Capture lines = CAPTURE(glEvalMesh1(GL_LINE, 0, 4));
    CHECK_EQUAL(lines.count, 8);
    for (int n = 0; n < 8; n++) {
        CHECK(n < 2 || lines.at[n].token == GL_LINE_TOKEN);
        CHECK_EQUAL(lines.at[n].texture[0], (n + 1) / 2 / 4.0);
    }
}

CASE(a_curve_of_positions_alone_is_right_at_any_length, SOUND) {
    const int lengths[] = {1, 2, 32, 64, 128, 256};
    for (int n = 0; n < 2 * COUNT(lengths); n++) {
        int size = 3 + n % 2, length = lengths[n / 2];
        while_doing("%d segments, %d values", length, size);
        Net curve = sheet(n, size, 4, 1);
        glDisable(GL_MAP1_VERTEX_4);
        load(size == 3 ? GL_MAP1_VERTEX_3 : GL_MAP1_VERTEX_4, &curve);
        glMapGrid1f(length, 0, 1);
        Capture mesh = CAPTURE(glEvalMesh1(GL_POINT, 1, length));
        CHECK_EQUAL(mesh.count, length);
        capture_begin();
        glBegin(GL_POINTS);
        for (int i = 1; i <= length; i++) {
            double value[4];
            evaluate(&curve, (double)i / length, 0, value);
            (size == 3 ? glVertex3dv : glVertex4dv)(value);
        }
        glEnd();
        CHECK_SAME(mesh, capture_end(), 1e-4);
    }
}

CASE(large_and_thin_meshes_keep_their_order, MESH_FAULT) {
    const int sizes[][2] = {{150, 130}, {9000, 2}, {2, 9000}};
    for (int n = 0; n < COUNT(sizes); n++) {
        check_feedback(GL_POINT, sizes[n][0], sizes[n][1]);
        /* Long batches are left out: where a driver cuts them shows in feedback. */
        if (n == 0) check_feedback(GL_FILL, 150, 130), check_picture(GL_LINE, 20, 700);
    }
    check_picture(GL_FILL, 9000, 2);
    check_picture(GL_FILL, 2, 9000);
}

CASE(outlines_have_no_diagonals, MESH_FAULT) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    at_two_sizes(check_feedback, GL_FILL, 4, 3);
    at_two_sizes(check_picture, GL_FILL, 4, 3);
}

CASE(stippled_outlines_are_those_of_the_strips, MESH_FAULT) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glLineStipple(3, 0x0F33);
    glEnable(GL_LINE_STIPPLE);
    at_two_sizes(check_picture, GL_FILL, 4, 3);
}

CASE(stipple_restarts_with_each_line_strip, SOUND) {
    glLineStipple(3, 0x0F33);
    glEnable(GL_LINE_STIPPLE);
    at_two_sizes(check_picture, GL_LINE, 4, 4);
}

CASE(flat_shading_gives_a_quad_one_colour, MESH_FAULT) {
    glShadeModel(GL_FLAT);
    at_two_sizes(check_picture, GL_FILL, 4, 3);
}

CASE(flat_shading_heeds_the_provoking_vertex, MESH_FAULT) {
    need_version(32);
    glShadeModel(GL_FLAT);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    at_two_sizes(check_picture, GL_FILL, 4, 3);
}

CASE(a_mesh_winds_clockwise_in_u_and_v, SOUND) {
    probe2(0);
    glMapGrid2f(4, 0, 1, 4, 0, 1);
    glEnable(GL_CULL_FACE);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_FILL, 0, 4, 0, 4)).count, 0);
    glFrontFace(GL_CW);
    CHECK(CAPTURE(glEvalMesh2(GL_FILL, 0, 4, 0, 4)).count >= 16 * 4);
}

static void show_primitive_numbers(void) {
    need_version(32);
    use_program("#version 150 compatibility\n"
                "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }",
                "#version 150 compatibility\n"
                "void main() { gl_FragColor = vec4(gl_Color.rg, gl_PrimitiveID / 16.0, 1); }");
    glRectf(-4, -4, 4, 4);
    take_picture(&actual);
    if (!pixels_covered(&actual)) skip("the driver draws nothing with gl_PrimitiveID");
}

CASE(a_shader_sees_the_primitives_of_the_expansion, MESH_FAULT) {
    show_primitive_numbers();
    check_picture(GL_FILL, 6, 1);
}

CASE(a_shader_counts_the_primitives_of_each_strip_from_0, COORD_FAULT) {
    int highest = 0;
    show_primitive_numbers();
    load_surface(4, 3);
    glEvalMesh2(GL_FILL, 0, 4, 0, 3);
    take_picture(&actual);
    for (int n = 0; n < SIDE * SIDE; n++) highest = fmax(highest, actual.at[n / SIDE][n % SIDE][2]);
    /* A driver may count quads or triangles. */
    CHECK(highest >= 3 * 16 - 1 && highest <= 7 * 16);
}

CASE(a_mesh_is_a_hit_in_selection, SOUND) {
    GLuint hits[16];
    need_gpu();
    probe2(0);
    glMapGrid2f(2, 0, 1, 2, 0, 1);
    glSelectBuffer(COUNT(hits), hits);
    glRenderMode(GL_SELECT);
    glPushName(7);
    glEvalMesh2(GL_FILL, 40, 42, 0, 2);
    glLoadName(9);
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 1);
    CHECK_EQUAL(hits[3], 9);
}

CASE(a_range_too_short_for_a_primitive_draws_nothing, SOUND) {
    probe1();
    probe2(0);
    capture_begin();
    glEvalMesh1(GL_POINT, 1, 0);
    glEvalMesh1(GL_LINE, 1, 1);
    glEvalMesh2(GL_POINT, 0, 1, 1, 0);
    glEvalMesh2(GL_LINE, 1, 0, 0, 1);
    glEvalMesh2(GL_LINE, 1, 1, 1, 1);
    glEvalMesh2(GL_FILL, 0, 1, 1, 1);
    glEvalMesh2(GL_FILL, 1, 1, 0, 3);
    CHECK_EQUAL(capture_end().count, 0);
}

CASE(one_row_or_column_of_lines_is_drawn, SOUND) {
    probe2(0);
    glMapGrid2f(4, 0, 1, 4, 0, 1);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_LINE, 0, 4, 2, 2)).count, 8);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_LINE, 2, 2, 0, 3)).count, 6);
}

CASE(without_a_vertex_map_of_its_dimension_nothing_is_drawn, SOUND) {
    probe1();
    probe2(0);
    glDisable(GL_MAP2_VERTEX_3);
    Capture none = CAPTURE(glEvalMesh2(GL_POINT, 0, 1, 0, 1), glBegin(GL_POINTS),
                           glEvalPoint2(0, 0), glEvalCoord2f(0, 0), glEnd());
    CHECK_EQUAL(none.count, 0);
    glEnable(GL_MAP2_VERTEX_3);
    glDisable(GL_MAP1_VERTEX_3);
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_POINT, 0, 1)).count, 0);
}
