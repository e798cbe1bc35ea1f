/* Contexts that draw off screen. A program links one of egl.c, glx.c and osmesa.c. */
#ifndef PLATFORM_H
#define PLATFORM_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

/* The width and height of every context's picture. */
#ifndef SIDE
#define SIDE 256
#endif

typedef enum { COMPATIBILITY, CORE, EMBEDDED } Profile;
typedef struct Context Context;

/* Returns NULL if there is no such context to be had. */
Context *context_create(Profile profile, Context *share);
/* NULL releases the thread's context. */
void context_use(Context *context);
void context_destroy(Context *context);
void *context_function(const char *name);
#define LOOKED_UP(name) ((__typeof__(&name))context_function(#name))

#endif
