/* Fails as GLVND does when it is asked for a context of another vendor's that cannot be made current:
 * it has by then released the old one. A null display stands for such a request. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <dlfcn.h>
#include <stddef.h>

EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context) {
    __typeof__(&eglMakeCurrent) next = dlsym(RTLD_NEXT, "eglMakeCurrent");
    if (!display) next(eglGetCurrentDisplay(), NULL, NULL, NULL);
    return next(display, draw, read, context);
}
