/* glMapGrid, and the points that it defines. */
#include "../harness/shapes.h"

CASE(a_curve_ends_exactly_on_its_end_point, MESH_FAULT) {
    probe1();
    for (int n = 1; n <= 200; n++) {
        while_doing("%d segments", n);
        glMapGrid1f(n, 0, 1);
        Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, n));
        CHECK_EQUAL(points.count, n + 1);
        CHECK_EQUAL(points.at[0].texture[0], 0);
        CHECK_EQUAL(points.at[n].texture[0], 1);
    }
}

CASE(a_surface_ends_exactly_on_its_edges, MESH_FAULT) {
    const GLenum modes[] = {GL_POINT, GL_LINE, GL_FILL};
    for (int axis = 0; axis < 2; axis++)
        for (int n = 1; n <= 100; n++) {
            while_doing("%d segments on axis %d", n, axis);
            probe2(axis);
            int un = axis ? 2 : n, vn = axis ? n : 2;
            glMapGrid2f(un, 0, 1, vn, 0, 1);
            Capture mesh = CAPTURE(glEvalMesh2(modes[n % 3], 0, un, 0, vn));
            CHECK(mesh.count > 0);
            /* Any corner of the last polygon may come last. */
            float end = mesh.at[mesh.count - 1].texture[0];
            for (int k = 2; modes[n % 3] == GL_FILL && k <= 3; k++) end = fmaxf(end, mesh.at[mesh.count - k].texture[0]);
            CHECK_EQUAL(end, 1);
        }
}

CASE(any_domain_has_exact_ends, MESH_FAULT) {
    uint64_t seed = 1;
    probe1();
    for (int trial = 0; trial < 200; trial++) {
        double from = 8 * random_unit(&seed) - 4, to = 8 * random_unit(&seed) - 4;
        int n = 1 + (int)(60 * random_unit(&seed));
        if (trial % 2)
            glMapGrid1d(n, from, to);
        else
            glMapGrid1f(n, (float)from, (float)to);
        Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, n));
        CHECK_EQUAL(points.count, n + 1);
        CHECK_EQUAL(points.at[0].texture[0], (float)from);
        CHECK_EQUAL(points.at[n].texture[0], (float)to);
    }
}

CASE(a_fine_grid_does_not_drift, MESH_FAULT) {
    const int n = 200000;
    probe1();
    glMapGrid1f(n, 0, 1);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, n));
    CHECK_EQUAL(points.count, n + 1);
    for (int i = 0; i <= n; i++) CHECK_NEAR(points.at[i].texture[0], (double)i / n, 6e-8);
}

CASE(a_grid_starts_as_one_segment_over_0_to_1, MESH_FAULT) {
    probe1();
    probe2(1);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, 1), glEvalMesh2(GL_POINT, 0, 0, 0, 1));
    CHECK_EQUAL(points.count, 4);
    for (int n = 0; n < 4; n++) CHECK_EQUAL(points.at[n].texture[0], n % 2);
}

CASE(indices_may_lie_outside_the_grid, SOUND) {
    probe1();
    glMapGrid1f(4, 1, 2);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, -6, 9));
    CHECK_EQUAL(points.count, 16);
    for (int n = 0; n < 16; n++) CHECK_EQUAL(points.at[n].texture[0], -0.5 + n / 4.0);
}

CASE(a_grid_may_run_backwards_or_stand_still, SOUND) {
    probe2(0);
    glMapGrid2f(4, 1, 0, 2, .5f, .5f);
    Capture points = CAPTURE(glEvalMesh2(GL_POINT, 0, 4, 0, 2));
    CHECK_EQUAL(points.count, 15);
    for (int n = 0; n < 15; n++) {
        CHECK_NEAR(points.at[n].position[0], 1 - n % 5 / 4.0, 1e-5);
        CHECK_NEAR(points.at[n].position[1], .5, 1e-5);
    }
}

CASE(curves_and_surfaces_have_grids_of_their_own, SOUND) {
    probe1();
    probe2(0);
    glMapGrid1f(2, 0, 1);
    glMapGrid2f(8, 0, 1, 8, 0, 1);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 1, 1), glEvalMesh2(GL_POINT, 1, 1, 1, 1));
    CHECK_EQUAL(points.count, 2);
    CHECK_EQUAL(points.at[0].texture[0], .5);
    CHECK_EQUAL(points.at[1].texture[0], .125);
}

TIMED_CASE(a_range_may_reach_the_ends_of_the_integers, MESH_FAULT, 1) {
    probe1();
    probe2(1);
    glMapGrid1f(INT_MAX, 0, 1);
    glMapGrid2f(INT_MAX, 0, 1, INT_MAX, 0, 1);
    const int top = INT_MAX, bottom = INT_MIN;
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, top - 2, top));
    CHECK_EQUAL(points.count, 3);
    CHECK_EQUAL(points.at[2].texture[0], 1);
    CHECK_EQUAL(CAPTURE(glEvalMesh1(GL_LINE, bottom, bottom + 2)).count, 4);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_POINT, top - 1, top, top - 2, top)).count, 6);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_LINE, top - 1, top, bottom, bottom + 1)).count, 8);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_FILL, bottom, top, top, top)).count, 0);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_LINE, top, bottom, bottom, top)).count, 0);
}

static void one_point(int i, int j) {
    glBegin(GL_POINTS);
    glEvalPoint2(i, j);
    glEnd();
}

CASE(a_point_reaches_the_corner_exactly, MESH_FAULT) {
    for (int n = 1; n <= 200; n++) {
        while_doing("%d segments", n);
        probe2(n % 2);
        glMapGrid2f(n, 0, 1, n, 0, 1);
        Capture corner = CAPTURE(one_point(n, n));
        CHECK_EQUAL(corner.count, 1);
        CHECK_EQUAL(corner.at[0].texture[0], 1);
    }
}

CASE(a_point_of_a_curve_has_the_bits_of_the_mesh, MESH_FAULT) {
    Net curve = sheet(1, 3, 5, 1);
    probe1();
    load(GL_MAP1_VERTEX_3, &curve);
    glMapGrid1f(41, .1f, .9f);
    capture_begin();
    glBegin(GL_POINTS);
    for (int i = 0; i <= 41; i++) glEvalPoint1(i);
    glEnd();
    Capture points = capture_end();
    CHECK_SAME(CAPTURE(glEvalMesh1(GL_POINT, 0, 41)), points, 0);
}

static bool has_vertex(Capture all, const Vertex *wanted) {
    for (int n = 0; n < all.count; n++)
        if (!memcmp(all.at[n].position, wanted->position, sizeof wanted->position) &&
            all.at[n].texture[0] == wanted->texture[0])
            return true;
    return false;
}

CASE(a_grid_point_has_the_same_bits_however_it_is_drawn, MESH_FAULT) {
    Net surface = sheet(2, 3, 4, 4);
    probe2(0);
    load(GL_MAP2_VERTEX_3, &surface);
    glMapGrid2f(13, .1f, .9f, 11, 1, 0);
    glNewList(1, GL_COMPILE);
    glEvalMesh2(GL_FILL, 2, 13, 3, 11);
    one_point(7, 9);
    glEndList();
    capture_begin();
    for (int n = 0; n < 14 * 12; n++) one_point(n % 14, n / 14);
    Capture points = capture_end();
    CHECK_SAME(CAPTURE(glEvalMesh2(GL_POINT, 0, 13, 0, 11)), points, 0);
    Capture others = CAPTURE(glEvalMesh2(GL_LINE, 0, 13, 0, 11), glEvalMesh2(GL_FILL, 0, 13, 0, 11),
                             glEvalMesh2(GL_POINT, 5, 9, 6, 10), glCallList(1));
    CHECK(others.count > 1000);
    for (int n = 0; n < others.count; n++) CHECK(has_vertex(points, &others.at[n]));
}
