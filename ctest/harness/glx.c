#include "platform.h"

#include <GL/glx.h>
#include <stdlib.h>

struct Context {
    GLXContext context;
    GLXPbuffer surface;
};

static Display *display;
/* Mesa 25 writes to a surface that was destroyed while current, so this one waits until it is not. */
static _Thread_local GLXPbuffer doomed;

static int ignore_error(Display *unused, XErrorEvent *error) {
    (void)unused, (void)error;
    return 0;
}

Context *context_create(Profile profile, Context *share) {
    if (!display && (!XInitThreads() || !(display = XOpenDisplay(NULL)))) return NULL;
    XSetErrorHandler(ignore_error);
    const int wanted[] = {
        GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, False, GLX_RED_SIZE, 8,
        GLX_ALPHA_SIZE,    8,               GLX_DEPTH_SIZE,   24,    None,
    };
    const int versions[][5] = {
        [CORE] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 3, GLX_CONTEXT_MINOR_VERSION_ARB, 3, None},
        [EMBEDDED] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 2, GLX_CONTEXT_PROFILE_MASK_ARB,
                      GLX_CONTEXT_ES2_PROFILE_BIT_EXT, None},
    };
    const int size[] = {GLX_PBUFFER_WIDTH, SIDE, GLX_PBUFFER_HEIGHT, SIDE, None};
    int found = 0;
    GLXFBConfig *configs = glXChooseFBConfig(display, DefaultScreen(display), wanted, &found);
    if (!found) return NULL;
    GLXFBConfig config = *configs;
    XFree(configs);
    GLXContext shared = share ? share->context : NULL, context;
    if (profile == COMPATIBILITY) {
        context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, shared, True);
    } else {
        PFNGLXCREATECONTEXTATTRIBSARBPROC create = context_function("glXCreateContextAttribsARB");
        context = create(display, config, shared, True, versions[profile]);
    }
    /* An indirect context runs in the X server, which a case could hang or end. */
    if (!context || !glXIsDirect(display, context)) return NULL;
    Context *made = malloc(sizeof *made);
    *made = (Context){context, glXCreatePbuffer(display, config, size)};
    return made;
}

void context_use(Context *context) {
    Context used = context ? *context : (Context){NULL, None};
    if (!glXMakeContextCurrent(display, used.surface, used.surface, used.context)) abort();
    if (doomed) glXDestroyPbuffer(display, doomed), doomed = None;
}

void context_destroy(Context *context) {
    if (glXGetCurrentDrawable() == context->surface) doomed = context->surface;
    glXDestroyContext(display, context->context);
    if (doomed != context->surface) glXDestroyPbuffer(display, context->surface);
    free(context);
}

void *context_function(const char *name) { return (void *)glXGetProcAddress((const GLubyte *)name); }
