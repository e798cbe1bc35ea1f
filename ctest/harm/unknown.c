/* What only other drivers than Mesa have, on the fake libGL. */
#include "../fake/libgl.h"
#include "../harness/cases.h"

#include <EGL/egl.h>
#include <string.h>

void set_up(void) { fake_extensions = "GL_NV_vertex_program"; }
void tear_down(void) {}
const char *describe(void) { return fake_version; }

static const GLfloat points[3 * 3 * 4];

static void start_glx(void) { glXMakeCurrent(NULL, 1, glXCreateContext(NULL, NULL, NULL, True)); }

/* The shim raises its errors by calls that any driver refuses. */
static void check_sent(const char *wanted) {
    const char *sent = fake_calls();
    if (!strstr(sent, wanted) || strstr(sent, "Enable(0)") || strstr(sent, "LineWidth"))
        FAIL("sent \"%s\"", sent);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
}

CASE(the_driver_decides_on_a_map_target, SOUND) {
    start_glx();
    glMap1f(GL_MAP1_VERTEX_ATTRIB3_4_NV, 0, 1, 4, 3, points);
    check_sent("Map1(3)");
    glMap2f(GL_MAP2_VERTEX_ATTRIB3_4_NV, 0, 1, 12, 3, 0, 1, 4, 2, points);
    check_sent("Map2(3,2)");
}

CASE(the_driver_decides_on_a_map_target_in_a_list, SOUND) {
    start_glx();
    glNewList(1, GL_COMPILE);
    glMap1f(GL_MAP1_VERTEX_ATTRIB3_4_NV, 0, 1, 4, 3, points);
    glEndList();
    glCallList(1);
    check_sent("Map1(3)");
}

CASE(the_driver_answers_for_a_map_target, SOUND) {
    GLint order = 0;
    start_glx();
    glGetMapiv(GL_MAP1_VERTEX_ATTRIB0_4_NV, GL_ORDER, &order);
    CHECK_EQUAL(order, 7);
    check_sent("");
}

CASE(a_mesh_is_drawn_from_a_vertex_map_that_only_the_driver_knows, SOUND) {
    fake_strict = true;
    start_glx();
    glMap1f(GL_MAP1_VERTEX_ATTRIB0_4_NV, 0, 1, 4, 3, points);
    glEnable(GL_MAP1_VERTEX_ATTRIB0_4_NV);
    glEvalMesh1(GL_POINT, 0, 1);
    CHECK_EQUAL(fake_vertices, 2);
}

static EGLDisplay display;

static EGLContext start_egl(int references) {
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    while (references--) CHECK(eglInitialize(display, NULL, NULL));
    EGLContext context = eglCreateContext(display, NULL, NULL, NULL);
    CHECK(context && eglMakeCurrent(display, NULL, NULL, context));
    return context;
}

static void release_and_terminate(void) {
    CHECK(eglMakeCurrent(display, NULL, NULL, NULL) && eglTerminate(display));
}

CASE(a_context_outlives_an_egl_terminate_that_is_not_the_last, SOUND) {
    fake_strict = true;
    EGLContext context = start_egl(2);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, points);
    glEnable(GL_MAP1_VERTEX_3);
    glNewList(1, GL_COMPILE);
    glEvalMesh1(GL_POINT, 0, 2);
    glEndList();
    release_and_terminate();
    CHECK(eglMakeCurrent(display, NULL, NULL, context));
    glCallList(1);
    glEvalMesh1(GL_POINT, 0, 1);
    CHECK_EQUAL(fake_vertices, 3 + 2);
}

CASE(a_context_ends_with_the_last_egl_terminate, SOUND) {
    GLint segments;
    EGLContext old = start_egl(2);
    glMapGrid1f(9, 0, 1);
    release_and_terminate();
    release_and_terminate();
    CHECK(start_egl(1) == old);
    glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &segments);
    CHECK_EQUAL(segments, 1);
}
