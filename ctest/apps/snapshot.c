/* Preloaded, this writes frame number $SNAPSHOT_FRAME as $SNAPSHOT_FILE, a PPM, and ends the program.
 * With SNAPSHOT_SEED set, the time of day and the process number, which seed xscreensaver's
 * random numbers, start the same in every run. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/glx.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

static int frames;

static void end_frame(int width, int height) {
    if (++frames < atoi(getenv("SNAPSHOT_FRAME"))) return;
    GLubyte *row = malloc(3 * width + 8);
    FILE *file = fopen(getenv("SNAPSHOT_FILE"), "w");
    if (!row || !file) abort();
    fprintf(file, "P6 %d %d 255\n", width, height);
    for (int y = height - 1; y >= 0; y--) {
        glReadPixels(0, y, width, 1, GL_RGB, GL_UNSIGNED_BYTE, row);
        fwrite(row, 3, width, file);
    }
    exit(fclose(file) != 0);
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    unsigned width, height;
    glXQueryDrawable(display, drawable, GLX_WIDTH, &width);
    glXQueryDrawable(display, drawable, GLX_HEIGHT, &height);
    end_frame(width, height);
}

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
    EGLint width, height;
    eglQuerySurface(display, surface, EGL_WIDTH, &width);
    eglQuerySurface(display, surface, EGL_HEIGHT, &height);
    end_frame(width, height);
    return EGL_TRUE;
}

/* With SNAPSHOT_FRONT set, a flush ends a frame too, in the front buffer. */
void glFlush(void) {
    if (!getenv("SNAPSHOT_FRONT")) return;
    glReadBuffer(GL_FRONT);
    glXSwapBuffers(glXGetCurrentDisplay(), glXGetCurrentDrawable());
}

int gettimeofday(struct timeval *time, void *zone) {
    const char *seed = getenv("SNAPSHOT_SEED");
    if (!seed || frames) return syscall(SYS_gettimeofday, time, zone);
    *time = (struct timeval){atoi(seed), 0};
    return 0;
}

pid_t getpid(void) { return getenv("SNAPSHOT_SEED") ? 1000 : syscall(SYS_getpid); }
