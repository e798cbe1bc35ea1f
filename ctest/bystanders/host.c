/* Usage: host stack | scan LIBRARY | idle
 * A program with no GL of its own. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <string.h>

static void *look_up(void *name) { return dlsym(RTLD_DEFAULT, name); }

static int look_up_on_a_small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    void *found = NULL;
    return pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, PTHREAD_STACK_MIN) ||
           pthread_create(&thread, &attributes, look_up, "getpid") || pthread_join(thread, &found) || !found;
}

int main(int argc, char **argv) {
    if (argc == 2) return strcmp(argv[1], "stack") ? 0 : look_up_on_a_small_stack();
    void *library = argc == 3 ? dlopen(argv[2], RTLD_NOW) : NULL;
    return !library || dlclose(library);
}
