/* One GLX context on a window that is never shown, by the calls that legacy programs use: a partial
 * library may have no working pbuffers. Why there is no context is printed as probe.c prints it. */
#include "../harness/platform.h"

#include <GL/glx.h>
#include <stdio.h>
#include <stdlib.h>

struct Context {
    Display *display;
    Window window;
    GLXContext context;
};

static Context only;

static Context *refuse(const char *why) {
    printf("obstacle: %s\n", why);
    return NULL;
}

static int ignore_error(Display *display, XErrorEvent *error) {
    (void)display, (void)error;
    return 0;
}

Context *context_create(Profile profile, Context *share) {
    if (profile != COMPATIBILITY || share || only.context) return NULL;
    if (!*XDisplayName(NULL)) return refuse("there is no X display: DISPLAY is not set");
    Display *display = only.display = XOpenDisplay(NULL);
    if (!display) return refuse("the X display cannot be opened");
    XSetErrorHandler(ignore_error);

    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 1, GLX_DEPTH_SIZE, 1, None};
    XVisualInfo *visual = glXChooseVisual(display, DefaultScreen(display), wanted);
    if (!visual) return refuse("the X server has no visual for OpenGL");
    only.context = glXCreateContext(display, visual, NULL, True);
    /* An indirect context runs in the X server, where a fault that a case draws out would end the
     * user's desktop. It is never made current. Most servers refuse to create one. */
    if (!only.context || !glXIsDirect(display, only.context))
        return refuse("it gives no direct context, and a test over indirect GLX could hang or end "
                      "the X server");

    Window root = RootWindow(display, visual->screen);
    XSetWindowAttributes look = {0};
    look.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
    only.window = XCreateWindow(display, root, 0, 0, SIDE, SIDE, 0, visual->depth, InputOutput,
                                visual->visual, CWColormap | CWBorderPixel, &look);
    XSync(display, False);
    return &only;
}

void context_use(Context *context) {
    if (!context)
        glXMakeCurrent(only.display, None, NULL);
    else if (!glXMakeCurrent(context->display, context->window, context->context))
        abort();
}

void context_destroy(Context *context) {
    glXDestroyContext(context->display, context->context);
    XDestroyWindow(context->display, context->window);
}

void *context_function(const char *name) {
    return (void *)glXGetProcAddressARB((const GLubyte *)name);
}
