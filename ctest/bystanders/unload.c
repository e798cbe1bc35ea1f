/* Usage: unload LIBRARY
 * Opens the library, calls GL through it with no context on a thread, and closes it: three times. */
#include <dlfcn.h>
#include <pthread.h>
#include <stddef.h>

static void *use(void *path) {
    void *library = dlopen(path, RTLD_NOW);
    void (*set_grid)(int, float, float) = library ? dlsym(library, "glMapGrid1f") : NULL;
    if (!set_grid) return NULL;
    set_grid(4, 0, 1);
    return dlclose(library) ? NULL : path;
}

int main(int argc, char **argv) {
    void *result = argv;
    pthread_t thread;
    for (int n = 0; n < 3 && result; n++)
        if (argc != 2 || pthread_create(&thread, NULL, use, argv[1]) || pthread_join(thread, &result)) return 2;
    return !result;
}
