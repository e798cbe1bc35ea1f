/* Runs the cases of harness/cases.h in one process, for systems that cannot fork. */
#include "../harness/cases.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static struct {
    const char *name;
    void (*body)(void);
} cases[128];
static int case_count, running, failures;
static char doing[200];
static jmp_buf next_case;

void add_case(const char *file, const char *name, Kind kind, unsigned seconds, void (*body)(void)) {
    (void)file, (void)kind, (void)seconds;
    if (case_count == COUNT(cases)) abort();
    cases[case_count].name = name;
    cases[case_count++].body = body;
}

void while_doing(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(doing, sizeof doing, format, arguments);
    va_end(arguments);
}

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printf("FAIL %s: %s%s", cases[running].name, doing, *doing ? ": " : "");
    vprintf(format, arguments);
    printf(" (%s:%d)\n", file, line);
    va_end(arguments);
    failures++;
    longjmp(next_case, 1);
}

void skip(const char *why) {
    printf("skip %s: %s\n", cases[running].name, why);
    longjmp(next_case, 1);
}

int main(void) {
    for (; running < case_count; running++) {
        *doing = 0;
        if (setjmp(next_case)) continue;
        cases[running].body();
        printf("pass %s\n", cases[running].name);
    }
    return failures > 0;
}
