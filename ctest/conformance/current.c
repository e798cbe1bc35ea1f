/* An evaluation leaves the current values alone. */
#include "../harness/shapes.h"

static const GLfloat red[] = {1, 0, 0, 1}, blue[] = {0, 0, 1, 1};

/* Every map that has a current value; each vertex is blue and has texture coordinate u. */
static void enable_all(void) {
    probe2(0);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, blue);
    glEnable(GL_MAP2_COLOR_4);
    glEnable(GL_MAP2_INDEX);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(2, 0, 1, 2, 0, 1);
}

static void set_values(void) {
    glColor4f(.1f, .2f, .3f, .4f);
    glNormal3f(.5f, .6f, .7f);
    glTexCoord4f(.8f, .9f, 2, 3);
    glIndexf(17);
}

static void check_values(void) {
    GLfloat v[4];
    glGetFloatv(GL_CURRENT_COLOR, v);
    CHECK(v[0] == .1f && v[1] == .2f && v[2] == .3f && v[3] == .4f);
    glGetFloatv(GL_CURRENT_NORMAL, v);
    CHECK(v[0] == .5f && v[1] == .6f && v[2] == .7f);
    glGetFloatv(GL_CURRENT_TEXTURE_COORDS, v);
    CHECK(v[0] == .8f && v[1] == .9f && v[2] == 2 && v[3] == 3);
    CHECK_EQUAL(integer(GL_CURRENT_INDEX), 17);
}

static void triangle(void) {
    glBegin(GL_TRIANGLES);
    glEvalCoord2f(0, 0);
    glEvalPoint2(2, 0);
    glEvalCoord2d(0, 1);
    glEnd();
}

CASE(a_mesh_leaves_them, MESH_FAULT) {
    enable_all();
    set_values();
    glFlush();
    glEvalMesh2(GL_FILL, 0, 2, 0, 2);
    check_values();
    glActiveTexture(GL_TEXTURE1);
    glEvalMesh2(GL_LINE, 0, 2, 0, 2);
    glActiveTexture(GL_TEXTURE0);
    check_values();
    glEvalMesh2(GL_FILL, 0, 12, 0, 12);
    check_values();
    glEvalMesh2(GL_POINT, 0, 10000, 0, 0);
    check_values();
}

CASE(points_leave_them, SOUND) {
    enable_all();
    set_values();
    triangle();
    check_values();
}

CASE(points_leave_them_under_another_texture_unit, MESH_FAULT) {
    enable_all();
    set_values();
    glActiveTexture(GL_TEXTURE1);
    triangle();
    CHECK_EQUAL(integer(GL_ACTIVE_TEXTURE), GL_TEXTURE1);
    glActiveTexture(GL_TEXTURE0);
    check_values();
}

CASE(a_list_leaves_the_values_of_its_caller_or_its_own, SOUND) {
    enable_all();
    glNewList(1, GL_COMPILE);
    triangle();
    glEvalMesh2(GL_LINE, 0, 2, 0, 2);
    glEndList();
    glNewList(2, GL_COMPILE);
    set_values();
    triangle();
    glEndList();
    set_values();
    glCallList(1);
    check_values();
    glColor3f(0, 0, 0);
    glTexCoord1f(0);
    glCallList(2);
    check_values();
}

CASE(a_list_leaves_the_values_that_it_pops, SOUND) {
    enable_all();
    glNewList(1, GL_COMPILE);
    glColor3f(1, 1, 0);
    glPopAttrib();
    triangle();
    glEndList();
    set_values();
    glPushAttrib(GL_CURRENT_BIT);
    glNormal3f(1, 0, 0);
    glCallList(1);
    check_values();
}

static void mixed_batch(void) {
    glBegin(GL_POINTS);
    glEvalCoord2f(.5f, 0);
    glVertex2f(0, 0);
    glColor3ub(0, 255, 0);
    LOOKED_UP(glMultiTexCoord2sv)(GL_TEXTURE0, (GLshort[]){4, 5});
    LOOKED_UP(glMultiTexCoord1f)(GL_TEXTURE1, 9);
    glEvalPoint2(2, 0);
    glVertex2f(0, 0);
    glCallList(5);
    glEvalPoint2(1, 0);
    glVertex2f(0, 0);
    glEnd();
}

static void check_mixed(Capture points) {
    const float want[6][4] = {{0, 0, 1, .5f}, {1, 0, 0, 7},   {0, 0, 1, 1},
                              {0, 1, 0, 4},   {0, 0, 1, .5f}, {1, 1, 0, 4}};
    CHECK_EQUAL(points.count, 6);
    for (int n = 0; n < 6; n++) {
        while_doing("vertex %d", n);
        for (int k = 0; k < 3; k++) CHECK_NEAR(points.at[n].color[k], want[n][k], 1e-6);
        CHECK_EQUAL(points.at[n].texture[0], want[n][3]);
    }
}

static void prepare_mixed(void) {
    glNewList(5, GL_COMPILE);
    glColor3d(1, 1, 0);
    glEndList();
    enable_all();
    glColor4fv(red);
    glTexCoord1f(7);
}

CASE(plain_vertices_mix_with_evaluated_ones, MESH_FAULT) {
    prepare_mixed();
    check_mixed(CAPTURE(mixed_batch()));
}

CASE(plain_vertices_mix_with_evaluated_ones_in_a_list, MESH_FAULT) {
    prepare_mixed();
    glNewList(1, GL_COMPILE);
    mixed_batch();
    glEndList();
    check_mixed(CAPTURE(glCallList(1)));
}

CASE(a_channel_without_a_map_takes_the_current_value, SOUND) {
    probe2(0);
    glColor4fv(red);
    Capture points = CAPTURE(glEvalMesh2(GL_POINT, 0, 0, 0, 0), glBegin(GL_POINTS),
                             glColor4fv(blue), glEvalCoord2f(0, 0), glEnd());
    CHECK_EQUAL(points.count, 2);
    CHECK(points.at[0].color[0] == 1 && points.at[1].color[0] == 0);
}

CASE(a_colour_before_the_first_point_of_a_compiled_batch_counts, MESH_FAULT) {
    probe2(0);
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    glColor4fv(red);
    glEvalPoint2(0, 0);
    glEnd();
    glEndList();
    Capture points = CAPTURE(glCallList(1));
    CHECK(points.count == 1 && !memcmp(points.at[0].color, red, sizeof red));
}

static void mesh_point(void) { glEvalMesh2(GL_POINT, 0, 0, 0, 0); }

static void coord_point(void) {
    glBegin(GL_POINTS);
    glEvalCoord2f(0, 0);
    glEnd();
}

CASE(an_evaluated_colour_lights_its_vertex_and_leaves_the_material, SOUND) {
    enable_all();
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, (GLfloat[]){1, 1, 1, 1});
    glEnable(GL_LIGHTING);
    glEnable(GL_COLOR_MATERIAL);
    glColor4fv(red);
    for (int way = 0; way < 2; way++) {
        GLfloat seen[3], material[4];
        look_at(way ? coord_point : mesh_point, seen);
        CHECK(seen[0] == -1 && seen[2] == 1);
        glGetMaterialfv(GL_FRONT, GL_AMBIENT, material);
        CHECK(!memcmp(material, red, sizeof red));
    }
}

static void plain_point(void) { glBegin(GL_POINTS), glVertex2f(0, 0), glEnd(); }

static void check_color(Vertex seen, const GLfloat color[4]) {
    for (int k = 0; k < 4; k++) CHECK_EQUAL(seen.color[k], color[k]);
}

CASE(points_leave_a_colour_that_was_set_before_a_flush, MESH_FAULT) {
    enable_all();
    capture_begin();
    glColor4fv(red), plain_point(), glFlush();
    glNormal3f(0, 1, 0), plain_point();
    glBegin(GL_POINTS), glEvalCoord2f(0, 0), glVertex2f(0, 0), glEvalCoord2f(1, 0), glEnd();
    plain_point();
    Capture points = capture_end();
    CHECK_EQUAL(points.count, 6);
    for (int n = 0; n < 6; n++) while_doing("vertex %d", n), check_color(points.at[n], n == 2 || n == 4 ? blue : red);
}

CASE(points_with_automatic_normals_leave_the_lighting_of_what_follows, MESH_FAULT) {
    GLfloat seen[3];
    probe2(0), light_by_normal();
    glEnable(GL_AUTO_NORMAL);
    glColor3f(0, 1, 0), glNormal3f(1, 0, 0), plain_point(), glFlush();
    glColor3f(1, 0, 0), plain_point(), triangle();
    look_at(plain_point, seen);
    for (int k = 0; k < 3; k++) CHECK_NEAR(seen[k], k == 0, .02);
}

CASE(two_texture_coordinates_after_a_mesh_reset_the_other_two, SOUND) {
    Net texture = random_net(1, 2, 2, 2);
    probe2(0), load(GL_MAP2_TEXTURE_COORD_2, &texture);
    glMapGrid2f(2, 0, 1, 2, 0, 1);
    for (int meshes = 1; meshes <= 3; meshes++) {
        while_doing("%d meshes", meshes);
        capture_begin();
        glTexCoord4f(0, 0, 0, 4);
        for (int n = 0; n < meshes; n++) glEvalMesh2(GL_FILL, 0, 2, 0, 2);
        glTexCoord2f(1, 2), plain_point();
        Capture all = capture_end();
        for (int n = 0; n < all.count; n++) CHECK_EQUAL(all.at[n].texture[3], 1);
    }
}

static void evaluated_corner(float u, float v) { glEvalCoord2f(u, v); }
static void plain_corner(float u, float v) { glTexCoord2f(u, v), glVertex3f(u, v, 0); }

static void stippled_line(void (*corner)(float u, float v), Picture *picture) {
    glBegin(GL_LINE_STRIP);
    for (int n = 0; n < 8; n++) (n % 4 == 3 ? glVertex2f : corner)(n - 4.f, n % 3 * 2.f);
    glEnd();
    take_picture(picture);
}

CASE(a_stipple_runs_on_through_points_and_plain_vertices, SOUND) {
    static Picture evaluated, plain;
    Net texture = random_net(1, 2, 2, 2);
    probe2(0), load(GL_MAP2_TEXTURE_COORD_2, &texture);
    glEnable(GL_LINE_STIPPLE), glLineStipple(3, 0x0F37);
    stippled_line(evaluated_corner, &evaluated), stippled_line(plain_corner, &plain);
    CHECK(pixels_covered(&plain) > 50);
    CHECK_EQUAL(pixels_differing(&evaluated, &plain, 0), 0);
}

static void large_mesh(void) { glMapGrid2f(14, 0, 1, 14, 0, 1), glEvalMesh2(GL_FILL, 0, 14, 0, 14); }

static void nested_pushes(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS), large_mesh();
    glColor4fv(blue), glTranslatef(1, 0, 0);
    glPushAttrib(GL_ALL_ATTRIB_BITS), large_mesh();
    glPopAttrib(), glPopAttrib();
}

CASE(a_pop_brings_back_a_colour_that_was_changed_between_meshes, SOUND) {
    probe2(0);
    glNewList(1, GL_COMPILE), nested_pushes(), glEndList();
    for (int listed = 0; listed < 2; listed++) {
        glColor4fv(red);
        Capture all = CAPTURE(listed ? glCallList(1) : nested_pushes(), plain_point());
        while_doing(listed ? "from a list" : "at once"), check_color(all.at[all.count - 1], red);
    }
}

CASE(a_pop_brings_back_the_normal_after_a_mesh_under_a_shader, SOUND) {
    use_program("void main() { gl_FrontColor = vec4(gl_Normal, 1.); gl_Position = ftransform(); }", NULL);
    need_feedback_from_shader();
    probe2(0), glEnable(GL_AUTO_NORMAL);
    glNormal3fv(red);
    Capture all = CAPTURE(glPushAttrib(GL_CURRENT_BIT), glNormal3fv(blue), plain_point(), large_mesh(),
                          glPopAttrib(), plain_point());
    check_color(all.at[all.count - 1], red);
}

static void plain_quad(void) {
    glBegin(GL_QUADS);
    for (int n = 0; n < 4; n++) glVertex2i(n / 2, (n + 1) / 2 % 2);
    glEnd();
}

CASE(a_list_pops_the_colour_that_it_has_set_beside_a_mesh, SOUND) {
    probe2(0);
    for (int place = 0; place < 3; place++) {
        glNewList(1, GL_COMPILE);
        if (place == 0) large_mesh();
        glPushAttrib(GL_CURRENT_BIT), glColor4fv(red);
        if (place == 1) large_mesh();
        plain_quad();
        if (place == 2) large_mesh();
        glPopAttrib();
        glEndList();
        glColor4fv(blue);
        Capture all = CAPTURE(glCallList(1), plain_point());
        while_doing("with the mesh in place %d", place), check_color(all.at[all.count - 1], blue);
    }
}
