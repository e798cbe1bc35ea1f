/* Memory stays flat. Run with GALLIUM_NOOP=1, which leaves rasterising out. */
#include "../harness/shapes.h"

#include <malloc.h>

static double heap(void) {
    struct mallinfo2 info = mallinfo2();
    return (double)info.uordblks + (double)info.hblkhd;
}

static void load_patch(int order) {
    Net surface = sheet(1, 4, order, order), colors = random_net(2, 4, order, order);
    load(GL_MAP2_VERTEX_4, &surface);
    load(GL_MAP2_COLOR_4, &colors);
    load(GL_MAP2_TEXTURE_COORD_4, &colors);
    glEnable(GL_AUTO_NORMAL);
}

static void mesh(GLenum mode, int un, int vn) {
    glMapGrid2f(un, 0, 1, vn, 0, 1);
    glEvalMesh2(mode, 0, un, 0, vn);
}

TIMED_CASE(a_mesh_of_4096_by_4096_takes_under_32_mb, SHIM_ONLY, 300) {
    load_patch(2);
    mesh(GL_FILL, 1, 1);
    double before = heap();
    glNewList(1, GL_COMPILE);
    mesh(GL_FILL, 4096, 4096);
    glEndList();
    CHECK_NEAR(heap(), before, 1e5);
    glCallList(1);
    CHECK_NEAR(heap(), before, 32e6);
}

TIMED_CASE(no_shape_of_mesh_takes_more, SHIM_ONLY, 300) {
    const int sizes[][2] = {{8187, 9}, {9, 8187}, {4300, 9}, {1000000, 1}, {1, 1000000}};
    load_patch(2);
    mesh(GL_FILL, 1, 1);
    double before = heap();
    for (int n = 0; n < COUNT(sizes); n++)
        for (GLenum mode = GL_POINT; mode <= GL_FILL; mode++) {
            load_patch(n < 2 ? 16 : n == 2 ? 30 : 2);
            mesh(mode, sizes[n][0], sizes[n][1]);
        }
    CHECK_NEAR(heap(), before, 32e6);
}

/* Takes `count` steps, after a tenth as many that fill every cache. */
static void check_flat(void (*step)(int), int count, double bytes_a_step) {
    for (int n = 0; n < count / 10; n++) step(n);
    double before = heap();
    for (int n = 0; n < count; n++) step(n);
    CHECK_NEAR(fmax(heap() - before, 0), 0, bytes_a_step * count);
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
    glTranslatef(0, 0, 0);
    probe2(0);
    mesh(GL_FILL, 2, 2);
    glCallList(2);
    glEndList();
    if (n % 5 == 0) glDeleteLists(1, 1);
}

/* The least that malloc hands out is 32 bytes, so one block lost in ten steps would show. */
TIMED_CASE(over_100000_frames, SHIM_ONLY, 300) {
    redefine_list(1);
    check_flat(draw_frame, 100000, 2);
}

TIMED_CASE(over_100000_redefinitions_of_a_list, SHIM_ONLY, 300) { check_flat(redefine_list, 100000, 2); }

static void live_a_context(int n) {
    Context *context = fresh_context(COMPATIBILITY, n % 2 ? first_context : NULL);
    redefine_list(1);
    draw_frame(n);
    context_use(first_context);
    context_destroy(context);
}

/* A context of ours takes over 4,000 bytes. */
TIMED_CASE(over_1000_contexts, SHIM_ONLY, 300) { check_flat(live_a_context, 1000, 200); }
