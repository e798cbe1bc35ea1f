/* What the shared GLU draws, which the native engine takes as one piece, is what the static GLU draws,
 * whose calls it takes one by one. */
#include "models.h"

#include <pthread.h>

static const Model plain = {.tolerance = 10}, colored = {10, .is_trimmed = true, .has_colors = true};
static const Model models[] = {
    {.tolerance = 100},
    {3, .is_rational = true},
    {8, .is_trimmed = true, .has_normals = true},
    {20, .is_rational = true, .is_trimmed = true, .has_colors = true, .has_texture = true},
    {15, .is_trimmed = true, .display_mode = GLU_OUTLINE_POLYGON},
    {15, .is_trimmed = true, .display_mode = GLU_OUTLINE_PATCH},
    {30, .is_curve = true},
    {1, .is_curve = true, .is_rational = true, .has_colors = true, .has_texture = true},
};

static Picture wanted, got;

static void check_picture(void) {
    take_picture(&got);
    CHECK(pixels_covered(&wanted) > 50);
    CHECK_EQUAL(pixels_differing(&got, &wanted, 0), 0);
}

/* The third call of a list draws the vertices that the second has kept. */
static void check_pictures(Model model) {
    draw_model(&linked_glu, model), take_picture(&wanted);
    draw_model(opened_glu(), model), check_picture();
    COMPILE(1, draw_model(&linked_glu, model));
    COMPILE(2, draw_model(opened_glu(), model));
    glCallList(1), take_picture(&wanted);
    for (int call = 0; call < 3; call++) glCallList(2), check_picture();
}

static void check_all_pictures(void) {
    for (int n = 0; n < COUNT(models); n++) while_doing("model %d", n), check_pictures(models[n]);
}

static void light(void) { light_by_normal(), glEnable(GL_AUTO_NORMAL); }

CASE(maps_of_every_kind, SOUND) {
    const GLubyte texels[] = {255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 0, 255};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    check_all_pictures();
    light_by_normal(), check_all_pictures();
}

CASE(automatic_normals_and_the_depth_test, SOUND) {
    light(), glEnable(GL_DEPTH_TEST), glRotatef(70, 1, .3f, 0);
    check_all_pictures();
}

CASE(flat_shading_with_either_provoking_vertex, SOUND) {
    glShadeModel(GL_FLAT), check_pictures(colored);
    need_version(32);
    LOOKED_UP(glProvokingVertex)(GL_FIRST_VERTEX_CONVENTION), check_pictures(colored);
}

CASE(blending_keeps_the_order_of_the_primitives, SOUND) {
    glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA), glRotatef(80, 1, .3f, 0);
    check_pictures(colored);
}

CASE(culling, SOUND) {
    light(), glEnable(GL_CULL_FACE), glRotatef(80, 1, .3f, 0);
    check_pictures(plain);
    glCullFace(GL_FRONT), check_pictures(plain);
}

CASE(a_stipple_starts_afresh_in_each_batch, SOUND) {
    glEnable(GL_LINE_STIPPLE), glLineStipple(2, 0x0F37);
    check_pictures(models[5]), check_pictures(models[7]);
}

CASE(a_shader_sees_each_batch_by_itself, SOUND) {
    need_version(32);
    glEnable(GL_AUTO_NORMAL);
    use_program("void main() { gl_FrontColor = vec4(gl_Normal / 200., 1.); gl_Position = ftransform(); }",
                "#version 150 compatibility\n"
                "void main() { gl_FragColor = gl_Color + vec4(float(gl_PrimitiveID > 400), 0., 0., 0.); }");
    draw_model(&linked_glu, plain), take_picture(&wanted);
    draw_model(opened_glu(), plain), check_picture();
}

CASE(a_map_that_the_program_has_left_enabled, SOUND) {
    COMPILE(3, draw_model(opened_glu(), plain));
    for (int seed = 1; seed <= 4; seed++) {
        Net colors = random_net(seed, 4, 2, 2);
        load(GL_MAP2_COLOR_4, &colors);
        check_pictures(plain);
        glCallList(3), check_picture();
    }
}

CASE(a_surface_of_more_vertices_than_an_index_counts, SOUND) {
    Model fine = {.7f, .is_trimmed = true};
    light();
    CHECK(CAPTURE(draw_model(&linked_glu, (Model){1.4f, .is_trimmed = true})).count > 6 * 65536 / 4);
    check_pictures(fine);
}

/* The same corners, whichever of them a driver names first. */
static void check_same_primitives(Capture actual, Capture expected) {
    CHECK(expected.count > 0);
    CHECK_EQUAL(actual.count, expected.count);
    for (int n = 0; n < actual.count; n++) {
        bool is_found = false;
        for (int k = n < 2 ? 0 : n - 2; k <= n + 2 && k < expected.count; k++)
            is_found |= !memcmp(&actual.at[n], &expected.at[k], sizeof(Vertex));
        if (!is_found) FAIL("vertex %d is not in its place", n);
    }
}

CASE(feedback_gives_the_same_bits, SOUND) {
    for (int n = 0; n < COUNT(models); n++) {
        while_doing("model %d", n);
        check_same_primitives(CAPTURE(draw_model(opened_glu(), models[n])), CAPTURE(draw_model(&linked_glu, models[n])));
    }
}

CASE(selection_gives_the_same_hits, SOUND) {
    GLuint hits[2][8] = {{0}};
    need_gpu();
    for (int n = 0; n < 2; n++) {
        glSelectBuffer(8, hits[n]), glRenderMode(GL_SELECT), glPushName(7);
        draw_model(n ? opened_glu() : &linked_glu, colored);
        CHECK_EQUAL(glRenderMode(GL_RENDER), 1);
    }
    CHECK(!memcmp(hits[0], hits[1], sizeof *hits));
}

CASE(the_last_map_stays_loaded_and_the_rest_is_as_before, SOUND) {
    GLfloat points[2][64] = {{0}};
    glMapGrid2f(5, 0, 1, 5, 0, 1);
    for (int n = 0; n < 2; n++) {
        probe2(0), glDisable(GL_MAP2_VERTEX_3), glDisable(GL_MAP2_TEXTURE_COORD_1);
        draw_model(n ? opened_glu() : &linked_glu, plain);
        glGetMapfv(GL_MAP2_VERTEX_3, GL_COEFF, points[n]);
        CHECK(!glIsEnabled(GL_MAP2_VERTEX_3) && integer(GL_MAP2_GRID_SEGMENTS) == 5);
    }
    CHECK(!memcmp(points[0], points[1], sizeof *points));
}

CASE(the_current_values_stay, MESH_FAULT) {
    glEnable(GL_AUTO_NORMAL);
    for (int n = 0; n < COUNT(models); n++) {
        GLfloat color[4], normal[3], texture[4];
        glColor4f(.1f, .2f, .3f, .4f), glNormal3f(1, 2, 3), glTexCoord4f(4, 5, 6, 7), glFlush();
        draw_model(opened_glu(), models[n]);
        glGetFloatv(GL_CURRENT_COLOR, color), glGetFloatv(GL_CURRENT_NORMAL, normal);
        glGetFloatv(GL_CURRENT_TEXTURE_COORDS, texture);
        CHECK(color[3] == .4f && normal[1] == 2 && texture[1] == 5 && texture[3] == 7);
    }
}

static void check_listed(void) {
    for (int call = 0; call < 3; call++) glCallList(1), take_picture(&wanted), glCallList(2), check_picture();
}

CASE(a_list_follows_the_state_at_each_call, SOUND) {
    COMPILE(1, draw_model(&linked_glu, colored));
    COMPILE(2, draw_model(opened_glu(), colored));
    light_by_normal(), check_listed();
    glEnable(GL_AUTO_NORMAL), check_listed();
    glEnable(GL_POLYGON_SMOOTH), check_listed();
    glDisable(GL_POLYGON_SMOOTH), glDisable(GL_LIGHTING), check_listed();
    use_program("void main() { gl_FrontColor = vec4(gl_Normal / 200., 1.); gl_Position = ftransform(); }", NULL);
    check_listed();
}

CASE(a_list_may_be_executed_as_it_is_compiled_and_then_replaced, SOUND) {
    for (int n = 1; n < 4; n++) {
        LIST(1, GL_COMPILE_AND_EXECUTE, draw_model(&linked_glu, models[n])), take_picture(&wanted);
        LIST(2, GL_COMPILE_AND_EXECUTE, draw_model(opened_glu(), models[n])), check_picture();
        check_listed();
    }
    glDeleteLists(2, 1), glCallList(2), take_picture(&got);
    CHECK_EQUAL(pixels_covered(&got), 0);
}

static void *call_elsewhere(void *unused) {
    fresh_context(COMPATIBILITY, first_context);
    check_listed();
    light(), check_listed();
    return context_use(NULL), unused;
}

CASE(a_list_may_be_called_from_another_context_and_thread, SOUND) {
    pthread_t thread;
    COMPILE(1, draw_model(&linked_glu, colored));
    COMPILE(2, draw_model(opened_glu(), colored));
    check_listed();
    CHECK(!pthread_create(&thread, NULL, call_elsewhere, NULL) && !pthread_join(thread, NULL));
    check_listed();
}
