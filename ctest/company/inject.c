/* Preloaded into a Piglit test, this draws a mesh of no area before each of the test's draws from
 * arrays. At the first, it prints a line. */
#define _GNU_SOURCE
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>

static GLint integer(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

static bool has_evaluator(void) {
    int major, minor;
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!version || sscanf(version, "%d.%d", &major, &minor) != 2) return false;
    return 10 * major + minor < 31 || (10 * major + minor > 31 && !integer(GL_CONTEXT_FLAGS) &&
        integer(GL_CONTEXT_PROFILE_MASK) == GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
}

/* The initial maps have one control point each, so every vertex is the same. */
static void draw_mesh(void) {
    static unsigned meshes;
    if (!has_evaluator() || integer(GL_LIST_INDEX)) return;
    if (meshes++ == 0) puts("a mesh is injected");
    const GLenum other = meshes % 2 ? GL_MAP2_NORMAL : GL_MAP2_TEXTURE_COORD_2;
    glEnable(GL_MAP2_VERTEX_3), glEnable(other);
    /* The native engine draws the larger one from arrays. */
    glEvalMesh2(GL_FILL, 0, meshes % 3 ? 12 : 2, 0, meshes % 3 ? 12 : 2);
    glDisable(GL_MAP2_VERTEX_3), glDisable(other);
}

#define DRAWS(X)                                                                                   \
    X(glDrawArrays, (GLenum a, GLint b, GLsizei c), (a, b, c))                                     \
    X(glDrawArraysInstanced, (GLenum a, GLint b, GLsizei c, GLsizei d), (a, b, c, d))              \
    X(glDrawElements, (GLenum a, GLsizei b, GLenum c, const void *d), (a, b, c, d))                \
    X(glDrawElementsBaseVertex, (GLenum a, GLsizei b, GLenum c, const void *d, GLint e), (a, b, c, d, e)) \
    X(glDrawElementsInstanced, (GLenum a, GLsizei b, GLenum c, const void *d, GLsizei e), (a, b, c, d, e)) \
    X(glDrawRangeElements, (GLenum a, GLuint b, GLuint c, GLsizei d, GLenum e, const void *f),     \
      (a, b, c, d, e, f))                                                                          \
    X(glMultiDrawArrays, (GLenum a, const GLint *b, const GLsizei *c, GLsizei d), (a, b, c, d))    \
    X(glMultiDrawElements, (GLenum a, const GLsizei *b, GLenum c, const void *d, GLsizei e), (a, b, c, d, e))

#define DEFINE(name, parameters, arguments)                                                        \
    static void with_mesh_##name parameters {                                                      \
        draw_mesh();                                                                               \
        ((void(*) parameters)glXGetProcAddressARB((const GLubyte *)#name)) arguments;              \
    }
DRAWS(DEFINE)

void piglit_dispatch_default_init(int api) {
    ((void (*)(int))dlsym(RTLD_NEXT, __func__))(api);
#define REPLACE(name, parameters, arguments)                                                       \
    void **pointer_to_##name = dlsym(RTLD_DEFAULT, "piglit_dispatch_" #name);                      \
    if (pointer_to_##name) *pointer_to_##name = (void *)with_mesh_##name;
    DRAWS(REPLACE)
}
