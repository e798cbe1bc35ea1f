/* A plugin that is bound straight to GL does one step of a drawing, and its host does the rest. */
#include "plugin.h"

#include <EGL/egl.h>
#include <stdlib.h>

static const Steps *const host = &steps;
static const Steps *early;

/* PLUGIN in the environment says how it is opened: "early", before the host's first GL call, or
 * else when the host has drawn; and by "dlmopen", or else by dlopen. */
static bool is_opened(const char *how) { return getenv("PLUGIN") && strstr(getenv("PLUGIN"), how); }
static const Steps *open_as_configured(void) {
    return open_plugin(is_opened("dlmopen") ? BY_DLMOPEN : BY_DLOPEN);
}

__attribute__((constructor)) static void open_early(void) {
    if (is_opened("early")) early = open_as_configured();
}

/* The host has drawn with a grid of 64, and list 1 draws point 1. */
static const Steps *start(void) {
    host->map(false);
    host->enable(true);
    host->grid(64);
    host->compile(1, 1);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 1, 2);
    return early ? early : open_as_configured();
}

CASE(a_plugin_may_load_the_maps, SOUND) {
    const Steps *plugin = start();
    for (int round = 0; round < 2; round++) {
        plugin->map(true);
        CHECK_DRAWN(CAPTURE(host->mesh(1, 2), host->points(3, .25f)), 63, 62, 61, 48);
        CHECK_DRAWN(CAPTURE(host->call_list(1)), 101, 63, 101, 63);
        host->map(false);
        CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 1, 2);
    }
}

CASE(a_plugin_may_enable_the_maps, SOUND) {
    const Steps *plugin = start();
    host->enable(false);
    plugin->enable(true);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2), host->points(3, .25f)), 1, 2, 3, 16);
    plugin->enable(false);
    CHECK(!glIsEnabled(GL_MAP1_VERTEX_3));
    CHECK_EQUAL(CAPTURE(host->mesh(1, 2), host->points(3, .25f)).count, 0);
    host->enable(true);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 1, 2);
}

CASE(a_plugin_may_set_the_grid, SOUND) {
    const Steps *plugin = start();
    plugin->grid(16);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 4, 8);
    plugin->grid(8);
    CHECK_DRAWN(CAPTURE(host->points(3, .25f)), 24, 16);
    plugin->grid(4);
    CHECK_EQUAL(host->segments(), 4);
    plugin->grid(2);
    CHECK_DRAWN(CAPTURE(host->call_list(1)), 101, 32, 101, 32);
    host->grid(64);
    CHECK_EQUAL(plugin->segments(), 64);
}

CASE(a_plugin_may_draw_the_mesh, SOUND) {
    const Steps *plugin = start();
    CHECK_DRAWN(CAPTURE(plugin->mesh(1, 2), plugin->points(3, .25f)), 1, 2, 3, 16);
    host->map(true);
    host->grid(32);
    CHECK_DRAWN(CAPTURE(plugin->mesh(1, 2)), 62, 60);
}

CASE(a_plugin_may_pop_what_the_host_pushed, SOUND) {
    const Steps *plugin = start();
    host->push();
    host->grid(8);
    host->enable(false);
    plugin->pop();
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 1, 2);
}

CASE(a_plugin_may_push_what_the_host_pops, SOUND) {
    const Steps *plugin = start();
    host->push();
    host->grid(16);
    plugin->push();
    host->grid(8);
    host->pop();
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 4, 8);
    host->pop();
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 1, 2);
}

CASE(a_plugin_may_call_the_hosts_list, SOUND) {
    const Steps *plugin = start();
    CHECK_DRAWN(CAPTURE(plugin->call_list(1)), 101, 1, 101, 1);
    COMPILE(2, host->map(true), host->grid(32), host->mesh(1, 2));
    CHECK_DRAWN(CAPTURE(plugin->call_list(2), host->mesh(3, 3)), 62, 60, 58);
}

CASE(a_plugin_may_compile_a_list_that_the_host_calls, SOUND) {
    const Steps *plugin = start();
    plugin->compile(2, 2);
    CHECK(glIsList(2));
    CHECK_DRAWN(CAPTURE(host->call_list(2), host->call_list(1)), 102, 2, 102, 2, 101, 1, 101, 1);
}

CASE(a_plugin_may_redefine_and_delete_the_hosts_list, SOUND) {
    const Steps *plugin = start();
    host->compile(2, 2);
    plugin->compile(1, 3);
    plugin->delete_list(2);
    CHECK(!glIsList(2));
    CHECK_DRAWN(CAPTURE(host->call_list(1), host->call_list(2)), 103, 3, 103, 3);
}

CASE(a_plugin_may_add_to_a_list_that_the_host_compiles, SOUND) {
    const Steps *plugin = start();
    COMPILE(2, host->mesh(1, 1), plugin->grid(32), host->mesh(1, 1), plugin->mesh(2, 2));
    CHECK_DRAWN(CAPTURE(host->call_list(2), host->mesh(3, 3)), 1, 2, 4, 6);
}

CASE(the_host_may_add_to_a_list_that_a_plugin_compiles, SOUND) {
    const Steps *plugin = start();
    plugin->new_list(2);
    host->grid(32);
    host->mesh(1, 2);
    plugin->end_list();
    CHECK_EQUAL(host->segments(), 64);
    host->grid(8);
    CHECK_DRAWN(CAPTURE(host->call_list(2), host->mesh(3, 3)), 2, 4, 6);
}

CASE(a_plugin_may_set_the_list_base, SOUND) {
    const Steps *plugin = start();
    host->compile(11, 2);
    plugin->list_base(10);
    CHECK_DRAWN(CAPTURE(host->call_lists(1, GL_UNSIGNED_BYTE, "\1")), 102, 2, 102, 2);
}

CASE(a_plugin_may_change_the_context, SOUND) {
    const Steps *plugin = start();
    void *display = eglGetCurrentDisplay(), *surface = eglGetCurrentSurface(EGL_DRAW);
    void *first = eglGetCurrentContext();
    Context *second = fresh_context(COMPATIBILITY, NULL);
    host->map(true);
    host->enable(true);
    host->grid(8);
    plugin->make_current(display, surface, first);
    CHECK_EQUAL(host->segments(), 64);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2), host->call_list(1)), 1, 2, 101, 1, 101, 1);
    host->grid(32);
    context_use(second);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2)), 56, 48);
}

/* It has a GL library of its own there, in which no context is current. */
CASE(a_plugin_in_a_new_namespace_changes_nothing, SOUND) {
    start();
    const Steps *plugin = open_plugin(IN_A_NEW_NAMESPACE);
    plugin->grid(8);
    CHECK_EQUAL(CAPTURE(plugin->mesh(1, 2)).count, 0);
    CHECK_DRAWN(CAPTURE(host->mesh(1, 2), host->call_list(1)), 1, 2, 101, 1, 101, 1);
}
