#include "contest.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double TURN_SECONDS = .002;

/* This thread's processor time, which other programs disturb less than the wall's. */
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

double take_turn(const Contender *contender, int times) {
    double start = now();
    for (int n = 0; n < times; n++) contender->run();
    return (now() - start) / times;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void hold_contest(const Contender *contenders, int count, const char *title, size_t vertices) {
    double seconds[MOST_CONTENDERS][ROUNDS], speeds[MOST_CONTENDERS][ROUNDS];
    int times[MOST_CONTENDERS];
    for (int n = 0; n < count; n++) times[n] = 1 + TURN_SECONDS / take_turn(&contenders[n], 4);
    for (int round = 0; round < ROUNDS; round++)
        for (int n = 0; n < count; n++) {
            seconds[n][round] = take_turn(&contenders[n], times[n]);
            speeds[n][round] = seconds[0][round] / seconds[n][round];
        }
    printf("\n%-32s µs  ns a vertex  relative speed\n", title);
    for (int n = 0; n < count; n++) {
        qsort(seconds[n], ROUNDS, sizeof(double), ascending);
        qsort(speeds[n], ROUNDS, sizeof(double), ascending);
        double median = seconds[n][ROUNDS / 2], speed = speeds[n][ROUNDS / 2];
        printf("%-27s %6.*f %12.2f %10.2fx ±%2.0f%%\n", contenders[n].title, median < 1e-4,
               1e6 * median, 1e9 * median / vertices, speed,
               50 * (speeds[n][3 * ROUNDS / 4] - speeds[n][ROUNDS / 4]) / speed);
    }
}
