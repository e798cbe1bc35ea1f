/* A plugin draws as it does on the bare driver, however it was linked and opened. */
#define _GNU_SOURCE
#include "../harm/geometry.h"
#include "../harm/threads.h"
#include "host.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>

static GLuint program;
static void use_the_program(void) { plugin->use_program(program); }

static void prepare_program(void) {
    prepare_square();
    program = link_geometry(triangles, false);
}

CASE(its_constructor_may_bind_a_shader, SOUND) {
    prepare_program();
    on_start = use_the_program;
    open_plugin();
    check_square(fill);
}

CASE(its_destructor_may_bind_a_shader, SOUND) {
    prepare_program();
    on_end = use_the_program;
    CHECK(!dlclose(open_plugin()));
    check_square(fill);
}

static void draw_and_set_the_grid(void) {
    plugin->mesh(1, 2);
    plugin->set_grid(8);
}

CASE(its_constructor_may_draw_with_the_hosts_state_and_change_it, SOUND) {
    prepare();
    CHECK_DRAWN(CAPTURE(point(1)), 1);
    glMapGrid1f(32, 0, 1);
    on_start = draw_and_set_the_grid;
    CHECK_DRAWN(CAPTURE(open_plugin(), point(1)), 2, 4, 8);
}

static void give_vertices(void) {
    for (int n = 0; n < COUNT(plugin->vertex); n++) {
        plugin->set_texture((10 + n) / 64.f);
        plugin->vertex[n]();
        glEvalPoint1(2 + n);
    }
}

#define CHECK_IN_ORDER(...) CHECK_DRAWN(CAPTURE(__VA_ARGS__), 1, 10, 2, 11, 3, 12, 4)

static void batch(void (*middle)(void)) {
    glBegin(GL_POINTS);
    glEvalPoint1(1);
    middle();
    glEnd();
}

static void open_and_give_vertices(void) { open_plugin(), give_vertices(); }
static void give_vertices_from_constructor(void) { on_start = give_vertices, open_plugin(); }

CASE(its_vertices_keep_their_place_among_evaluated_points, SOUND) {
    prepare();
    open_plugin();
    CHECK_IN_ORDER(batch(give_vertices));
    COMPILE(1, batch(give_vertices));
    CHECK_IN_ORDER(glCallList(1));
}

CASE(it_may_be_opened_in_the_middle_of_a_batch, SOUND) {
    prepare();
    CHECK_IN_ORDER(batch(open_and_give_vertices));
}

CASE(its_constructor_may_add_to_a_compiled_batch, SOUND) {
    prepare();
    COMPILE(1, batch(give_vertices_from_constructor));
    CHECK_IN_ORDER(glCallList(1));
}

static void *address_of(void *handle) {
    Dl_info found;
    CHECK(handle && dladdr(dlsym(handle, "start_plugin"), &found));
    return found.dli_fbase;
}

CASE(it_may_be_loaded_where_a_closed_library_was, SOUND) {
    prepare_program();
    /* One that the shim has patched, and that has shown no use of shaders. */
    void *first = try_to_open("bound_now"), *address = address_of(first);
    glMapGrid1f(2, 0, 1);
    CHECK(!dlclose(first));
    if (address_of(open_plugin()) != address) skip("the address was not used again");
    use_the_program();
    check_square(fill);
}

static atomic_int drawing_threads = 2, openings;

static void *open_and_close(void *unused) {
    while (drawing_threads) {
        CHECK(!try_to_open("unloadable"));
        CHECK(!dlclose(open_plugin()));
        openings++;
    }
    return unused;
}

static void *draw_with_the_plugin(void *context) {
    context_use(context);
    for (int round = 0; round < 100 || openings < 300; round++) {
        if (is_patched()) check_compiled_points_are_exact();
        prepare();
        void *handle = open_plugin();
        const Plugin *(*get)(void) = dlsym(handle, "get_plugin");
        plugin = get();
        COMPILE(1, batch(give_vertices));
        Capture drawn = CAPTURE(glCallList(1));
        CHECK(!dlclose(handle));
        CHECK_DRAWN(drawn, 1, 10, 2, 11, 3, 12, 4);
    }
    capture_forget();
    context_use(NULL);
    drawing_threads--;
    return NULL;
}

CASE(threads_may_open_and_close_it_while_others_draw, SOUND) {
    Context *contexts[] = {context_create(COMPATIBILITY, NULL), context_create(COMPATIBILITY, NULL)};
    pthread_t threads[] = {start(open_and_close, NULL), start(open_and_close, NULL),
                           start(draw_with_the_plugin, contexts[0]),
                           start(draw_with_the_plugin, contexts[1])};
    for (int n = 0; n < COUNT(threads); n++) finish(threads[n]);
}

CASE(a_functions_address_is_the_one_that_dlsym_gives, SOUND) {
    open_plugin();
    CHECK(plugin->address[0]() == plugin->address[1]());
}

static bool is_writable(const void *address) {
    FILE *maps = fopen("/proc/self/maps", "r");
    CHECK(maps);
    unsigned long start, end;
    char mode[5];
    while (fscanf(maps, "%lx-%lx %4s%*[^\n]", &start, &end, mode) == 3)
        if (start <= (uintptr_t)address && (uintptr_t)address < end) return mode[1] == 'w';
    FAIL("it is not mapped");
}

CASE(its_got_stays_read_only, SOUND) {
    open_plugin();
    CHECK(!is_writable(plugin->relro));
}
