/* Usage: plugins-host FOLDER COUNT again|copy [deepbind]
 * Opens and keeps the plugins 0.so, 1.so and so on. After each it opens and closes that plugin
 * again, or else a copy of it that is not yet loaded. Prints the processor time, in seconds.
 * Built WITH_GL, it has a context current, and calls GL after every step. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef WITH_GL
#include "../ctest/harness/platform.h"

static void start_gl(void) {
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(2, "cannot create a GL context");
    context_use(context);
}

static void call_gl(void) { glMapGrid1f(4, 0, 1); }
#else
static void start_gl(void) {}
static void call_gl(void) {}
#endif

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static void *open_plugin(const char *folder, int number, int flags) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%d.so", folder, number);
    void *plugin = dlopen(path, RTLD_LAZY | flags);
    if (!plugin || !dlsym(plugin, "call_malloc")) errx(2, "%s", dlerror());
    call_gl();
    return plugin;
}

int main(int argc, char **argv) {
    if (argc < 4) errx(2, "too few arguments");
    int count = atoi(argv[2]), flags = argc > 4 ? RTLD_DEEPBIND : 0;
    int other = strcmp(argv[3], "copy") ? 0 : count;
    start_gl();
    double start = now();
    for (int n = 0; n < count; n++) {
        open_plugin(argv[1], n, flags);
        dlclose(open_plugin(argv[1], other + n, flags));
        call_gl();
    }
    return printf("%f\n", now() - start) < 0;
}
