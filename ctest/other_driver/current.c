/* Hides two faults of Mesa's with the current values. gl-eval avoids them only on a driver that says it is Mesa. */
#include "wrapper.h"

/* Mesa may keep an old r and q if calls of different sizes are mixed. */
static void set_coordinates(int size, const GLfloat *given) {
    GLfloat all[] = {0, 0, 0, 1};
    for (int k = 0; k < size; k++) all[k] = given[k];
    MESA(glTexCoord4fv)(all);
}

WRAP(void, glTexCoord1fv, const GLfloat *values) { set_coordinates(1, values); }
WRAP(void, glTexCoord2fv, const GLfloat *values) { set_coordinates(2, values); }
WRAP(void, glTexCoord3fv, const GLfloat *values) { set_coordinates(3, values); }
WRAP(void, glTexCoord1f, GLfloat s) { set_coordinates(1, &s); }
WRAP(void, glTexCoord2f, GLfloat s, GLfloat t) { set_coordinates(2, (GLfloat[]){s, t}); }
WRAP(void, glTexCoord3f, GLfloat s, GLfloat t, GLfloat r) { set_coordinates(3, (GLfloat[]){s, t, r}); }
WRAP(void, glMultiTexCoord2fv, GLenum unit, const GLfloat *values) {
    MESA(glMultiTexCoord4f)(unit, values[0], values[1], 0, 1);
}

/* Mesa's pop restores only the values that it has noticed to change, and a query makes it look. */
static void notice_current_values(void) {
    if (!is_in_batch()) mesa_integer(GL_CURRENT_COLOR);
}

WRAP(void, glPushAttrib, GLbitfield mask) { notice_current_values(), MESA(glPushAttrib)(mask); }
WRAP(void, glPopAttrib, void) { notice_current_values(), MESA(glPopAttrib)(); }
