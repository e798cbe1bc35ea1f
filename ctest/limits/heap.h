/* Stands in for malloc, to count and to refuse the shim's own allocations. */
#ifndef HEAP_H
#define HEAP_H

#include <stdbool.h>

extern struct Heap {
    /* The bytes that the shim holds, and the most that it has held. */
    long held, peak;
    /* How many more of its allocations succeed; negative for all. */
    long allowance;
    /* Whether those after the first refusal fail too. */
    bool stays_empty;
    bool refused;
} heap;

#endif
