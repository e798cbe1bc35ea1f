/* gl_eval_tessellate_many gives what gl_eval_tessellate does, one patch after another. */
#include "mesh.h"

#include <limits.h>
#include <stdlib.h>

static int fill_many(const gl_eval_patch *patches, size_t count, const Mesh *mesh, size_t width) {
    return gl_eval_tessellate_many(patches, count, &mesh->lengths, mesh->values, mesh->normals,
                                   mesh->indices, width);
}

static size_t index_at(const Mesh *mesh, size_t n, size_t width) {
    uint16_t narrow;
    memcpy(&narrow, (const char *)mesh->indices + 2 * n, sizeof narrow);
    return width == 2 ? narrow : mesh->indices[n];
}

static void check_joined(const gl_eval_patch *patches, size_t count, size_t width) {
    Mesh all = blank_mesh_of(patches, count), blank = blank_mesh_of(patches, count);
    gl_eval_lengths at = {0};
    CHECK_EQUAL(fill_many(patches, count, &all, width), GL_EVAL_OK);
    for (size_t n = 0; n < count; n++) {
        Mesh one = tessellated(&patches[n]);
        CHECK(!memcmp(all.values + at.values, one.values, 4 * one.lengths.values));
        CHECK(!memcmp(all.normals + at.normals, one.normals, 4 * one.lengths.normals));
        for (size_t k = 0; k < one.lengths.indices; k++)
            CHECK_EQUAL(index_at(&all, at.indices++, width),
                        one.indices[k] + at.values / patches->size);
        at.values += one.lengths.values, at.normals += one.lengths.normals;
        free_mesh(&one);
    }
    CHECK(!memcmp(&at, &all.lengths, sizeof at));
    CHECK(!memcmp(all.values + at.values, blank.values, 64));
    CHECK(!memcmp(all.normals + at.normals, blank.normals, 64));
    CHECK(!memcmp((char *)all.indices + width * at.indices, blank.indices, 64));
    free_mesh(&all), free_mesh(&blank);
}

CASE(patches_may_differ_in_orders_domains_and_grids, SOUND) {
    for (int n = 0; n < 32; n++) {
        int size = n % 4 + 1, surface = n / 4 % 2;
        while_doing("variant %d", n);
        gl_eval_patch patches[7] = {wave(size, 4, 4 * surface, 4, 4), wave(size, 9, 2 * surface, 300, 5),
                                    wave(size, 3, 3 * surface, 1, 40)};
        for (int k = 3; k < COUNT(patches); k++) patches[k] = patches[0];
        patches[4].points = wave(size, 5, 5, 1, 1).points;
        patches[5].u.map_to = 2;
        patches[6].v.grid_from = 1, patches[6].v.grid_to = 0;
        for (int k = 0; k < COUNT(patches); k++) patches[k].is_attribute = n / 8 % 2;
        check_joined(patches, COUNT(patches), n / 16 ? 2 : 4);
    }
}

CASE(coarse_bicubic_patches_keep_their_bits_in_any_company, SOUND) {
    enum { PATCHES = 13 };
    float points[PATCHES][16][4];
    gl_eval_patch patches[PATCHES];
    for (int n = 0; n < 200; n++) {
        while_doing("variant %d", n);
        gl_eval_patch shape = wave(3, 4, 4, n % 10 + 1, n / 10 % 10 + 1);
        if (n % 7 == 0) shape.u.grid_from = 1, shape.u.grid_to = 0;
        if (n % 11 == 0) shape.v.grid_to = .5f;
        for (int k = 0; k < PATCHES; k++) {
            float *floats = memcpy(points[k], shape.points, sizeof points[k]);
            for (int m = 0; m < 64; m++)
                floats[m] = (floats[m] + .1f * sinf(n + k * m)) * powf(10, (n + k) % 9 * 6 - 24);
            /* A pole, an edge in the plane of a mirror, and a patch with no area. */
            for (int m = 1; m < 4 && k == n % 17; m++) memcpy(points[k][m], floats, 12);
            for (int m = 0; m < 4 && k % 3 == 0; m++) points[k][4 * m][2] = k % 2 ? -0.f : floats[0];
            if (k == n % 29) memset(floats, 0, sizeof points[k]);
            patches[k] = shape, patches[k].points = floats;
        }
        check_joined(patches, PATCHES, n % 2 ? 2 : 4);
    }
}

CASE(patches_of_many_grids_keep_their_places_and_bits_in_any_order, SOUND) {
    enum { PATCHES = 1500 };
    static float points[PATCHES][16][4];
    static gl_eval_patch patches[PATCHES];
    for (int n = 0; n < PATCHES; n++) {
        const int order = n % 11 ? 3 : 4, mixed = n * n % 1009, stride = 3 + n % 2;
        float *floats = *points[n];
        /* Far from the origin, and every fifth with a pole. */
        for (int k = 0; k < 64; k++)
            floats[k] = 3000 + 50 * sinf(n + (n % 5 || k >= order * stride ? k * k : k % stride));
        patches[n] = (gl_eval_patch){2, 3, 0, {0, 1, stride, order, 1 + mixed % 5, 0, 1},
                                     {0, 1, stride * order, order, 1 + mixed / 5 % (n % 3 ? 3 : 40), 0, 1},
                                     floats};
        if (n % 13 == 0) patches[n].u.grid_to = .5f;
    }
    check_joined(patches, PATCHES, 4);
}

CASE(sixteen_bits_index_65536_vertices_and_no_more, SOUND) {
    gl_eval_patch patches[] = {wave(1, 2, 2, 255, 127), wave(1, 2, 2, 127, 255)};
    check_joined(patches, 2, 2);
    /* 32,769 vertices. */
    patches[1] = wave(1, 2, 2, 98, 330);
    Mesh mesh = blank_mesh_of(patches, 2), unindexed = mesh;
    CHECK_EQUAL(mesh.lengths.values, 65537);
    CHECK_EQUAL(fill_many(patches, 2, &mesh, 2), GL_EVAL_OVERFLOW);
    CHECK(is_blank(&mesh));
    unindexed.indices = NULL;
    CHECK_EQUAL(fill_many(patches, 2, &unindexed, 2), GL_EVAL_OK);
    check_joined(patches, 2, 4);
    free_mesh(&mesh);
}

CASE(no_patches_make_an_empty_mesh, SOUND) {
    Mesh mesh = blank_mesh_of(NULL, 0);
    CHECK(!mesh.lengths.values && !mesh.lengths.normals && !mesh.lengths.indices);
    CHECK_EQUAL(fill_many(NULL, 0, &mesh, 2), GL_EVAL_OK);
    CHECK(is_blank(&mesh));
}

CASE(one_bad_patch_at_the_end_leaves_all_unwritten, SOUND) {
    const gl_eval_patch good = wave(3, 4, 4, 5, 6), three[] = {good, good, good};
    Mesh mesh = blank_mesh_of(three, 3);
    for (int n = 0; n < 8; n++) {
        gl_eval_patch patches[] = {good, good, good}, *last = &patches[2];
        gl_eval_lengths lengths;
        while_doing("fault %d", n);
        if (n == 0) last->v.order = 0;
        if (n == 1) last->u.grid_to = NAN;
        if (n == 2) last->size = 2;
        if (n == 3) last->dimensions = 1;
        if (n == 4) last->is_attribute = 1;
        if (n == 5) last->u.segments = INT_MAX;
        if (n == 6) last->points = NULL;
        if (n == 7) last->points = mesh.normals + mesh.lengths.normals - 1;
        int error = n == 5 ? GL_EVAL_OVERFLOW : GL_EVAL_BAD_ARGUMENT;
        CHECK_EQUAL(gl_eval_measure_many(patches, 3, &lengths), n < 6 ? error : GL_EVAL_OK);
        CHECK_EQUAL(fill_many(patches, 3, &mesh, 4), error);
        CHECK(is_blank(&mesh));
    }
}

CASE(bad_buffers_and_counts_are_refused, SOUND) {
    const gl_eval_patch patches[] = {wave(3, 4, 4, 5, 6), wave(3, 2, 2, 1, 1)};
    Mesh mesh = blank_mesh_of(patches, 2), odd = mesh;
    for (size_t width = 0; width <= 16; width++)
        if (width != 2 && width != 4)
            CHECK_EQUAL(fill_many(patches, 2, &mesh, width), GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(fill_many(NULL, 2, &mesh, 2), GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(fill_many(patches, SIZE_MAX, &mesh, 2), GL_EVAL_OVERFLOW);
    odd.lengths.indices--;
    CHECK_EQUAL(fill_many(patches, 2, &odd, 2), GL_EVAL_SHORT_BUFFER);
    odd = mesh, odd.indices = (uint32_t *)((char *)mesh.indices + 1);
    CHECK_EQUAL(fill_many(patches, 2, &odd, 2), GL_EVAL_BAD_ARGUMENT);
    CHECK(is_blank(&mesh));
    memcpy(mesh.values, patches, sizeof patches);
    CHECK_EQUAL(fill_many((gl_eval_patch *)mesh.values, 2, &mesh, 2), GL_EVAL_BAD_ARGUMENT);
}

CASE(the_vertices_of_all_patches_may_overflow_together, SOUND) {
    const gl_eval_patch half = wave(1, 2, 2, 65535, 32768), patches[] = {half, half};
    gl_eval_lengths lengths;
    CHECK_EQUAL(gl_eval_measure_many(patches, 2, &lengths), GL_EVAL_OVERFLOW);
}
