/* glMap, glGetMap and glEvalCoord. */
#define _GNU_SOURCE
#include "../harness/shapes.h"

#include <dlfcn.h>

#include <stdlib.h>

static const int sizes[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
static const GLenum firsts[] = {GL_MAP1_COLOR_4, GL_MAP2_COLOR_4};

static void check_values(const float *actual, int count, const Net *net, double u, double v) {
    double value[4];
    evaluate(net, u, v, value);
    for (int k = 0; k < count; k++) CHECK_NEAR(actual[k], value[k] / (count == 3 ? value[3] : 1), 2e-4);
}

CASE(every_order_gives_the_bernstein_sum, SOUND) {
    int highest = integer(GL_MAX_EVAL_ORDER);
    CHECK(highest >= 8);
    glMapGrid1f(8, 0, 1);
    glMapGrid2f(4, 0, 1, 2, 0, 1);
    for (int order = 1; order <= highest && order <= 30; order++) {
        while_doing("order %d", order);
        int size = 3 + order % 2, other = 1 + order * 7 % (highest < 30 ? highest : 30);
        Net curve = sheet(1, size, order, 1), surface = sheet(2, size, order, other);
        glDisable(GL_MAP1_VERTEX_4);
        glDisable(GL_MAP2_VERTEX_4);
        load(size == 3 ? GL_MAP1_VERTEX_3 : GL_MAP1_VERTEX_4, &curve);
        load(size == 3 ? GL_MAP2_VERTEX_3 : GL_MAP2_VERTEX_4, &surface);
        Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, 8), glEvalMesh2(GL_POINT, 0, 4, 0, 2));
        CHECK_EQUAL(points.count, 9 + 15);
        for (int n = 0; n < 9; n++) check_values(points.at[n].position, 3, &curve, n / 8.0, 0);
        for (int n = 0; n < 15; n++)
            check_values(points.at[9 + n].position, 3, &surface, n % 5 / 4.0, n / 5 / 2.0);
    }
}

static Capture mesh_and_coord(int dim) {
    glMapGrid1f(4, 0, 1);
    glMapGrid2f(4, 0, 1, 2, 0, 1);
    Capture points = dim ? CAPTURE(glEvalMesh2(GL_POINT, 1, 1, 1, 1), glBegin(GL_POINTS),
                                   glEvalCoord2f(.25f, .5f), glEnd())
                         : CAPTURE(glEvalMesh1(GL_POINT, 1, 1), glBegin(GL_POINTS),
                                   glEvalCoord1f(.25f), glEnd());
    CHECK_EQUAL(points.count, 2);
    return points;
}

/* The specification asks only for 8. A driver that stops there raises an error if a higher map reaches it. */
static void need_order_30(void) {
    if (integer(GL_MAX_EVAL_ORDER) < 30) allowed("GL_MAX_EVAL_ORDER is below 30");
}

CASE(the_greatest_order_is_at_least_30_in_every_type, SOUND) {
    GLfloat single = 0;
    GLdouble twice = 0;
    need_order_30();
    glGetFloatv(GL_MAX_EVAL_ORDER, &single);
    glGetDoublev(GL_MAX_EVAL_ORDER, &twice);
    CHECK_EQUAL(single, integer(GL_MAX_EVAL_ORDER));
    CHECK_EQUAL(twice, single);
}

/* Loads maps of orders above 8, in a list of that mode unless it is 0, and then draws and reads them. */
static void check_high_orders(GLenum list_mode) {
    const int orders[][2] = {{9, 2}, {30, 30}, {3, 9}, {4, 4}, {17, 8}};
    need_order_30();
    for (int n = 0; n < 2 * COUNT(orders); n++) {
        const int dim = n % 2, u_order = orders[n / 2][0], v_order = dim ? orders[n / 2][1] : 1;
        const Net shape = sheet(n, 3, u_order, v_order), colors = random_net(n, 4, u_order, v_order);
        while_doing("orders %d and %d", u_order, v_order);
        if (list_mode) glNewList(1, list_mode);
        load(firsts[dim] + 7, &shape), load(firsts[dim], &colors);
        if (list_mode) glEndList();
        if (list_mode == GL_COMPILE) glCallList(1);
        CHECK_ERROR(GL_NO_ERROR);
        Capture points = mesh_and_coord(dim);
        for (int k = 0; k < 2; k++) {
            check_values(points.at[k].position, 3, &shape, .25, .5);
            check_values(points.at[k].color, 4, &colors, .25, .5);
        }
        static Net read;
        glGetMapiv(firsts[dim] + 7, GL_ORDER, read.orders);
        CHECK(read.orders[0] == u_order && (!dim || read.orders[1] == v_order));
        glGetMapfv(firsts[dim] + 7, GL_COEFF, read.values);
        CHECK(!memcmp(read.values, shape.values, 3 * u_order * v_order * sizeof *read.values));
    }
}

CASE(orders_up_to_30_are_drawn_and_read_back, SOUND) { check_high_orders(0); }

CASE(orders_up_to_30_are_loaded_by_a_list, SOUND) {
    check_high_orders(GL_COMPILE);
    check_high_orders(GL_COMPILE_AND_EXECUTE);
}

CASE(a_list_loads_and_draws_a_curve_of_order_30, SOUND) {
    const Net curve = sheet(1, 3, 30, 1);
    need_order_30();
    glNewList(1, GL_COMPILE);
    load(GL_MAP1_VERTEX_3, &curve), glMapGrid1f(8, 0, 1), glEvalMesh1(GL_POINT, 0, 8);
    glEndList();
    for (int round = 0; round < 2; round++) {
        probe1();
        Capture points = CAPTURE(glCallList(1));
        CHECK_EQUAL(points.count, 9);
        for (int n = 0; n < 9; n++) check_values(points.at[n].position, 3, &curve, n / 8.0, 0);
    }
}

CASE(the_widest_vertex_and_texture_maps_win, SOUND) {
    for (int dim = 0; dim < 2; dim++) {
        Net vertices = sheet(1, 3, 3, 1 + dim), wide = sheet(2, 4, 4, 1 + 2 * dim);
        Net colors = random_net(3, 4, 5, 1 + dim);
        load(firsts[dim] + 8, &wide);
        load(firsts[dim] + 7, &vertices);
        load(firsts[dim], &colors);
        for (int size = 1; size <= 4; size++) {
            while_doing("%dD, %d texture coordinates", dim + 1, size);
            Net textures = random_net(10 + size, size, 1 + size, 1 + dim);
            load(firsts[dim] + 2 + size, &textures);
            Capture points = mesh_and_coord(dim);
            for (int n = 0; n < 2; n++) {
                check_values(points.at[n].position, 3, &wide, .25, .5);
                check_values(points.at[n].color, 4, &colors, .25, .5);
                check_values(points.at[n].texture, 4, &textures, .25, .5);
            }
        }
    }
}

CASE(each_map_has_its_own_domain, SOUND) {
    Net surface = sheet(1, 3, 4, 3), colors = random_net(2, 4, 2, 2);
    glMap2f(GL_MAP2_VERTEX_3, 2, -2, 9, 4, 0, 4, 3, 3, surface.values);
    glMap2f(GL_MAP2_COLOR_4, 0, .5f, 8, 2, 1, -1, 4, 2, colors.values);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_COLOR_4);
    Capture points = mesh_and_coord(1);
    for (int n = 0; n < 2; n++) {
        check_values(points.at[n].position, 3, &surface, 1.75 / 4, .125);
        check_values(points.at[n].color, 4, &colors, .5, .25);
    }
}

CASE(control_points_are_copied_at_any_stride, SOUND) {
    Net surface = sheet(1, 3, 3, 5);
    GLdouble *spread = calloc(200, sizeof *spread);
    for (int n = 0; n < 45; n++) spread[n / 15 * 4 + n / 3 % 5 * 31 + n % 3] = surface.values[n];
    glMap2d(GL_MAP2_VERTEX_3, 0, 1, 4, 3, 0, 1, 31, 5, spread);
    memset(spread, 0, 200 * sizeof *spread);
    free(spread);
    glEnable(GL_MAP2_VERTEX_3);
    check_values(mesh_and_coord(1).at[0].position, 3, &surface, .25, .5);
}

CASE(every_form_of_a_coordinate_gives_the_same_vertex, SOUND) {
    const GLfloat f[] = {.25f, .625f};
    const GLdouble d[] = {.25, .625};
    probe1();
    probe2(1);
    Capture points = CAPTURE(glBegin(GL_POINTS), glEvalCoord1f(f[0]), glEvalCoord1d(d[0]),
                             glEvalCoord1fv(f), glEvalCoord1dv(d), glEvalCoord2f(f[0], f[1]),
                             glEvalCoord2d(d[0], d[1]), glEvalCoord2fv(f), glEvalCoord2dv(d), glEnd());
    CHECK_EQUAL(points.count, 8);
    for (int n = 0; n < 8; n++) {
        CHECK_NEAR(points.at[n].position[0], .25, 1e-5);
        CHECK_EQUAL(points.at[n].texture[0], d[n / 4]);
    }
}

CASE(a_texture_map_feeds_the_first_unit_only, SOUND) {
    need_version(20);
    probe2(0);
    glMultiTexCoord1f(GL_TEXTURE1, .75f);
    glActiveTexture(GL_TEXTURE1);
    glClientActiveTexture(GL_TEXTURE1);
    use_program("void main() { gl_Position = ftransform(); gl_TexCoord[0] ="
                " vec4(gl_MultiTexCoord0.x, gl_MultiTexCoord1.x, 0, 1); }",
                "void main() { gl_FragColor = gl_TexCoord[0]; }");
    need_feedback_from_shader();
    Capture points = mesh_and_coord(1);
    for (int n = 0; n < 2; n++) {
        CHECK_EQUAL(points.at[n].texture[0], .25);
        CHECK_EQUAL(points.at[n].texture[1], .75);
    }
}

CASE(maps_start_as_the_initial_current_values, SOUND) {
    for (int dim = 0; dim < 2; dim++)
        for (int kind = 0; kind < 9; kind++) {
            GLenum target = firsts[dim] + kind;
            while_doing("target %#x", target);
            GLfloat point[4], domain[4];
            GLint orders[2];
            glGetMapfv(target, GL_COEFF, point);
            glGetMapfv(target, GL_DOMAIN, domain);
            glGetMapiv(target, GL_ORDER, orders);
            for (int k = 0; k < sizes[kind]; k++)
                CHECK_EQUAL(point[k], kind < 2 || k == 3 || (kind == 2 && k == 2));
            for (int k = 0; k < 2 + 2 * dim; k++) CHECK_EQUAL(domain[k], k % 2);
            for (int k = 0; k <= dim; k++) CHECK_EQUAL(orders[k], 1);
            CHECK(!glIsEnabled(target));
        }
}

CASE(every_map_reads_back_in_every_type, SOUND) {
    for (int dim = 0; dim < 2; dim++)
        for (int kind = 0; kind < 9; kind++) {
            GLenum target = firsts[dim] + kind;
            while_doing("target %#x", target);
            int size = sizes[kind], count = size * 5 * (1 + 2 * dim);
            GLfloat given[60], floats[61];
            GLdouble doubles[60];
            GLint integers[60];
            for (int n = 0; n < count; n++) given[n] = n * 1.3f - 20.05f;
            if (dim)
                glMap2f(target, -1.6f, 2.4f, 3 * size, 5, 7, 3, size, 3, given);
            else
                glMap1f(target, -1.6f, 2.4f, size, 5, given);
            floats[count] = 99;
            glGetMapfv(target, GL_COEFF, floats);
            glGetMapdv(target, GL_COEFF, doubles);
            glGetMapiv(target, GL_COEFF, integers);
            for (int n = 0; n < count; n++)
                CHECK(floats[n] == given[n] && doubles[n] == given[n] && integers[n] == lround(given[n]));
            CHECK_EQUAL(floats[count], 99);
            glGetMapiv(target, GL_DOMAIN, integers);
            glGetMapdv(target, GL_ORDER, doubles);
            CHECK(integers[0] == -2 && integers[1] == 2 && doubles[0] == 5);
            CHECK(!dim || (integers[2] == 7 && integers[3] == 3 && doubles[1] == 3));
        }
}

CASE(the_robust_query_sees_the_same_map, SOUND) {
    PFNGLGETNMAPFVARBPROC get = context_function("glGetnMapfvARB");
    if (!get || !strstr((const char *)glGetString(GL_EXTENSIONS), "GL_ARB_robustness"))
        skip("needs glGetnMapfvARB");
    Net net = random_net(1, 3, 5, 2);
    GLfloat values[30];
    load(GL_MAP2_NORMAL, &net);
    glNewList(1, GL_COMPILE);
    get(GL_MAP2_NORMAL, GL_COEFF, sizeof values, values);
    glEndList();
    CHECK(!memcmp(values, net.values, sizeof values));
    get(GL_MAP2_NORMAL, GL_COEFF, sizeof values - 1, values);
    CHECK_ERROR(GL_INVALID_OPERATION);
}

CASE(maps_outlast_a_change_of_engine, SHIM_ONLY) {
    int (*set_engine)(int) = dlsym(RTLD_DEFAULT, "gl_eval_set_engine");
    probe1();
    /* Each round loads a map under one engine and draws it under another, or the same. */
    for (int n = 0; n < 8; n++) {
        while_doing("round %d", n);
        set_engine(n & 1);
        glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, (GLfloat[]){0, n + 2});
        set_engine(n >> 1 & 1);
        Capture end = n & 4 ? CAPTURE(glEvalMesh1(GL_POINT, 1, 1))
                            : CAPTURE(glBegin(GL_POINTS), glEvalPoint1(1), glEnd());
        CHECK_EQUAL(end.count, 1);
        CHECK_EQUAL(end.at[0].texture[0], n + 2);
    }
}
