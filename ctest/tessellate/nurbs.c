/* Runs the porting page's recipe for GLU's tessellator, which is in recipe.h, beside a core context. */
#include "../harness/platform.h"

#include <GL/glu.h>
#include <err.h>
#include <math.h>
#include <pthread.h>

static int vertices;

static void begin(GLenum mode) { (void)mode; }

/* The surface is z = x * y. */
static void vertex(const GLfloat *at) {
    if (fabsf(at[2] - at[0] * at[1]) > 1e-5f) errx(1, "a vertex is off the surface");
    vertices++;
}

static void *tessellate(void *unused) {
    GLfloat knots[] = {0, 0, 1, 1}, points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1};
    GLUnurbs *nurbs = gluNewNurbsRenderer();
#include "recipe.h"
    gluNurbsCallback(nurbs, GLU_NURBS_VERTEX, (_GLUfuncptr)vertex);
    vertices = 0;
    gluBeginSurface(nurbs);
    gluNurbsSurface(nurbs, 4, knots, 4, knots, 3, 6, points, 2, 2, GL_MAP2_VERTEX_3);
    gluEndSurface(nurbs);
    gluDeleteNurbsRenderer(nurbs);
    return unused;
}

int main(void) {
    Context *context = context_create(CORE, NULL);
    pthread_t thread;
    if (!context) errx(1, "there is no core context");
    context_use(context);
    if (pthread_create(&thread, NULL, tessellate, NULL) || pthread_join(thread, NULL)) errx(1, "no thread");
    const int without_context = vertices;
    if (!vertices || glGetError()) errx(1, "a thread with no context gave no vertex, or a GL error");
    tessellate(NULL);
    if (vertices != without_context) errx(1, "the core context has changed the result");
    if (!glGetError()) errx(1, "GLU has raised no error, but the porting page says that it does");
    if (glGetError()) errx(1, "one glGetError has not cleared GLU's errors");
}
