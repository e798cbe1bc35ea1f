#define _GNU_SOURCE
#include "plugin.h"

#include <dlfcn.h>
#include <err.h>
#include <stdlib.h>

const Steps *open_plugin(Opening opening) {
    bool is_patched = getenv("PLUGIN") && strstr(getenv("PLUGIN"), "patched");
    const char *path = is_patched ? "$ORIGIN/patched_steps.so" : "$ORIGIN/steps.so";
    int flags = RTLD_LAZY | RTLD_DEEPBIND;
    void *plugin = opening == BY_DLOPEN
                       ? dlopen(path, flags)
                       : dlmopen(opening == BY_DLMOPEN ? LM_ID_BASE : LM_ID_NEWLM, path, flags);
    if (!plugin) errx(2, "%s", dlerror());
    const Steps *opened = dlsym(plugin, "steps");
    Dl_info bound;
    if (!dladdr(opened->bound_call_list(), &bound)) errx(2, "glCallList lies in no library");
    if (!is_patched && strstr(bound.dli_fname, "libgl_eval")) errx(2, "the plugin reaches the shim");
    return opened;
}

const Steps *deep_plugin(void) {
    static _Thread_local const Steps *opened;
    return opened ? opened : (opened = open_plugin(BY_DLOPEN));
}
