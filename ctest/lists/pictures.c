/* Usage: pictures LIBRARY SEEDS [FIRST-SEED [MOST-SHOWN]]
 *
 * Draws random scripts on the bare driver and under each engine, and counts those that come out
 * wrong. One is newly wrong if it is right on the bare driver. The first of those are cut down to
 * the calls that matter, and printed. If MESA_VERSION names a release of known_wrong.h, exactly its
 * seeds must be newly wrong.
 */
#include "known_wrong.h"
#include "painter.h"

#include <err.h>
#include <signal.h>
#include <stdlib.h>

static Painter bare, engines[] = {{.engine = "forward"}, {.engine = "native"}};

typedef struct {
    const char *name;
    Content content;
    Way way;
    /* The way that gives the right picture, and whether the bare driver must be the one to draw. */
    Way reference;
    bool is_bare_reference;
    int scripts_a_seed, most_newly_wrong_in_100;
    bool must_beat_the_driver;
} Rule;

static const Rule rules[] = {
    {"an_evaluator_free_list_draws_the_bare_drivers_bytes",
     EVALUATOR_FREE, FROM_LISTS, FROM_LISTS, true, 2, 0, false},
    {"fewer_lists_are_wrong_than_on_the_bare_driver_and_few_newly",
     NO_QUADS, FROM_LISTS, AT_ONCE, false, 1, 1, true},
    {"few_lists_are_newly_wrong_when_called_past_the_shim",
     NO_QUADS, LAST_PAST_THE_SHIM, LAST_AT_ONCE, true, 1, 1, false},
};

/* Two evaluations may round differently, which moves a few pixels of an edge. */
enum { SHADES_OF_ROUNDING = 4, PIXELS_OF_ROUNDING = 4 };

static bool is_like(const Rule *rule, const Result *drawn, const Result *right) {
    if (drawn->end != right->end || drawn->end == DIED) return false;
    if (rule->content == EVALUATOR_FREE) return !pixels_differing(&drawn->picture, &right->picture, 0);
    return pixels_differing(&drawn->picture, &right->picture, SHADES_OF_ROUNDING) <= PIXELS_OF_ROUNDING;
}

typedef struct {
    Result reference;
    bool is_right;
} Baseline;

static Baseline try_bare(const Rule *rule, const Script *script) {
    Result reference = paint(&bare, script, rule->reference);
    Result drawn = rule->way == rule->reference ? reference : paint(&bare, script, rule->way);
    return (Baseline){reference, is_like(rule, &drawn, &reference)};
}

static bool is_right(const Rule *rule, const Script *script, Painter *engine, const Baseline *base) {
    Result right = rule->is_bare_reference ? base->reference : paint(engine, script, rule->reference);
    Result drawn = paint(engine, script, rule->way);
    return is_like(rule, &drawn, &right);
}

static bool is_newly_wrong(const Rule *rule, const Script *script, Painter *engine) {
    Baseline base = try_bare(rule, script);
    return base.is_right && !is_right(rule, script, engine, &base);
}

/* Some of Mesa's faults depend on earlier scripts, so a suspect is tried again in new processes. */
static bool confirm(const Rule *rule, const Script *script, Painter *engine) {
    stop(&bare), stop(&engines[0]), stop(&engines[1]);
    return is_newly_wrong(rule, script, engine);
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
            bool fails = is_sound(&smaller) && is_newly_wrong(rule, &smaller, engine) &&
                         confirm(rule, &smaller, engine);
            if (fails) *script = smaller;
            else first++;
        }
    }
}

/* Whether an engine ends with a crash, a hang or a GL error where the bare driver does not. */
static bool breaks(const Rule *rule, const Script *script, Painter *engine) {
    return paint(engine, script, rule->way).end != DRAWN && paint(&bare, script, rule->way).end == DRAWN;
}

/* NULL on a driver whose faults we have not listed. */
static const KnownWrong *find_known(const Rule *rule) {
    const char *version = getenv("MESA_VERSION");
    for (int n = 0; version && n < COUNT(known_wrong); n++)
        if (!strcmp(known_wrong[n].mesa, version) && known_wrong[n].way == rule->way && rule->most_newly_wrong_in_100)
            return &known_wrong[n];
    return NULL;
}

static bool is_listed(const KnownWrong *known, int seed) {
    for (int n = 0; known && known->seeds[n]; n++)
        if (known->seeds[n] == seed) return true;
    return false;
}

static bool try_rule(const Rule *rule, int first, int count, int most_shown) {
    int bare_wrong = 0, blank = 0;
    const KnownWrong *known = find_known(rule);
    struct { int wrong, newly_wrong, broken, listed, unlisted, mended; } tallies[COUNT(engines)] = {0};
    for (int seed = first; seed < first + count; seed++) {
        Script script;
        make_script(seed, rule->content, &script);
        if (!is_sound(&script)) errx(2, "the script of seed %d is not sound", seed);
        Baseline base = try_bare(rule, &script);
        bare_wrong += !base.is_right;
        blank += base.reference.end != DRAWN || !pixels_covered(&base.reference.picture);
        for (int n = 0; n < COUNT(engines); n++) {
            bool right = is_right(rule, &script, &engines[n], &base), listed = is_listed(known, seed);
            tallies[n].wrong += !right;
            tallies[n].broken += !right && breaks(rule, &script, &engines[n]);
            if (!listed && (right || !base.is_right)) continue;
            if (!confirm(rule, &script, &engines[n])) {
                tallies[n].mended += listed;
                printf("    seed %d %s under %s\n", seed, listed ? "is listed, but mended" : "differs only in old processes",
                       engines[n].engine);
                continue;
            }
            tallies[n].newly_wrong++;
            tallies[n].listed += listed;
            tallies[n].unlisted += known && !listed && seed <= LAST_SEED_TRIED;
            printf("    seed %d is newly wrong under %s%s\n", seed, engines[n].engine, listed ? ", as listed" : "");
            if (most_shown-- <= 0) continue;
            Script smaller = script;
            shrink(rule, &smaller, &engines[n]);
            print_script(&smaller, "        ");
        }
    }
    bool passed = true;
    for (int n = 0; n < COUNT(engines); n++) {
        bool holds = blank < count / 4 && !tallies[n].broken && !tallies[n].unlisted && !tallies[n].mended &&
                     100 * tallies[n].newly_wrong <= rule->most_newly_wrong_in_100 * count &&
                     (!rule->must_beat_the_driver || tallies[n].wrong < bare_wrong);
        printf("%s %s/%s: of %d scripts (%d blank), %d are wrong on the bare driver and %d with us; "
               "%d newly, %d with a crash or an error, %d missing from the known seeds, %d mended\n",
               holds ? "pass" : "FAIL", engines[n].engine, rule->name, count, blank, bare_wrong,
               tallies[n].wrong, tallies[n].newly_wrong, tallies[n].broken, tallies[n].unlisted, tallies[n].mended);
        if (tallies[n].listed)
            printf("skip %s/%s/listed_seeds: known failure: %d are newly wrong\n", engines[n].engine, rule->name,
                   tallies[n].listed);
        passed &= holds;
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
        passed &= try_rule(&rules[n], argc > 3 ? atoi(argv[3]) : 1, atoi(argv[2]) * rules[n].scripts_a_seed,
                           argc > 4 ? atoi(argv[4]) : 0);
    stop(&bare);
    for (int n = 0; n < COUNT(engines); n++) stop(&engines[n]);
    return !passed;
}
