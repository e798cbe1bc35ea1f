#include "mesh.h"

#include <stdlib.h>

enum { MARGIN = 64, PATTERN = 0xCD };

gl_eval_patch wave(int size, int u_order, int v_order, int u_segments, int v_segments) {
    static _Thread_local float stores[4][64 * 64 * 5];
    static _Thread_local int made;
    float *points = stores[made++ % 4];
    int rows = v_order ? v_order : 1, stride = size + 1;
    for (int n = 0; n < u_order * rows; n++) {
        int i = n / rows, j = n % rows;
        float w = size == 4 ? 1 + .2f * sinf(n) : 1;
        const float point[] = {(i + .2f * sinf(3 * n)) / u_order * w,
                               (j + .2f * cosf(5 * n)) / rows * w,
                               cosf(7 * n) / (u_order + rows) * w, w};
        memcpy(points + n * stride, point, size * sizeof *point);
        points[n * stride + size] = NAN;
    }
    return (gl_eval_patch){
        .dimensions = v_order ? 2 : 1,
        .size = size,
        .u = {0, 1, rows * stride, u_order, u_segments, 0, 1},
        .v = {0, 1, stride, v_order, v_segments, 0, 1},
        .points = points,
    };
}

static void *blank(size_t length) {
    void *buffer = malloc(4 * (length + MARGIN));
    CHECK(buffer);
    return memset(buffer, PATTERN, 4 * (length + MARGIN));
}

/* How many of the first words of a buffer are no longer the pattern. */
static size_t written(const void *buffer, size_t length) {
    const unsigned char pattern[] = {PATTERN, PATTERN, PATTERN, PATTERN};
    size_t count = 0;
    for (size_t n = 0; n < length; n++) count += !!memcmp((const char *)buffer + 4 * n, pattern, 4);
    return count;
}

static Mesh blank_buffers(gl_eval_lengths lengths) {
    return (Mesh){lengths, blank(lengths.values), blank(lengths.normals), blank(lengths.indices)};
}

Mesh blank_mesh(const gl_eval_patch *patch) {
    gl_eval_lengths lengths;
    CHECK(gl_eval_measure(patch, &lengths) == GL_EVAL_OK);
    return blank_buffers(lengths);
}

Mesh blank_mesh_of(const gl_eval_patch *patches, size_t count) {
    gl_eval_lengths lengths;
    CHECK(gl_eval_measure_many(patches, count, &lengths) == GL_EVAL_OK);
    return blank_buffers(lengths);
}

bool is_blank(const Mesh *mesh) {
    return !written(mesh->values, mesh->lengths.values + MARGIN) &&
           !written(mesh->normals, mesh->lengths.normals + MARGIN) &&
           !written(mesh->indices, mesh->lengths.indices + MARGIN);
}

int fill_mesh(const gl_eval_patch *patch, const Mesh *mesh) {
    return gl_eval_tessellate(patch, &mesh->lengths, mesh->values, mesh->normals, mesh->indices);
}

static bool is_just_full(const void *buffer, size_t length) {
    return written(buffer, length) == length && written(buffer, length + MARGIN) == length;
}

Mesh tessellated(const gl_eval_patch *patch) {
    Mesh mesh = blank_mesh(patch);
    CHECK(fill_mesh(patch, &mesh) == GL_EVAL_OK);
    CHECK(is_just_full(mesh.values, mesh.lengths.values));
    CHECK(is_just_full(mesh.normals, mesh.lengths.normals));
    CHECK(is_just_full(mesh.indices, mesh.lengths.indices));
    return mesh;
}

bool same_mesh(const Mesh *a, const Mesh *b) {
    return !memcmp(&a->lengths, &b->lengths, sizeof a->lengths) &&
           !memcmp(a->values, b->values, 4 * a->lengths.values) &&
           !memcmp(a->normals, b->normals, 4 * a->lengths.normals) &&
           !memcmp(a->indices, b->indices, 4 * a->lengths.indices);
}

void free_mesh(Mesh *mesh) { free(mesh->values), free(mesh->normals), free(mesh->indices); }

static double bernstein(int order, int k, double t) {
    double weight = pow(t, k) * pow(1 - t, order - 1 - k);
    for (int n = 1; n <= k; n++) weight *= (double)(order - n) / n;
    return weight;
}

double fraction(const gl_eval_axis *axis, int index) {
    double width = (double)axis->grid_to - axis->grid_from;
    double at = axis->grid_from + index * width / axis->segments;
    return (at - axis->map_from) / ((double)axis->map_to - axis->map_from);
}

double exact(const gl_eval_patch *patch, double u, double v, int k) {
    int rows = patch->dimensions == 2 ? patch->v.order : 1;
    double sum = 0;
    for (int i = 0; i < patch->u.order; i++)
        for (int j = 0; j < rows; j++)
            sum += bernstein(patch->u.order, i, u) * bernstein(rows, j, v) *
                   patch->points[i * patch->u.stride + j * patch->v.stride + k];
    return sum;
}

double projected(const gl_eval_patch *patch, double u, double v, int k) {
    if (k >= patch->size) return 0;
    return exact(patch, u, v, k) / (patch->size == 4 ? exact(patch, u, v, 3) : 1);
}

void check_normal(const gl_eval_patch *patch, double u, double v, const float *normal) {
    const double step = 1e-6;
    double du[3], dv[3], cross[3];
    for (int k = 0; k < 3; k++) {
        du[k] = projected(patch, u + step, v, k) - projected(patch, u - step, v, k);
        dv[k] = projected(patch, u, v + step, k) - projected(patch, u, v - step, k);
    }
    for (int k = 0; k < 3; k++)
        cross[k] = du[(k + 1) % 3] * dv[(k + 2) % 3] - du[(k + 2) % 3] * dv[(k + 1) % 3];
    double length = hypot(hypot(cross[0], cross[1]), cross[2]);
    for (int k = 0; k < 3; k++) CHECK_NEAR(normal[k], cross[k] / length, 1e-4);
}
