/* Contexts that have had part of their life without us. */
#include "../harness/shapes.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <stdlib.h>

/* With the hook off, this reaches the system's function behind our back. */
#define BEHIND(name) ((__typeof__(&name))dlsym(dlopen(#name[0] == 'e' ? "libEGL.so.1" : "libOpenGL.so.0", RTLD_NOW), #name))

static EGLDisplay display;

static EGLContext use_behind(EGLContext context) {
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    CHECK(BEHIND(eglMakeCurrent)(display, surface, surface, context));
    return context;
}

static EGLContext create_behind(EGLContext share) {
    CHECK(getenv("GL_EVAL_HOOK") && BEHIND(glEvalMesh1) != glEvalMesh1);
    /* From here on, the shim does not see which context is current. */
    EGLSurface surface = eglGetCurrentSurface(EGL_DRAW);
    display = eglGetCurrentDisplay();
    context_use(NULL);
    EGLContext context = BEHIND(eglCreateContext)(display, EGL_NO_CONFIG_KHR, share, NULL);
    CHECK(BEHIND(eglMakeCurrent)(display, surface, surface, context));
    glOrtho(-REACH, REACH, -REACH, REACH, REACH, -REACH);
    return context;
}

static void load_behind(int segments) {
    BEHIND(glMap1f)(GL_MAP1_VERTEX_3, 0, 1, 3, 2, (GLfloat[]){0, 0, 0, 2, 0, 0});
    BEHIND(glMap1f)(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, (GLfloat[]){0, 1});
    BEHIND(glEnable)(GL_MAP1_VERTEX_3);
    BEHIND(glEnable)(GL_MAP1_TEXTURE_COORD_1);
    BEHIND(glMapGrid1f)(segments, 0, 1);
}

static void check_curve(Capture points, int segments) {
    CHECK_EQUAL(points.count, segments + 1);
    CHECK_EQUAL(points.at[segments].texture[0], 1);
    CHECK_NEAR(points.at[segments].position[0], 2, 1e-5);
}

CASE(a_context_keeps_its_grid_maps_enables_and_error, SHIM_ONLY) {
    create_behind(NULL);
    load_behind(41);
    glMatrixMode(GL_FOG);
    check_curve(CAPTURE(glEvalMesh1(GL_POINT, 0, 41)), 41);
    CHECK_ERROR(GL_INVALID_ENUM);
}

CASE(a_context_keeps_its_attribute_stack, SHIM_ONLY) {
    create_behind(NULL);
    load_behind(41);
    BEHIND(glPushAttrib)(GL_EVAL_BIT);
    glMapGrid1f(3, 0, 1);
    glDisable(GL_MAP1_VERTEX_3);
    glPopAttrib();
    check_curve(CAPTURE(glEvalMesh1(GL_POINT, 0, 41)), 41);
}

CASE(a_context_keeps_its_lists, SHIM_ONLY) {
    create_behind(NULL);
    BEHIND(glNewList)(1, GL_COMPILE);
    load_behind(41);
    BEHIND(glEndList)();
    CHECK(glIsList(1) && glGenLists(1) > 1);
    check_curve(CAPTURE(glCallList(1), glEvalMesh1(GL_POINT, 0, 41)), 41);
}

CASE(a_list_that_was_begun_without_us_is_left_to_the_driver, SHIM_ONLY) {
    create_behind(NULL);
    load_behind(2);
    BEHIND(glNewList)(1, GL_COMPILE);
    glMapGrid1f(4, 0, 1);
    glEvalMesh1(GL_POINT, 0, 4);
    glEndList();
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 2);
    check_curve(CAPTURE(glCallList(1)), 4);
}

CASE(contexts_that_change_unseen_keep_their_state_and_share_lists, SHIM_ONLY) {
    EGLContext first = create_behind(NULL);
    load_behind(41);
    glNewList(1, GL_COMPILE);
    glEvalMesh1(GL_POINT, 0, 41);
    glEndList();
    EGLContext second = create_behind(first);
    load_behind(82);
    CHECK_EQUAL(CAPTURE(glCallList(1)).at[41].texture[0], .5);
    use_behind(first);
    check_curve(CAPTURE(glCallList(1)), 41);
    use_behind(second);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 82);
}
