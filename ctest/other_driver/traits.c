/* The wrapper has each of its traits, so that the other tests on it prove something. */
#include "../harness/shapes.h"

#include <stdlib.h>

static Capture point_from_arrays(void) {
    static const GLfloat values[] = {.25f, .5f, .75f};
    glVertexPointer(3, GL_FLOAT, 0, values), glEnableClientState(GL_VERTEX_ARRAY);
    glNormalPointer(GL_FLOAT, 0, values), glEnableClientState(GL_NORMAL_ARRAY);
    glColorPointer(3, GL_FLOAT, 0, values), glEnableClientState(GL_COLOR_ARRAY);
    glTexCoordPointer(3, GL_FLOAT, 0, values), glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    return CAPTURE(glDrawArrays(GL_POINTS, 0, 1));
}

static Capture one_quad(void) {
    return CAPTURE(glBegin(GL_QUAD_STRIP), glVertex2i(0, 0), glVertex2i(0, 1), glVertex2i(1, 0), glVertex2i(1, 1),
                   glEnd());
}

CASE(it_does_not_name_mesa, SOUND) { CHECK(!strstr(describe(), "Mesa") && !strstr(describe(), "llvmpipe")); }

CASE(it_refuses_order_9, SOUND) {
    const Net curve = sheet(1, 3, 9, 1);
    CHECK_EQUAL(integer(GL_MAX_EVAL_ORDER), 8);
    load(GL_MAP1_VERTEX_3, &curve);
    CHECK_ERROR(GL_INVALID_VALUE);
}

CASE(a_draw_from_arrays_spoils_the_current_values, SOUND) {
    const GLenum names[] = {GL_CURRENT_COLOR, GL_CURRENT_NORMAL, GL_CURRENT_TEXTURE_COORDS};
    GLfloat before[3][4], after[4];
    for (int n = 0; n < COUNT(names); n++) glGetFloatv(names[n], before[n]);
    CHECK_EQUAL(point_from_arrays().count, 1);
    for (int n = 0; n < COUNT(names); n++) glGetFloatv(names[n], after), CHECK(after[0] != before[n][0]);
}

CASE(unified_memory_ignores_the_pointers, SOUND) {
    CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), "GL_NV_vertex_buffer_unified_memory"));
    glEnableClientState(GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV);
    CHECK_EQUAL(point_from_arrays().count, 0);
}

CASE(generic_attributes_alias_the_other_arrays, SOUND) {
    for (GLuint n = 0; n < 16; n++) {
        glVertexAttribDivisor(n, 1);
        CHECK_EQUAL(point_from_arrays().count, n != 0 && n != 2 && n != 3 && n != 8);
        glVertexAttribDivisor(n, 0);
    }
}

CASE(a_quad_is_split_between_its_second_and_third_vertices, SOUND) {
    unsetenv("OTHER_DRIVER_FEEDBACK");
    Capture quad = one_quad();
    CHECK_EQUAL(quad.count, 6);
    int on_diagonal = 0;
    for (int n = 0; n < 6; n++) on_diagonal += lround(quad.at[n].position[0] + quad.at[n].position[1]) == 1;
    CHECK_EQUAL(on_diagonal, 4);
}

CASE(feedback_can_give_whole_quads, SOUND) {
    setenv("OTHER_DRIVER_FEEDBACK", "quads", 1);
    CHECK_EQUAL(one_quad().count, 4);
}

/* This one holds under both engines too. */
CASE(a_map_under_another_texture_unit_is_drawn, SOUND) {
    for (int is_listed = 0; is_listed < 2; is_listed++) {
        const Net surface = sheet(1 + is_listed, 3, 4, 3);
        double value[4];
        glActiveTexture(GL_TEXTURE1);
        if (is_listed) glNewList(1, GL_COMPILE);
        load(GL_MAP2_VERTEX_3, &surface);
        if (is_listed) glEndList(), glCallList(1);
        CHECK_ERROR(GL_NO_ERROR);
        glMapGrid2f(2, 0, 1, 2, 0, 1);
        Capture mesh = CAPTURE(glEvalMesh2(GL_POINT, 0, 2, 0, 2));
        CHECK_EQUAL(mesh.count, 9);
        evaluate(&surface, .5, .5, value);
        for (int k = 0; k < 3; k++) CHECK_NEAR(mesh.at[4].position[k], value[k], 1e-4);
    }
}
