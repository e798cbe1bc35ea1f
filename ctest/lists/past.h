/* Calls that miss the shim, in a way that it cannot notice. */
#ifndef PAST_H
#define PAST_H

#include <stdbool.h>

/* Aborts if the driver has no such function. */
void *drivers_function(const char *name);

#define DRIVERS(name)                                                                              \
    __extension__({                                                                                \
        static __typeof__(&name) found;                                                            \
        found ? found : (found = (__typeof__(&name))drivers_function(#name));                      \
    })

bool has_shim(void);

#endif
