/* gl_eval_evaluate gives a patch's values and normals at any parameters. */
#include "mesh.h"

#include <limits.h>

enum { POINTS = 150 };

static float at[POINTS * 2], values[POINTS * 4 + 1], normals[POINTS * 3 + 1];

CASE(a_list_of_points_has_the_definitions_values_and_normals, SOUND) {
    const int counts[] = {1, 2, 5, 64, POINTS};
    for (int n = 0; n < 100; n++) {
        while_doing("variant %d", n);
        const int size = n % 4 + 1, count = counts[n % 5], rows = (int[]){0, 2, 3, 4, 9}[n / 20];
        gl_eval_patch patch = wave(size, rows ? rows : n % 7 + 1, rows, 0, 0);
        patch.u.map_from = 3, patch.u.map_to = -1;
        for (int k = 0; k < COUNT(at); k++)
            at[k] = rows && k % 2 ? .5f + sinf(k) / 2 : 1 + 2 * cosf(k);
        values[count * size] = normals[count * 3] = 77;
        CHECK_EQUAL(gl_eval_evaluate(&patch, at, count, values, NULL), GL_EVAL_OK);
        if (rows) CHECK_EQUAL(gl_eval_evaluate(&patch, at, count, NULL, normals), GL_EVAL_OK);
        for (int k = 0; k < count; k++) {
            const double u = (3. - at[k * patch.dimensions]) / 4, v = rows ? at[2 * k + 1] : 0;
            for (int c = 0; c < size; c++) CHECK_NEAR(values[k * size + c], exact(&patch, u, v, c), 3e-6);
            if (rows && size > 1) check_normal(&patch, u, v, normals + 3 * k);
        }
        CHECK(values[count * size] == 77 && normals[count * 3] == 77);
    }
}

CASE(the_points_of_a_patchs_grid_have_the_bits_of_its_mesh, SOUND) {
    for (int n = 0; n < 48; n++) {
        while_doing("variant %d", n);
        const int rows = n % 3 * 2, count = rows ? 8 * 12 : 8;
        gl_eval_patch patch = wave(n / 3 % 2 + 3, n / 6 % 4 + 2, rows, 7, 11);
        if (n >= 24) patch.u.map_to = 3;
        Mesh mesh = tessellated(&patch);
        for (int k = 0; k < count; k++)
            at[k * patch.dimensions + 1] = k / 8 / 11., at[k * patch.dimensions] = k % 8 / 7.;
        CHECK_EQUAL(gl_eval_evaluate(&patch, at, count, values, rows ? normals : NULL), GL_EVAL_OK);
        CHECK(!memcmp(values, mesh.values, 4 * mesh.lengths.values));
        CHECK(!memcmp(normals, mesh.normals, 4 * mesh.lengths.normals));
        for (int k = 0; k < 2 * count; k++) {
            const int point = k / 2, has_normal = rows && k % 2;
            CHECK(!gl_eval_evaluate(&patch, at + point * patch.dimensions, 1, values, has_normal ? normals : NULL));
            CHECK(!memcmp(values, mesh.values + point * patch.size, 4 * patch.size));
            CHECK(!has_normal || !memcmp(normals, mesh.normals + 3 * point, 12));
        }
        free_mesh(&mesh);
    }
}

CASE(a_point_at_a_pole_far_from_the_origin_has_the_limit_normal, SOUND) {
    /* A flat fan in a plane of constant z, with u running anticlockwise and v outwards. */
    const float offsets[][2] = {{0, 0}, {0, 0}, {0, 0}, {8, 0}, {8, 8}, {0, 8}};
    float points[6][3];
    for (int k = 0; k < 6; k++)
        points[k][0] = 5e4f + offsets[k][0], points[k][1] = offsets[k][1] - 7e4f, points[k][2] = 3e4f;
    const gl_eval_patch fan = {2, 3, 0, {0, 1, 3, .order = 3}, {0, 1, 9, .order = 2}, *points};
    CHECK_EQUAL(gl_eval_evaluate(&fan, (float[]){.3f, 0}, 1, values, normals), GL_EVAL_OK);
    for (int k = 0; k < 3; k++) {
        CHECK_NEAR(values[k], points[0][k], .05);
        CHECK_NEAR(normals[k], -(k == 2), 1e-6);
    }
}

CASE(a_list_in_error_is_refused_and_writes_nothing, SOUND) {
    gl_eval_patch patch = wave(3, 4, 4, 0, 0), bad = patch, curve = wave(3, 4, 0, 0, 0), map = patch;
    bad.v.order = 65, map.is_attribute = 1;
    memset(values, 0, sizeof values), memset(normals, 0, sizeof normals);
    const int results[] = {
        gl_eval_evaluate(NULL, at, 2, values, normals),
        gl_eval_evaluate(&bad, at, 2, values, normals),
        gl_eval_evaluate(&curve, at, 2, values, normals),
        gl_eval_evaluate(&map, at, 2, values, normals),
        gl_eval_evaluate(&patch, NULL, 2, values, normals),
        gl_eval_evaluate(&patch, at, 2, (float *)((char *)values + 1), normals),
        gl_eval_evaluate(&patch, at, 2, values, values + 5),
        gl_eval_evaluate(&patch, values + 5, 2, values, normals),
        gl_eval_evaluate(&patch, at, 2, values, (float *)patch.points),
        gl_eval_evaluate(&patch, at, 2, values, (float *)&patch),
    };
    for (int n = 0; n < COUNT(results); n++) CHECK_EQUAL(results[n], GL_EVAL_BAD_ARGUMENT);
    CHECK_EQUAL(gl_eval_evaluate(&patch, at, SIZE_MAX / 2, values, normals), GL_EVAL_OVERFLOW);
    CHECK_EQUAL(gl_eval_evaluate(&patch, NULL, 0, values, normals), GL_EVAL_OK);
    for (int n = 0; n < COUNT(normals); n++) CHECK(!values[n] && !normals[n]);
}
