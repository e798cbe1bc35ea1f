/* Our memory is bounded, and stays flat. */
#include "../harness/shapes.h"
#include "heap.h"

#include <malloc.h>

/* The driver's share too, which holds the segments of our lists. */
static double whole_heap(void) {
    struct mallinfo2 info = mallinfo2();
    return (double)info.uordblks + (double)info.hblkhd;
}

static void load_patch(int order) {
    Net surface = sheet(1, 4, order, order), colors = random_net(2, 4, order, order);
    load(GL_MAP2_VERTEX_4, &surface);
    load(GL_MAP2_COLOR_4, &colors);
    load(GL_MAP2_TEXTURE_COORD_4, &colors);
    glEnable(GL_AUTO_NORMAL);
    /* Out of view, it costs no rasterising. */
    glTranslatef(100, 0, 0);
}

static void mesh(GLenum mode, int un, int vn) {
    glMapGrid2f(un, 0, 1, vn, 0, 1);
    glEvalMesh2(mode, 0, un, 0, vn);
}

TIMED_CASE(a_mesh_of_4096_by_4096_takes_under_32_mb, SHIM_ONLY, 300) {
    load_patch(2);
    double before = whole_heap();
    glNewList(1, GL_COMPILE);
    mesh(GL_FILL, 4096, 4096);
    glEndList();
    CHECK_NEAR(whole_heap(), before, 1e5);
    glCallList(1);
    CHECK_NEAR(heap.peak, 0, 32e6);
}

TIMED_CASE(no_shape_of_mesh_takes_more, SHIM_ONLY, 300) {
    const int shapes[][3] = {{8187, 9, 16}, {9, 8187, 16}, {4300, 9, 30}, {200000, 1, 2}, {1, 200000, 2}};
    for (int n = 0; n < COUNT(shapes); n++) {
        load_patch(shapes[n][2]);
        for (GLenum mode = GL_POINT; mode <= GL_FILL; mode++) mesh(mode, shapes[n][0], shapes[n][1]);
    }
    CHECK_NEAR(heap.peak, 0, 32e6);
}

CASE(an_evaluator_free_list_takes_only_its_place_in_a_table, SHIM_ONLY) {
    enum { LISTS = 2000 };
    /* The first one brings a table of a fixed size. */
    glNewList(1, GL_COMPILE), glEndList();
    double before = heap.held;
    for (int n = 1; n <= LISTS; n++) {
        glNewList(n, GL_COMPILE);
        if (n % 2) glBegin(GL_POINTS), glVertex2i(0, 0), glEnd();
        glEndList();
    }
    CHECK(heap.held > before);
    CHECK_NEAR((heap.held - before) / LISTS, 0, 48);
}

/* Mesa takes buffers a megabyte at a time. The smallest block lost in each step would be more. */
enum { LEEWAY = 2500000 };

/* Takes `count` steps, after 420 that fill every cache. Gives the growth of the whole heap. */
static double check_flat(void (*step)(int), int count) {
    for (int n = 0; n < 420; n++) step(n);
    double held = heap.held, whole = whole_heap();
    CHECK(held > 0);
    for (int n = 0; n < count; n++) step(n);
    CHECK_NEAR(heap.held, held, 2000);
    return fmax(whole_heap() - whole, 0);
}

static void draw_frame(int n) {
    glPushAttrib(GL_EVAL_BIT);
    probe2(n % 2);
    mesh(GL_POINT + n % 3, 1 + n % 7, 1 + n % 5);
    glPopAttrib();
    glCallList(1);
}

static void redefine_list(int n) {
    glNewList(1, n % 2 ? GL_COMPILE : GL_COMPILE_AND_EXECUTE);
    glTranslatef(100, 0, 0);
    probe2(0);
    mesh(GL_FILL, 2, 2);
    glCallList(2);
    glEndList();
    if (n % 5 == 0) glDeleteLists(1, 1);
}

TIMED_CASE(it_is_flat_over_100000_frames, SHIM_ONLY, 300) {
    redefine_list(1);
    CHECK_NEAR(check_flat(draw_frame, 100000), 0, LEEWAY);
}

TIMED_CASE(it_is_flat_over_100000_redefinitions_of_a_list, SHIM_ONLY, 300) {
    CHECK_NEAR(check_flat(redefine_list, 100000), 0, LEEWAY);
}

static void live_a_context(int n) {
    Context *context = fresh_context(COMPATIBILITY, n % 2 ? first_context : NULL);
    redefine_list(2);
    glCallList(1);
    context_use(first_context);
    context_destroy(context);
}

TIMED_CASE(it_is_flat_over_1000_contexts, SHIM_ONLY, 300) { check_flat(live_a_context, 1000); }
