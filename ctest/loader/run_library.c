/* Usage: run_library [--deepbind LIBRARY | --set NAME=VALUE | LIBRARY]... -- ARGUMENT...
 * Has no GL. Takes these steps in turn, and then runs the main function of the last library. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

static void *open_library(const char *path, int flags) {
    void *library = dlopen(path, RTLD_LAZY | flags);
    if (!library) errx(2, "%s", dlerror());
    return library;
}

int main(int argc, char **argv) {
    void *last = NULL;
    int n = 1;
    for (; n + 1 < argc && strcmp(argv[n], "--"); n++) {
        if (!strcmp(argv[n], "--set")) putenv(argv[++n]);
        else if (!strcmp(argv[n], "--deepbind")) last = open_library(argv[++n], RTLD_DEEPBIND);
        else last = open_library(argv[n], 0);
    }
    int (*run)(int, char **) = last ? dlsym(last, "main") : NULL;
    if (!run) errx(2, "no main function");
    return run(argc - n, argv + n);
}
