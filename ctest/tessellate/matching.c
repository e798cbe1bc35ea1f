/* gl_eval_choose_segments joins the edges that a comparison of all pairs joins, and no others. */
#include "mesh.h"

#include <stdlib.h>

typedef float Net[3][3][3];

static gl_eval_patch patch_over(Net net) {
    return (gl_eval_patch){2, 3, 0, {0, 1, 3, 3, 0, 0, 1}, {0, 1, 9, 3, 0, 0, 1}, **net};
}

static double triangles(const gl_eval_patch *patches, int count) {
    double sum = 0;
    for (int n = 0; n < count; n++) sum += 2. * patches[n].u.segments * patches[n].v.segments;
    return sum;
}

/* A flat sheet of `side` by `side` patches, and then an arch that shares one edge of the first. */
static gl_eval_patch *sheet_and_arch(Net *nets, int side, float width, float arch) {
    const int count = side * side;
    gl_eval_patch *patches = calloc(count + 1, sizeof *patches);
    CHECK(nets && patches);
    for (int n = 0; n <= count; n++) {
        for (int k = 0; k < 9; k++) {
            const int i = k % 3, j = k / 3;
            float *point = nets[n][j][i];
            point[0] = n < count ? (n % side * 2 + i) * width / 2 : i * (j ? arch : width) / 2;
            point[1] = n < count ? (n / side * 2 + j) * width / 2 : -j * arch / 2;
            point[2] = n == count && j && i == 1 ? 2 * arch : 0;
        }
        patches[n] = patch_over(nets[n]);
    }
    return patches;
}

CASE(an_arch_refines_only_its_own_strip_of_a_fine_sheet, SOUND) {
    enum { SIDE = 100, ARCH = SIDE * SIDE };
    Net *nets = calloc(ARCH + 1, sizeof *nets);
    gl_eval_patch *patches = sheet_and_arch(nets, SIDE, .1f, 400);
    double finer = INFINITY;
    for (float tolerance = .25f; tolerance < 300; tolerance *= 4) {
        while_doing("tolerance %g", tolerance);
        CHECK_EQUAL(gl_eval_choose_segments(patches, ARCH + 1, tolerance), GL_EVAL_OK);
        CHECK(patches[ARCH].u.segments > 1);
        for (int n = 0; n < ARCH; n++) {
            CHECK_EQUAL(patches[n].u.segments, n % SIDE ? 1 : patches[ARCH].u.segments);
            CHECK_EQUAL(patches[n].v.segments, 1);
        }
        CHECK(triangles(patches, ARCH + 1) <= finer);
        finer = triangles(patches, ARCH + 1);
    }
    free(nets), free(patches);
}

/* The arch's count along both axes of this sheet would make over 2^32 vertices. */
CASE(a_large_sheet_beside_an_arch_is_not_refused, SOUND) {
    enum { SIDE = 200, MANY = SIDE * SIDE + 1 };
    Net *nets = calloc(MANY, sizeof *nets);
    gl_eval_patch *patches = sheet_and_arch(nets, SIDE, .4f, 1e5f);
    CHECK_EQUAL(gl_eval_choose_segments(patches, MANY, 1), GL_EVAL_OK);
    const double across = patches[MANY - 1].u.segments;
    CHECK(across * across * MANY > 0x1p32);
    CHECK_EQUAL(triangles(patches, MANY - 1), 2 * SIDE * (SIDE - 1 + across));
    free(nets), free(patches);
}

static uint32_t seed;

static int below(int limit) { return ((seed = seed * 1664525 + 1013904223) >> 8) % limit; }

/* Edges 4n and 4n + 1 of patch n run along u, and the next two along v. */
static float value(const gl_eval_patch *patches, int edge, int k, int c) {
    const gl_eval_patch *patch = &patches[edge / 4];
    const gl_eval_axis *along = edge & 2 ? &patch->v : &patch->u, *other = edge & 2 ? &patch->u : &patch->v;
    return patch->points[k * along->stride + edge % 2 * (other->order - 1) * other->stride + c];
}

static gl_eval_axis *axis_of(gl_eval_patch *patches, int edge) {
    return edge & 2 ? &patches[edge / 4].v : &patches[edge / 4].u;
}

static float extent(gl_eval_patch *patches, int edge) {
    float most = 0;
    for (int c = 0, order = axis_of(patches, edge)->order; c < 3; c++)
        for (int k = 0; k < order * order; k++)
            most = fmaxf(most, value(patches, edge, k / order, c) - value(patches, edge, k % order, c));
    return most;
}

/* The header's rule, for coordinates that rounding has not moved. */
static bool are_one_edge(gl_eval_patch *patches, int a, int b, float tolerance) {
    const int order = axis_of(patches, a)->order;
    if (order != axis_of(patches, b)->order) return false;
    float forwards = 0, backwards = 0;
    for (int n = 0; n < 3 * order && fminf(forwards, backwards) <= tolerance / 100; n++) {
        const float ours = value(patches, a, n / 3, n % 3);
        forwards = fmaxf(forwards, fabsf(ours - value(patches, b, n / 3, n % 3)));
        backwards = fmaxf(backwards, fabsf(ours - value(patches, b, order - 1 - n / 3, n % 3)));
    }
    const float distance = fminf(forwards, backwards);
    if (distance > tolerance / 100) return false;
    const float extents[] = {extent(patches, a), extent(patches, b)};
    return extents[0] && extents[1] && 4 * distance <= fmaxf(extents[0], extents[1]);
}

/* Gives each patch its own need, and then raises the counts of matching edges until they agree. */
static int match_all_pairs(gl_eval_patch *patches, int count, float tolerance) {
    int(*pairs)[2] = calloc(8 * count * count, sizeof *pairs), found = 0, raised = 0, before = -1;
    CHECK(pairs);
    for (int n = 0; n < count; n++) CHECK(!gl_eval_choose_segments(&patches[n], 1, tolerance));
    for (int a = 0; a < 4 * count; a++)
        for (int b = 0; b < a; b++)
            if (are_one_edge(patches, a, b, tolerance)) pairs[found][0] = a, pairs[found++][1] = b;
    while (raised != before) {
        before = raised;
        for (int n = 0; n < 2 * found; n++) {
            int *ours = &axis_of(patches, pairs[n / 2][n % 2])->segments;
            const int theirs = axis_of(patches, pairs[n / 2][1 - n % 2])->segments;
            if (*ours < theirs) *ours = theirs, raised++;
        }
    }
    free(pairs);
    return raised;
}

/* Patches lie on a lattice, from far below the tolerance to above it, facing any way, with shaken
 * control points. Some have a bump. Coordinates are multiples of 1/256, and the tolerance is 4.1. */
CASE(random_models_get_the_counts_of_a_comparison_of_all_pairs, SOUND) {
    enum { MANY = 120, MODELS = 96 };
    static float nets[MANY][4][4][3];
    gl_eval_patch patches[MANY], expected[MANY];
    int models_with_joins = 0;
    for (int model = 0; model < MODELS; model++) {
        while_doing("model %d", model);
        seed = model;
        const int step = 2 << model % 8, shake = (int[]){1, 4, 14, 30}[model / 8 % 4], side = 2 + model / 32;
        const int origin = below(4096);
        for (int n = 0; n < MANY; n++) {
            const int order = model % 3 ? 3 : 3 + below(2), last = order - 1, turn = below(8);
            const int place[] = {below(side) * last, below(side) * last, below(2) * last};
            for (int k = 0; k < order * order; k++) {
                const int i = turn & 1 ? last - k % order : k % order, j = turn & 2 ? last - k / order : k / order;
                const int offset[] = {turn & 4 ? j : i, turn & 4 ? i : j, 0};
                for (int c = 0; c < 3; c++)
                    nets[n][k / order][k % order][c] = (origin + (place[c] + offset[c]) * step + below(shake)) / 256.f;
            }
            if (!below(4)) nets[n][1][1][2] += below(400);
            patches[n] = expected[n] =
                (gl_eval_patch){2, 3, 0, {0, 1, 3, order, 0, 0, 1}, {0, 1, 12, order, 0, 0, 1}, **nets[n]};
        }
        models_with_joins += match_all_pairs(expected, MANY, 4.1f) > 0;
        CHECK_EQUAL(gl_eval_choose_segments(patches, MANY, 4.1f), GL_EVAL_OK);
        for (int edge = 0; edge < 4 * MANY; edge += 2)
            CHECK_EQUAL(axis_of(patches, edge)->segments, axis_of(expected, edge)->segments);
    }
    CHECK(models_with_joins > MODELS / 2);
}
