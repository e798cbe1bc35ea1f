/* Client arrays, of which only the positions are read. Only draws are written down, with the positions
 * that they read. All contexts have the same arrays. */
#include "arrays.h"
#include "record.h"
#include "strict.h"

#include <stdlib.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

enum { STACK_DEPTH = 16 };

bool fake_lacks_client_stack_query;

static struct {
    const char *positions;
    size_t stride;
    GLuint buffer;
} now, pushed[STACK_DEPTH];
static GLint depth, locked, range;

bool fake_array_state(GLenum name, GLint *value) {
    switch (name) {
    case GL_CLIENT_ATTRIB_STACK_DEPTH: return *value = depth, !fake_lacks_client_stack_query;
    case GL_MAX_CLIENT_ATTRIB_STACK_DEPTH: return *value = STACK_DEPTH, true;
    case GL_ARRAY_BUFFER_BINDING: return *value = now.buffer, true;
    case GL_ARRAY_ELEMENT_LOCK_COUNT_EXT: return *value = locked, true;
    case GL_VERTEX_ARRAY_RANGE_NV: return *value = range, true;
    default: return *value = 0, true;
    }
}

/* These two also stand for the calls that enable and end what they set up. */
void glLockArraysEXT(GLint first, GLsizei count) { locked = count; }
void glVertexArrayRangeNV(GLsizei length, const void *pointer) { range = length; }

void glPushClientAttrib(GLbitfield mask) {
    if (depth == STACK_DEPTH) abort();
    pushed[depth++] = now;
}
void glPopClientAttrib(void) {
    if (depth == 0) abort();
    now = pushed[--depth];
}

void glBindBuffer(GLenum target, GLuint name) {
    if (target == GL_ARRAY_BUFFER) now.buffer = name;
}
void glDeleteBuffers(GLsizei count, const GLuint *names) {}

void glVertexPointer(GLint size, GLenum type, GLsizei stride, const void *positions) {
    if (now.buffer) abort();
    now.positions = positions, now.stride = stride;
}
void glColorPointer(GLint size, GLenum type, GLsizei stride, const void *colors) {}
void glClientActiveTexture(GLenum unit) {}
void glEnableClientState(GLenum array) {}
void glDisableClientState(GLenum array) {}

/* With no indices, the positions are read in their order. */
static void draw(GLsizei count, const GLushort *indices) {
    for (int n = 0; n < count; n++) {
        const GLfloat *v = (const GLfloat *)(now.positions + (indices ? indices[n] : n) * now.stride);
        record("(%g,%g)", v[0], v[1]);
    }
    strict_batch(count);
}

void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
    record("DrawArrays(%s)", primitive(mode));
    draw(count, NULL);
}
void glDrawRangeElements(GLenum mode, GLuint least, GLuint most, GLsizei count, GLenum type, const void *indices) {
    record("DrawRangeElements(%s)", primitive(mode));
    draw(count, indices);
}
void glMultiDrawElements(GLenum mode, const GLsizei *counts, GLenum type, const void *const *indices,
                         GLsizei batches) {
    record("MultiDrawElements(%s)", primitive(mode));
    for (int n = 0; n < batches; n++) draw(counts[n], indices[n]), record("|");
}
