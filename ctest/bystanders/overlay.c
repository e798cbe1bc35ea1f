/* An overlay in two libraries, laid out as MangoHud is. The preloaded one hooks dlsym and the swap. At
 * the first frame it opens the other with RTLD_DEEPBIND, which paints the lower left pixel green. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/gl.h>
#include <dlfcn.h>
#include <string.h>

#ifdef PAINTER
#define FROM(soname, name) ((__typeof__(&name))dlsym(dlopen(soname, RTLD_LAZY), #name))
#define GL(name) FROM("libOpenGL.so.0", name)

EGLBoolean paint_and_swap(EGLDisplay display, EGLSurface surface) {
    GL(glPushAttrib)(GL_ALL_ATTRIB_BITS);
    GL(glEnable)(GL_SCISSOR_TEST);
    GL(glScissor)(0, 0, 1, 1);
    GL(glClearColor)(0, 1, 0, 1);
    GL(glClear)(GL_COLOR_BUFFER_BIT);
    GL(glPopAttrib)();
    return FROM("libEGL.so.1", eglSwapBuffers)(display, surface);
}

#else
static void *real_dlsym(void *handle, const char *name) {
    static __typeof__(&dlsym) real;
    static const char *const versions[] = {"GLIBC_2.34", "GLIBC_2.2.5", "GLIBC_2.17", "GLIBC_2.4", "GLIBC_2.0"};
    for (int n = 0; n < 5 && !real; n++) real = dlvsym(RTLD_NEXT, "dlsym", versions[n]);
    return real(handle, name);
}

void *dlsym(void *handle, const char *name) {
    void *real = real_dlsym(handle, name);
    return real && !strcmp(name, "eglSwapBuffers") ? (void *)eglSwapBuffers : real;
}

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
    static __typeof__(&eglSwapBuffers) paint_and_swap;
    if (!paint_and_swap)
        paint_and_swap = real_dlsym(dlopen("$ORIGIN/overlay_painter.so", RTLD_NOW | RTLD_DEEPBIND), "paint_and_swap");
    return paint_and_swap(display, surface);
}
#endif
