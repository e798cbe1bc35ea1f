#include "usual_scenes.h"

#include "../ctest/harness/platform.h"

#include <GL/glu.h>
#include <math.h>
#include <stdbool.h>

enum { SIZE = 12, RINGS = 60, MOST = 8000 };

static GLUnurbs *nurbs;
static GLfloat net[SIZE][SIZE][3], rings[RINGS][9][4], patches[MOST][4][4][3];
static int count;

/* The knots of a cubic spline that goes through its first and last control points. */
static GLfloat *clamped_knots(GLfloat *knots, int points) {
    for (int n = 0; n < points + 4; n++) knots[n] = fminf(fmaxf(n - 3, 0), points - 3);
    return knots;
}

void prepare_large_surface(int tolerance) {
    for (int n = 0; n < SIZE * SIZE; n++) ripple(n / SIZE / (SIZE - 1.f), n % SIZE / (SIZE - 1.f), 0, net[n / SIZE][n % SIZE]);
    light();
    glEnable(GL_AUTO_NORMAL);
    nurbs = gluNewNurbsRenderer();
    gluNurbsProperty(nurbs, GLU_SAMPLING_TOLERANCE, tolerance);
}

void prepare_surface(int tolerance) { glViewport(0, 0, 256, 256), prepare_large_surface(tolerance); }
void prepare_trimmed(int tolerance) { prepare_surface(tolerance); }

void prepare_outline(int tolerance) {
    prepare_surface(tolerance);
    gluNurbsProperty(nurbs, GLU_DISPLAY_MODE, GLU_OUTLINE_POLYGON);
}

static void trim(GLfloat (*corners)[2], int corner_count) {
    gluBeginTrim(nurbs), gluPwlCurve(nurbs, corner_count, *corners, 2, GLU_MAP1_TRIM_2), gluEndTrim(nurbs);
}

/* Trims a surface over [0, side]² to have a round hole. */
static void cut_hole(float side) {
    GLfloat outside[][2] = {{0, 0}, {side, 0}, {side, side}, {0, side}, {0, 0}}, hole[17][2];
    for (int n = 0; n < 17; n++) {
        float angle = n % 16 * (float)M_PI / 8;
        hole[n][0] = side * (.51f + .27f * cosf(angle)), hole[n][1] = side * (.49f - .27f * sinf(angle));
    }
    trim(outside, 5), trim(hole, 17);
}

static void draw_sheet(bool has_hole) {
    GLfloat knots[SIZE + 4];
    clamped_knots(knots, SIZE);
    gluBeginSurface(nurbs);
    gluNurbsSurface(nurbs, SIZE + 4, knots, SIZE + 4, knots, 3 * SIZE, 3, **net, 4, 4, GL_MAP2_VERTEX_3);
    if (has_hole) cut_hole(SIZE - 3);
    gluEndSurface(nurbs);
}

void draw_surface(int frame) { (void)frame, draw_sheet(false); }
void draw_trimmed(int frame) { (void)frame, draw_sheet(true); }
void draw_outline(int frame) { (void)frame, draw_sheet(false); }

void compile_surface(int frame) { glNewList(1, GL_COMPILE), draw_surface(frame), glEndList(); }

/* Each ring is a rational circle round a point of a spiral. */
void prepare_tube(int tolerance) {
    prepare_large_surface(tolerance);
    for (int n = 0; n < RINGS * 9; n++) {
        float along = n / 9 * .3f, around = n % 9 * (float)M_PI / 4, weight = n % 9 % 2 ? M_SQRT1_2 : 1;
        float radius = .2f + .035f * along + .02f * cosf(around) / weight, *point = rings[n / 9][n % 9];
        point[0] = weight * radius * cosf(along), point[1] = weight * radius * sinf(along);
        point[2] = .02f * sinf(around), point[3] = weight;
    }
}

void draw_tube(int frame) {
    GLfloat along[RINGS + 4], around[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    (void)frame;
    gluBeginSurface(nurbs);
    gluNurbsSurface(nurbs, RINGS + 4, clamped_knots(along, RINGS), 12, around, 36, 4, **rings, 4, 3, GL_MAP2_VERTEX_4);
    gluEndSurface(nurbs);
}

/* Covers the picture with so many bicubic patches. */
static void prepare_patches(int patch_count) {
    int side = (int)ceilf(sqrtf(count = patch_count));
    for (int n = 0; n < 16 * count; n++) {
        int patch = n / 16, i = n / 4 % 4, j = n % 4;
        ripple((patch % side * 3 + i) / (3.f * side), (patch / side * 3 + j) / (3.f * side), 0, patches[patch][i][j]);
    }
}

static void set_material(int n) { glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, (GLfloat[]){n % 7 / 7.f, .5f, 1, 1}); }

void prepare_faces(int faces) { prepare_large_surface(8), prepare_patches(faces); }

/* As from a CAD file: each face is a surface of its own, and one in five is trimmed. */
void draw_faces(int frame) {
    GLfloat knots[8];
    (void)frame, clamped_knots(knots, 4);
    for (int n = 0; n < count; n++) {
        set_material(n);
        gluBeginSurface(nurbs);
        gluNurbsSurface(nurbs, 8, knots, 8, knots, 12, 3, **patches[n], 4, 4, GL_MAP2_VERTEX_3);
        if (n % 5 == 0) cut_hole(1);
        gluEndSurface(nurbs);
    }
}

void prepare_glu_curves(int curves) { prepare_large_surface(8), count = curves; }

void draw_glu_curves(int frame) {
    GLfloat knots[SIZE + 4];
    (void)frame, clamped_knots(knots, SIZE);
    for (int n = 0; n < count; n++) {
        set_material(n);
        gluBeginCurve(nurbs);
        gluNurbsCurve(nurbs, SIZE + 4, knots, 3, *net[n % SIZE], 4, GL_MAP1_VERTEX_3);
        gluEndCurve(nurbs);
    }
}

void prepare_meshes(int meshes) {
    prepare_patches(meshes), light();
    glEnable(GL_AUTO_NORMAL), glEnable(GL_MAP2_VERTEX_3);
}

static void draw_patch(int n, int segments) {
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, **patches[n % MOST]);
    glMapGrid2f(segments, 0, 1, segments, 0, 1);
    glEvalMesh2(GL_FILL, 0, segments, 0, segments);
}

void draw_meshes(int frame) {
    (void)frame;
    for (int n = 0; n < count; n++) set_material(n), draw_patch(n, count > 1000 ? 2 : 5);
}

void prepare_lit_curves(int curves) {
    prepare_patches(curves), light();
    glEnable(GL_COLOR_MATERIAL), glEnable(GL_MAP1_VERTEX_3);
}

void draw_lit_curves(int frame) {
    (void)frame;
    for (int n = 0; n < count; n++) {
        glColor3f(n % 7 / 7.f, .5f, 1);
        glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 4, **patches[n]);
        glMapGrid1f(30, 0, 1);
        glEvalMesh1(GL_LINE, 0, 30);
    }
}

#define DEFINE_LIST(name)                                                                          \
    void list_##name(int detail) { prepare_##name(detail), glNewList(1, GL_COMPILE), draw_##name(0), glEndList(); }
EACH_USUAL_SCENE(DEFINE_LIST)

void prepare_elements(int meshes) { prepare_meshes(MOST), count = meshes; }

/* As Netgen draws curved elements: each mesh lies between an enable and a disable of its map. */
void compile_and_call_elements(int frame) {
    glNewList(1, GL_COMPILE);
    for (int n = 0; n < count; n++) {
        if (n % 50 == 0) set_material(n);
        glEnable(GL_MAP2_VERTEX_3), draw_patch(n, 2), glDisable(GL_MAP2_VERTEX_3);
    }
    glEndList();
    draw_list(frame);
    glDeleteLists(1, 1);
}

void compile_moved_meshes(int frame) {
    (void)frame;
    glNewList(1, GL_COMPILE);
    for (int n = 0; n < count; n++) glTranslatef(n % 2 ? .01f : -.01f, 0, 0), draw_patch(n, 2);
    glEndList();
    glDeleteLists(1, 1);
}
