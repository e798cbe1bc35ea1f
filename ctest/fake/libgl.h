/* A libGL that draws nothing and writes down the calls that would draw or evaluate. */
#ifndef FAKE_LIBGL_H
#define FAKE_LIBGL_H

#include "../harness/platform.h"

#include <GL/glx.h>

/* To be set before a context is made current. */
extern const char *fake_version;
extern GLenum fake_unknown_query;

/* Called when a context has been freed. The next one gets its address. */
extern void (*fake_after_destroy)(void);

/* The calls since the last time, with a space between them. */
const char *fake_calls(void);

#endif
