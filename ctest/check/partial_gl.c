/* For the tests: a libGL.so.1 with the gaps that the check must cope with on gl4es. It has a name
 * of its own, no feedback mode and no pbuffers, draws nothing for glEvalMesh1, and has no automatic
 * normals. The rest is the real driver's, through libOpenGL and libGLX. */
#define _GNU_SOURCE
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdlib.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

void glBegin(GLenum mode) { REAL(glBegin)(mode); }

const GLubyte *glGetString(GLenum name) {
    return name == GL_RENDERER ? (const GLubyte *)"partial" : REAL(glGetString)(name);
}

GLint glRenderMode(GLenum mode) { return REAL(glRenderMode)(mode == GL_FEEDBACK ? 0 : mode); }

void glEvalMesh1(GLenum mode, GLint first, GLint last) { (void)mode, (void)first, (void)last; }

void glEnable(GLenum what) {
    if (what != GL_AUTO_NORMAL) REAL(glEnable)(what);
}

GLXPbuffer glXCreatePbuffer(Display *display, GLXFBConfig config, const int *attributes) {
    (void)display, (void)config, (void)attributes;
    abort();
}
