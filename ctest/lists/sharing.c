/* A list belongs to every context that shares it, however that context was made. */
#define GLX_GLXEXT_PROTOTYPES
#include "../harness/lists.h"

#include <GL/glx.h>

static Display *display;
static GLXDrawable surface;
static GLXFBConfig config;

static GLXContext linked(GLXContext share) {
    return glXCreateContextAttribsARB(display, config, share, True, (int[]){None});
}

static GLXContext make_bare_parent(void) {
    int wanted[] = {GLX_FBCONFIG_ID, 0, None}, count;
    display = glXGetCurrentDisplay();
    surface = glXGetCurrentDrawable();
    glXQueryContext(display, glXGetCurrentContext(), GLX_FBCONFIG_ID, &wanted[1]);
    config = *glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    GLXContext parent = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    CHECK(glXMakeCurrent(display, surface, parent));
    return parent;
}

/* Returns a current context, with a list 1 that draws points and a list 2 that also sets up. */
static GLXContext make_parent(void) {
    GLXContext parent = make_bare_parent();
    COMPILE(1, glPassThrough(1), glEvalMesh1(GL_POINT, 1, 2), glPassThrough(2), point(3));
    COMPILE(2, prepare(), glCallList(1), point(4));
    return parent;
}

static GLXContext looked_up(GLXContext share) {
    return LOOKED_UP(glXCreateContextAttribsARB)(display, config, share, True, (int[]){None});
}

static void check_lists_in(GLXContext context) {
    CHECK(context && glXMakeCurrent(display, surface, context));
    CHECK(glIsList(1) && glIsList(2));
    prepare();
    CHECK_DRAWN(CAPTURE(glCallList(1)), 101, 1, 2, 102, 3);
    glMapGrid1f(2, 0, 1);
    CHECK_DRAWN(CAPTURE(glCallList(2), point(5)), 101, 1, 2, 102, 3, 4, 5);
}

CASE(a_context_from_a_linked_create_call_draws_its_parents_lists, SOUND) {
    check_lists_in(linked(make_parent()));
}

CASE(a_context_from_a_linked_create_call_draws_a_list_of_one_mesh, SOUND) {
    GLXContext parent = make_bare_parent();
    COMPILE(1, glEvalMesh1(GL_POINT, 1, 2));
    CHECK(glXMakeCurrent(display, surface, linked(parent)));
    prepare();
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 2);
}

CASE(a_context_from_a_linked_create_call_draws_lists_that_are_compiled_later, SOUND) {
    GLXContext parent = make_bare_parent(), child = linked(parent);
    CHECK(glXMakeCurrent(display, surface, child));
    prepare();
    CHECK(glXMakeCurrent(display, surface, parent));
    COMPILE(1, point(1), glPassThrough(1), point(2));
    CHECK(glXMakeCurrent(display, surface, child));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 101, 2);
}

CASE(a_context_from_a_linked_sgix_call_draws_its_parents_lists, SOUND) {
    GLXContext parent = make_parent();
    check_lists_in(glXCreateContextWithConfigSGIX(display, config, GLX_RGBA_TYPE, parent, True));
}

static void check_orphan(GLXContext (*create)(GLXContext share)) {
    GLXContext parent = make_parent(), child = create(parent);
    glXMakeCurrent(display, None, NULL);
    glXDestroyContext(display, parent);
    check_lists_in(child);
}

CASE(lists_outlive_the_parent_of_a_context_from_a_linked_call, SOUND) { check_orphan(linked); }

CASE(lists_outlive_the_parent_of_a_context_from_a_looked_up_call, SOUND) {
    check_orphan(looked_up);
}

CASE(a_list_that_one_context_redefines_is_new_in_the_other, SOUND) {
    GLXContext parent = make_parent(), child = linked(parent);
    CHECK(glXMakeCurrent(display, surface, child));
    COMPILE(1, point(7), glPassThrough(7), point(8));
    CHECK(glXMakeCurrent(display, surface, parent));
    CHECK_DRAWN(CAPTURE(glCallList(2), glCallList(1)), 7, 107, 8, 4, 7, 107, 8);
}

CASE(lists_that_one_context_compiles_spare_those_of_the_other, SOUND) {
    GLXContext parent = make_parent(), child = linked(parent);
    CHECK(glXMakeCurrent(display, surface, child));
    for (int n = 0; n < 8; n++)
        COMPILE(glGenLists(1), glPassThrough(8), point(9), glPassThrough(9), point(9));
    check_lists_in(parent);
}
