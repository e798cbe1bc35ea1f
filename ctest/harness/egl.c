#include "platform.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdlib.h>

struct Context {
    EGLContext context;
    EGLSurface surface;
};

static EGLDisplay display;

Context *context_create(Profile profile, Context *share) {
    if (!display) {
        PFNEGLGETPLATFORMDISPLAYEXTPROC get = context_function("eglGetPlatformDisplayEXT");
        if (get) display = get(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
        if (!display) display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    }
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
        EGL_ALPHA_SIZE,   8,               EGL_DEPTH_SIZE,      24,             EGL_NONE,
    };
    const EGLint versions[][5] = {
        [COMPATIBILITY] = {EGL_NONE},
        [CORE] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE},
        [EMBEDDED] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE},
    };
    const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    EGLConfig config;
    EGLint found = 0;
    if (!eglInitialize(display, NULL, NULL) ||
        !eglBindAPI(profile == EMBEDDED ? EGL_OPENGL_ES_API : EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &found) || !found)
        return NULL;
    EGLContext context =
        eglCreateContext(display, config, share ? share->context : NULL, versions[profile]);
    if (!context) return NULL;
    Context *made = malloc(sizeof *made);
    *made = (Context){context, eglCreatePbufferSurface(display, config, size)};
    return made;
}

void context_use(Context *context) {
    Context used = context ? *context : (Context){EGL_NO_CONTEXT, EGL_NO_SURFACE};
    if (!eglMakeCurrent(display, used.surface, used.surface, used.context)) abort();
}

void context_destroy(Context *context) {
    eglDestroyContext(display, context->context);
    eglDestroySurface(display, context->surface);
    free(context);
}

void *context_function(const char *name) { return (void *)eglGetProcAddress(name); }
