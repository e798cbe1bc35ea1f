/* Usage: user [PRIVATE-GL]
 * Uses library.c, or tries out a private GL library, and then runs the probe. */
#include "../harness/platform.h"

#include "../routes/probe.h"

#include <dlfcn.h>

__attribute__((weak)) void use_library(void);

int main(int argc, char **argv) {
    void *private = argc > 1 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (argc > 1 && (!private || !dlsym(private, "eglCreateContext") || dlclose(private))) return 2;
    context_use(context_create(COMPATIBILITY, NULL));
    if (use_library) use_library();
    return probe();
}
