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
 * The result of a call that worked. After any other but GL_EVAL_INTERNAL_ERROR, nothing has been
 * written.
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
 * A buffer is shorter than was measured.
 */
#define GL_EVAL_SHORT_BUFFER 3

/**
 * The working memory could not be had.
 */
#define GL_EVAL_NO_MEMORY 4

/**
 * A patch's distance from its mesh has no bound: a control value is not finite, a weight is not
 * positive, or the grid leaves the map's domain.
 */
#define GL_EVAL_UNBOUNDED 5

/**
 * Rounding alone may exceed the tolerance, or the mesh would have over 2^32 vertices.
 */
#define GL_EVAL_TOLERANCE_TOO_SMALL 6

/**
 * The fault is gl-eval's own, and not the caller's; please report it. The buffers may be partly
 * written.
 */
#define GL_EVAL_INTERNAL_ERROR 7

/**
 * An attribute's source: the patch's own value. The size is the patch's.
 */
#define GL_EVAL_POSITION 1

/**
 * An attribute's source: the unit normal of a surface, as from GL_AUTO_NORMAL. The size is 3.
 */
#define GL_EVAL_NORMAL 2

/**
 * An attribute's source: the grid's u and v. The size is 2, or 1 for a curve.
 */
#define GL_EVAL_UV 3

/**
 * An attribute's source: other floats of your control vertices, blended as the positions are.
 */
#define GL_EVAL_FIELD 4

/**
 * An attribute's source: further maps, with orders, domains and control points of their own.
 */
#define GL_EVAL_MAPS 5

/**
 * A primitive: two triangles a cell, wound as by glEvalMesh2. That is clockwise, seen from the side
 * that the normals point to. A curve has none.
 */
#define GL_EVAL_TRIANGLES_CW 0

/**
 * A primitive: the same triangles, counter-clockwise.
 */
#define GL_EVAL_TRIANGLES_CCW 1

/**
 * A primitive: the lines of glEvalMesh2(GL_LINE) or of a curve, as pairs for GL_LINES.
 */
#define GL_EVAL_LINES 2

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
 * A part of a vertex, made of floats.
 */
typedef struct gl_eval_attribute {
  /**
   * GL_EVAL_POSITION, GL_EVAL_NORMAL, GL_EVAL_UV, GL_EVAL_FIELD or GL_EVAL_MAPS. The first two
   * may each come once in a layout.
   */
  int source;
  /**
   * Its floats, from 1 to 4.
   */
  int size;
  /**
   * Bytes from the start of a vertex: a multiple of 4.
   */
  size_t offset;
  /**
   * For GL_EVAL_FIELD: bytes from each of a patch's control points to the field's floats.
   */
  ptrdiff_t field_offset;
  /**
   * For GL_EVAL_MAPS: maps of this size, with the patches' dimensions. Each is evaluated on its
   * patch's grid, so its own grid and is_attribute are not used.
   */
  const struct gl_eval_patch *maps;
  /**
   * For GL_EVAL_MAPS: the number of patches, or 1 if they share one map.
   */
  size_t map_count;
} gl_eval_attribute;

/**
 * What the vertex buffer and the index buffer of a mesh hold.
 */
typedef struct gl_eval_layout {
  /**
   * They do not overlap. The bytes of a vertex that none fills are left alone.
   */
  const struct gl_eval_attribute *attributes;
  /**
   * Up to 16.
   */
  size_t attribute_count;
  /**
   * Bytes from one vertex to the next: a multiple of 4.
   */
  size_t vertex_size;
  /**
   * GL_EVAL_TRIANGLES_CW, GL_EVAL_TRIANGLES_CCW or GL_EVAL_LINES.
   */
  int primitive;
  /**
   * 2 for indices of uint16_t, 4 for uint32_t, or 0 for none.
   */
  size_t index_size;
} gl_eval_layout;

/**
 * The size of a mesh.
 */
typedef struct gl_eval_counts {
  /**
   * Each patch's follow those of the patch before. Among them, grid point (i, j) is vertex
   * j * (u.segments + 1) + i.
   */
  size_t vertices;
  /**
   * 3 for each triangle, or 2 for each line. They count from the first vertex of all.
   */
  size_t indices;
} gl_eval_counts;

/**
 * What was wrong with a call. The texts last for ever.
 */
typedef struct gl_eval_error {
  /**
   * The patch's index, or -1 if the mistake is in none. For GL_EVAL_MAPS, the map's index.
   */
  ptrdiff_t patch;
  /**
   * The attribute's index, or -1 if the mistake is in none.
   */
  int attribute;
  /**
   * The member or argument, such as "u.order".
   */
  const char *field;
  /**
   * What is wrong with it, such as "is not from 1 to 64".
   */
  const char *problem;
} gl_eval_error;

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
 * Checks `count` patches and a layout, and tells the size of their mesh. The patches must agree in
 * dimensions, size and is_attribute, and may differ in all else. With a NULL layout it checks only
 * the patches, and so tells which of them gave another function GL_EVAL_BAD_ARGUMENT. It names
 * patches that disagree, and then unset segments, only if nothing else is wrong with any patch,
 * since gl_eval_choose_segments minds neither. It reads no control point, and so cannot tell the
 * cause of GL_EVAL_UNBOUNDED or GL_EVAL_TOLERANCE_TOO_SMALL; nor does it see another call's buffers.
 * Returns GL_EVAL_OK or an error, which it describes in `error` unless that is NULL.
 */
int gl_eval_measure_mesh(const struct gl_eval_patch *patches,
                         size_t count,
                         const struct gl_eval_layout *layout,
                         struct gl_eval_counts *counts,
                         struct gl_eval_error *error);

/**
 * Evaluates `count` patches into whole vertices and their indices, ready to upload. The buffers
 * hold at least the counts in `room`, and overlap no input; pass NULL for one that you do not want.
 * Returns GL_EVAL_OK or an error, which it describes in `error` unless that is NULL.
 */
int gl_eval_tessellate_mesh(const struct gl_eval_patch *patches,
                            size_t count,
                            const struct gl_eval_layout *layout,
                            const struct gl_eval_counts *room,
                            void *vertices,
                            void *indices,
                            struct gl_eval_error *error);

/**
 * Sets each patch's segments, whatever they were, so that its mesh stays within `tolerance` of it.
 * An axis whose segments, grid_from and grid_to are all 0 also gets its whole domain as its grid.
 * Two edges get the same number if their control points, in either direction, lie within a
 * rounding of each other, or within both a hundredth of the tolerance and a quarter of the longer
 * edge's extent. The patches may be curves and surfaces of any sizes. Weights must be positive.
 * Time and memory are near linear in `count`.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_choose_segments(struct gl_eval_patch *patches, size_t count, float tolerance);

/**
 * Evaluates a patch at `count` points, as glEvalCoord does, with the bits of gl-eval's native engine.
 * `parameters` has each point's u, and for a surface then its v. `values` gets the patch's size in
 * floats for each point, and `normals`, which only a surface of positions has, gets 3; pass NULL
 * for one that you do not want. They overlap no input. The patch needs no grid. If it has one, a
 * point of that grid gets the bits that it has in a mesh.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_evaluate(const struct gl_eval_patch *patch,
                     const float *parameters,
                     size_t count,
                     float *values,
                     float *normals);

/**
 * A text for any result of these functions, which lasts for ever. It is never NULL.
 */
const char *gl_eval_result_text(int result);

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
