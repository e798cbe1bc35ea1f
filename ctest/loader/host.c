#define _GNU_SOURCE
#include "host.h"

#include "../lists/past.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

_Thread_local const Plugin *plugin;
_Thread_local void (*on_start)(void), (*on_end)(void);
_Thread_local void (*on_relocation)(void *(*address)(void));

void plugin_relocates(void *(*address)(void)) {
    if (on_relocation) on_relocation(address);
}

void plugin_starts(const Plugin *started) {
    plugin = started;
    if (on_start) on_start();
}

void plugin_ends(const Plugin *ending) {
    plugin = ending;
    if (on_end) on_end();
}

static const char *form_under_test(void) { return getenv("PLUGIN") ? getenv("PLUGIN") : "lazy"; }

void *try_to_open(const char *form) {
    char path[100];
    snprintf(path, sizeof path, "$ORIGIN/plugin_%s.so", form);
    return dlopen(path, RTLD_LAZY | (getenv("DEEPBIND") ? RTLD_DEEPBIND : 0));
}

void *open_plugin(void) {
    void *handle = try_to_open(form_under_test());
    if (!handle) FAIL("%s", dlerror());
    return handle;
}

bool is_patched(void) { return has_shim() && !strstr(form_under_test(), "unpatchable"); }

void check_compiled_points_are_exact(void) {
    probe1();
    glMapGrid1f(41, 0, 1);
    COMPILE(1, glBegin(GL_POINTS), glEvalPoint1(41), glEnd());
    Capture drawn = CAPTURE(glCallList(1));
    CHECK_EQUAL(drawn.count, 1);
    CHECK_EQUAL(drawn.at[0].texture[0], 1);
}
