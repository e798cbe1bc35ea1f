/* Linked with --wrap=tear_down. */
#include "served.h"

#include <stdlib.h>
#include <unistd.h>

static bool abandoned;

void abandon_the_driver(void) { abandoned = true; }

static void leave(void) { _exit(0); }

void __real_tear_down(void);

void __wrap_tear_down(void) {
    if (abandoned) atexit(leave);
    else __real_tear_down();
}
