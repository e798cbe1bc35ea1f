/* Opens the forms of plugin.c. In the environment, PLUGIN names the one under test, and DEEPBIND asks
 * for RTLD_DEEPBIND. */
#ifndef LOADER_HOST_H
#define LOADER_HOST_H

#include "../harness/lists.h"
#include "plugin.h"

/* What the plugin's constructor last gave, on this thread. */
extern _Thread_local const Plugin *plugin;
/* If set, the plugin runs these on this thread: in its constructor, and in its destructor. */
extern _Thread_local void (*on_start)(void), (*on_end)(void);
extern _Thread_local void (*on_relocation)(void *(*address)(void));

/* Returns the handle, or NULL. */
void *try_to_open(const char *form);
/* Opens the one under test. */
void *open_plugin(void);

/* Whether the shim is there, and can patch the plugin under test. */
bool is_patched(void);

/* Checks that a list's evaluated points are the shim's: the driver's miss the end of a grid of 41. */
void check_compiled_points_are_exact(void);

#endif
