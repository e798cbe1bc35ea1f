/* A stand-in for GLU that reports an error in the middle of its drawing, even in the middle of a batch.
 * The real one can do so too, but we know of no input that makes it. */
#include "../harness/platform.h"

static void (*on_error)(GLenum);

void gluNewNurbsRenderer(void) {}
void gluPwlCurve(void) {}

void gluNurbsCallback(void *nurbs, GLenum which, void (*callback)(GLenum)) { (void)nurbs, (void)which, on_error = callback; }

/* Draws the points 1 to 3 of a grid of 64. The error comes after the second. */
void gluEndCurve(const int *errs_in_batch) {
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, (GLfloat[]){0, 1});
    glEvalMesh1(GL_POINT, 1, 1);
    glBegin(GL_POINTS), glEvalPoint1(2);
    if (!*errs_in_batch) glEnd();
    on_error(5);
    if (*errs_in_batch) glEnd();
    glEvalMesh1(GL_POINT, 3, 3);
}
