/* Quad strips are split along the diagonal that Mesa does not take: Mesa gets them as triangle strips.
 *
 * With OTHER_DRIVER_FEEDBACK=quads in the environment, feedback mode gives each of their quads as one polygon.
 * For that, pass-through tokens mark where the strips lie, and glRenderMode joins the triangles between them. */
#include "wrapper.h"

#include <stdlib.h>
#include <string.h>

static const GLfloat STRIPS_BEGIN = -123456, STRIPS_END = -123457;
/* The floats of a vertex in GL_3D_COLOR_TEXTURE, which is what the tests ask for, and those of a triangle. */
enum { VERTEX = 11, TRIANGLE = 2 + 3 * VERTEX };

static _Thread_local bool in_batch, is_marked;
static _Thread_local GLfloat *feedback;

bool is_in_batch(void) { return in_batch; }

static bool gives_whole_quads(void) { return !strcmp(getenv("OTHER_DRIVER_FEEDBACK") ?: "", "quads"); }

/* Flat shading and outlines would show that the triangles are no quads. */
static bool may_split(void) {
    GLint modes[2];
    MESA(glGetIntegerv)(GL_POLYGON_MODE, modes);
    return modes[0] == GL_FILL && modes[1] == GL_FILL && mesa_integer(GL_SHADE_MODEL) == GL_SMOOTH;
}

GLenum begin_quads(GLenum mode) {
    if (mode != GL_QUAD_STRIP || !may_split()) return mode;
    if ((is_marked = gives_whole_quads())) MESA(glPassThrough)(STRIPS_BEGIN);
    return GL_TRIANGLE_STRIP;
}

void end_quads(void) {
    if (is_marked) MESA(glPassThrough)(STRIPS_END);
    is_marked = false;
}

WRAP(void, glBegin, GLenum mode) {
    /* current.c widens all texture coordinates to four. Mesa would restart a stipple at the first such call. */
    GLfloat coordinates[4];
    const bool is_stippled = !in_batch && mode <= GL_POLYGON && mesa_integer(GL_LINE_STIPPLE);
    if (is_stippled) MESA(glGetFloatv)(GL_CURRENT_TEXTURE_COORDS, coordinates);
    MESA(glBegin)(in_batch ? mode : begin_quads(mode));
    if (is_stippled) MESA(glTexCoord4fv)(coordinates);
    in_batch |= mode <= GL_PATCHES;
}

WRAP(void, glEnd, void) {
    MESA(glEnd)();
    in_batch = false;
    end_quads();
}

WRAP(void, glFeedbackBuffer, GLsizei size, GLenum type, GLfloat *buffer) {
    feedback = type == GL_3D_COLOR_TEXTURE ? buffer : NULL;
    MESA(glFeedbackBuffer)(size, type, buffer);
}

static int length_of(const GLfloat *item) {
    if (*item == GL_PASS_THROUGH_TOKEN) return 2;
    if (*item == GL_POLYGON_TOKEN) return 2 + (int)item[1] * VERTEX;
    return 1 + VERTEX * (*item == GL_LINE_TOKEN || *item == GL_LINE_RESET_TOKEN ? 2 : 1);
}

static bool is_triangle(const GLfloat *item) { return item[0] == GL_POLYGON_TOKEN && item[1] == 3; }

/* A strip gives its quad a, b, d, c as the triangles a, b, c and c, b, d, unless it was clipped. */
static bool join(const GLfloat *pair, GLfloat *quad) {
    const GLfloat(*one)[VERTEX] = (const void *)(pair + 2), (*two)[VERTEX] = (const void *)(pair + TRIANGLE + 2);
    if (!is_triangle(pair) || !is_triangle(pair + TRIANGLE) || memcmp(one[2], two[0], sizeof *one) ||
        memcmp(one[1], two[1], sizeof *one))
        return false;
    const GLfloat *corners[] = {one[0], one[1], two[2], one[2]};
    GLfloat joined[2 + 4 * VERTEX] = {GL_POLYGON_TOKEN, 4};
    for (int n = 0; n < 4; n++) memcpy(joined + 2 + n * VERTEX, corners[n], sizeof *one);
    memcpy(quad, joined, sizeof joined);
    return true;
}

WRAP(GLint, glRenderMode, GLenum mode) {
    const bool ends_feedback = !in_batch && mesa_integer(GL_RENDER_MODE) == GL_FEEDBACK;
    const GLint floats = MESA(glRenderMode)(mode);
    if (!ends_feedback || !feedback || floats <= 0 || !gives_whole_quads()) return floats;
    GLfloat *to = feedback;
    bool in_strips = false;
    for (const GLfloat *from = feedback, *end = from + floats; from < end;) {
        int length = length_of(from);
        if (*from == GL_PASS_THROUGH_TOKEN && (from[1] == STRIPS_BEGIN || from[1] == STRIPS_END))
            in_strips = from[1] == STRIPS_BEGIN;
        else if (in_strips && end - from >= 2 * TRIANGLE && join(from, to))
            length = 2 * TRIANGLE, to += length_of(to);
        else
            memmove(to, from, length * sizeof *to), to += length;
        from += length;
    }
    return to - feedback;
}
