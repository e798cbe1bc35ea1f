/* Usage: frames LIBRARY [TABLE...] [SCENE...]
 *        frames LIBRARY --alone TABLE SCENE bare|forward|native|arrays FRAMES
 *
 * Times each scene on the bare driver and under each engine. Every contender is a process of its own,
 * and they take short turns, so that the machine's noise falls on all alike. Run it from the top folder.
 * BASELINE in the environment names another build of the library, whose native engine then joins them.
 * The table "gpu" is of the machine's own driver, whoever made it. All the others are of Mesa.
 * With --alone, one contender draws so many frames in this very process, for a profiler to watch.
 */
#define _GNU_SOURCE
#include "scenes.h"

#include <err.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A scene with slow frames gets fewer rounds, once it has had its seconds. */
enum { MOST_ROUNDS = 41, LEAST_ROUNDS = 5, SCENE_SECONDS = 8 };

enum { BARE, FORWARD, NATIVE, BASELINE, ARRAYS, CONTENDERS };
static const char *const contenders[] = {"bare", "forward", "native", "baseline", "arrays"};

typedef struct {
    const char *key, *title;
    /* The machine's own driver, a hardware driver over its mock, or else llvmpipe. */
    enum { OWN_DRIVER, MOCK, WHOLE_FRAMES, NOOP, NOOP_WITH_GLTHREAD } kind;
} Table;

/* Unless tables are named, the first few are measured. */
enum { USUAL_TABLES = 4 };
static const Table tables[] = {
    {"iris", "iris, processor time", MOCK},
    {"radeonsi", "radeonsi with glthread, processor time", MOCK},
    {"r300", "r300, processor time", MOCK},
    {"llvmpipe", "Whole llvmpipe frames", WHOLE_FRAMES},
    {"crocus", "crocus, processor time", MOCK},
    {"r600", "r600, processor time", MOCK},
    {"nouveau", "nouveau, processor time", MOCK},
    {"noop", "GALLIUM_NOOP, which copies no arrays", NOOP},
    {"glthread", "GALLIUM_NOOP with glthread", NOOP_WITH_GLTHREAD},
    {"gpu", "This machine's driver, by the wall clock", OWN_DRIVER},
};

static const char *library, *folder;

static const char *worker_path(const Scene *scene) {
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/worker-%s", folder, scene->trait == ON_OSMESA ? "osmesa" : "egl");
    return path;
}

/* `frames` is NULL for a worker that takes turns. */
static void become_worker(const Table *table, const Scene *scene, int contender, char *frames) {
    if (table->kind != OWN_DRIVER) {
        setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
        setenv("GALLIUM_NOOP", table->kind >= NOOP ? "1" : "0", 1);
        setenv("CHECK_GLTHREAD", "yes", 1);
        unsetenv("mesa_glthread");
    }
    if (table->kind == NOOP_WITH_GLTHREAD) setenv("mesa_glthread", "true", 1);
    if (table->kind == MOCK) setenv("CLOCK", "cpu", 1);
    if (contender != BARE && contender != ARRAYS) {
        setenv("LD_PRELOAD", contender == BASELINE ? getenv("BASELINE") : library, 1);
        setenv("GL_EVAL_ENGINE", contender == FORWARD ? "forward" : "native", 1);
    }
    const char *words[] = {"ctest/hardware/on", table->key, worker_path(scene), scene->key,
                           contender == ARRAYS ? "arrays" : "evaluator", frames, NULL};
    if (table->kind != MOCK) words[1] = "ctest/on-mesa";
    const char **command = words + (table->kind == MOCK ? 0 : table->kind == OWN_DRIVER ? 2 : 1);
    execv(*command, (char **)command);
    err(1, "%s", *command);
}

static bool takes_part(int contender, const Scene *scene) {
    if (contender == BASELINE) return getenv("BASELINE");
    return contender != ARRAYS || scene->trait == HAS_ARRAYS;
}

typedef struct {
    pid_t process;
    int orders;
    FILE *answers;
} Worker;

static Worker start(const Table *table, const Scene *scene, int contender) {
    int orders[2], answers[2];
    if (pipe2(orders, O_CLOEXEC) || pipe2(answers, O_CLOEXEC)) err(1, "pipe");
    pid_t process = fork();
    if (process < 0) err(1, "fork");
    if (process == 0) {
        dup2(orders[0], STDIN_FILENO);
        dup2(answers[1], STDOUT_FILENO);
        /* Mesa announces each option that the environment sets, and a mock each request that it ignores. */
        if (!freopen("/dev/null", "w", stderr)) exit(1);
        become_worker(table, scene, contender, NULL);
    }
    close(orders[0]);
    close(answers[1]);
    return (Worker){process, orders[1], fdopen(answers[0], "r")};
}

static double take_turn(Worker worker) {
    double seconds;
    if (write(worker.orders, "", 1) != 1 || fscanf(worker.answers, "%lf", &seconds) != 1)
        errx(1, "a worker has failed; make bench-alone shows why");
    return seconds;
}

static void stop(Worker worker) {
    close(worker.orders);
    fclose(worker.answers);
    waitpid(worker.process, NULL, 0);
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const Table *table, const Scene *scene) {
    int count = 0, rounds = 0;
    Worker workers[CONTENDERS];
    /* Seconds for the bare driver, and for the others their speed beside it in the same round. */
    double figures[CONTENDERS][MOST_ROUNDS];
    for (int n = 0; n < CONTENDERS; n++)
        if (takes_part(n, scene)) take_turn(workers[count++] = start(table, scene, n));
    time_t end = time(NULL) + SCENE_SECONDS;
    for (; rounds < MOST_ROUNDS && (rounds < LEAST_ROUNDS || time(NULL) < end); rounds++)
        for (int n = 0; n < count; n++) {
            double seconds = take_turn(workers[n]);
            figures[n][rounds] = n == BARE ? seconds : figures[BARE][rounds] / seconds;
        }
    printf("%-12s %-29s", scene->key, scene->title);
    for (int n = 0; n < count; n++) {
        double *sorted = figures[n];
        qsort(sorted, rounds, sizeof *sorted, ascending);
        double median = sorted[rounds / 2];
        if (n == BARE)
            printf(" %7.3f", 1e3 * median);
        else
            printf("  %6.*fx ±%2.0f%%", median < .1 ? 3 : 2, median,
                   50 * (sorted[3 * rounds / 4] - sorted[rounds / 4]) / median);
        stop(workers[n]);
    }
    puts("");
}

static const Table *find_table(const char *key) {
    for (size_t n = 0; n < sizeof tables / sizeof *tables; n++)
        if (!strcmp(tables[n].key, key)) return &tables[n];
    return NULL;
}

static void run_alone(char **words) {
    const Table *table = find_table(words[0]);
    if (!table) errx(2, "no table is called %s", words[0]);
    for (int n = 0; n < CONTENDERS; n++)
        if (!strcmp(contenders[n], words[2]))
            become_worker(table, find_scene(words[1]), n, words[3]);
    errx(2, "no contender is called %s", words[2]);
}

int main(int argc, char **argv) {
    if (argc < 2) errx(2, "usage: frames LIBRARY [TABLE...] [SCENE...]");
    library = argv[1];
    folder = dirname(strdup(argv[0]));
    unsetenv("LD_PRELOAD");
    unsetenv("GL_EVAL_ENGINE");
    if (argc == 7 && !strcmp(argv[2], "--alone")) run_alone(argv + 3);

    const Table *named_tables[argc];
    const Scene *named_scenes[argc];
    int table_names = 0, scene_names = 0;
    for (int n = 2; n < argc; n++)
        if (find_table(argv[n]))
            named_tables[table_names++] = find_table(argv[n]);
        else
            named_scenes[scene_names++] = find_scene(argv[n]);

    setlinebuf(stdout);
    printf("Speed beside the bare driver: the median of %d to %d rounds, "
           "± half the interquartile range.\n",
           LEAST_ROUNDS, MOST_ROUNDS);
    for (int t = 0; t < (table_names ? table_names : USUAL_TABLES); t++) {
        const Table *table = table_names ? named_tables[t] : &tables[t];
        printf("\n%-42s bare ms  forward       native        %sready-made arrays\n", table->title,
               getenv("BASELINE") ? "baseline      " : "");
        for (int s = 0; s < (scene_names ? scene_names : scene_count); s++) {
            const Scene *scene = scene_names ? named_scenes[s] : &scenes[s];
            /* OSMesa has neither hardware drivers nor glthread. */
            if (scene->trait == ON_OSMESA && table->kind != WHOLE_FRAMES && table->kind != NOOP) continue;
            if (scene->trait == ON_OSMESA && access(worker_path(scene), X_OK))
                printf("%-12s is left out: this system has no OSMesa\n", scene->key);
            else
                measure(table, scene);
        }
    }
}
