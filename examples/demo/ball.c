#include "ball.h"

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
