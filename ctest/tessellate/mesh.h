/* Patches for gl_eval_tessellate, and buffers for what it gives. Knows no GL. */
#ifndef MESH_H
#define MESH_H

#include "../harness/cases.h"

#include <gl_eval_core.h>
#include <string.h>

/* A gently waving sheet over [0, 1]², or with v_order 0 a curve. There is a gap after each control
 * point, and v varies fastest. The points last until this thread has made four more. */
gl_eval_patch wave(int size, int u_order, int v_order, int u_segments, int v_segments);

typedef struct {
    gl_eval_lengths lengths;
    float *values, *normals;
    uint32_t *indices;
} Mesh;

/* Buffers of the lengths that the patch needs, filled with a pattern that runs on past each end. */
Mesh blank_mesh(const gl_eval_patch *patch);
/* Likewise for so many patches in one mesh, with 32-bit indices. */
Mesh blank_mesh_of(const gl_eval_patch *patches, size_t count);
bool is_blank(const Mesh *mesh);
int fill_mesh(const gl_eval_patch *patch, const Mesh *mesh);
/* Checks that the call succeeds, and that it writes all of each buffer and nothing beyond. */
Mesh tessellated(const gl_eval_patch *patch);
bool same_mesh(const Mesh *a, const Mesh *b);
void free_mesh(Mesh *mesh);

/* The definitions, in doubles. A grid point's fraction of its domain, value k at such fractions, and
 * coordinate k after the division by w. */
double fraction(const gl_eval_axis *axis, int index);
double exact(const gl_eval_patch *patch, double u, double v, int k);
double projected(const gl_eval_patch *patch, double u, double v, int k);
/* Checks a unit normal against differences of `projected`. */
void check_normal(const gl_eval_patch *patch, double u, double v, const float *normal);

#endif
