#ifndef FAKE_ARRAYS_H
#define FAKE_ARRAYS_H

#include "libgl.h"

/* Answers a query of vertex array state, and any other with 0. Returns false if it refuses. */
bool fake_array_state(GLenum name, GLint *value);

#endif
