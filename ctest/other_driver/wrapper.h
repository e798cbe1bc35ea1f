/* A driver that is not Mesa, for the tests: llvmpipe behind a wrapper, which GLVND loads as an EGL vendor
 * library. Each file gives it traits that the specification allows, or that other drivers are known to have.
 *
 * The wrapper sees a call when the program makes it, and not when a display list plays it. So it treats a
 * compiled call according to the state at compile time. */
#ifndef WRAPPER_H
#define WRAPPER_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>

void *mesa_function(const char *name);
void add_wrapper(const char *name, void *wrapper);

/* Mesa's own function of that name. */
#define MESA(name)                                                                                 \
    __extension__({                                                                                \
        static __typeof__(&name) _Atomic found;                                                    \
        if (!found) found = mesa_function(#name);                                                  \
        found;                                                                                     \
    })

/* Begins the definition of the function that programs get in place of Mesa's. */
#define WRAP(type, name, ...)                                                                      \
    static __typeof__(name) wrapped_##name;                                                        \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        add_wrapper(#name, wrapped_##name);                                                        \
    }                                                                                              \
    static type wrapped_##name(__VA_ARGS__)

enum { GREATEST_ORDER = 8 };

static inline GLint mesa_integer(GLenum name) {
    GLint values[4] = {0};
    MESA(glGetIntegerv)(name, values);
    return values[0];
}

/* The flag behind an enable of NV_vertex_buffer_unified_memory, or NULL for any other name. */
bool *unified_memory_enable(GLenum name);

/* Whether this thread has called glBegin and not yet glEnd. A query would then raise an error. */
bool is_in_batch(void);

/* A draw of `mode` goes to Mesa as the primitive that begin_quads returns, and end_quads follows it. */
GLenum begin_quads(GLenum mode);
void end_quads(void);

#endif
