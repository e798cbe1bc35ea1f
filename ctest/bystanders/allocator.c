/* An allocator that finds the real one with dlsym, and cannot allocate until it has. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>

static void *find(const char *name) {
    static _Thread_local __attribute__((tls_model("initial-exec"))) bool finding;
    if (finding) abort();
    finding = true;
    void *found = dlsym(RTLD_NEXT, name);
    finding = false;
    return found;
}

void *malloc(size_t size) {
    static void *(*real)(size_t);
    if (!real) real = find("malloc");
    return real(size);
}

void *calloc(size_t count, size_t size) {
    static void *(*real)(size_t, size_t);
    if (!real) real = find("calloc");
    return real(count, size);
}
