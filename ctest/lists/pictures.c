/* Usage: pictures LIBRARY SEEDS [FIRST-SEED [MOST-SHOWN]]
 *
 * Draws random scripts on the bare driver and under each engine, each in a process of its own.
 * Where the bare driver draws from lists what it draws at once, so must each engine; and so must
 * the lists that it has compiled, when they are called past it.
 * The first failures of each rule are cut down to the calls that matter, and printed.
 */
#define _GNU_SOURCE
#include "past.h"
#include "script.h"

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

/* The harness's checks end up here. */
void fail_at(const char *file, int line, const char *format, ...) {
    errx(2, "%s (%s:%d)", format, file, line);
}
void skip(const char *why) { errx(2, "%s", why); }
void while_doing(const char *format, ...) { (void)format; }

typedef struct {
    enum { DRAWN, GL_ERROR, DIED } end;
    Picture picture;
} Result;

static int serve(void) {
    static Script script;
    static Result result;
    if (has_shim() != !!getenv("GL_EVAL_ENGINE")) errx(2, "the library is not loaded");
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(2, "cannot create a GL context");
    context_use(context);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-REACH, REACH, -REACH, REACH, 100, -100);
    glMatrixMode(GL_MODELVIEW);
    for (int way; (way = getchar()) != EOF && fread(&script, sizeof script, 1, stdin);) {
        alarm(120);
        draw_script(&script, way);
        take_picture(&result.picture);
        bool is_clean = glGetError() == GL_NO_ERROR && integer(GL_ATTRIB_STACK_DEPTH) == 0;
        result.end = is_clean ? DRAWN : GL_ERROR;
        alarm(0);
        fwrite(&result, sizeof result, 1, stdout);
        fflush(stdout);
    }
    return 0;
}

typedef struct {
    const char *engine;
    pid_t process;
    FILE *orders, *answers;
} Painter;

static const char *library;
static Painter bare, engines[] = {{.engine = "forward"}, {.engine = "native"}};
static Painter *const native = &engines[1];

static void start(Painter *painter) {
    int orders[2], answers[2];
    if (pipe2(orders, O_CLOEXEC) || pipe2(answers, O_CLOEXEC)) err(2, "pipe");
    if ((painter->process = fork()) < 0) err(2, "fork");
    if (painter->process == 0) {
        dup2(orders[0], STDIN_FILENO);
        dup2(answers[1], STDOUT_FILENO);
        if (painter->engine) {
            setenv("LD_PRELOAD", library, 1);
            setenv("GL_EVAL_ENGINE", painter->engine, 1);
        }
        execl("/proc/self/exe", "pictures", "--serve", NULL);
        err(2, "exec");
    }
    close(orders[0]);
    close(answers[1]);
    painter->orders = fdopen(orders[1], "w");
    painter->answers = fdopen(answers[0], "r");
}

static void stop(Painter *painter) {
    int status;
    if (!painter->process) return;
    fclose(painter->orders);
    fclose(painter->answers);
    waitpid(painter->process, &status, 0);
    if (WIFEXITED(status) && WEXITSTATUS(status)) errx(2, "a painter has given up");
    painter->process = 0;
}

static Result paint(Painter *painter, const Script *script, Way way) {
    Result result;
    if (!painter->process) start(painter);
    fputc(way, painter->orders);
    fwrite(script, sizeof *script, 1, painter->orders);
    fflush(painter->orders);
    if (!fread(&result, sizeof result, 1, painter->answers)) result.end = DIED;
    if (result.end != DRAWN) stop(painter);
    return result;
}

typedef struct {
    const char *name;
    Way reference, way;
} Rule;

static const Rule rules[] = {
    {"a_list_draws_what_its_calls_draw_at_once", AT_ONCE, FROM_LISTS},
    {"a_list_called_past_the_shim_draws_as_on_the_bare_driver", LAST_AT_ONCE, LAST_PAST_THE_SHIM},
};

/* Two evaluators round differently, which moves a few pixels of an edge. */
enum { SHADES_OF_ROUNDING = 4, PIXELS_OF_ROUNDING = 4 };

/* How many pixels of `drawn` are like those of none of the others. */
static int differing(const Result *drawn, const Result *others, int count) {
    int pixels = 0;
    for (int n = 0; n < SIDE * SIDE; n++) {
        const unsigned char *own = drawn->picture.at[n / SIDE][n % SIDE];
        bool is_like_any = false;
        for (const Result *other = others; other < others + count; other++) {
            int most = 0;
            for (int k = 0; k < 4; k++)
                most = MAX(most, abs(own[k] - other->picture.at[n / SIDE][n % SIDE][k]));
            is_like_any |= most <= SHADES_OF_ROUNDING;
        }
        pixels += !is_like_any;
    }
    return pixels > PIXELS_OF_ROUNDING ? pixels : 0;
}

/* A picture that a flush changes comes from a fault of the driver's, and is right only by luck. */
static bool bare_is_right(const Rule *rule, const Script *script, Result *drawn) {
    if (sets_a_value_under_two_pushes(script)) return false;
    *drawn = paint(&bare, script, rule->way);
    for (int flushed = 0; flushed <= FLUSHED && drawn->end == DRAWN; flushed += FLUSHED) {
        Result reference = paint(&bare, script, rule->reference + flushed);
        if (reference.end != DRAWN || pixels_differing(&reference.picture, &drawn->picture, 1))
            return false;
    }
    return drawn->end == DRAWN;
}

/* Returns what is wrong, or NULL. Each pixel must be the bare driver's, or else as an engine mends
 * it with no list. A list may have the native engine's, where Mesa's points lose current values. */
static const char *compare(const Rule *rule, const Script *script, Painter *engine, Result *bares) {
    static char text[80];
    Result right[3] = {*bares, paint(engine, script, rule->reference)};
    Result drawn = paint(engine, script, rule->way);
    if (right[1].end != DRAWN) return "a crash, hang or GL error with no list";
    if (drawn.end == DIED) return "a crash or hang";
    if (drawn.end == GL_ERROR) return "a GL error, or a push left over";
    if (!pixels_covered(&drawn.picture) && pixels_covered(&bares->picture) > SIDE)
        return "nothing is drawn";
    int wrong = differing(&drawn, right, rule->way == FROM_LISTS ? 2 : 1);
    if (wrong && rule->way == FROM_LISTS && engine != native) {
        right[2] = paint(native, script, rule->reference);
        wrong = differing(&drawn, right, 3);
    }
    snprintf(text, sizeof text, "%d of %d pixels differ", wrong, pixels_covered(&bares->picture));
    return wrong ? text : NULL;
}

static const char *compare_both(const Rule *rule, const Script *script, Painter *engine) {
    Result bares;
    return bare_is_right(rule, script, &bares) ? compare(rule, script, engine, &bares) : NULL;
}

/* Some of Mesa's faults depend on earlier scripts, so a suspect is tried again in new processes. */
static const char *confirm(const Rule *rule, const Script *script, Painter *engine) {
    stop(&bare), stop(engine), stop(native);
    const char *why = compare_both(rule, script, engine);
    stop(engine);
    return why;
}

static void remove_calls(Script *script, int first, int count) {
    script->count -= count;
    memmove(&script->at[first], &script->at[first + count], (script->count - first) * sizeof(Call));
}

/* The number of calls in the batch, definition or push that starts here; otherwise 1. */
static int extent(const Script *script, int first) {
    Verb verb = script->at[first].verb;
    if (verb != BEGIN && verb != NEW_LIST && verb != PUSH) return 1;
    Verb closing = verb == BEGIN ? END : verb == NEW_LIST ? END_LIST : POP;
    int last = first;
    while (script->at[last].verb != closing) last++;
    return last - first + 1;
}

static void shrink(const Rule *rule, Script *script, Painter *engine) {
    for (int before = INT_MAX; script->count < before;) {
        before = script->count;
        for (int first = 0; first < script->count;) {
            Script smaller = *script;
            int count = extent(script, first);
            if (script->at[first].verb == PUSH) {
                /* Only the push and its pop. */
                remove_calls(&smaller, first + count - 1, 1);
                count = 1;
            }
            remove_calls(&smaller, first, count);
            bool fails = is_sound(&smaller) && compare_both(rule, &smaller, engine) &&
                         confirm(rule, &smaller, engine);
            if (fails) *script = smaller;
            else first++;
        }
    }
}

static void show(const Rule *rule, Script script, Painter *engine) {
    shrink(rule, &script, engine);
    const char *left = confirm(rule, &script, engine);
    printf("      cut down, %s:\n", left ? left : "it does not fail again");
    print_script(&script, "        ");
}

static bool try_rule(const Rule *rule, int first, int seeds, int most_shown) {
    int fair = 0, failures[COUNT(engines)] = {0};
    for (int seed = first; seed < first + seeds; seed++) {
        Script script;
        Result bares;
        make_script(seed, &script);
        if (!is_sound(&script)) errx(2, "the script of seed %d is not sound", seed);
        if (!bare_is_right(rule, &script, &bares)) continue;
        fair++;
        for (int n = 0; n < COUNT(engines); n++) {
            if (!compare(rule, &script, &engines[n], &bares)) continue;
            const char *why = confirm(rule, &script, &engines[n]);
            printf("    seed %d, %s: %s\n", seed, engines[n].engine,
                   why ? why : "differs only after earlier scripts, and is not counted");
            if (!why) continue;
            failures[n]++;
            if (most_shown-- > 0) show(rule, script, &engines[n]);
        }
    }
    printf("    the bare driver draws %d of %d scripts right\n", fair, seeds);
    bool too_few = seeds >= 100 && fair < seeds / 4, passed = !too_few;
    for (int n = 0; n < COUNT(engines); n++) {
        printf("%s %s/%s", failures[n] || too_few ? "FAIL" : fair ? "pass" : "skip",
               engines[n].engine, rule->name);
        if (failures[n]) printf(": %d of %d scripts are wrong\n", failures[n], fair);
        else puts(too_few || !fair ? ": the bare driver gets too few right" : "");
        passed &= !failures[n];
    }
    return passed;
}

int main(int argc, char **argv) {
    if (argc == 2 && !strcmp(argv[1], "--serve")) return serve();
    if (argc < 3) errx(2, "usage: pictures LIBRARY SEEDS [FIRST-SEED [MOST-SHOWN]]");
    library = argv[1];
    unsetenv("LD_PRELOAD");
    unsetenv("GL_EVAL_ENGINE");
    setenv("GALLIVM_PERF", "nopt", 0);
    signal(SIGPIPE, SIG_IGN);
    setlinebuf(stdout);
    bool passed = true;
    for (int n = 0; n < COUNT(rules); n++)
        passed &= try_rule(&rules[n], argc > 3 ? atoi(argv[3]) : 1, atoi(argv[2]),
                           argc > 4 ? atoi(argv[4]) : 1);
    stop(&bare);
    for (int n = 0; n < COUNT(engines); n++) stop(&engines[n]);
    return !passed;
}
