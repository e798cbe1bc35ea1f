/* Draws from arrays. They spoil the current value of each enabled array, as the specification allows. They draw
 * nothing in two states in which NVIDIA's driver would not read the vertices that the pointers lead to. */
#include "wrapper.h"

#include <stddef.h>

bool *unified_memory_enable(GLenum name) {
    /* These belong to a context, and the tests that set them have only one. No attribute stack holds them. */
    static _Thread_local bool vertices, elements;
    if (name == GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV) return &vertices;
    return name == GL_ELEMENT_ARRAY_UNIFIED_NV ? &elements : NULL;
}

WRAP(void, glEnableClientState, GLenum name) {
    if (unified_memory_enable(name)) *unified_memory_enable(name) = true;
    else MESA(glEnableClientState)(name);
}

WRAP(void, glDisableClientState, GLenum name) {
    if (unified_memory_enable(name)) *unified_memory_enable(name) = false;
    else MESA(glDisableClientState)(name);
}

static bool has_first_texture_array(void) {
    const GLint unit = mesa_integer(GL_CLIENT_ACTIVE_TEXTURE);
    MESA(glClientActiveTexture)(GL_TEXTURE0);
    const bool is_enabled = MESA(glIsEnabled)(GL_TEXTURE_COORD_ARRAY);
    MESA(glClientActiveTexture)(unit);
    return is_enabled;
}

static bool has_divisor(GLuint attribute) {
    GLint divisor = 0;
    MESA(glGetVertexAttribiv)(attribute, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, &divisor);
    return divisor;
}

/* Generic attributes 0, 2, 3 and 8 are other names for these four arrays. */
static bool reads_an_array_by_instance(void) {
    return (has_divisor(0) && MESA(glIsEnabled)(GL_VERTEX_ARRAY)) ||
           (has_divisor(2) && MESA(glIsEnabled)(GL_NORMAL_ARRAY)) ||
           (has_divisor(3) && MESA(glIsEnabled)(GL_COLOR_ARRAY)) || (has_divisor(8) && has_first_texture_array());
}

static bool reads_the_pointers(bool has_indices) {
    return !*unified_memory_enable(GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV) &&
           !(has_indices && *unified_memory_enable(GL_ELEMENT_ARRAY_UNIFIED_NV)) && !reads_an_array_by_instance();
}

static void spoil_current_values(void) {
    /* Mesa garbles a compiled draw that such calls follow. It would also keep a spoiled alpha past glColor3f. */
    if (mesa_integer(GL_LIST_INDEX)) return;
    if (MESA(glIsEnabled)(GL_COLOR_ARRAY)) MESA(glColor3f)(.9f, .1f, .7f);
    if (MESA(glIsEnabled)(GL_INDEX_ARRAY)) MESA(glIndexf)(77);
    if (MESA(glIsEnabled)(GL_NORMAL_ARRAY)) MESA(glNormal3f)(-7, 5, -3);
    if (has_first_texture_array()) MESA(glTexCoord4f)(7, 5, 3, 2);
}

static bool has_fixed_function(void) {
    return mesa_integer(GL_CONTEXT_PROFILE_MASK) & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
}

#define DRAW(has_indices, function, ...)                                                           \
    do {                                                                                           \
        if (is_in_batch() || !has_fixed_function()) return MESA(function)(mode, __VA_ARGS__);      \
        if (!reads_the_pointers(has_indices)) return;                                              \
        MESA(function)(begin_quads(mode), __VA_ARGS__);                                            \
        end_quads();                                                                               \
        spoil_current_values();                                                                    \
    } while (0)

WRAP(void, glDrawArrays, GLenum mode, GLint first, GLsizei count) { DRAW(false, glDrawArrays, first, count); }

WRAP(void, glDrawElements, GLenum mode, GLsizei count, GLenum type, const void *indices) {
    DRAW(true, glDrawElements, count, type, indices);
}

WRAP(void, glDrawRangeElements, GLenum mode, GLuint least, GLuint most, GLsizei count, GLenum type,
     const void *indices) {
    DRAW(true, glDrawRangeElements, least, most, count, type, indices);
}

WRAP(void, glMultiDrawElements, GLenum mode, const GLsizei *counts, GLenum type, const void *const *indices,
     GLsizei draws) {
    DRAW(true, glMultiDrawElements, counts, type, indices, draws);
}
