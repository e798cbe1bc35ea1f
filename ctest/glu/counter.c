/* Lies between gl-eval and the driver, and counts the batches and the indexed draws. */
#define _GNU_SOURCE
#include "../harness/platform.h"

#include <dlfcn.h>

int driver_draws;

#define COUNTED(name, ...) (driver_draws++, ((__typeof__(&name))dlsym(RTLD_NEXT, #name))(__VA_ARGS__))

void glBegin(GLenum mode) { COUNTED(glBegin, mode); }

void glDrawRangeElements(GLenum mode, GLuint least, GLuint most, GLsizei count, GLenum type, const void *indices) {
    COUNTED(glDrawRangeElements, mode, least, most, count, type, indices);
}
