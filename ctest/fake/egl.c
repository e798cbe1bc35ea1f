/* The fake's EGL. It counts eglInitialize and eglTerminate, as EGL_KHR_display_reference asks. */
#include "libgl.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

/* There is one display, with one context at a time. */
static int references;
static EGLContext alive, current;

EGLDisplay eglGetDisplay(EGLNativeDisplayType native) { return &references; }
EGLBoolean eglInitialize(EGLDisplay display, EGLint *major, EGLint *minor) {
    references++;
    return EGL_TRUE;
}
EGLint eglGetError(void) { return EGL_SUCCESS; }
EGLenum eglQueryAPI(void) { return EGL_OPENGL_API; }
EGLContext eglGetCurrentContext(void) { return current; }
EGLDisplay eglGetCurrentDisplay(void) { return current ? &references : NULL; }

EGLBoolean eglDestroyContext(EGLDisplay display, EGLContext context) {
    if (!alive || context != alive) return EGL_FALSE;
    fake_free_context(alive);
    alive = NULL;
    return EGL_TRUE;
}

EGLBoolean eglTerminate(EGLDisplay display) {
    if (references && !--references && alive) fake_free_context(alive), alive = NULL;
    return EGL_TRUE;
}

const char *eglQueryString(EGLDisplay display, EGLint name) {
    if (display && !references) return NULL;
    return name == EGL_EXTENSIONS ? "EGL_KHR_display_reference" : "1.4 Fake";
}

EGLBoolean eglQueryDisplayAttribKHR(EGLDisplay display, EGLint name, EGLAttrib *value) {
    if (!references || name != EGL_TRACK_REFERENCES_KHR) return EGL_FALSE;
    return *value = EGL_TRUE;
}

EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share,
                            const EGLint *attributes) {
    return references && !alive ? alive = fake_new_context() : NULL;
}

EGLBoolean eglQueryContext(EGLDisplay display, EGLContext context, EGLint name, EGLint *value) {
    if (!alive || context != alive) return EGL_FALSE;
    *value = name == EGL_CONTEXT_CLIENT_TYPE ? EGL_OPENGL_API : 1;
    return EGL_TRUE;
}

EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                          EGLContext context) {
    if (context && context != alive) return EGL_FALSE;
    fake_use_context(current = context);
    return EGL_TRUE;
}
