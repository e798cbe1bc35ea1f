/* A plugin that the shim can patch is served as the program itself is. */
#define _GNU_SOURCE
#include "../harm/threads.h"
#include "host.h"

#include <dlfcn.h>

CASE(its_imports_do_not_leave_compiled_points_to_the_driver, SHIM_ONLY) {
    open_plugin();
    plugin->set_texture(0);
    check_compiled_points_are_exact();
}

static void check_exact(void (*mesh)(int first, int last)) {
    probe1();
    glMapGrid1f(41, 0, 1);
    COMPILE(1, mesh(41, 41));
    Capture drawn = CAPTURE(mesh(41, 41), glCallList(1));
    CHECK_EQUAL(drawn.count, 2);
    CHECK(drawn.at[0].texture[0] == 1 && drawn.at[1].texture[0] == 1);
}

static void check_the_plugins_mesh(void) { check_exact(plugin->mesh); }

CASE(its_meshes_are_mended_from_its_constructor_to_its_destructor, SHIM_ONLY) {
    on_start = on_end = check_the_plugins_mesh;
    for (int n = 0; n < 2; n++) {
        void *handle = open_plugin();
        check_the_plugins_mesh();
        CHECK(!dlclose(handle));
    }
}

CASE(its_own_lookups_find_the_shim, SHIM_ONLY) {
    open_plugin();
    for (int n = 0; n < COUNT(plugin->looked_up_mesh); n++) check_exact(plugin->looked_up_mesh[n]);
    check_compiled_points_are_exact();
}

CASE(a_functions_address_is_the_same_in_the_plugin_and_its_host, SOUND) {
    open_plugin();
    CHECK(plugin->address[0]() == (void *)glActiveTexture);
    CHECK(dlsym(RTLD_DEFAULT, "glActiveTexture") == (void *)glActiveTexture);
    CHECK(dlsym(dlopen(NULL, RTLD_NOW), "glActiveTexture") == (void *)glActiveTexture);
}

static void *open_on_this_thread(void *unused) {
    (void)unused;
    open_plugin();
    return (void *)plugin;
}

static void use_a_plugin_from_another_thread(void) {
    glBegin(GL_POINTS);
    glEvalPoint1(1);
    const Plugin *opened = finish(start(open_on_this_thread, NULL));
    opened->set_texture(10 / 64.f);
    opened->vertex[0]();
    glEvalPoint1(2);
    glEnd();
}

CASE(another_thread_may_open_it_while_points_are_held_back, SOUND) {
    prepare();
    CHECK_DRAWN(CAPTURE(use_a_plugin_from_another_thread()), 1, 10, 2);
}

CASE(another_thread_may_open_it_while_a_compiled_batch_is_held_back, SOUND) {
    prepare();
    COMPILE(1, use_a_plugin_from_another_thread());
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 10, 2);
}
