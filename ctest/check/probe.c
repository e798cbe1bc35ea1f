/* Tells `gl-eval --check` what a program gets from one window system, as lines of "NAME: VALUE":
 * its library, and then the driver and whether there is feedback mode, or else an obstacle.
 * With --mesh it also calls glEvalMesh1 with no map enabled, which gl-eval's debug log tells of. */
#define _GNU_SOURCE
#include "../harness/platform.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *file_of(void *function) {
    Dl_info place;
    return dladdr(function, &place) ? place.dli_fname : "unknown";
}

static const char *text(const GLubyte *string) { return string ? (const char *)string : ""; }

static bool has_feedback(void) {
    GLfloat values[8];
    if (!dlsym(RTLD_DEFAULT, "glFeedbackBuffer") || !dlsym(RTLD_DEFAULT, "glRenderMode"))
        return false;
    glFeedbackBuffer(8, GL_2D, values);
    glRenderMode(GL_FEEDBACK);
    glBegin(GL_POINTS);
    glVertex2f(0, 0);
    glEnd();
    return glRenderMode(GL_RENDER) > 0;
}

/* A legacy program links libGL.so.1. If that is a library like gl4es, which EGL knows nothing of,
 * a test through EGL would be of a driver that the program never calls. Returns its path if so. */
static const char *other_libgl(const char *renderer) {
    void *libgl = dlopen("libGL.so.1", RTLD_LAZY);
    __typeof__(&glGetString) ask = libgl ? dlsym(libgl, "glGetString") : NULL;
    if (!ask || ask == dlsym(RTLD_DEFAULT, "glGetString")) return NULL;
    return strcmp(text(ask(GL_RENDERER)), renderer) ? file_of(ask) : NULL;
}

static bool examine(void) {
    printf("library: %s\n", file_of(dlsym(RTLD_DEFAULT, "glBegin")));
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) return puts("obstacle: it gives no compatibility-profile context"), false;
    context_use(context);
    char renderer[200];
    snprintf(renderer, sizeof renderer, "%s", text(glGetString(GL_RENDERER)));
    printf("driver: %s, OpenGL %s\n", renderer, text(glGetString(GL_VERSION)));
    printf("feedback: %s\n", has_feedback() ? "yes" : "no");
    const char *other = other_libgl(renderer);
    if (other) printf("obstacle: it does not reach %s, which programs get\n", other);
    return !other;
}

int main(int argc, char **argv) {
    setlinebuf(stdout);
    bool is_fit = examine();
    if (is_fit && argc == 2 && !strcmp(argv[1], "--mesh")) glEvalMesh1(GL_POINT, 0, 0);
    /* A driver's exit handlers could only spoil the answer. */
    _exit(!is_fit);
}
