/* Usage: worker SCENE evaluator|arrays [FRAMES]
 *
 * Draws a scene in turns, and prints its seconds a frame after each. It takes one short turn for
 * each byte on its input, or else a single turn of so many frames.
 * With CLOCK=cpu in the environment, seconds are those of the processor, over all threads.
 * With CHECK_GLTHREAD=yes, it fails unless Mesa runs glthread exactly if mesa_glthread=true.
 */
#define _GNU_SOURCE
#include "scenes.h"

#include "../ctest/harness/platform.h"

#include <dlfcn.h>
#include <err.h>
#include <glob.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const double TURN_SECONDS = .025;

static bool is_set(const char *variable, const char *value) {
    return getenv(variable) && !strcmp(getenv(variable), value);
}

static double now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

/* Mesa ignores mesa_glthread where it sees fit. Its thread is named PROGRAM:gl0. */
static bool has_glthread(void) {
    glob_t threads;
    bool found = false;
    if (glob("/proc/self/task/*/comm", 0, NULL, &threads)) errx(1, "cannot list the threads");
    for (size_t n = 0; n < threads.gl_pathc; n++) {
        char name[32];
        FILE *file = fopen(threads.gl_pathv[n], "r");
        if (!file) continue;
        found |= fgets(name, sizeof name, file) && strstr(name, ":gl0");
        fclose(file);
    }
    globfree(&threads);
    return found;
}

static void take_turn(void (*draw)(int frame), int least_frames, double least_seconds) {
    static int frame;
    clockid_t clock = is_set("CLOCK", "cpu") ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC;
    int first = frame;
    double start = now(clock), deadline = now(CLOCK_MONOTONIC) + least_seconds;
    do {
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        draw(frame++);
        glFinish();
    } while (frame - first < least_frames || now(CLOCK_MONOTONIC) < deadline);
    double seconds = now(clock) - start;
    if (glGetError() != GL_NO_ERROR) errx(1, "the scene raised a GL error");
    if (is_set("CHECK_GLTHREAD", "yes") && has_glthread() != is_set("mesa_glthread", "true"))
        errx(1, "Mesa does not follow mesa_glthread");
    printf("%.9g\n", seconds / (frame - first));
    fflush(stdout);
}

int main(int argc, char **argv) {
    if (argc < 3) errx(2, "usage: worker SCENE evaluator|arrays [FRAMES]");
    const Scene *scene = find_scene(argv[1]);
    bool arrays = !strcmp(argv[2], "arrays");
    if (arrays && scene->trait != HAS_ARRAYS) errx(2, "%s has no arrays", scene->key);
    /* Otherwise a frame's time may double, by the chance of what lies at the top of the heap. */
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_THRESHOLD, 1 << 25);
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(1, "cannot create a GL context");
    if (getenv("GL_EVAL_ENGINE") && !dlsym(RTLD_DEFAULT, "gl_eval_version"))
        errx(1, "the library is not loaded");
    context_use(context);
    scene->prepare(scene->detail);
    if (arrays) prepare_arrays(scene);
    void (*draw)(int frame) = arrays ? draw_arrays : scene->draw;
    if (argc > 3)
        take_turn(draw, atoi(argv[3]), 0);
    else
        while (getchar() != EOF) take_turn(draw, 1, TURN_SECONDS);
}
