/* With NO_EVALUATOR, it lacks every evaluator function. */
#include "arrays.h"
#include "record.h"
#include "strict.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

const char *fake_version = "2.1 Fake", *fake_extensions = "GL_EXT_compiled_vertex_array GL_NV_vertex_array_range";
bool fake_names_functions, fake_records_queries;
void (*fake_after_destroy)(void);
static char calls[1 << 22];
static size_t length;
static bool smooths_polygons;
static GLint polygon_mode = GL_FILL;

void record_in(const char *function, const char *format, ...) {
    if (fake_strict) return;
    va_list arguments;
    va_start(arguments, format);
    if (length > sizeof calls - 200) abort();
    calls[length++] = ' ';
    if (fake_names_functions) length += sprintf(calls + length, "%s:", function);
    length += vsprintf(calls + length, format, arguments);
    va_end(arguments);
}

const char *fake_calls(void) {
    const char *all = length ? calls + 1 : "";
    length = 0;
    return all;
}

const char *primitive(GLenum mode) {
    const char *const names[] = {"POINTS", "LINES", "LINE_LOOP", "LINE_STRIP", "TRIANGLES", "TRIANGLE_STRIP",
                                 "TRIANGLE_FAN", "QUADS", "QUAD_STRIP", "POLYGON"};
    return mode <= GL_POLYGON ? names[mode] : "?";
}

/* The only state is the segments of the curves' grid. */
struct __GLXcontextRec {
    int segments;
};
static GLXContext current, current_in_glx, freed;

GLXContext fake_new_context(void) {
    GLXContext context = freed ? freed : malloc(sizeof *context);
    freed = NULL;
    context->segments = 1;
    return context;
}
void fake_use_context(GLXContext context) { current = context; }
void fake_free_context(GLXContext context) { freed = context; }

GLXContext glXCreateContext(Display *display, XVisualInfo *visual, GLXContext share, Bool direct) {
    return fake_new_context();
}
void glXDestroyContext(Display *display, GLXContext context) { freed = context, fake_after_destroy(); }
Bool glXMakeCurrent(Display *display, GLXDrawable drawable, GLXContext context) {
    current = current_in_glx = context;
    return True;
}
GLXContext glXGetCurrentContext(void) { return current_in_glx; }
void glXCopyContext(Display *display, GLXContext from, GLXContext to, unsigned long mask) {
    if (mask & GL_EVAL_BIT) *to = *from;
}

const GLubyte *glGetString(GLenum name) {
    if (name == GL_EXTENSIONS) return (const GLubyte *)fake_extensions;
    return (const GLubyte *)(name == GL_VERSION ? fake_version : "");
}
GLenum glGetError(void) {
    if (fake_records_queries) record("GetError");
    return strict_error();
}
GLboolean glIsEnabled(GLenum capability) {
    GLint value;
    return capability == GL_POLYGON_SMOOTH ? smooths_polygons : fake_array_state(capability, &value) && value;
}
void glGetIntegerv(GLenum name, GLint *values) {
    if (fake_records_queries) record("Get(%#x)", name);
    GLint value;
    if (name == GL_POLYGON_MODE) values[0] = values[1] = polygon_mode;
    else if (fake_array_state(name, &value)) *values = name == GL_MAP1_GRID_SEGMENTS ? current->segments : value;
}
void glGetDoublev(GLenum name, GLdouble *values) {}
void glGetFloatv(GLenum name, GLfloat *values) {
    if (name == GL_MAP1_GRID_DOMAIN) values[0] = 0, values[1] = 1;
}

void glBegin(GLenum mode) { record("Begin(%s)", primitive(mode)), strict_event(BEGIN, 0); }
void glEnd(void) { record("End"), strict_event(END, 0); }
void glEnable(GLenum capability) { record("Enable(%#x)", capability), smooths_polygons |= capability == GL_POLYGON_SMOOTH; }
void glDisable(GLenum capability) { record("Disable(%#x)", capability), smooths_polygons &= capability != GL_POLYGON_SMOOTH; }
void glPushAttrib(GLbitfield mask) { record("Push(%#x)", mask); }
void glPopAttrib(void) { record("Pop"); }
void glLineWidth(GLfloat width) { record("LineWidth(%g)", width); }
void glColor4f(GLfloat r, GLfloat g, GLfloat b, GLfloat a) { record("Color"); }
void glColor4fv(const GLfloat *v) { record("Color"); }

void glNormal3fv(const GLfloat *v) { record("Normal"); }
void glColor3f(GLfloat r, GLfloat g, GLfloat b) { record("Color(%g,%g,%g)", r, g, b); }
void glColor3ubv(const GLubyte *v) { record("Color(%d,%d,%d)", v[0], v[1], v[2]); }
void glNormal3f(GLfloat x, GLfloat y, GLfloat z) { record("Normal(%g,%g,%g)", x, y, z); }
void glEdgeFlag(GLboolean flag) { record("EdgeFlag(%d)", flag); }
void glMaterialf(GLenum face, GLenum name, GLfloat value) { record("Material(%#x,%#x,%g)", face, name, value); }
void glMaterialfv(GLenum face, GLenum name, const GLfloat *v) { record("Material(%#x,%#x,%g)", face, name, v[0]); }
void glShadeModel(GLenum mode) { record("ShadeModel(%#x)", mode); }
void glPolygonMode(GLenum face, GLenum mode) { record("PolygonMode(%#x)", polygon_mode = mode); }
void glTranslatef(GLfloat x, GLfloat y, GLfloat z) { record("Translate(%g,%g)", x, y); }

#define vertex(x, y) record("Vertex(%g,%g)", x, y), strict_event(VERTEX, 0)
void glVertex2f(GLfloat x, GLfloat y) { vertex(x, y); }
void glVertex3f(GLfloat x, GLfloat y, GLfloat z) { vertex(x, y); }
void glVertex4f(GLfloat x, GLfloat y, GLfloat z, GLfloat w) { vertex(x, y); }
void glVertex2fv(const GLfloat *v) { vertex(v[0], v[1]); }
void glVertex3fv(const GLfloat *v) { vertex(v[0], v[1]); }
void glVertex4fv(const GLfloat *v) { vertex(v[0], v[1]); }

void glNewList(GLuint name, GLenum mode) {
    record("NewList(%u)", name), strict_new_list(name, mode);
}
void glEndList(void) { record("EndList"), strict_end_list(); }
void glCallList(GLuint name) { record("CallList(%u)", name), strict_event(CALL, name); }
void glCallLists(GLsizei count, GLenum type, const void *offsets) { record("CallLists(%d,%#x)", count, type); }
void glListBase(GLuint base) { record("ListBase(%u)", base); }
GLboolean glIsList(GLuint name) { return strict_is_list(name); }

#ifndef NO_EVALUATOR
void glEvalCoord1f(GLfloat u) { record("f(%.9g)", u), strict_event(VERTEX, 0); }
void glEvalCoord1d(GLdouble u) { record("d(%.17g)", u), strict_event(VERTEX, 0); }
void glEvalCoord2f(GLfloat u, GLfloat v) { record("f(%.9g,%.9g)", u, v), strict_event(VERTEX, 0); }
void glEvalCoord2d(GLdouble u, GLdouble v) {
    record("d(%.17g,%.17g)", u, v), strict_event(VERTEX, 0);
}
void glEvalPoint1(GLint i) { record("Point1(%d)", i), strict_event(VERTEX, 0); }
void glEvalPoint2(GLint i, GLint j) { record("Point2(%d,%d)", i, j), strict_event(VERTEX, 0); }
void glEvalMesh1(GLenum mode, GLint i1, GLint i2) { record("Mesh1"), strict_batch(i2 - i1 + 1); }
void glEvalMesh2(GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2) {
    int columns = i2 - i1 + 1, rows = j2 - j1 + 1;
    record("Mesh2");
    if (mode == GL_POINT) strict_batch(columns * rows);
    for (int n = 1; mode == GL_FILL && n < rows; n++) strict_batch(2 * columns);
    for (int n = 0; mode == GL_LINE && n < rows + columns; n++)
        strict_batch(n < rows ? columns : rows);
}
void glMapGrid1f(GLint n, GLfloat u1, GLfloat u2) { record("Grid1f(%d)", current->segments = n); }
void glMapGrid1d(GLint n, GLdouble u1, GLdouble u2) { record("Grid1d(%d)", current->segments = n); }
void glMapGrid2f(GLint m, GLfloat u1, GLfloat u2, GLint n, GLfloat v1, GLfloat v2) { record("Grid2f(%d,%d)", m, n); }
void glMapGrid2d(GLint m, GLdouble u1, GLdouble u2, GLint n, GLdouble v1, GLdouble v2) { record("Grid2d(%d,%d)", m, n); }
void glMap1f(GLenum target, GLfloat u1, GLfloat u2, GLint stride, GLint order, const GLfloat *points) { record("Map1(%d)", order); }
void glMap2f(GLenum target, GLfloat u1, GLfloat u2, GLint ustride, GLint uorder, GLfloat v1, GLfloat v2,
             GLint vstride, GLint vorder, const GLfloat *points) {
    record("Map2(%d,%d)", uorder, vorder);
}
void glGetMapiv(GLenum target, GLenum query, GLint *values) {
    if (target == GL_MAP1_VERTEX_ATTRIB0_4_NV && query == GL_ORDER) *values = 7;
}
void glGetMapfv(GLenum target, GLenum query, GLfloat *values) {}
#endif
