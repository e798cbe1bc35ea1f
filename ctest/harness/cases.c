/* Usage: PROGRAM [--expect bare|forward|native] [PART-OF-NAME...]
 *        PROGRAM --describe
 *
 * Prints "pass NAME", "skip NAME: WHY" or "FAIL NAME: WHY" for each case.
 * With --expect, a fault that is the driver's in that setting is not held against the shim.
 * PATIENCE in the environment multiplies the time limits.
 */
#define _GNU_SOURCE
#include "cases.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    char name[120];
    Kind kind;
    unsigned seconds;
    void (*body)(void);
} Case;

typedef enum { UNFINISHED, PASSED, SKIPPED, FAILED } Outcome;

static Case cases[512];
static int case_count;
static _Thread_local char doing[200];

/* Shared with the case's process. */
static struct {
    Outcome outcome;
    bool started;
    char why[600];
} *report;

void add_case(const char *file, const char *name, Kind kind, unsigned seconds, void (*body)(void)) {
    if (case_count == COUNT(cases)) abort();
    Case *added = &cases[case_count++];
    const char *group = basename(file);
    *added = (Case){.kind = kind, .seconds = seconds, .body = body};
    snprintf(added->name, sizeof added->name, "%.*s/%s", (int)strcspn(group, "."), group, name);
}

void while_doing(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doing, sizeof doing, format, arguments);
    va_end(arguments);
}

void fail_at(const char *file, int line, const char *format, ...) {
    char what[300];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    snprintf(report->why, sizeof report->why, "%s%s%s (%s:%d)", doing, *doing ? ": " : "", what,
             basename(file), line);
    report->outcome = FAILED;
    _exit(1);
}

void skip(const char *why) {
    snprintf(report->why, sizeof report->why, "%s", why);
    report->outcome = SKIPPED;
    _exit(0);
}

static Outcome run(const Case *test) {
    const char *patience = getenv("PATIENCE");
    unsigned factor = patience ? (unsigned)atoi(patience) : 1;
    memset(report, 0, sizeof *report);
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        alarm(60 * factor);
        set_up();
        report->started = true;
        alarm(test->seconds * factor);
        test->body();
        tear_down();
        report->outcome = PASSED;
        exit(0);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0) {
        perror("cannot run a case");
        exit(2);
    }
    if (report->outcome == FAILED || (status == 0 && report->outcome != UNFINISHED))
        return report->outcome;
    if (!WIFSIGNALED(status))
        snprintf(report->why, sizeof report->why, "exit status %d", WEXITSTATUS(status));
    else
        snprintf(report->why, sizeof report->why, "%s",
                 WTERMSIG(status) == SIGALRM ? "ran out of time" : strsignal(WTERMSIG(status)));
    return FAILED;
}

/* Returns whether the case counts as failed. */
static bool judge(const Case *test, const char *expect) {
    bool bare = !strcmp(expect, "bare");
    if (test->kind == SHIM_ONLY && !dlsym(RTLD_DEFAULT, "gl_eval_version")) {
        if (bare || !*expect) return false;
        return printf("FAIL %s: the shim is not loaded\n", test->name);
    }
    Outcome outcome = run(test);
    bool is_drivers = bare ? test->kind != SOUND
                           : !strcmp(expect, "forward") && test->kind == COORD_FAULT;
    if (outcome == FAILED && is_drivers && report->started) {
        printf("%s %s: the driver's own fault: %s\n", bare ? "pass" : "skip", test->name,
               report->why);
    } else if (outcome == PASSED && is_drivers && bare) {
        printf("skip %s: this driver does not have the fault\n", test->name);
    } else if (outcome == PASSED) {
        printf("pass %s\n", test->name);
    } else {
        printf("%s %s: %s\n", outcome == SKIPPED ? "skip" : "FAIL", test->name, report->why);
        return outcome == FAILED;
    }
    return false;
}

int main(int argc, char **argv) {
    const char *expect = "";
    int first = 1, failed = 0, chosen = 0;
    if (argc > 2 && !strcmp(argv[1], "--expect")) expect = argv[2], first = 3;
    report = mmap(NULL, sizeof *report, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (report == MAP_FAILED) return 2;
    if (argc == 2 && !strcmp(argv[1], "--describe")) return set_up(), puts(describe()) < 0;
    for (int n = 0; n < case_count; n++) {
        bool wanted = first == argc;
        for (int a = first; a < argc; a++) wanted |= strstr(cases[n].name, argv[a]) != NULL;
        if (wanted) chosen++, failed += judge(&cases[n], expect);
    }
    if (!chosen) puts("FAIL no case has such a name");
    return failed || !chosen;
}
