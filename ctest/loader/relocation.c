/* A library is left alone until the loader has relocated it. */
#define _GNU_SOURCE
#include "../harm/threads.h"
#include "host.h"

#include <dlfcn.h>

static void *drivers;
static int checks;

static void *call_gl(void *unused) {
    glMapGrid1f(2, 0, 1);
    return unused;
}

/* The loader is in the middle of the plugin's relocations. */
static void give_the_shim_every_chance(void *(*address)(void)) {
    CHECK(address() == drivers);
    call_gl(NULL);
    finish(start(call_gl, NULL));
    CHECK(dlsym(RTLD_DEFAULT, "glEvalMesh1"));
    CHECK(address() == drivers);
    checks++;
}

CASE(it_is_patched_only_afterwards, SHIM_ONLY) {
    drivers = drivers_function("glActiveTexture");
    on_relocation = give_the_shim_every_chance;
    CHECK(try_to_open("with_resolver"));
    CHECK_EQUAL(checks, 1);
    CHECK(plugin->address[0]() != drivers);
    check_compiled_points_are_exact();
}

CASE(one_that_fails_to_load_costs_nothing, SHIM_ONLY) {
    CHECK(!try_to_open("unloadable"));
    const char *error = dlerror();
    CHECK(error && strstr(error, "defined_nowhere"));
    check_compiled_points_are_exact();
}
