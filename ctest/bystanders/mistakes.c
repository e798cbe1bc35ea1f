/* Draws three meshes, one of them at exit, and makes calls that draw nothing. */
#include "../harness/platform.h"

#include <stdlib.h>

static void draw(void) { glEvalMesh2(GL_FILL, 0, 1, 0, 1); }

int main(void) {
    context_use(context_create(COMPATIBILITY, NULL));
    draw();
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid1f(0, 0, 1);
    glEvalMesh1(GL_FILL, 0, 1);
    glEvalMesh2(GL_FILL, 1, 0, 0, 1);
    glBegin(GL_POINTS);
    draw();
    glEvalPoint1(0);
    glEnd();
    draw();
    draw();
    return atexit(draw);
}
