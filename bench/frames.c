/* Usage: frames LIBRARY [SCENE...]
 *        frames --work SCENE evaluator|arrays
 *
 * Times each scene on bare Mesa and under each engine. Every contender is a process of its own,
 * and they take short turns, so that the machine's noise falls on all alike. A worker takes one
 * turn for each byte on its input, and answers with its seconds a frame.
 */
#define _GNU_SOURCE
#include "scenes.h"

#include "../ctest/harness/platform.h"

#include <dlfcn.h>
#include <err.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { ROUNDS = 41 };
static const double TURN_SECONDS = .025;

enum { BARE, FORWARD, NATIVE, ARRAYS, CONTENDERS };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

static void work(const Scene *scene, bool arrays) {
    /* Otherwise a frame's time may double, by the chance of what lies at the top of the heap. */
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_MMAP_THRESHOLD, 1 << 25);
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(1, "cannot create a GL context");
    if (getenv("GL_EVAL_ENGINE") && !dlsym(RTLD_DEFAULT, "gl_eval_version"))
        errx(1, "the library is not loaded");
    context_use(context);
    scene->prepare(scene->detail);
    if (arrays) prepare_arrays();
    for (int frame = 0; getchar() != EOF;) {
        int first = frame;
        double start = now(), end;
        do {
            glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
            (arrays ? draw_arrays : scene->draw)(frame++);
            glFinish();
        } while ((end = now()) < start + TURN_SECONDS);
        if (glGetError() != GL_NO_ERROR) errx(1, "%s raised a GL error", scene->key);
        dprintf(STDOUT_FILENO, "%.9g\n", (end - start) / (frame - first));
    }
}

typedef struct {
    int orders;
    FILE *answers;
} Worker;

static Worker start(const Scene *scene, int contender, const char *library) {
    int orders[2], answers[2];
    if (pipe2(orders, O_CLOEXEC) || pipe2(answers, O_CLOEXEC)) err(1, "pipe");
    if (fork() == 0) {
        dup2(orders[0], STDIN_FILENO);
        dup2(answers[1], STDOUT_FILENO);
        if (contender == FORWARD || contender == NATIVE) {
            setenv("LD_PRELOAD", library, 1);
            setenv("GL_EVAL_ENGINE", contender == NATIVE ? "native" : "forward", 1);
        }
        execl("/proc/self/exe", "frames", "--work", scene->key,
              contender == ARRAYS ? "arrays" : "evaluator", NULL);
        err(1, "exec");
    }
    close(orders[0]);
    close(answers[1]);
    return (Worker){orders[1], fdopen(answers[0], "r")};
}

static double take_turn(Worker worker) {
    double seconds;
    if (write(worker.orders, "", 1) != 1 || fscanf(worker.answers, "%lf", &seconds) != 1)
        errx(1, "a worker has failed");
    return seconds;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const Scene *scene, bool rasterise, const char *library) {
    int count = rasterise && scene->has_arrays ? CONTENDERS : ARRAYS;
    Worker workers[CONTENDERS];
    /* Seconds for the bare driver, and for the others their speed beside it in the same round. */
    double figures[CONTENDERS][ROUNDS];
    for (int n = 0; n < count; n++) take_turn(workers[n] = start(scene, n, library));
    for (int round = 0; round < ROUNDS; round++)
        for (int n = 0; n < count; n++) {
            double seconds = take_turn(workers[n]);
            figures[n][round] = n == BARE ? seconds : figures[BARE][round] / seconds;
        }
    printf("%-26s", scene->title);
    for (int n = 0; n < count; n++) {
        double *sorted = figures[n];
        qsort(sorted, ROUNDS, sizeof *sorted, ascending);
        if (n == BARE)
            printf(" %7.3f", 1e3 * sorted[ROUNDS / 2]);
        else
            printf("  %6.2fx ±%2.0f%%", sorted[ROUNDS / 2],
                   50 * (sorted[3 * ROUNDS / 4] - sorted[ROUNDS / 4]) / sorted[ROUNDS / 2]);
        close(workers[n].orders);
        fclose(workers[n].answers);
        wait(NULL);
    }
    puts("");
}

static const Scene *find(const char *key) {
    for (int n = 0; n < scene_count; n++)
        if (!strcmp(scenes[n].key, key)) return &scenes[n];
    errx(2, "no scene is called %s", key);
}

int main(int argc, char **argv) {
    if (argc < 2) errx(2, "usage: frames LIBRARY [SCENE...]");
    if (argc == 4 && !strcmp(argv[1], "--work"))
        return work(find(argv[2]), !strcmp(argv[3], "arrays")), 0;
    setlinebuf(stdout);
    unsetenv("LD_PRELOAD");
    unsetenv("GL_EVAL_ENGINE");
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    printf("Speed beside bare Mesa: the median of %d rounds, ± half the interquartile range.\n", ROUNDS);
    for (int rasterise = 0; rasterise < 2; rasterise++) {
        setenv("GALLIUM_NOOP", rasterise ? "0" : "1", 1);
        printf("\n%-26s Mesa ms  forward       native%s\n",
               rasterise ? "Whole llvmpipe frames" : "Without rasterising",
               rasterise ? "        ready-made arrays" : "");
        for (int n = 0; n < (argc > 2 ? argc - 2 : scene_count); n++)
            measure(argc > 2 ? find(argv[n + 2]) : &scenes[n], rasterise, argv[1]);
    }
}
