/* Calls of the window systems that fail, or that are ignored. The context is one of EGL's. */
#include "../lists/past.h"
#include "../harness/lists.h"

#include <EGL/egl.h>
#include <GL/glx.h>

CASE(use_x_font_is_ignored_without_a_glx_context, SOUND) {
    probe1();
    glMapGrid1f(41, 0, 1);
    COMPILE(1, glPassThrough(1), point(41), glPassThrough(2));
    glXUseXFont(1, 'a', 2, 1);
    CHECK(!glIsList(2));
    Capture drawn = CAPTURE(glCallList(1));
    CHECK_EQUAL(drawn.count, 3);
    CHECK(!has_shim() || drawn.at[1].texture[0] == 1);
}

CASE(a_make_current_that_fails_keeps_the_context_and_its_error, SOUND) {
    prepare();
    CHECK(!eglMakeCurrent(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW), NULL, NULL));
    CHECK_DRAWN(CAPTURE(point(3)), 3);
    CHECK_EQUAL(eglGetError(), EGL_BAD_MATCH);
}

/* See other_vendor.c. */
CASE(a_make_current_that_fails_may_have_released_the_context, SOUND) {
    prepare();
    CHECK(!eglMakeCurrent(NULL, NULL, NULL, eglGetCurrentContext()));
    CHECK_EQUAL(eglGetError(), EGL_BAD_DISPLAY);
    CHECK(!eglGetCurrentContext());
    glMapGrid1f(8, 0, 1);
    context_use(first_context);
    CHECK_DRAWN(CAPTURE(point(3)), 3);
}
