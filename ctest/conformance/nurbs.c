/* GLU's NURBS draw a patch's inside as a mesh and stitch its rim with single points. */
#include "../harness/shapes.h"

#include <GL/glu.h>

static Picture picture, other;

static void draw_surface(uint64_t seed, float tolerance, bool trimmed) {
    GLfloat knots[] = {0, 0, 0, 0, .21f, .4f, .63f, .8f, 1, 1, 1, 1};
    GLfloat outside[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    /* The tip of a sharp corner would pass for a pinhole. */
    GLfloat hole[][2] = {{.41f, .3f},  {.3f, .42f},  {.31f, .59f}, {.43f, .71f}, {.6f, .7f},
                         {.72f, .57f}, {.7f, .41f},  {.58f, .29f}, {.41f, .3f}};
    Net net = sheet(seed, 3, 8, 8);
    GLUnurbs *nurbs = gluNewNurbsRenderer();
    gluNurbsProperty(nurbs, GLU_SAMPLING_TOLERANCE, tolerance);
    gluBeginSurface(nurbs);
    gluNurbsSurface(nurbs, 12, knots, 12, knots, 24, 3, net.values, 4, 4, GL_MAP2_VERTEX_3);
    for (int loop = 0; trimmed && loop < 2; loop++) {
        gluBeginTrim(nurbs);
        gluPwlCurve(nurbs, loop ? COUNT(hole) : COUNT(outside), loop ? *hole : *outside, 2, GLU_MAP1_TRIM_2);
        gluEndTrim(nurbs);
    }
    gluEndSurface(nurbs);
    gluDeleteNurbsRenderer(nurbs);
}

/* Empty pixels with all four neighbours covered. */
static int pinholes(const Picture *p) {
    int count = 0;
    for (int y = 1; y < SIDE - 1; y++)
        for (int x = 1; x < SIDE - 1; x++)
            count += !p->at[y][x][3] && p->at[y - 1][x][3] && p->at[y + 1][x][3] &&
                     p->at[y][x - 1][3] && p->at[y][x + 1][3];
    return count;
}

CASE(a_trimmed_surface_has_no_pinholes, SOUND) {
    int count = 0;
    for (int view = 0; view < 24; view++) {
        glRotatef(17.3f, 0, 0, 1);
        glNewList(1, GL_COMPILE);
        draw_surface(view, 2 + view % 6, true);
        glEndList();
        glCallList(1);
        take_picture(&other);
        draw_surface(view, 2 + view % 6, true);
        take_picture(&picture);
        CHECK(pixels_covered(&picture) > 20000 && !picture.at[SIDE / 2][SIDE / 2][3]);
        count += pinholes(&picture) + pinholes(&other);
    }
    CHECK_EQUAL(count, 0);
}

CASE(a_surface_draws_the_same_from_a_list, SOUND) {
    Capture direct = CAPTURE(draw_surface(1, 12, true));
    glNewList(1, GL_COMPILE);
    draw_surface(1, 12, true);
    glEndList();
    CHECK_SAME(CAPTURE(glCallList(1)), direct, 0);
    CHECK(!glIsEnabled(GL_MAP2_VERTEX_3) && integer(GL_MAP2_GRID_SEGMENTS) == 1);
}

static GLuint record_positions(void) {
    need_version(30), need_gpu();
    const char *position = "position";
    GLuint buffer, program = use_program("varying vec4 position; void main() { position = gl_Vertex;"
                                         " gl_Position = ftransform(); }",
                                         NULL);
    glTransformFeedbackVaryings(program, 1, &position, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 1 << 16, NULL, GL_STREAM_READ);
    return buffer;
}

CASE(a_mesh_a_point_and_a_coordinate_give_the_same_position_bits, MESH_FAULT) {
    enum { UN = 13, VN = 7, POINTS = (UN + 1) * (VN + 1) };
    static GLfloat positions[3][POINTS][4];
    record_positions();
    for (int order = 2; order <= 8; order++) {
        while_doing("order %d", order);
        Net net = sheet(order, 4, order, 4);
        load(GL_MAP2_VERTEX_4, &net);
        glMapGrid2f(UN, 0, 1, VN, 0, 1);
        glBeginTransformFeedback(GL_POINTS);
        glEvalMesh2(GL_POINT, 0, UN, 0, VN);
        glBegin(GL_POINTS);
        for (int n = 0; n < POINTS; n++) glEvalPoint2(n % (UN + 1), n / (UN + 1));
        for (int n = 0; n < POINTS; n++)
            glEvalCoord2f((float)(n % (UN + 1)) / UN, (float)(n / (UN + 1)) / VN);
        glEnd();
        glEndTransformFeedback();
        glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof positions, positions);
        CHECK_EQUAL(positions[2][0][0], net.values[0]);
        CHECK(!memcmp(positions[0], positions[1], sizeof *positions));
        CHECK(!memcmp(positions[0], positions[2], sizeof *positions));
    }
}
