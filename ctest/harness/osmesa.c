#include "platform.h"

#include <GL/osmesa.h>
#include <stdlib.h>

struct Context {
    OSMesaContext context;
};

Context *context_create(Profile profile, Context *share) {
    const int core[] = {OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3,
                        OSMESA_CONTEXT_MINOR_VERSION, 3, 0};
    OSMesaContext shared = share ? share->context : NULL, context = NULL;
    if (profile == COMPATIBILITY) context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, shared);
    if (profile == CORE) context = OSMesaCreateContextAttribs(core, shared);
    if (!context) return NULL;
    Context *made = malloc(sizeof *made);
    made->context = context;
    return made;
}

void context_use(Context *context) {
    /* OSMesa writes here when it pleases, even after a context's end. Tests use glReadPixels. */
    static GLubyte pixels[SIDE * SIDE * 4];
    if (!(context ? OSMesaMakeCurrent(context->context, pixels, GL_UNSIGNED_BYTE, SIDE, SIDE)
                  : OSMesaMakeCurrent(NULL, NULL, GL_UNSIGNED_BYTE, 0, 0)))
        abort();
}

void context_destroy(Context *context) {
    OSMesaDestroyContext(context->context);
    free(context);
}

void *context_function(const char *name) { return (void *)OSMesaGetProcAddress(name); }
