/* What the fake libGL's functions tell its strict mode. */
#ifndef STRICT_H
#define STRICT_H

#include "libgl.h"

typedef enum { BEGIN, VERTEX, END, CALL } Event;

/* Each does nothing unless `fake_strict` is set. `callee` is for CALL. */
void strict_event(Event event, GLuint callee);
void strict_batch(int vertices);
void strict_new_list(GLuint name, GLenum mode);
void strict_end_list(void);
bool strict_is_list(GLuint name);
/* Gives the pending error, and clears it. */
GLenum strict_error(void);

#endif
