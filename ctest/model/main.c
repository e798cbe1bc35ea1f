/* Usage: model forward|native FIRST-SEED SEEDS
 *
 * Runs a random sequence of calls for each seed, on GL and on the model, and compares the answers.
 * A sequence that fails is shrunk and printed.
 */
#include "calls.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LENGTH = 1500 };

/* Shared with the process of each run. */
static struct {
    long calls, values;
    char why[200];
} *report;

static bool native;

void fail_at(const char *file, int line, const char *format, ...) {
    (void)file, (void)line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report->why, sizeof report->why, format, arguments);
    _exit(1);
}

static void compare(const Call *call) {
    static Answer actual, expected;
    actual.count = expected.count = 0;
    if (!model_call(call, &expected)) return;
    gl_call(call, &actual);
    report->calls++, report->values += expected.count;
    if (actual.count != expected.count) FAIL("%d values, not %d", actual.count, expected.count);
    for (int n = 0; n < actual.count; n++)
        if (!isnan(expected.values[n]) && !(fabs(actual.values[n] - expected.values[n]) < 1e-3))
            FAIL("value %d is %g, not %g", n, actual.values[n], expected.values[n]);
}

static bool fails(const Call *calls, int count) {
    fflush(stdout);
    strcpy(report->why, "crashed or ran out of time");
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        gl_start();
        model_start(native);
        compare(&(Call){ENABLE, {GL_MAP1_VERTEX_3, 1}});
        compare(&(Call){ENABLE, {GL_MAP2_VERTEX_3, 1}});
        for (int n = 0; n < count; n++) compare(&calls[n]);
        for (Verb verb = ERROR; verb <= DRAWN; verb++) compare(&(Call){verb, {0}});
        _exit(0);
    }
    int status = 1;
    return child < 0 || waitpid(child, &status, 0) < 0 || status != 0;
}

/* Takes out ever shorter runs of calls, as long as the rest still fails. */
static int shrink(Call *calls, int count) {
    static Call rest[LENGTH];
    for (int run = count / 2, before = count; run > 0; before = count) {
        for (int first = count - run; first >= 0; first -= run) {
            memcpy(rest, calls, first * sizeof *calls);
            memcpy(rest + first, calls + first + run, (count - first - run) * sizeof *calls);
            if (fails(rest, count - run)) memcpy(calls, rest, (count -= run) * sizeof *calls);
        }
        run = run == 1 && count < before ? 1 : run / 2;
    }
    return count;
}

int main(int argc, char **argv) {
    static Call calls[LENGTH];
    report = mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (argc != 4 || report == MAP_FAILED) return 2;
    native = !strcmp(argv[1], "native");
    const int first = atoi(argv[2]), last = first + atoi(argv[3]) - 1;
    for (int seed = first; seed <= last; seed++) {
        random_calls(seed, calls, LENGTH);
        if (!fails(calls, LENGTH)) continue;
        int count = shrink(calls, LENGTH);
        fails(calls, count);
        printf("FAIL seed_%d: %s, in %d calls\n", seed, report->why, count);
        for (int n = 0; n < count; n++) print_call(&calls[n]);
        return 1;
    }
    printf("%s seeds_%d_to_%d: %ld calls, %ld values compared\n", report->values ? "pass" : "FAIL", first,
           last, report->calls, report->values);
}
