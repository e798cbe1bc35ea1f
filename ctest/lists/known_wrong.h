/* The seeds of the picture test that are right on the bare driver, and wrong with gl-eval. docs/limits.md
 * says what they have in common. To see one cut down: target/ctest/bin/pictures LIBRARY 1 SEED 1
 */
#include "script.h"

enum { LAST_SEED_TRIED = 1000 };

typedef struct {
    const char *mesa;
    Way way;
    /* The same under both engines. A 0 ends them. */
    int seeds[16];
} KnownWrong;

static const KnownWrong known_wrong[] = {
    {"22.3.6", FROM_LISTS, {799, 830}},
    {"22.3.6", LAST_PAST_THE_SHIM, {0}},
    {"25.0.7", FROM_LISTS, {276, 516, 678, 799, 813, 830}},
    {"25.0.7", LAST_PAST_THE_SHIM, {276, 512, 516, 678, 813}},
};
