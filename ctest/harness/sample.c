/* Cases that end in each way, for suites/harness.sh to see how they are judged. */
#include "cases.h"

#include <stdlib.h>

void set_up(void) {}
void tear_down(void) {}
const char *describe(void) { return "no driver"; }

CASE(fails_a_check, COORD_FAULT) { CHECK_EQUAL(1, 2); }

CASE(is_allowed, COORD_FAULT) { allowed("something"); }

CASE(crashes, COORD_FAULT) { abort(); }

CASE(exits, COORD_FAULT) { exit(1); }

TIMED_CASE(hangs, COORD_FAULT, 1) {
    for (volatile bool forever = true; forever;) continue;
}
