/* What the driver says of itself. It never names Mesa. OTHER_DRIVER_VENDOR in the environment gives it
 * another vendor's name. */
#include "wrapper.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char EXTENSION[] = "GL_NV_vertex_buffer_unified_memory";

WRAP(const GLubyte *, glGetString, GLenum name) {
    static _Thread_local char version[100], extensions[1 << 15];
    const char *text = (const char *)MESA(glGetString)(name);
    const char *vendor = getenv("OTHER_DRIVER_VENDOR") ?: "Other";
    if (!text) return NULL;
    switch (name) {
    case GL_VENDOR: text = vendor; break;
    case GL_RENDERER: text = "Wrapped software rasterizer"; break;
    case GL_VERSION:
        /* Only what goes up to the minor version is kept. */
        snprintf(version, sizeof version, "%.*s %s 1.0", (int)strcspn(text, ".") + 2, text, vendor);
        text = version;
        break;
    case GL_EXTENSIONS:
        snprintf(extensions, sizeof extensions, "%s %s", EXTENSION, text);
        text = extensions;
        break;
    }
    return (const GLubyte *)text;
}

WRAP(const GLubyte *, glGetStringi, GLenum name, GLuint index) {
    bool is_ours = name == GL_EXTENSIONS && index == (GLuint)mesa_integer(GL_NUM_EXTENSIONS);
    return is_ours ? (const GLubyte *)EXTENSION : MESA(glGetStringi)(name, index);
}

#define WRAP_QUERY(function, type)                                                                 \
    WRAP(void, function, GLenum name, type *values) {                                              \
        if (name == GL_MAX_EVAL_ORDER) *values = GREATEST_ORDER;                                   \
        else if (name == GL_NUM_EXTENSIONS) *values = mesa_integer(name) + 1;                      \
        else if (unified_memory_enable(name)) *values = *unified_memory_enable(name);              \
        else MESA(function)(name, values);                                                         \
    }
WRAP_QUERY(glGetIntegerv, GLint)
WRAP_QUERY(glGetInteger64v, GLint64)
WRAP_QUERY(glGetFloatv, GLfloat)
WRAP_QUERY(glGetDoublev, GLdouble)

WRAP(GLboolean, glIsEnabled, GLenum name) {
    return unified_memory_enable(name) ? *unified_memory_enable(name) : MESA(glIsEnabled)(name);
}
