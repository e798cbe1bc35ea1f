/* What gl_eval_measure and gl_eval_tessellate give, against the definitions in doubles. */
#include "mesh.h"

static void check_values(const gl_eval_patch *patch) {
    Mesh mesh = tessellated(patch);
    int width = patch->u.segments + 1;
    for (size_t n = 0; n < mesh.lengths.values / patch->size; n++) {
        double u = fraction(&patch->u, n % width);
        double v = patch->dimensions == 2 ? fraction(&patch->v, n / width) : 0;
        for (int k = 0; k < patch->size; k++)
            CHECK_NEAR(mesh.values[n * patch->size + k], exact(patch, u, v, k), 1e-5);
        if (mesh.lengths.normals && patch->size > 1)
            check_normal(patch, u, v, mesh.normals + 3 * n);
    }
    free_mesh(&mesh);
}

static void check_lengths(gl_eval_patch patch, size_t values, size_t normals, size_t indices) {
    gl_eval_lengths lengths;
    patch.points = NULL;
    CHECK_EQUAL(gl_eval_measure(&patch, &lengths), GL_EVAL_OK);
    CHECK(lengths.values == values && lengths.normals == normals && lengths.indices == indices);
}

CASE(the_lengths_follow_from_the_grid, SOUND) {
    check_lengths(wave(3, 4, 4, 1, 1), 12, 12, 6);
    check_lengths(wave(4, 2, 5, 14, 3), 240, 180, 252);
    check_lengths(wave(3, 4, 0, 30, 0), 93, 0, 0);
    gl_eval_patch texture = wave(2, 2, 2, 14, 3);
    texture.is_attribute = 1;
    check_lengths(texture, 120, 0, 252);
}

CASE(values_and_normals_are_those_of_the_definition, SOUND) {
    const int orders[][2] = {{4, 4}, {2, 2}, {3, 7}, {12, 3}, {1, 0}, {4, 0}, {64, 0}};
    for (int n = 0; n < COUNT(orders) * 8; n++) {
        while_doing("patch %d", n);
        gl_eval_patch patch = wave(n % 4 + 1, orders[n / 8][0], orders[n / 8][1], 7, 5);
        patch.is_attribute = n / 4 % 2;
        check_values(&patch);
    }
}

CASE(a_grid_may_run_backwards_or_over_part_of_any_domain, SOUND) {
    gl_eval_patch patch = wave(4, 4, 3, 6, 5);
    patch.u = (gl_eval_axis){-2, 5, patch.u.stride, 4, 6, 5, -2};
    patch.v = (gl_eval_axis){3, 1, patch.v.stride, 3, 5, 3, 1};
    check_values(&patch);
    patch.v.grid_from = 1.5f, patch.v.grid_to = 3.1f;
    check_values(&patch);
}

CASE(a_large_mesh_has_every_vertex_in_its_place, SOUND) {
    gl_eval_patch surface = wave(3, 3, 2, 515, 66), curve = wave(3, 4, 0, 100000, 0);
    check_values(&surface);
    check_values(&curve);
}

CASE(each_cell_is_two_triangles_that_turn_as_a_quad_strip_does, SOUND) {
    enum { UN = 300, VN = 230 };
    gl_eval_patch patch = wave(3, 2, 2, UN, VN);
    Mesh mesh = tessellated(&patch);
    for (int cell = 0; cell < UN * VN; cell++) {
        int uses[2][2] = {0};
        for (int half = 0; half < 2; half++) {
            int x[3], y[3];
            for (int k = 0; k < 3; k++) {
                uint32_t index = mesh.indices[6 * cell + 3 * half + k];
                x[k] = index % (UN + 1) - cell % UN, y[k] = index / (UN + 1) - cell / UN;
                CHECK((x[k] == 0 || x[k] == 1) && (y[k] == 0 || y[k] == 1));
                uses[x[k]][y[k]]++;
            }
            CHECK_EQUAL((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]), -1);
        }
        CHECK(uses[0][0] == 2 && uses[1][1] == 2 && uses[0][1] == 1 && uses[1][0] == 1);
    }
}

CASE(a_buffer_that_is_not_wanted_needs_no_room, SOUND) {
    gl_eval_patch patch = wave(3, 4, 4, 5, 6);
    Mesh all = tessellated(&patch), parts = blank_mesh(&patch);
    const gl_eval_lengths rooms[] = {
        {.values = all.lengths.values}, {.normals = all.lengths.normals}, {.indices = SIZE_MAX}};
    CHECK_EQUAL(gl_eval_tessellate(&patch, &rooms[0], parts.values, NULL, NULL), GL_EVAL_OK);
    CHECK_EQUAL(gl_eval_tessellate(&patch, &rooms[1], NULL, parts.normals, NULL), GL_EVAL_OK);
    CHECK_EQUAL(gl_eval_tessellate(&patch, &rooms[2], NULL, NULL, parts.indices), GL_EVAL_OK);
    CHECK(same_mesh(&all, &parts));
}

CASE(a_u_edge_meets_a_v_edge_that_runs_the_other_way, SOUND) {
    float other[2][5][3] = {0};
    for (int n = 1; n <= 300; n++) {
        gl_eval_patch first = wave(3, 5, 3, n, 2);
        for (int k = 0; k < 5; k++)
            memcpy(other[1][4 - k], first.points + k * first.u.stride, sizeof **other);
        gl_eval_patch second = {2, 3, 0, {0, 1, 15, 2, 1, 0, 1}, {.3, 7, 3, 5, n, .3, 7}, **other};
        Mesh a = tessellated(&first), b = tessellated(&second);
        for (int k = 0; k <= n; k++)
            CHECK(!memcmp(a.values + 3 * k, b.values + 3 * (2 * (n - k) + 1), sizeof **other));
        free_mesh(&a), free_mesh(&b);
    }
}

CASE(a_mesh_may_be_written_over_its_control_points, SOUND) {
    gl_eval_patch patch = wave(3, 4, 3, 5, 6);
    Mesh expected = tessellated(&patch), mesh = blank_mesh(&patch);
    patch.points = memcpy(mesh.indices, patch.points, 4 * 3 * 4 * sizeof(float));
    CHECK_EQUAL(fill_mesh(&patch, &mesh), GL_EVAL_OK);
    CHECK(same_mesh(&mesh, &expected));
}
