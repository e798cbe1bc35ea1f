#include "shapes.h"

static const GLfloat ramp[] = {0, 1};

void probe1(void) {
    static const GLfloat line[] = {0, 0, 0, 1, 0, 0};
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, line);
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, ramp);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_TEXTURE_COORD_1);
}

void probe2(int axis) {
    static const GLfloat square[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0};
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, square);
    glMap2f(GL_MAP2_TEXTURE_COORD_1, 0, 1, 1, 2 - axis, 0, 1, 1, 1 + axis, ramp);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_TEXTURE_COORD_1);
}

double random_unit(uint64_t *seed) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (double)(*seed >> 11) / (double)(UINT64_C(1) << 53);
}

Net random_net(uint64_t seed, int size, int u_order, int v_order) {
    Net net = {size, {u_order, v_order}, {0}};
    for (int n = 0; n < size * u_order * v_order; n++) net.values[n] = (float)random_unit(&seed);
    return net;
}

Net sheet(uint64_t seed, int size, int u_order, int v_order) {
    Net net = random_net(seed, size, u_order, v_order);
    for (int i = 0; i < u_order; i++)
        for (int j = 0; j < v_order; j++) {
            float *p = &net.values[(i * v_order + j) * size];
            float w = size == 4 ? (p[3] = .7f + .6f * p[3]) : 1;
            p[0] = w * (12 * (i + .3f + .4f * p[0]) / u_order - 6);
            p[1] = w * (12 * (j + .3f + .4f * p[1]) / v_order - 6);
            p[2] = w * (6 * p[2] - 3);
        }
    return net;
}

void load(GLenum target, const Net *net) {
    int row = net->size * net->orders[1];
    if (target < GL_MAP2_COLOR_4)
        glMap1f(target, 0, 1, row, net->orders[0], net->values);
    else
        glMap2f(target, 0, 1, row, net->orders[0], 0, 1, net->size, net->orders[1], net->values);
    glEnable(target);
}

static double bernstein(int degree, int k, double t) {
    double binomial = 1;
    for (int n = 1; n <= k; n++) binomial = binomial * (degree - k + n) / n;
    return binomial * pow(t, k) * pow(1 - t, degree - k);
}

void evaluate(const Net *net, double u, double v, double value[4]) {
    int m = net->orders[0], n = net->orders[1];
    for (int k = 0; k < 4; k++) value[k] = k == 3 && net->size < 4;
    for (int i = 0; i < m; i++)
        for (int j = 0; j < n; j++) {
            double weight = bernstein(m - 1, i, u) * bernstein(n - 1, j, v);
            for (int k = 0; k < net->size; k++)
                value[k] += weight * net->values[(i * n + j) * net->size + k];
        }
}

/* By central differences, so that it shares no method with any evaluator. */
void unit_normal(const Net *net, double u, double v, double normal[3]) {
    const double step = 1e-6;
    double d[2][3], a[4], b[4];
    for (int axis = 0; axis < 2; axis++) {
        evaluate(net, u - step * !axis, v - step * axis, a);
        evaluate(net, u + step * !axis, v + step * axis, b);
        for (int k = 0; k < 3; k++) d[axis][k] = b[k] / b[3] - a[k] / a[3];
    }
    for (int k = 0; k < 3; k++)
        normal[k] = d[0][(k + 1) % 3] * d[1][(k + 2) % 3] - d[0][(k + 2) % 3] * d[1][(k + 1) % 3];
    double length = hypot(hypot(normal[0], normal[1]), normal[2]);
    for (int k = 0; k < 3; k++) normal[k] /= length;
}

void expand(GLenum mode, int un, int vn, void (*vertex)(double u, double v)) {
    if (mode == GL_POINT) glBegin(GL_POINTS);
    for (int j = 0; j <= vn - (mode == GL_FILL); j++) {
        if (mode != GL_POINT) glBegin(mode == GL_FILL ? GL_QUAD_STRIP : GL_LINE_STRIP);
        for (int i = 0; i <= un; i++) {
            vertex((double)i / un, (double)j / vn);
            if (mode == GL_FILL) vertex((double)i / un, (j + 1.0) / vn);
        }
        if (mode != GL_POINT) glEnd();
    }
    if (mode == GL_POINT) glEnd();
    for (int i = 0; mode == GL_LINE && i <= un; i++) {
        glBegin(GL_LINE_STRIP);
        for (int j = 0; j <= vn; j++) vertex((double)i / un, (double)j / vn);
        glEnd();
    }
}
