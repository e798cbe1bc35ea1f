#include "platform.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct Context {
    EGLContext context;
    EGLSurface surface;
};

#ifndef STENCIL_BITS
#define STENCIL_BITS 0
#endif

static EGLDisplay display;

static bool find_config(EGLDisplay candidate, EGLConfig *config) {
    const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE,     8,
        EGL_ALPHA_SIZE,   8,               EGL_DEPTH_SIZE,      24,             EGL_STENCIL_SIZE, STENCIL_BITS,
        EGL_NONE,
    };
    EGLint found = 0;
    return candidate && eglInitialize(candidate, NULL, NULL) &&
           eglChooseConfig(candidate, wanted, config, 1, &found) && found;
}

/* Returns no display unless it has a config for us. */
static EGLDisplay open_display(EGLenum platform, void *native) {
    PFNEGLGETPLATFORMDISPLAYEXTPROC get = context_function("eglGetPlatformDisplayEXT");
    EGLDisplay opened = get ? get(platform, native, NULL) : EGL_NO_DISPLAY;
    return find_config(opened, &(EGLConfig){0}) ? opened : EGL_NO_DISPLAY;
}

static bool is_software(EGLDeviceEXT device) {
    PFNEGLQUERYDEVICESTRINGEXTPROC query = context_function("eglQueryDeviceStringEXT");
    const char *extensions = query && device ? query(device, EGL_EXTENSIONS) : NULL;
    return extensions && strstr(extensions, "EGL_MESA_device_software");
}

static EGLDeviceEXT device_of(EGLDisplay opened) {
    PFNEGLQUERYDISPLAYATTRIBEXTPROC query = context_function("eglQueryDisplayAttribEXT");
    EGLAttrib device = 0;
    return query && query(opened, EGL_DEVICE_EXT, &device) ? (EGLDeviceEXT)device : NULL;
}

/* The first device of EGL_EXT_platform_device that is of this kind, and works. */
static EGLDisplay open_device(bool software) {
    PFNEGLQUERYDEVICESEXTPROC list = context_function("eglQueryDevicesEXT");
    EGLDeviceEXT devices[32];
    EGLDisplay opened = EGL_NO_DISPLAY;
    EGLint count = 0;
    if (list && list(sizeof devices / sizeof *devices, devices, &count))
        for (int n = 0; n < count && !opened; n++)
            if (is_software(devices[n]) == software) opened = open_display(EGL_PLATFORM_DEVICE_EXT, devices[n]);
    return opened;
}

/* Where a GPU's driver has no surfaceless platform, Mesa answers for that one with llvmpipe. So a hardware
 * device comes before a surfaceless display in software, unless software is asked for. */
static EGLDisplay choose_display(void) {
    const char *setting = getenv("LIBGL_ALWAYS_SOFTWARE");
    const bool wants_software = setting && !strchr("0fFnN", *setting);
    EGLDisplay surfaceless = open_display(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY);
    if (surfaceless && (wants_software || !is_software(device_of(surfaceless)))) return surfaceless;
    EGLDisplay chosen = open_device(wants_software);
    if (!chosen) chosen = surfaceless ? surfaceless : open_device(!wants_software);
    return chosen ? chosen : eglGetDisplay(EGL_DEFAULT_DISPLAY);
}

Context *context_create(Profile profile, Context *share) {
    if (!display) display = choose_display();
    const EGLint versions[][5] = {
        [COMPATIBILITY] = {EGL_NONE},
        [CORE] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE},
        [EMBEDDED] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE},
    };
    const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    EGLConfig config;
    if (!find_config(display, &config) || !eglBindAPI(profile == EMBEDDED ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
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
