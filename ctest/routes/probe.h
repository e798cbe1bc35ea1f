/* Prints "exact" if a grid of 41 segments ends on 1, and "inexact" if it falls short as on Mesa.
 * A client that looks GL up by name defines LOOK_UP(name) first. */
#include <stdio.h>

#ifdef LOOK_UP
#define GL(name) ((__typeof__(&name))(void *)LOOK_UP(#name))
#else
#define GL(name) name
#endif

static GLfloat feedback[4096];

static inline void start_probe(void) {
    GL(glScalef)(.5f, .5f, .5f);
    GL(glFeedbackBuffer)(4096, GL_3D_COLOR_TEXTURE, feedback);
    GL(glRenderMode)(GL_FEEDBACK);
}

static inline int end_probe(void) {
    GLint length = GL(glRenderMode)(GL_RENDER);
    float end = length > 41 * 12 && GL(glGetError)() == GL_NO_ERROR ? feedback[length - 4] : 0;
    return puts(end == 1 ? "exact" : end > .999f && end < 1.001f ? "inexact" : "broken") < 0;
}

static inline int probe(void) {
    const GLfloat line[] = {0, 0, 0, 1, 0, 0}, ramp[] = {0, 1};
    start_probe();
    GL(glMap1f)(GL_MAP1_VERTEX_3, 0, 1, 3, 2, line);
    GL(glMap1f)(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, ramp);
    GL(glEnable)(GL_MAP1_VERTEX_3);
    GL(glEnable)(GL_MAP1_TEXTURE_COORD_1);
    GL(glMapGrid1f)(41, 0, 1);
    GL(glEvalMesh1)(GL_POINT, 0, 41);
    return end_probe();
}
