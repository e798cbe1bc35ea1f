/* Maps to draw with, and what the specification says they draw, worked out in doubles. */
#ifndef SHAPES_H
#define SHAPES_H

#include "observe.h"

/* Loads and enables maps that put (u, v) at x = u, y = v, and give the parameter along `axis`
 * (0 for u, 1 for v) exactly, as the first texture coordinate. */
void probe1(void);
void probe2(int axis);

/* A polynomial over [0, 1] with `size` values a control point; v varies fastest. */
typedef struct {
    int size, orders[2];
    float values[30 * 30 * 4];
} Net;

double random_unit(uint64_t *seed);
/* Every value lies in [0, 1]. */
Net random_net(uint64_t seed, int size, int u_order, int v_order);
/* A sheet about 10 wide that never folds over; rational if `size` is 4. */
Net sheet(uint64_t seed, int size, int u_order, int v_order);
/* Loads and enables a net, in the dimension of the target. */
void load(GLenum target, const Net *net);
void evaluate(const Net *net, double u, double v, double value[4]);
void unit_normal(const Net *net, double u, double v, double normal[3]);

/* The specification's expansion of glEvalMesh2 over [0, 1]², with `vertex` for glEvalCoord2. */
void expand(GLenum mode, int un, int vn, void (*vertex)(double u, double v));

#endif
