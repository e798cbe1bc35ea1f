/* Named cases, each run in a process of its own with a time limit. Knows no GL. */
#ifndef CASES_H
#define CASES_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum {
    SOUND,       /* Mesa gets this right by itself. */
    MESH_FAULT,  /* Mesa gets it wrong; both engines mend it. */
    COORD_FAULT, /* It is wrong inside Mesa's glEvalCoord; the native engine mends it. */
    SHIM_ONLY,   /* It means nothing without the shim. */
} Kind;

void add_case(const char *file, const char *name, Kind kind, unsigned seconds, void (*body)(void));

/* A case that may use this many seconds of processor time. */
#define TIMED_CASE(name, kind, seconds)                                                            \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        add_case(__FILE__, #name, kind, seconds, name);                                            \
    }                                                                                              \
    static void name(void)

#define CASE(name, kind) TIMED_CASE(name, kind, 60)

/* Each program defines these. They run in the case's process, around its body. */
void set_up(void);
void tear_down(void);
/* What is under test, after set_up. */
const char *describe(void);

__attribute__((noreturn, format(printf, 3, 4))) void fail_at(const char *file, int line,
                                                             const char *format, ...);
__attribute__((noreturn)) void skip(const char *why);
/* Ends a case that asks for more than the specification does, on a result that the specification allows.
 * gl-eval --check holds that against no driver, but the native engine must do better. */
__attribute__((noreturn)) void allowed(const char *what);

/* Adds to the message of any later failure on this thread. */
__attribute__((format(printf, 1, 2))) void while_doing(const char *format, ...);

#define FAIL(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK(condition) ((condition) ? (void)0 : FAIL("not true: %s", #condition))

#define CHECK_NEAR(actual, expected, tolerance)                                                    \
    do {                                                                                           \
        double got_ = (actual), want_ = (expected);                                                \
        if (!(got_ == want_ || fabs(got_ - want_) <= (tolerance)))                                 \
            FAIL("%s is %.10g, not %.10g", #actual, got_, want_);                                  \
    } while (0)

#define CHECK_EQUAL(actual, expected) CHECK_NEAR(actual, expected, 0)

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#endif
