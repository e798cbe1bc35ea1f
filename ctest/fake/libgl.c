/* With NO_EVALUATOR, it lacks every evaluator function. */
#include "libgl.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

const char *fake_version = "2.1 Fake";
GLenum fake_unknown_query;
void (*fake_after_destroy)(void);
static char calls[1 << 16];
static size_t length;

__attribute__((format(printf, 1, 2))) static void record(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (length > sizeof calls - 200) abort();
    calls[length++] = ' ';
    length += vsprintf(calls + length, format, arguments);
    va_end(arguments);
}

const char *fake_calls(void) {
    const char *all = length ? calls + 1 : "";
    length = 0;
    return all;
}

static const char *primitive(GLenum mode) {
    const char *const names[] = {"POINTS", "LINES", [GL_LINE_STRIP] = "LINE_STRIP", [GL_QUAD_STRIP] = "QUAD_STRIP"};
    return mode <= GL_QUAD_STRIP && names[mode] ? names[mode] : "?";
}

/* The only state is the segments of the curves' grid. */
struct __GLXcontextRec {
    int segments;
};
static GLXContext current, freed;

GLXContext glXCreateContext(Display *display, XVisualInfo *visual, GLXContext share, Bool direct) {
    GLXContext context = freed ? freed : malloc(sizeof *context);
    freed = NULL;
    context->segments = 1;
    return context;
}
void glXDestroyContext(Display *display, GLXContext context) { freed = context, fake_after_destroy(); }
Bool glXMakeCurrent(Display *display, GLXDrawable drawable, GLXContext context) { return current = context, True; }
GLXContext glXGetCurrentContext(void) { return current; }
void glXCopyContext(Display *display, GLXContext from, GLXContext to, unsigned long mask) {
    if (mask & GL_EVAL_BIT) *to = *from;
}

const GLubyte *glGetString(GLenum name) { return (const GLubyte *)(name == GL_VERSION ? fake_version : ""); }
GLenum glGetError(void) { return GL_NO_ERROR; }
GLboolean glIsEnabled(GLenum capability) { return GL_FALSE; }
void glGetIntegerv(GLenum name, GLint *values) {
    if (name == fake_unknown_query) return record("Refused");
    *values = name == GL_MAP1_GRID_SEGMENTS ? current->segments : name == GL_MAX_CLIENT_ATTRIB_STACK_DEPTH ? 16 : 0;
}
void glGetFloatv(GLenum name, GLfloat *values) {
    if (name == GL_MAP1_GRID_DOMAIN) values[0] = 0, values[1] = 1;
}

void glBegin(GLenum mode) { record("Begin(%s)", primitive(mode)); }
void glEnd(void) { record("End"); }
void glEnable(GLenum capability) { record("Enable(%#x)", capability); }
void glDisable(GLenum capability) { record("Disable(%#x)", capability); }
void glPushAttrib(GLbitfield mask) { record("Push"); }
void glPopAttrib(void) { record("Pop"); }
void glLineWidth(GLfloat width) { record("LineWidth(%g)", width); }
void glVertex3fv(const GLfloat *v) { record("Vertex(%g,%g)", v[0], v[1]); }

void glNewList(GLuint name, GLenum mode) { record("NewList(%u)", name); }
void glEndList(void) { record("EndList"); }
void glCallList(GLuint name) { record("CallList(%u)", name); }
void glCallLists(GLsizei count, GLenum type, const void *offsets) { record("CallLists(%d)", count); }
void glListBase(GLuint base) { record("ListBase(%u)", base); }
GLboolean glIsList(GLuint name) { return GL_FALSE; }

static const char *vertices;
static int vertex_stride;

static void record_vertex(int index) {
    const GLfloat *v = (const GLfloat *)(vertices + index * vertex_stride);
    record("(%g,%g)", v[0], v[1]);
}

void glVertexPointer(GLint size, GLenum type, GLsizei stride, const void *data) { vertices = data, vertex_stride = stride; }
void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
    record("DrawArrays(%s)", primitive(mode));
    for (int n = 0; n < count; n++) record_vertex(first + n);
}
void glMultiDrawElements(GLenum mode, const GLsizei *counts, GLenum type, const void *const *indices, GLsizei batches) {
    record("MultiDrawElements(%s)", primitive(mode));
    for (int batch = 0; batch < batches; batch++) {
        for (int n = 0; n < counts[batch]; n++) record_vertex(((const GLushort *)indices[batch])[n]);
        record("|");
    }
}
void glPushClientAttrib(GLbitfield mask) {}
void glPopClientAttrib(void) {}
void glBindBuffer(GLenum target, GLuint buffer) {}
void glClientActiveTexture(GLenum unit) {}
void glEnableClientState(GLenum array) {}
void glDisableClientState(GLenum array) {}

#ifndef NO_EVALUATOR
void glEvalCoord1f(GLfloat u) { record("f(%.9g)", u); }
void glEvalCoord1d(GLdouble u) { record("d(%.17g)", u); }
void glEvalCoord2f(GLfloat u, GLfloat v) { record("f(%.9g,%.9g)", u, v); }
void glEvalCoord2d(GLdouble u, GLdouble v) { record("d(%.17g,%.17g)", u, v); }
void glMapGrid1f(GLint n, GLfloat u1, GLfloat u2) { record("Grid1f(%d)", current->segments = n); }
void glMapGrid1d(GLint n, GLdouble u1, GLdouble u2) { record("Grid1d(%d)", current->segments = n); }
void glMapGrid2f(GLint m, GLfloat u1, GLfloat u2, GLint n, GLfloat v1, GLfloat v2) { record("Grid2f(%d,%d)", m, n); }
void glMapGrid2d(GLint m, GLdouble u1, GLdouble u2, GLint n, GLdouble v1, GLdouble v2) { record("Grid2d(%d,%d)", m, n); }
void glMap1f(GLenum target, GLfloat u1, GLfloat u2, GLint stride, GLint order, const GLfloat *points) { record("Map1(%d)", order); }
void glMap2f(GLenum target, GLfloat u1, GLfloat u2, GLint ustride, GLint uorder, GLfloat v1, GLfloat v2,
             GLint vstride, GLint vorder, const GLfloat *points) {
    record("Map2(%d,%d)", uorder, vorder);
}
void glGetMapiv(GLenum target, GLenum query, GLint *values) {}
void glGetMapfv(GLenum target, GLenum query, GLfloat *values) {}
#endif
