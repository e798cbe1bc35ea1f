/* gl_eval_choose_segments keeps the mesh near the surface, and leaves no crack. */
#include "../../examples/demo/ball_net.h"
#include "mesh.h"

#include <stdlib.h>

/* The largest distance from a point of a triangle, or of a curve's line, to the surface. A point is
 * compared with the surface at the parameters that its corners' blend has. */
static double deviation(const gl_eval_patch *patch) {
    enum { STEPS = 4 };
    const bool is_surface = patch->dimensions == 2,
               rational = patch->size == 4 && !patch->is_attribute;
    const int width = patch->u.segments + 1, size = patch->size;
    Mesh mesh = tessellated(patch);
    double most = 0;
    for (size_t n = 0; n < (is_surface ? mesh.lengths.indices / 3 : (size_t)width - 1); n++)
        for (int step = 0; step < STEPS * STEPS; step++) {
            const double a = (double)(step % STEPS) / STEPS, b = (double)(step / STEPS) / STEPS;
            if (a + b > 1) continue;
            const double shares[] = {a, b, 1 - a - b};
            double u = 0, v = 0, flat[4] = {0}, square = 0;
            for (int corner = 0; corner < 3; corner++) {
                size_t vertex = is_surface ? mesh.indices[3 * n + corner] : n + !corner;
                u += shares[corner] * fraction(&patch->u, vertex % width);
                if (is_surface) v += shares[corner] * fraction(&patch->v, vertex / width);
                for (int k = 0; k < size; k++)
                    flat[k] += shares[corner] * mesh.values[vertex * size + k];
            }
            for (int k = 0; k < size; k++)
                square += pow(rational ? flat[k] / flat[3] - projected(patch, u, v, k)
                                       : flat[k] - exact(patch, u, v, k),
                              2);
            most = fmax(most, sqrt(square));
        }
    free_mesh(&mesh);
    return most;
}

CASE(the_mesh_stays_within_the_tolerance, SOUND) {
    for (int n = 0; n < 96; n++) {
        while_doing("variant %d", n);
        const int size = n % 4 + 1, m = n / 4 % 4 + 2, rows = n / 16 % 3 * 2;
        float points[5 * 4][4];
        for (int k = 0; k < COUNT(points) * 4; k++) {
            float weight = size == 4 ? 1.2f + sinf(n + k / 4 * 5) * (n % 3) / 2 : 1;
            points[k / 4][k % 4] = weight * (k % 4 == 3 ? 1 : sinf(k * k + n) + n % 5 * 250);
        }
        gl_eval_patch patch = {
            rows ? 2 : 1, size, n % 7 == 0, {2, 5, 4, m, 0, 2, 5}, {0, 1, 4 * m, rows, -7, 1, 0},
            *points};
        if (n / 48) patch.u.grid_from = 3, patch.v.grid_to = .5f;
        const float tolerance = n % 2 ? .3f : .04f;
        CHECK_EQUAL(gl_eval_choose_segments(&patch, 1, tolerance), GL_EVAL_OK);
        CHECK(deviation(&patch) <= tolerance && (rows || patch.v.segments == -7));
    }
}

CASE(a_parabolic_arch_gets_the_fewest_segments_that_will_do, SOUND) {
    /* It is 1 high, and so lies 1 / n² from its n chords. */
    const float points[] = {0, 0, 0, 1, 0, 2, 2, 0, 0, 0, 9, 0, 1, 9, 2, 2, 9, 0};
    gl_eval_patch arch = {2, 3, 0, {0, 1, 3, 3, 0, 0, 1}, {0, 1, 9, 2, 0, 0, 1}, points};
    for (int n = 1; n < 40; n++) {
        CHECK_EQUAL(gl_eval_choose_segments(&arch, 1, 1.02f / (n * n)), GL_EVAL_OK);
        CHECK_EQUAL(arch.u.segments, n);
        CHECK_EQUAL(arch.v.segments, 1);
    }
}

typedef struct {
    float ends[2][3];
} Side;

static int in_order(const void *a, const void *b) { return memcmp(a, b, sizeof(Side)); }

/* In a closed mesh, each side of a triangle is also another's, the other way round. */
static bool is_closed(const gl_eval_patch *patches) {
    Mesh mesh = blank_mesh_of(patches, PATCHES);
    const size_t count = mesh.lengths.indices;
    CHECK(!gl_eval_tessellate_many(patches, PATCHES, &mesh.lengths, mesh.values, NULL, mesh.indices,
                                   4));
    Side *sides = calloc(2 * count, sizeof *sides), *reversed = sides + count;
    CHECK(sides);
    for (size_t n = 0; n < count; n++)
        for (int end = 0; end < 2; end++) {
            const float *point = mesh.values + 3 * mesh.indices[n / 3 * 3 + (n + end) % 3];
            memcpy(sides[n].ends[end], point, 12), memcpy(reversed[n].ends[!end], point, 12);
        }
    qsort(sides, count, sizeof *sides, in_order), qsort(reversed, count, sizeof *sides, in_order);
    bool closed = !memcmp(sides, reversed, count * sizeof *sides);
    free(sides), free_mesh(&mesh);
    return closed;
}

CASE(a_closed_model_stays_closed, SOUND) {
    float points[PATCHES][16][3];
    gl_eval_patch patches[PATCHES];
    for (int n = 0; n < PATCHES; n++) {
        for (int k = 0; k < 16; k++) control_point(n, k / 4, k % 4, points[n][k]);
        patches[n] =
            (gl_eval_patch){2, 3, 0, {0, 1, 12, 4, 0, 0, 1}, {0, 1, 3, 4, 0, 0, 1}, *points[n]};
    }
    /* A bump, which only its own patch can see. */
    points[10][5][2] += 1;
    for (float tolerance = .05f; tolerance > .002f; tolerance /= 3) {
        for (int n = 0; n < PATCHES; n++)
            CHECK(!gl_eval_choose_segments(&patches[n], 1, tolerance));
        CHECK(!is_closed(patches));
        CHECK_EQUAL(gl_eval_choose_segments(patches, PATCHES, tolerance), GL_EVAL_OK);
        CHECK(is_closed(patches));
        CHECK(deviation(&patches[10]) <= tolerance && deviation(&patches[11]) <= tolerance);
        CHECK(patches[0].u.segments * patches[0].v.segments <
              patches[10].u.segments * patches[10].v.segments);
    }
}

CASE(a_count_runs_the_length_of_a_long_strip_and_into_a_curve, SOUND) {
    enum { LENGTH = 50000 };
    float(*rows)[3][2] = calloc(LENGTH + 1, sizeof *rows);
    gl_eval_patch *patches = calloc(LENGTH + 1, sizeof *patches);
    CHECK(rows && patches);
    for (int n = 0; n < 3 * (LENGTH + 1); n++)
        rows[n / 3][n % 3][0] = n % 3, rows[n / 3][n % 3][1] = n / 3;
    rows[LENGTH][1][0] = 900;
    /* Shuffled, since 7919 is prime. */
    for (int n = 0; n < LENGTH; n++)
        patches[n * 7919 % LENGTH] =
            (gl_eval_patch){2, 2, 0, {0, 1, 2, 3, 0, 0, 1}, {0, 1, 6, 2, 0, 0, 1}, *rows[n]};
    const float edge[] = {2, -0.f, 0, 1, 1, 0, 0, 1, 0, 0, -0.f, 1};
    patches[LENGTH] = (gl_eval_patch){1, 4, 0, {0, 1, 4, 3, 0, 0, 1}, .points = edge};
    CHECK_EQUAL(gl_eval_choose_segments(patches, LENGTH + 1, 1), GL_EVAL_OK);
    /* The last row is 449.5 from its chord. */
    CHECK(patches[0].u.segments >= 22 && patches[0].v.segments == 1);
    for (int n = 0; n <= LENGTH; n++) CHECK_EQUAL(patches[n].u.segments, patches[0].u.segments);
    free(rows), free(patches);
}

CASE(neighbours_that_differ_by_a_rounding_get_one_count, SOUND) {
    const float cap[9][3] = {{0, -32, 8}, {0, 0, 8},   {0, 0, 8}, {0, 0, 8}, {0, 0, 8},
                             {0, 0, 8},   {-32, 0, 8}, {0, 0, 8}, {0, 0, 8}};
    float wall[9][3];
    for (int n = 0; n < 9; n++) {
        memcpy(wall[n], cap[n % 3 * 3], sizeof *wall);
        wall[n][2] = (float[]){8.000001f, 36, 64}[n / 3];
    }
    gl_eval_patch patches[] = {{2, 3, 0, {0, 1, 3, 3, 0, 0, 1}, {0, 1, 9, 3, 0, 0, 1}, *cap},
                               {2, 3, 0, {0, 1, 3, 3, 0, 0, 1}, {0, 1, 9, 3, 0, 0, 1}, *wall}};
    CHECK(!gl_eval_choose_segments(&patches[1], 1, 4));
    const int alone = patches[1].u.segments;
    CHECK(!gl_eval_choose_segments(patches, 2, 4));
    CHECK(patches[1].u.segments == patches[0].v.segments && patches[1].u.segments > alone);
}

/* Whether a straight curve gets the count of a patch whose other edge is bent, when each of its
 * control points is `gap` from that of the patch's straight edge. The seed picks the directions. */
static bool shares_count(int seed, float place, float gap, float tolerance) {
    const int order = 3 + seed % 3;
    const float weight = seed % 5 ? 1 : .25f;
    float net[2][5][3], curve[5][4];
    for (int i = 0; i < order; i++) {
        const double a = seed * (i % 2 && seed % 4 ? 1.7 : 1), b = seed * 2.3;
        const double way[] = {cos(a) * cos(b), sin(a) * cos(b), sin(b)};
        float *point = curve[seed % 2 ? order - 1 - i : i];
        for (int k = 0; k < 3; k++) {
            net[0][i][k] = place + tolerance * (9 * sinf(seed * (k + 1)) + 5 * i * (k == seed % 3));
            net[1][i][k] = net[0][i][k] + tolerance * (i == 1 ? 900 : 20);
            point[k] = (float)(net[0][i][k] + gap * way[k]) * weight;
        }
        point[3] = weight;
    }
    gl_eval_patch patches[2];
    gl_eval_patch *sheet = &patches[seed / 2 % 2], *line = &patches[1 - seed / 2 % 2];
    *sheet = (gl_eval_patch){2, 3, 0, {0, 1, 3, order, 0, 0, 1}, {0, 1, 15, 2, 0, 0, 1}, **net};
    *line = (gl_eval_patch){1, 4, 0, {0, 1, 4, order, 0, 0, 1}, .points = *curve};
    CHECK_EQUAL(gl_eval_choose_segments(patches, 2, tolerance), GL_EVAL_OK);
    CHECK(sheet->u.segments > 9);
    return line->u.segments == sheet->u.segments;
}

CASE(edges_within_a_hundredth_of_the_tolerance_or_a_rounding_get_one_count, SOUND) {
    for (int seed = 0; seed < 4000; seed++) {
        while_doing("seed %d", seed);
        const float tolerance = powf(10, seed % 7 - 3);
        CHECK(shares_count(seed, 0, .0099f * tolerance, tolerance));
        CHECK(!shares_count(seed, 0, .1f * tolerance, tolerance));
        /* Here floats are 1/128 apart, which is over a hundredth of the tolerance. */
        CHECK(shares_count(seed, 7e4f, 3.f / 128, .4f));
    }
}

/* Comparing each edge with each would take minutes, and so meet the limit that every case has. */
CASE(a_hundred_thousand_patches_may_lie_at_one_place, SOUND) {
    enum { MANY = 100000 };
    float(*nets)[6][3] = calloc(MANY, sizeof *nets);
    gl_eval_patch *patches = calloc(MANY, sizeof *patches);
    CHECK(nets && patches);
    /* Copies; copies that are shaken more and more; and a star, whose edges have one centroid. */
    for (int kind = 0; kind < 4; kind++) {
        while_doing("kind %d", kind);
        for (int n = 0; n < MANY; n++) {
            const float turn = kind == 3 ? n / 2 : 0, shake = (float[]){0, .002f, .2f, 0}[kind];
            for (int k = 0; k < 6; k++) {
                const float point[] = {(k % 3 - 1) * 90 * cosf(turn), (k % 3 - 1) * 90 * sinf(turn),
                                       k / 3 * 50 + (k == 4 && n % 2 ? 400 : 0)};
                for (int c = 0; c < 3; c++)
                    nets[n][k][c] = point[c] + shake * sinf(n / 2 * (k * 3 + c + 1));
            }
            patches[n] =
                (gl_eval_patch){2, 3, 0, {0, 1, 3, 3, 0, 0, 1}, {0, 1, 9, 2, 0, 0, 1}, *nets[n]};
        }
        CHECK_EQUAL(gl_eval_choose_segments(patches, MANY, 1), GL_EVAL_OK);
        /* Each flat patch shares an edge with the next, which is 200 from its chord. */
        for (int n = 0; n < MANY; n += 2)
            CHECK(patches[n].u.segments == patches[n + 1].u.segments && patches[n].u.segments >= 15);
    }
    free(nets), free(patches);
}

CASE(an_axis_whose_grid_is_all_zeros_gets_its_whole_domain, SOUND) {
    const float points[] = {0, 0, 0, 1, 0, 2, 2, 0, 0, 0, 9, 0, 1, 9, 2, 2, 9, 0};
    gl_eval_patch arch = {2, 3, 0, {5, 2, 3, .order = 3}, {0, 1, 9, .order = 2}, points}, line = arch;
    CHECK_EQUAL(gl_eval_choose_segments(&arch, 1, 1e-9f), GL_EVAL_TOLERANCE_TOO_SMALL);
    CHECK(!memcmp(&arch.u, &line.u, sizeof arch.u));
    CHECK_EQUAL(gl_eval_choose_segments(&arch, 1, 1.02f / 16), GL_EVAL_OK);
    CHECK(!memcmp(&arch.u, &(gl_eval_axis){5, 2, 3, 3, 4, 5, 2}, sizeof arch.u));
    CHECK(!memcmp(&arch.v, &(gl_eval_axis){0, 1, 9, 2, 1, 0, 1}, sizeof arch.v));
    /* With a segment, a grid from 0 to 0 is meant. */
    line.v.segments = 1;
    CHECK_EQUAL(gl_eval_choose_segments(&line, 1, 1), GL_EVAL_OK);
    CHECK_EQUAL(line.v.grid_to, 0);
}

static void check_unchanged(gl_eval_patch last, float tolerance, int result) {
    gl_eval_patch patches[] = {wave(3, 3, 3, 77, 77), last};
    CHECK_EQUAL(gl_eval_choose_segments(patches, 2, tolerance), result);
    CHECK(!memcmp(&patches[1].u, &last.u, sizeof last.u) &&
          !memcmp(&patches[1].v, &last.v, sizeof last.v));
    CHECK(patches[0].u.segments == 77 && patches[0].v.segments == 77);
}

CASE(what_cannot_be_met_is_refused_and_changes_nothing, SOUND) {
    float points[] = {0, 0, 0, 1, 1, 5, 0, 1, 2, 0, 0, 1};
    const gl_eval_patch curve = {1, 4, 0, {0, 1, 4, 3, 77, 0, 1}, .points = points};
    const float tolerances[] = {0, -1, NAN, INFINITY}, weights[] = {0, -1, NAN, INFINITY};
    for (int n = 0; n < 4; n++) check_unchanged(curve, tolerances[n], GL_EVAL_BAD_ARGUMENT);
    check_unchanged(curve, 1e-8f, GL_EVAL_TOLERANCE_TOO_SMALL);
    gl_eval_patch odd = curve;
    odd.u.grid_to = 1.5f, check_unchanged(odd, 1, GL_EVAL_UNBOUNDED);
    odd = curve, odd.u.order = 65, check_unchanged(odd, 1, GL_EVAL_BAD_ARGUMENT);
    odd = curve, odd.points = NULL, check_unchanged(odd, 1, GL_EVAL_BAD_ARGUMENT);
    /* Floats have only eight steps in this domain. */
    odd = curve, odd.u = (gl_eval_axis){0x1p20f, 0x1p20f + 1, 4, 3, 77, 0x1p20f, 0x1p20f + 1};
    check_unchanged(odd, .001f, GL_EVAL_TOLERANCE_TOO_SMALL);
    for (int n = 0; n < 4; n++)
        points[7] = weights[n], check_unchanged(curve, 1, GL_EVAL_UNBOUNDED);
    points[7] = 1, points[0] = NAN, check_unchanged(curve, 1, GL_EVAL_UNBOUNDED);
    CHECK_EQUAL(gl_eval_choose_segments(NULL, 1, 1), GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(gl_eval_choose_segments(NULL, 0, 1), GL_EVAL_OK);
}
