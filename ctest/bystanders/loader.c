/* Usage: loader PLUGIN
 * Has no GL. Prints what it sees of the dynamic loader, which must not change under us. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <string.h>

int which(void);

static void look_up(const char *where, void *handle, const char *name) {
    errno = 0;
    void *found = dlsym(handle, name);
    int number = errno;
    const char *error = dlerror();
    printf("%s %s: %s, errno %d, %s", where, name, found ? "found" : "missing", number,
           !error ? "no error" : strstr(error, name) ? "its own error" : error);
    puts(dlerror() ? ", and a second" : "");
}

static int print_gl(struct dl_phdr_info *info, size_t size, void *unused) {
    (void)size, (void)unused;
    if (strstr(info->dlpi_name, "GL") || strstr(info->dlpi_name, "Mesa")) printf("loaded %s\n", info->dlpi_name);
    return 0;
}

int main(int argc, char **argv) {
    void *plugin = argc == 2 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
    if (!plugin) return 2;
    int (*call_default)(const char *) = dlsym(plugin, "call_default");
    int (*can_open)(const char *) = dlsym(plugin, "can_open");
    printf("next: %d\n", which());
    printf("default: %d\n", call_default("only_in_plugin"));
    printf("rpath: %d\n", can_open("libneighbour4.so"));
    const char *names[] = {"puts", "only_in_plugin", "glEvalMesh2", "glXGetProcAddress", "eglMakeCurrent", "glVertex2f"};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        look_up("default", RTLD_DEFAULT, names[n]);
        look_up("next", RTLD_NEXT, names[n]);
        look_up("program", dlopen(NULL, RTLD_NOW), names[n]);
        look_up("plugin", plugin, names[n]);
    }
    return dl_iterate_phdr(print_gl, NULL);
}
