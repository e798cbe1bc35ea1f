/* GLX calls that miss the shim, that name a context which it does not know, or that an X error handler leaves. */
#define GLX_GLXEXT_PROTOTYPES
#include "escape.h"
#include "served.h"

#include <GL/glx.h>

static int on_error(Display *display, XErrorEvent *error) {
    (void)display, (void)error;
    escape_now();
    return 0;
}

static GLXFBConfig current_config(void) {
    Display *display = glXGetCurrentDisplay();
    int wanted[] = {GLX_FBCONFIG_ID, 0, None}, count;
    glXQueryContext(display, glXGetCurrentContext(), GLX_FBCONFIG_ID, &wanted[1]);
    return *glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
}

static const int too_high[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 9, None};
static PFNGLXCREATECONTEXTATTRIBSARBPROC create;

static void ask_for_too_much(void) {
    create(glXGetCurrentDisplay(), current_config(), NULL, True, too_high);
    XSync(glXGetCurrentDisplay(), False);
}

static void ask_for_no_config(void) {
    glXCreateNewContext(glXGetCurrentDisplay(), NULL, GLX_RGBA_TYPE, NULL, True);
    XSync(glXGetCurrentDisplay(), False);
}

/* Xlib is left unfit for further requests, so only drawing can be tried. */
static void check_escape(Escape how, void (*request)(void)) {
    prepare();
    abandon_the_driver();
    XSetErrorHandler(on_error);
    CHECK(escapes(how, request));
    CHECK_DRAWN(CAPTURE(point(3)), 3);
    check_served();
}

CASE(an_x_error_handler_may_jump_from_a_request_for_too_high_a_version, SOUND) {
    create = LOOKED_UP(glXCreateContextAttribsARB);
    check_escape(JUMP, ask_for_too_much);
}

CASE(an_x_error_handler_may_throw_from_a_request_for_too_high_a_version, SOUND) {
    create = LOOKED_UP(glXCreateContextAttribsARB);
    check_escape(THROW, ask_for_too_much);
}

CASE(an_x_error_handler_may_jump_from_a_linked_request, SOUND) {
    create = glXCreateContextAttribsARB;
    check_escape(JUMP, ask_for_too_much);
}

CASE(an_x_error_handler_may_jump_from_a_request_with_no_config, SOUND) {
    check_escape(JUMP, ask_for_no_config);
}

CASE(a_linked_make_current_read_changes_the_context, SOUND) {
    Display *display = glXGetCurrentDisplay();
    GLXDrawable surface = glXGetCurrentDrawable();
    GLXContext first = glXGetCurrentContext();
    prepare();
    fresh_context(COMPATIBILITY, NULL);
    GLXContext second = glXGetCurrentContext();
    probe1();
    glMapGrid1f(8, 0, 1);
    CHECK(glXMakeCurrentReadSGI(display, surface, surface, first));
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 64);
    CHECK_DRAWN(CAPTURE(point(3)), 3);
    glMapGrid1f(32, 0, 1);
    CHECK(glXMakeCurrentReadSGI(display, surface, surface, second));
    CHECK_DRAWN(CAPTURE(point(3)), 24);
}

CASE(a_linked_make_current_read_releases_the_context, SOUND) {
    Display *display = glXGetCurrentDisplay();
    GLXDrawable surface = glXGetCurrentDrawable();
    GLXContext context = glXGetCurrentContext();
    prepare();
    CHECK(glXMakeCurrentReadSGI(display, None, None, NULL));
    glMapGrid1f(8, 0, 1);
    CHECK(glXMakeCurrentReadSGI(display, surface, surface, context));
    CHECK_DRAWN(CAPTURE(point(3)), 3);
}

/* The current context compiles a list. One that shares with it must draw that. */
static void check_shares_with_current(void (*before_sharing)(Display *, GLXContext)) {
    Display *display = glXGetCurrentDisplay();
    GLXDrawable surface = glXGetCurrentDrawable();
    GLXContext first = glXGetCurrentContext();
    GLXFBConfig config = current_config();
    prepare();
    COMPILE(1, point(3));
    if (before_sharing) before_sharing(display, first);
    GLXContext second = glXCreateNewContext(display, config, GLX_RGBA_TYPE, first, True);
    CHECK(second && glXMakeContextCurrent(display, surface, surface, second));
    prepare();
    CHECK_DRAWN(CAPTURE(glCallList(1)), 3);
    check_served();
    abandon_the_driver();
}

CASE(a_context_may_share_with_one_that_is_destroyed_but_current, SOUND) {
    check_shares_with_current(glXDestroyContext);
}

/* With the hook off, the shim does not see this call. */
CASE(a_context_may_share_with_one_that_was_created_with_attributes, SOUND) {
    Display *display = glXGetCurrentDisplay();
    GLXFBConfig config = current_config();
    GLXContext unused = glXCreateContextAttribsARB(display, config, NULL, True, NULL);
    GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, unused, True);
    CHECK(unused && context && glXMakeCurrent(display, glXGetCurrentDrawable(), context));
    check_shares_with_current(NULL);
}
