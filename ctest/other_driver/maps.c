/* glMap refuses an order above 8, which is the least limit that the specification allows. It takes a map under
 * any active texture unit, as SGI's sample implementation does. */
#include "wrapper.h"

/* Mesa refuses an order of 0 with the same error, also when it plays a list. */
static GLint limited(GLint order) { return order > GREATEST_ORDER ? 0 : order; }

#define UNDER_UNIT_0(call)                                                                         \
    do {                                                                                           \
        const GLint unit = is_in_batch() ? GL_TEXTURE0 : mesa_integer(GL_ACTIVE_TEXTURE);          \
        if (unit != GL_TEXTURE0) MESA(glActiveTexture)(GL_TEXTURE0);                               \
        call;                                                                                      \
        if (unit != GL_TEXTURE0) MESA(glActiveTexture)(unit);                                      \
    } while (0)

#define WRAP_MAPS(suffix, type)                                                                    \
    WRAP(void, glMap1##suffix, GLenum target, type u1, type u2, GLint stride, GLint order,         \
         const type *points) {                                                                     \
        UNDER_UNIT_0(MESA(glMap1##suffix)(target, u1, u2, stride, limited(order), points));        \
    }                                                                                              \
    WRAP(void, glMap2##suffix, GLenum target, type u1, type u2, GLint u_stride, GLint u_order,     \
         type v1, type v2, GLint v_stride, GLint v_order, const type *points) {                    \
        UNDER_UNIT_0(MESA(glMap2##suffix)(target, u1, u2, u_stride, limited(u_order), v1, v2,      \
                                          v_stride, limited(v_order), points));                    \
    }
WRAP_MAPS(f, GLfloat)
WRAP_MAPS(d, GLdouble)
