#include "plugin.h"

#include <EGL/egl.h>

/* Each is a function of this file, so that its calls are bound as this file's are. */

static void map(bool reversed) {
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, (GLfloat[]){0, 0, 0, 1, 0, 0});
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, (GLfloat[]){reversed, !reversed});
}

static void enable(bool on) {
    (on ? glEnable : glDisable)(GL_MAP1_VERTEX_3);
    (on ? glEnable : glDisable)(GL_MAP1_TEXTURE_COORD_1);
}

static void grid(int segments) { glMapGrid1f(segments, 0, 1); }
static void mesh(int first, int last) { glEvalMesh1(GL_POINT, first, last); }

static void points(int index, float u) {
    glBegin(GL_POINTS);
    glEvalPoint1(index);
    glEvalCoord1f(u);
    glEnd();
}

static void push(void) { glPushAttrib(GL_EVAL_BIT); }
static void pop(void) { glPopAttrib(); }

static void compile(GLuint name, int index) {
    COMPILE(name, glPassThrough(index), point(index), glPassThrough(index), point(index));
}

static void new_list(GLuint name) { glNewList(name, GL_COMPILE); }
static void end_list(void) { glEndList(); }
static void call_list(GLuint name) { glCallList(name); }

static void call_lists(GLsizei count, GLenum type, const void *offsets) {
    glCallLists(count, type, offsets);
}

static void list_base(GLuint base) { glListBase(base); }
static void delete_list(GLuint name) { glDeleteLists(name, 1); }

static int segments(void) {
    GLint count = -1;
    glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &count);
    return count;
}

static void make_current(void *display, void *surface, void *context) {
    eglMakeCurrent(display, surface, surface, context);
}

static void *bound_call_list(void) { return (void *)glCallList; }

const Steps steps = {
    map,      enable,   grid,      mesh,       points,    push,        pop,      compile,
    new_list, end_list, call_list, call_lists, list_base, delete_list, segments, make_current,
    bound_call_list,
};
