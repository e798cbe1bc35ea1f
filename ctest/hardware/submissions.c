/* Usage: submissions SEGMENTS [listed]
 *
 * Prints how often the driver hands work to the kernel in ten frames, each of 32 meshes whose control
 * points change, or that come from a list. A submission in the middle of a frame makes a tiling GPU write
 * its tiles out.
 */
#define _GNU_SOURCE
#include "../harness/platform.h"

#include <dlfcn.h>
#include <err.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

static unsigned long submit;
static atomic_int submissions;

/* Comes before the mock's. */
int ioctl(int file, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    submissions += _IOC_TYPE(request) == 'd' && _IOC_NR(request) == submit;
    int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    return next(file, request, argument);
}

static void draw_meshes(int frame, int segments) {
    for (int patch = 0; patch < 32; patch++) {
        const GLfloat x = patch / 32.f, z = frame / 20.f, corners[] = {x, 0, 0, x, 1, 0, x - 1, 0, 0, x - 1, 1, z};
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, corners);
        glMapGrid2f(segments, 0, 1, segments, 0, 1);
        glEvalMesh2(GL_FILL, 0, segments, 0, segments);
    }
}

static void draw_frame(int frame, int segments, bool is_listed) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    if (is_listed) glCallList(1);
    else draw_meshes(frame, segments);
    glFinish();
}

int main(int argc, char **argv) {
    if (argc < 2 || !getenv("SUBMIT_IOCTL")) errx(2, "usage: on DRIVER submissions SEGMENTS [listed]");
    submit = strtoul(getenv("SUBMIT_IOCTL"), NULL, 0);
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(1, "cannot create a GL context");
    context_use(context);
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_AUTO_NORMAL), glEnable(GL_MAP2_VERTEX_3);
    const int segments = atoi(argv[1]);
    const bool is_listed = argc > 2;
    if (is_listed) glNewList(1, GL_COMPILE), draw_meshes(0, segments), glEndList();
    /* The first frame also sets the driver up. */
    draw_frame(0, segments, is_listed);
    submissions = 0;
    for (int frame = 1; frame <= 10; frame++) draw_frame(frame, segments, is_listed);
    if (glGetError() != GL_NO_ERROR) errx(1, "a frame raised a GL error");
    printf("%d\n", submissions);
}
