/* A library that wraps the next one's `which` and uses the loader as its own callers see it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stddef.h>

int which(void) {
    int (*next)(void) = dlsym(RTLD_NEXT, "which");
    return NUMBER + 10 * (next ? next() : 0);
}

int call_default(const char *name) {
    int (*found)(void) = dlsym(RTLD_DEFAULT, name);
    return found ? found() : -1;
}

int can_open(const char *name) { return dlopen(name, RTLD_NOW) != NULL; }

#if NUMBER == 3
int only_in_plugin(void) { return 33; }
#endif
