/* Usage: PROGRAM [--expect bare|forward|native] [PART-OF-NAME...]
 *        PROGRAM --describe | --list
 *
 * Prints "pass NAME", "skip NAME: WHY" or "FAIL NAME: WHY" for each case.
 * Without --expect, a case that ends in allowed() prints "skip NAME: allowed: WHAT".
 * With --expect, it counts as a failed check, and a fault that is the driver's in that setting is not
 * held against the shim. A crash or a hang always is.
 * PATIENCE in the environment multiplies the time limits.
 */
#define _GNU_SOURCE
#include "cases.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* A case that waits, and so uses no processor time, is ended after this long. */
enum { IDLE_SECONDS = 60 };

typedef enum { UNFINISHED, PASSED, SKIPPED, ALLOWED, FAILED } Outcome;

/* Shared with the case's process. */
typedef struct {
    Outcome outcome;
    bool started;
    bool failed_a_check; /* and did not crash, hang or exit */
    char why[600];
} Report;

typedef struct {
    char name[120];
    Kind kind;
    unsigned seconds;
    void (*body)(void);
    pid_t process; /* while it runs */
    Report *report;
} Case;

static Case cases[512];
static int case_count;

/* In a case's process. */
static Report *report;
static _Thread_local char doing[200];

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
    report->failed_a_check = true;
    _exit(1);
}

void skip(const char *why) {
    snprintf(report->why, sizeof report->why, "%s", why);
    report->outcome = SKIPPED;
    _exit(0);
}

void allowed(const char *what) {
    snprintf(report->why, sizeof report->why, "allowed: %s", what);
    report->outcome = ALLOWED;
    report->failed_a_check = true;
    _exit(0);
}

static void start(Case *test) {
    const char *patience = getenv("PATIENCE");
    unsigned factor = patience ? (unsigned)atoi(patience) : 1;
    test->process = fork();
    if (test->process < 0) perror("cannot run a case"), exit(2);
    if (test->process) return;
    report = test->report;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    alarm(IDLE_SECONDS * factor);
    set_up();
    report->started = true;
    /* Processor time ends an endless loop soon, however busy the machine is. */
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = test->seconds * factor}, NULL);
    alarm((IDLE_SECONDS + test->seconds) * factor);
    test->body();
    tear_down();
    report->outcome = PASSED;
    exit(0);
}

static void conclude(Report *ended, int status) {
    if (ended->outcome == FAILED || (status == 0 && ended->outcome != UNFINISHED)) return;
    ended->outcome = FAILED;
    if (!WIFSIGNALED(status))
        snprintf(ended->why, sizeof ended->why, "exit status %d", WEXITSTATUS(status));
    else if (WTERMSIG(status) == SIGALRM || WTERMSIG(status) == SIGPROF)
        snprintf(ended->why, sizeof ended->why, "ran out of time");
    else
        snprintf(ended->why, sizeof ended->why, "%s", strsignal(WTERMSIG(status)));
}

/* Waits for a process to end, and returns whether it was a case's. */
static bool reap(void) {
    int status;
    pid_t ended = wait(&status);
    if (ended < 0) perror("cannot wait for a case"), exit(2);
    for (Case *test = cases; test < cases + case_count; test++)
        if (test->process == ended) return test->process = 0, conclude(test->report, status), true;
    return false;
}

/* Prints a case's line, and returns whether it counts as failed. */
static bool judge(const Case *test, const char *expect) {
    bool bare = !strcmp(expect, "bare");
    Report *seen = test->report;
    if (seen->outcome == ALLOWED) seen->outcome = *expect ? FAILED : SKIPPED;
    bool is_drivers = bare ? test->kind != SOUND
                           : !strcmp(expect, "forward") && test->kind == COORD_FAULT;
    /* With the shim in the process, nothing tells whose fault a crash or a hang is. */
    if (seen->outcome == FAILED && is_drivers && seen->started && (bare || seen->failed_a_check)) {
        printf("%s %s: the driver's own fault: %s\n", bare ? "pass" : "skip", test->name,
               seen->why);
    } else if (seen->outcome == PASSED && is_drivers && bare) {
        printf("skip %s: this driver does not have the fault\n", test->name);
    } else if (seen->outcome == PASSED) {
        printf("pass %s\n", test->name);
    } else {
        printf("%s %s: %s\n", seen->outcome == SKIPPED ? "skip" : "FAIL", test->name, seen->why);
        return seen->outcome == FAILED;
    }
    return false;
}

static int cases_at_once(void) {
    /* The cases inherit one memory for all of a mock GPU's buffers. */
    if (getenv("MOCK_GPU")) return 1;
    cpu_set_t processors;
    int count = sched_getaffinity(0, sizeof processors, &processors) ? 1 : CPU_COUNT(&processors);
    return count < 4 ? count : 4;
}

/* Runs the cases side by side, and prints their lines in order. Returns how many failed. */
static int run_all(const char *expect) {
    int failed = 0, running = 0, room = cases_at_once();
    for (int next = 0, judged = 0; judged < case_count;) {
        if (judged < next && !cases[judged].process) {
            failed += judge(&cases[judged++], expect);
            fflush(stdout);
        } else if (next < case_count && running < room) {
            Case *test = &cases[next++];
            if (test->report->outcome == UNFINISHED) start(test), running++;
        } else {
            running -= reap();
        }
    }
    return failed;
}

/* Keeps only the cases to run. Returns whether any had one of the names. */
static bool choose(char **names, const char *expect) {
    Report *reports = mmap(NULL, COUNT(cases) * sizeof *reports, PROT_READ | PROT_WRITE,
                           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (reports == MAP_FAILED) perror("cannot run a case"), exit(2);
    bool has_shim = dlsym(RTLD_DEFAULT, "gl_eval_version"), any = false;
    int kept = 0;
    for (int n = 0; n < case_count; n++) {
        Case test = cases[n];
        bool wanted = !*names;
        for (char **name = names; *name; name++) wanted |= strstr(test.name, *name) != NULL;
        if (!wanted) continue;
        any = true;
        test.report = &reports[n];
        if (test.kind == SHIM_ONLY && !has_shim) {
            if (!*expect || !strcmp(expect, "bare")) continue;
            *test.report = (Report){.outcome = FAILED, .why = "the shim is not loaded"};
        }
        cases[kept++] = test;
    }
    case_count = kept;
    return any;
}

static int print_library(struct dl_phdr_info *library, size_t size, void *list) {
    (void)size;
    if (strchr(library->dlpi_name, '/')) fprintf(list, "%s\n", library->dlpi_name);
    return 0;
}

/* Linking a driver takes a third of a short case's time. So a scout finds what set_up loads, and
 * the cases inherit it. No GL function is called here: a started driver does not survive a fork. */
static void load_libraries_once(void) {
    int ends[2];
    if (pipe(ends)) return;
    pid_t scout = fork();
    if (scout == 0) {
        report = &(Report){0};
        alarm(IDLE_SECONDS);
        set_up();
        FILE *list = fdopen(ends[1], "w");
        dl_iterate_phdr(print_library, list);
        _exit(fflush(list) != 0);
    }
    close(ends[1]);
    FILE *list = fdopen(ends[0], "r");
    for (char path[PATH_MAX]; fscanf(list, " %4095[^\n]", path) == 1;) dlopen(path, RTLD_LAZY);
    dlerror();
    fclose(list);
    if (scout > 0) waitpid(scout, NULL, 0);
}

int main(int argc, char **argv) {
    const char *expect = "";
    char **names = argv + 1;
    if (argc > 2 && !strcmp(argv[1], "--expect")) expect = argv[2], names += 2;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* Mesa compiles shaders for the processor, and would spend longer tuning than running them. */
    setenv("GALLIVM_PERF", "nopt", 0);
    if (argc == 2 && !strcmp(argv[1], "--describe")) {
        report = &(Report){0};
        return set_up(), puts(describe()) < 0;
    }
    if (argc == 2 && !strcmp(argv[1], "--list")) {
        for (int n = 0; n < case_count; n++) puts(cases[n].name);
        return 0;
    }
    if (!choose(names, expect)) return puts("FAIL no case has such a name"), 1;
    if (case_count > 2) load_libraries_once();
    return run_all(expect) > 0;
}
