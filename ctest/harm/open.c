#define _GNU_SOURCE
#include "plugin.h"

#include <dlfcn.h>
#include <err.h>

const Steps *open_plugin(Opening opening) {
    const char *path = "$ORIGIN/steps.so";
    int flags = RTLD_LAZY | RTLD_DEEPBIND;
    void *plugin = opening == BY_DLOPEN
                       ? dlopen(path, flags)
                       : dlmopen(opening == BY_DLMOPEN ? LM_ID_BASE : LM_ID_NEWLM, path, flags);
    if (!plugin) errx(2, "%s", dlerror());
    return dlsym(plugin, "steps");
}

const Steps *deep_plugin(void) {
    static _Thread_local const Steps *opened;
    return opened ? opened : (opened = open_plugin(BY_DLOPEN));
}
