/* Shows three frames with a mesh in each, and tells whether an overlay has painted on them. With
 * LOOKS_UP it opens its GL library and takes every function from dlsym. */
#include "../harness/platform.h"

#include <EGL/egl.h>
#include <dlfcn.h>

#ifdef LOOKS_UP
#define LOOK_UP(name) dlsym(dlopen(*name == 'e' ? "libEGL.so.1" : "libOpenGL.so.0", RTLD_LAZY), name)
#endif
#include "../routes/probe.h"

int main(void) {
    GLubyte pixel[4] = {0};
    context_use(context_create(COMPATIBILITY, NULL));
    for (int frame = 0; frame < 3; frame++) {
        probe();
        GL(eglSwapBuffers)(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW));
    }
    GL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    return puts(pixel[1] == 255 ? "painted" : "plain") < 0;
}
