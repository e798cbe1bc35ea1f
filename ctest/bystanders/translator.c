/* A libGL.so.1 on top of another GL, which starts as gl4es does: its constructor tries a context out,
 * and until that is over its own functions cannot be called. */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdlib.h>

static void *egl, *gl;

#define EGL(name) ((__typeof__(&name))dlsym(egl, #name))
#define BELOW(name) ((__typeof__(&name))(gl ? dlsym(gl, #name) : (abort(), NULL)))

const GLubyte *glGetString(GLenum name) { return BELOW(glGetString)(name); }
void glEnable(GLenum capability) { BELOW(glEnable)(capability); }
void glClear(GLbitfield buffers) { BELOW(glClear)(buffers); }

__attribute__((constructor)) static void try_a_context(void) {
    egl = dlopen("libEGL.so.1", RTLD_LAZY);
    EGLDisplay display = EGL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGL(eglInitialize)(display, NULL, NULL);
    EGL(eglBindAPI)(EGL_OPENGL_API);
    EGLContext context = EGL(eglCreateContext)(display, NULL, NULL, NULL);
    if (!context || !EGL(eglMakeCurrent)(display, NULL, NULL, context)) abort();
    EGL(eglMakeCurrent)(display, NULL, NULL, NULL);
    EGL(eglDestroyContext)(display, context);
    gl = dlopen("libOpenGL.so.0", RTLD_LAZY);
}
