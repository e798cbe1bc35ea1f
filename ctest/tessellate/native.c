/* gl_eval_tessellate gives the bits that the native engine hands to the driver. */
#include "../harness/observe.h"
#include "mesh.h"

#include <gl_eval.h>
#include <stdio.h>

enum { UN = 13, VN = 6, POINTS = (UN + 1) * (VN + 1) };

/* Loads and enables a patch for the native engine. A curve takes the 1D form of the target. */
static void load_patch(const gl_eval_patch *patch, GLenum target2) {
    const gl_eval_axis u = patch->u, v = patch->v;
    CHECK(gl_eval_set_engine(GL_EVAL_ENGINE_NATIVE) >= 0);
    if (patch->dimensions == 1) {
        GLenum target = target2 - GL_MAP2_COLOR_4 + GL_MAP1_COLOR_4;
        glMap1f(target, u.map_from, u.map_to, u.stride, u.order, patch->points);
        glMapGrid1f(u.segments, u.grid_from, u.grid_to);
        glEnable(target);
    } else {
        glMap2f(target2, u.map_from, u.map_to, u.stride, u.order, v.map_from, v.map_to, v.stride,
                v.order, patch->points);
        glMapGrid2f(u.segments, u.grid_from, u.grid_to, v.segments, v.grid_from, v.grid_to);
        glEnable(target2);
    }
}

static void draw_points(const gl_eval_patch *patch) {
    if (patch->dimensions == 1) glEvalMesh1(GL_POINT, 0, UN);
    else glEvalMesh2(GL_POINT, 0, UN, 0, VN);
}

/* Curves and surfaces of several orders, under grids that are whole, backwards and partial. */
enum { VARIANTS = 18 };

static gl_eval_patch variant(int n, int size) {
    const int orders[][2] = {{4, 4}, {3, 3}, {2, 7}, {11, 4}, {4, 0}, {9, 0}};
    const float grids[][2] = {{.1f, 2.3f}, {2.3f, .1f}, {.4f, 1.9f}};
    gl_eval_patch patch = wave(size, orders[n / 3][0], orders[n / 3][1], UN, VN);
    patch.u.map_from = .1f, patch.u.map_to = 2.3f;
    patch.u.grid_from = grids[n % 3][0], patch.u.grid_to = grids[n % 3][1];
    while_doing("variant %d of size %d", n, size);
    return patch;
}

/* Compares a map's values with those that a vertex shader gets in `input`. */
static void check_values(GLenum target, int size, const char *input) {
    static GLfloat seen[POINTS][4];
    const char *name = "seen";
    char source[200];
    need_version(30);
    snprintf(source, sizeof source,
             "varying vec4 seen; void main() { seen = %s; gl_Position = gl_Vertex; }", input);
    GLuint buffer, program = use_program(source, NULL);
    glTransformFeedbackVaryings(program, 1, &name, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof seen, NULL, GL_STREAM_READ);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP2_VERTEX_3);
    for (int n = 0; n < VARIANTS; n++) {
        gl_eval_patch patch = variant(n, size);
        patch.is_attribute = target < GL_MAP2_VERTEX_3;
        load_patch(&patch, target);
        glBeginTransformFeedback(GL_POINTS);
        draw_points(&patch);
        glEndTransformFeedback();
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof seen, seen);
        Mesh mesh = tessellated(&patch);
        for (size_t k = 0; k < mesh.lengths.values / size; k++)
            CHECK(!memcmp(seen[k], mesh.values + k * size, size * sizeof(float)));
    }
}

CASE(positions_have_natives_bits, SOUND) { check_values(GL_MAP2_VERTEX_3, 3, "gl_Vertex"); }

CASE(rational_positions_have_natives_bits, SOUND) {
    check_values(GL_MAP2_VERTEX_4, 4, "gl_Vertex");
}

CASE(colours_have_natives_bits, SOUND) { check_values(GL_MAP2_COLOR_4, 4, "gl_Color"); }

CASE(texture_coordinates_have_natives_bits, SOUND) {
    check_values(GL_MAP2_TEXTURE_COORD_2, 2, "gl_MultiTexCoord0");
}

/* Under a shader GL's normals are not of length 1, so they are seen as texture coordinates. */
static void show_normals(void) {
    for (int k = 0; k < 3; k++) {
        glTexGeni(GL_S + k, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP);
        glEnable(GL_TEXTURE_GEN_S + k);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_AUTO_NORMAL);
}

CASE(normals_have_natives_bits, SOUND) {
    show_normals();
    for (int n = 0; n < 2 * VARIANTS; n++) {
        gl_eval_patch patch = variant(n % VARIANTS, 3 + n / VARIANTS);
        if (patch.dimensions == 1) continue;
        load_patch(&patch, GL_MAP2_VERTEX_3 + n / VARIANTS);
        Capture seen = CAPTURE(draw_points(&patch));
        Mesh mesh = tessellated(&patch);
        CHECK_EQUAL(seen.count, POINTS);
        for (int k = 0; k < 3 * POINTS; k++)
            CHECK_EQUAL(mesh.normals[k], seen.at[k / 3].texture[k % 3]);
    }
}

CASE(a_list_of_points_has_the_bits_of_natives_coordinates, SOUND) {
    const float at[][2] = {{.1f, .5f}, {2.3f, 1}, {.77f, 0}, {1.234f, .567f}};
    float values[COUNT(at)][3], normals[COUNT(at)][3];
    show_normals();
    for (int n = 0; n < 12; n++) {
        gl_eval_patch patch = variant(n, 3);
        load_patch(&patch, GL_MAP2_VERTEX_3);
        CHECK_EQUAL(gl_eval_evaluate(&patch, *at, 4, *values, *normals), GL_EVAL_OK);
        capture_begin();
        glBegin(GL_POINTS);
        for (int k = 0; k < 4; k++) glEvalCoord2fv(at[k]);
        glEnd();
        Capture theirs = capture_end();
        capture_begin();
        glBegin(GL_POINTS);
        for (int k = 0; k < 4; k++) glNormal3fv(normals[k]), glVertex3fv(values[k]);
        glEnd();
        Capture ours = capture_end();
        CHECK_EQUAL(ours.count, 4);
        CHECK_SAME(ours, theirs, 0);
    }
}

CASE(the_triangles_draw_the_picture_of_a_filled_mesh, SOUND) {
    static Picture ours, filled;
    gl_eval_patch patch = wave(3, 4, 4, 3, 2);
    Mesh mesh = tessellated(&patch);
    load_patch(&patch, GL_MAP2_VERTEX_3);
    light_by_normal();
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_NORMALIZE);
    glFrontFace(GL_CW);
    glEnable(GL_CULL_FACE);
    glScalef(REACH, REACH, REACH);
    glVertexPointer(3, GL_FLOAT, 0, mesh.values);
    glNormalPointer(GL_FLOAT, 0, mesh.normals);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    for (int flat = 0; flat < 2; flat++) {
        glShadeModel(flat ? GL_FLAT : GL_SMOOTH);
        glEvalMesh2(GL_FILL, 0, 3, 0, 2);
        take_picture(&filled);
        glDrawElements(GL_TRIANGLES, mesh.lengths.indices, GL_UNSIGNED_INT, mesh.indices);
        take_picture(&ours);
        CHECK(pixels_covered(&filled) > 5000);
        CHECK_EQUAL(pixels_differing(&ours, &filled, 1), 0);
    }
}
