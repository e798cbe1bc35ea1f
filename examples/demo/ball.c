#include "ball.h"

#include <math.h>

enum { SECTORS = 8 };

/* The radius and height of the control points of three cubic curves, from pole to pole. */
static const GLfloat profile[][2] = {
    {0, POLE_HEIGHT}, {.4, POLE_HEIGHT}, {.72, .74}, {.88, .48}, {1.04, .22},
    {1.02, -.1},      {.88, -.4},        {.74, -.7}, {.45, -.9}, {0, -.9},
};

/* Control point i along u and j along v. Neighbours get the same bits for those that they share. */
static void control_point(int patch, int i, int j, GLfloat point[3]) {
    for (int turns = patch * 7 / 5 % 4; turns > 0; turns--) {
        int was = i;
        i = j, j = 3 - was;
    }
    const GLfloat *ring = profile[patch / SECTORS * 3 + i];
    double step = 2 * M_PI / SECTORS, angle = (patch + j / 2) % SECTORS * step;
    double handle = (j == 1 ? 1 : j == 2 ? -1 : 0) * 4 * tan(step / 4) / 3;
    point[0] = ring[0] * (cos(angle) - handle * sin(angle));
    point[1] = ring[0] * (sin(angle) + handle * cos(angle));
    point[2] = ring[1];
}

void draw_ball(int segments) {
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(segments, 0, 1, segments, 0, 1);
    for (int patch = 0; patch < PATCHES; patch++) {
        GLfloat points[16][3];
        for (int n = 0; n < 16; n++) control_point(patch, n / 4, n % 4, points[n]);
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, *points);
        glEvalMesh2(GL_FILL, 0, segments, 0, segments);
    }
}

void seam_point(int patch, int edge, int index, GLfloat point[3]) {
    const double t = (double)index / GRID, s = 1 - t;
    const double weights[] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    point[0] = point[1] = point[2] = 0;
    for (int n = 0; n < 4; n++) {
        GLfloat control[3];
        control_point(patch, edge < 2 ? n : edge % 2 * 3, edge < 2 ? edge * 3 : n, control);
        for (int k = 0; k < 3; k++) point[k] += weights[n] * control[k];
    }
}
