/* Usage: tessellate [GRID...]
 *        tessellate --alone CONTENDER GRID TIMES
 *
 * Times the positions and unit normals of 32 bicubic patches, from libgl_eval_core and from its
 * peers. They take short turns, so that the machine's noise falls on all alike. Every contender's
 * values are checked against the loop's first.
 * With --alone, one contender runs so many times, for a profiler to watch.
 */
#include "peers.h"

#include <err.h>
#include <gl_eval_core.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { ROUNDS = 101 };
static const double TURN_SECONDS = .002;

static Bicubic nets[PATCHES];
static gl_eval_patch patches[PATCHES];
static int segments;
/* The floats in each buffer. */
static size_t length;
static float *positions, *normals, *loop_positions, *loop_normals;

static void run_loop(void) { hand_written_loop(nets, segments, positions, normals); }

static void run_each(void) {
    const size_t part = length / PATCHES;
    const gl_eval_lengths room = {part, part, 0};
    for (int n = 0; n < PATCHES; n++)
        if (gl_eval_tessellate(&patches[n], &room, positions + n * part, normals + n * part, NULL))
            errx(1, "gl_eval_tessellate has failed");
}

static void run_many(void) {
    const gl_eval_lengths room = {length, length, 0};
    if (gl_eval_tessellate_many(patches, PATCHES, &room, positions, normals, NULL, 4))
        errx(1, "gl_eval_tessellate_many has failed");
}

static void run_opensubdiv(void) { opensubdiv_evaluate(segments, positions, normals); }

static void run_copy(void) {
    memcpy(positions, loop_positions, length * sizeof(float));
    memcpy(normals, loop_normals, length * sizeof(float));
}

enum { LOOP, CONTENDERS = 5 };
static const struct {
    const char *key, *title;
    void (*run)(void);
} contenders[CONTENDERS] = {
    {"loop", "hand-written loop", run_loop},
    {"each", "gl-eval, a call for each", run_each},
    {"many", "gl-eval, one call for all", run_many},
    {"opensubdiv", "OpenSubdiv", run_opensubdiv},
    {"copy", "copying the output", run_copy},
};

/* A rippled sheet of 8 by 4 patches. */
static void make_nets(void) {
    for (int n = 0; n < PATCHES * 16; n++) {
        int patch = n / 16, j = n / 4 % 4, i = n % 4;
        float s = (patch % 8 * 3 + i) / 24.f, t = (patch / 8 * 3 + j) / 12.f;
        const float point[] = {1.8f * s - .9f, 1.8f * t - .9f, .15f * sinf(17 * s) * cosf(11 * t)};
        memcpy(nets[patch].at[j][i], point, sizeof point);
    }
    opensubdiv_prepare(nets);
}

static void set_grid(const char *text) {
    segments = atoi(text);
    if (segments < 1 || segments > MOST_SEGMENTS) errx(2, "a grid is from 1 to %d", MOST_SEGMENTS);
    length = (size_t)PATCHES * (segments + 1) * (segments + 1) * 3;
    free(positions);
    if (!(positions = calloc(4 * length, sizeof(float)))) errx(1, "out of memory");
    normals = positions + length;
    loop_positions = normals + length, loop_normals = loop_positions + length;
    hand_written_loop(nets, segments, loop_positions, loop_normals);
    for (int n = 0; n < PATCHES; n++)
        patches[n] = (gl_eval_patch){
            2, 3, 0, {0, 1, 3, 4, segments, 0, 1}, {0, 1, 12, 4, segments, 0, 1}, **nets[n].at};
}

static void check(int contender) {
    memset(positions, 0, 2 * length * sizeof(float));
    contenders[contender].run();
    for (size_t n = 0; n < length; n++)
        if (!(fabsf(positions[n] - loop_positions[n]) < 1e-5f &&
              fabsf(normals[n] - loop_normals[n]) < 1e-4f))
            errx(1, "%s differs from the loop at vertex %zu", contenders[contender].title, n / 3);
}

/* This thread's processor time, which other programs disturb less than the wall's. */
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

/* The seconds of one run, over so many. */
static double take_turn(int contender, int times) {
    double start = now();
    for (int n = 0; n < times; n++) contenders[contender].run();
    return (now() - start) / times;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(void) {
    double seconds[CONTENDERS][ROUNDS], speeds[CONTENDERS][ROUNDS];
    int times[CONTENDERS];
    for (int n = 0; n < CONTENDERS; n++) check(n), times[n] = 1 + TURN_SECONDS / take_turn(n, 4);
    for (int round = 0; round < ROUNDS; round++)
        for (int n = 0; n < CONTENDERS; n++) {
            seconds[n][round] = take_turn(n, times[n]);
            speeds[n][round] = seconds[LOOP][round] / seconds[n][round];
        }
    printf("\ngrid %-25d µs  ns a vertex  beside the loop\n", segments);
    for (int n = 0; n < CONTENDERS; n++) {
        qsort(seconds[n], ROUNDS, sizeof(double), ascending);
        qsort(speeds[n], ROUNDS, sizeof(double), ascending);
        double median = seconds[n][ROUNDS / 2], speed = speeds[n][ROUNDS / 2];
        printf("%-25s %6.*f %12.2f %10.2fx ±%2.0f%%\n", contenders[n].title, median < 1e-4,
               1e6 * median, 3e9 * median / length, speed,
               50 * (speeds[n][3 * ROUNDS / 4] - speeds[n][ROUNDS / 4]) / speed);
    }
}

static int run_alone(char **words) {
    set_grid(words[1]);
    for (int n = 0; n < CONTENDERS; n++)
        if (!strcmp(contenders[n].key, words[0]))
            return printf("%.2f µs\n", 1e6 * take_turn(n, atoi(words[2]))) < 0;
    errx(2, "no contender is called %s", words[0]);
}

int main(int argc, char **argv) {
    make_nets();
    if (argc == 5 && !strcmp(argv[1], "--alone")) return run_alone(argv + 2);
    setlinebuf(stdout);
    printf("Positions and unit normals of %d bicubic patches: the median of %d rounds, "
           "± half the interquartile range.\n",
           PATCHES, ROUNDS);
    for (char **grid = argc > 1 ? argv + 1 : (char *[]){"4", "14", "64", NULL}; *grid; grid++)
        set_grid(*grid), measure();
}
