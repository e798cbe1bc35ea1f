/* gl-eval: Bezier curves and surfaces as vertices, normals and triangles.
 * SPDX-License-Identifier: MIT
 *
 * Link with -lgl_eval_core. These functions need no context and no GL library,
 * keep nothing between calls, and may run on any threads at once. */

#ifndef GL_EVAL_CORE_H
#define GL_EVAL_CORE_H

/* Generated from src/core-c/ by `make header`. */

#include <stddef.h>
#include <stdint.h>

/**
 * The result of a call that worked. After any other, nothing has been written.
 */
#define GL_EVAL_OK 0

/**
 * A number is out of range, a pointer is null or misaligned, or buffers overlap.
 */
#define GL_EVAL_BAD_ARGUMENT 1

/**
 * The mesh has more vertices than its indices can name, 2^16 or 2^32, or an array would not fit in
 * the address space.
 */
#define GL_EVAL_OVERFLOW 2

/**
 * A buffer is shorter than gl_eval_measure says.
 */
#define GL_EVAL_SHORT_BUFFER 3

/**
 * The working memory, which is under 2 MiB, could not be had.
 */
#define GL_EVAL_NO_MEMORY 4

/**
 * The arguments of glMap and then of glMapGrid, along u or along v. The ends are finite.
 */
typedef struct gl_eval_axis {
  /**
   * The start of the map's domain.
   */
  float map_from;
  /**
   * Its end, which differs from its start.
   */
  float map_to;
  /**
   * Floats from one control point to the next: the patch's size, or more.
   */
  int stride;
  /**
   * The number of control points, from 1 to 64.
   */
  int order;
  /**
   * The number of the grid's steps, from 1.
   */
  int segments;
  /**
   * The start of the grid.
   */
  float grid_from;
  /**
   * Its end.
   */
  float grid_to;
} gl_eval_axis;

/**
 * A Bezier curve or surface, and its grid.
 */
typedef struct gl_eval_patch {
  /**
   * 1 for a curve, which does not use v, or 2 for a surface.
   */
  int dimensions;
  /**
   * Floats in a control point and in a value, from 1 to 4. A position's fourth is its w.
   */
  int size;
  /**
   * 0 for positions. 1 for any other map, such as one of colours or texture coordinates.
   */
  int is_attribute;
  struct gl_eval_axis u;
  struct gl_eval_axis v;
  /**
   * The control points.
   */
  const float *points;
} gl_eval_patch;

/**
 * The lengths of a mesh's buffers, in floats and in indices.
 */
typedef struct gl_eval_lengths {
  /**
   * The patch's size for each vertex. Grid point (i, j) is vertex j * (u.segments + 1) + i.
   */
  size_t values;
  /**
   * 3 for each vertex, of length 1, as from GL_AUTO_NORMAL. None for a curve or an attribute.
   */
  size_t normals;
  /**
   * 3 for each triangle, wound as by glEvalMesh2. None for a curve.
   */
  size_t indices;
} gl_eval_lengths;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Tells how long the buffers of gl_eval_tessellate must be. It does not use the control points.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_measure(const struct gl_eval_patch *patch, struct gl_eval_lengths *lengths);

/**
 * Evaluates a patch over its whole grid, with the bits of gl-eval's native engine. The buffers
 * have at least the lengths in `room`; pass NULL for one that you do not want.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_tessellate(const struct gl_eval_patch *patch,
                       const struct gl_eval_lengths *room,
                       float *values,
                       float *normals,
                       uint32_t *indices);

/**
 * Tells how long the buffers of gl_eval_tessellate_many must be: the sums of those of `count`
 * patches. These must agree in dimensions, size and is_attribute, and may differ in all else.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_measure_many(const struct gl_eval_patch *patches,
                         size_t count,
                         struct gl_eval_lengths *lengths);

/**
 * Evaluates `count` patches into one mesh. Each patch's vertices are those of gl_eval_tessellate,
 * and follow those of the patch before; the indices count from the first vertex of all.
 * `index_size` is 2 for indices of uint16_t, or 4 for uint32_t. No buffer may overlap the patches
 * or their control points.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_tessellate_many(const struct gl_eval_patch *patches,
                            size_t count,
                            const struct gl_eval_lengths *room,
                            float *values,
                            float *normals,
                            void *indices,
                            size_t index_size);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GL_EVAL_CORE_H */
