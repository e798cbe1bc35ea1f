#include "pinholes.h"

#include <math.h>
#include <string.h>

#define REACH 1.1

/* Finds the point of a seam that the present view shows nearest to a pixel's centre. */
static void place_on_seam(int x, int y, GLfloat place[3]) {
    const double pixel[] = {x + .5, y + .5};
    double least = INFINITY;
    GLfloat view[4][4];
    glGetFloatv(GL_MODELVIEW_MATRIX, *view);
    for (int n = 0; n < PATCHES * 4 * GRID; n++) {
        GLfloat ends[2][3];
        double from_pixel[2][2];
        for (int end = 0; end < 2; end++) {
            const GLfloat *p = ends[end];
            seam_point(n / GRID / 4, n / GRID % 4, n % GRID + end, ends[end]);
            for (int k = 0; k < 2; k++) {
                double eye = view[0][k] * p[0] + view[1][k] * p[1] + view[2][k] * p[2];
                from_pixel[end][k] = (eye / REACH + 1) * VIEW_SIDE / 2 - pixel[k];
            }
        }
        const double *a = from_pixel[0], dx = from_pixel[1][0] - a[0], dy = from_pixel[1][1] - a[1];
        double t = fmin(fmax(-(a[0] * dx + a[1] * dy) / (dx * dx + dy * dy), 0), 1);
        double distance = hypot(a[0] + t * dx, a[1] + t * dy);
        if (distance < least) {
            least = distance;
            for (int k = 0; k < 3; k++) place[k] = ends[0][k] + t * (ends[1][k] - ends[0][k]);
        }
    }
}

static void search_stencil(Pinholes *found) {
    static GLubyte stencil[VIEW_SIDE][VIEW_SIDE], whole[VIEW_SIDE];
    glReadPixels(0, 0, VIEW_SIDE, VIEW_SIDE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencil);
    for (int y = 0; y < VIEW_SIDE; y++) {
        if (!memcmp(stencil[y], whole, VIEW_SIDE)) continue;
        for (int x = 0; x < VIEW_SIDE; x++)
            if (stencil[y][x] && found->count++ < MOST_PLACES)
                place_on_seam(x, y, found->places[found->count - 1]);
    }
}

void find_pinholes(Pinholes *found) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glViewport(0, 0, VIEW_SIDE, VIEW_SIDE);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(-REACH, REACH, -REACH, REACH, -2, 2);
    glMatrixMode(GL_MODELVIEW);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glEnable(GL_STENCIL_TEST);
    glStencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR_WRAP);
    glStencilOpSeparate(GL_BACK, GL_KEEP, GL_KEEP, GL_DECR_WRAP);
    found->count = 0;
    for (int view = 0; view < VIEWS; view++) {
        glLoadIdentity();
        glRotatef(11 + 37.3f * view, 0, 0, 1);
        glRotatef(7 + 13.7f * view, 1, 0, 0);
        glRotatef(3 + 5.9f * view, 0, 1, 0);
        glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        draw_ball(GRID);
        search_stencil(found);
    }
    glPopAttrib();
}
