/* A call in error says which, and writes nothing. */
#include "mesh.h"

#include <limits.h>

/* Both calls refuse the patch, even with room said to be endless. */
static void check_refused(const gl_eval_patch *patch, int error) {
    const gl_eval_patch good = wave(3, 4, 4, 5, 6);
    const gl_eval_lengths endless = {SIZE_MAX, SIZE_MAX, SIZE_MAX};
    gl_eval_lengths lengths = endless;
    Mesh mesh = blank_mesh(&good);
    CHECK_EQUAL(gl_eval_measure(patch, &lengths), error);
    int result = gl_eval_tessellate(patch, &endless, mesh.values, mesh.normals, mesh.indices);
    CHECK_EQUAL(result, error);
    CHECK(!memcmp(&lengths, &endless, sizeof lengths) && is_blank(&mesh));
    free_mesh(&mesh);
}

#define CHECK_BAD(field, ...)                                                                      \
    for (int k = 0; k < COUNT(((double[]){__VA_ARGS__})); k++) {                                   \
        gl_eval_patch patch = wave(3, 4, 4, 5, 6);                                                 \
        patch.field = (double[]){__VA_ARGS__}[k];                                                  \
        while_doing("%s = %g", #field, (double)patch.field);                                       \
        check_refused(&patch, GL_EVAL_BAD_ARGUMENT);                                               \
    }

#define CHECK_BAD_AXIS(axis)                                                                       \
    CHECK_BAD(axis.map_from, 1, NAN, INFINITY)                                                     \
    CHECK_BAD(axis.map_to, 0, NAN, -INFINITY)                                                      \
    CHECK_BAD(axis.stride, 2, 0, -4, INT_MIN)                                                      \
    CHECK_BAD(axis.order, 0, 65, -1, INT_MAX, INT_MIN)                                             \
    CHECK_BAD(axis.segments, 0, -1, INT_MIN)                                                       \
    CHECK_BAD(axis.grid_from, NAN, INFINITY)                                                       \
    CHECK_BAD(axis.grid_to, NAN, INFINITY)

CASE(a_number_out_of_range_is_a_bad_argument, SOUND) {
    CHECK_BAD(dimensions, 0, 3, -1, INT_MIN)
    CHECK_BAD(size, 0, 5, -1, INT_MAX)
    CHECK_BAD(is_attribute, 2, -1)
    CHECK_BAD_AXIS(u)
    CHECK_BAD_AXIS(v)
}

CASE(a_curve_ignores_v, SOUND) {
    gl_eval_patch patch = wave(3, 4, 0, 9, 0);
    Mesh plain = tessellated(&patch);
    patch.v = (gl_eval_axis){NAN, NAN, INT_MIN, INT_MAX, -1, NAN, NAN};
    Mesh odd = tessellated(&patch);
    CHECK(same_mesh(&plain, &odd));
}

CASE(a_null_or_misaligned_pointer_is_a_bad_argument, SOUND) {
    gl_eval_patch patch = wave(3, 4, 4, 5, 6);
    Mesh mesh = blank_mesh(&patch), odd = mesh;
    check_refused(NULL, GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(gl_eval_measure(&patch, NULL), GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(gl_eval_tessellate(&patch, NULL, mesh.values, NULL, NULL), GL_EVAL_BAD_ARGUMENT);
    odd.normals = (float *)((char *)mesh.normals + 1);
    CHECK_EQUAL(fill_mesh(&patch, &odd), GL_EVAL_BAD_ARGUMENT);
    patch.points = NULL;
    CHECK_EQUAL(fill_mesh(&patch, &mesh), GL_EVAL_BAD_ARGUMENT);
    CHECK(is_blank(&mesh));
}

CASE(buffers_may_touch_but_not_overlap, SOUND) {
    gl_eval_patch patch = wave(3, 4, 4, 1, 1);
    Mesh mesh = blank_mesh(&patch), packed = mesh;
    packed.normals = mesh.values + mesh.lengths.values - 1;
    CHECK_EQUAL(fill_mesh(&patch, &packed), GL_EVAL_BAD_ARGUMENT);
    packed.normals++;
    packed.indices = (uint32_t *)mesh.values;
    CHECK_EQUAL(fill_mesh(&patch, &packed), GL_EVAL_BAD_ARGUMENT);
    packed.indices = (uint32_t *)packed.normals + mesh.lengths.normals - 1;
    CHECK_EQUAL(fill_mesh(&patch, &packed), GL_EVAL_BAD_ARGUMENT);
    CHECK(is_blank(&mesh));
    packed.indices++;
    CHECK_EQUAL(fill_mesh(&patch, &packed), GL_EVAL_OK);
}

CASE(more_vertices_than_an_index_can_name_overflow, SOUND) {
    const int grids[][2] = {{65535, 65536}, {INT_MAX, 2}, {2, INT_MAX}, {INT_MAX, INT_MAX}};
    for (int n = 0; n < COUNT(grids); n++) {
        gl_eval_patch patch = wave(3, 4, 4, grids[n][0], grids[n][1]);
        check_refused(&patch, GL_EVAL_OVERFLOW);
    }
    gl_eval_patch most = wave(4, 4, 4, 65535, 65535);
    gl_eval_lengths lengths;
    if (sizeof(size_t) == 4) return check_refused(&most, GL_EVAL_OVERFLOW);
    CHECK_EQUAL(gl_eval_measure(&most, &lengths), GL_EVAL_OK);
    CHECK_EQUAL(lengths.values, 4 * 0x1p32);
    CHECK_EQUAL(lengths.indices, 6. * 65535 * 65535);
}

CASE(a_buffer_one_too_short_is_refused, SOUND) {
    gl_eval_patch patch = wave(3, 4, 4, 5, 6);
    Mesh mesh = blank_mesh(&patch);
    for (int n = 0; n < 3; n++) {
        Mesh tight = mesh;
        tight.lengths.values -= n == 0, tight.lengths.normals -= n == 1;
        tight.lengths.indices -= n == 2;
        CHECK_EQUAL(fill_mesh(&patch, &tight), GL_EVAL_SHORT_BUFFER);
        CHECK(is_blank(&mesh));
    }
}
