/* gl-eval: a conformant OpenGL evaluator. SPDX-License-Identifier: MIT
 *
 * Link with -lgl_eval before the GL library. The GL functions are declared
 * with the C types behind GL's typedefs, so this header stands alone and may
 * come before or after <GL/gl.h>.
 *
 * A program that uses only gl_eval_measure and gl_eval_tessellate needs no
 * GL library, and links -lgl_eval after any that it has. */

#ifndef GL_EVAL_H
#define GL_EVAL_H

/* Generated from src/abi/ by `make header`. */

#include <stddef.h>
#include <stdint.h>

/**
 * gl-eval walks the grid, and the driver evaluates the maps.
 * The default, except on gl4es.
 */
#define GL_EVAL_ENGINE_FORWARD 0

/**
 * gl-eval evaluates the maps itself.
 */
#define GL_EVAL_ENGINE_NATIVE 1

/**
 * The result of a call that worked. After any other, nothing has been written.
 */
#define GL_EVAL_OK 0

/**
 * A number is out of range, a pointer is null or misaligned, or buffers overlap.
 */
#define GL_EVAL_BAD_ARGUMENT 1

/**
 * The mesh has over 2^32 vertices, or an array would not fit in the address space.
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
 * The library's version, such as "0.1.0". The string is never freed.
 */
const char *gl_eval_version(void);

/**
 * Chooses the engine for the whole process, from the next mesh or glBegin on,
 * whatever GL_EVAL_ENGINE says. No state is lost, and no context is needed.
 * Returns the engine chosen before, or -1 if there is no such engine.
 */
int gl_eval_set_engine(int engine);

void glMapGrid1f(int un, float u1, float u2);

void glMapGrid1d(int un, double u1, double u2);

void glMapGrid2f(int un, float u1, float u2, int vn, float v1, float v2);

void glMapGrid2d(int un, double u1, double u2, int vn, double v1, double v2);

void glEvalMesh1(unsigned int mode, int i1, int i2);

void glEvalMesh2(unsigned int mode, int i1, int i2, int j1, int j2);

void glEvalPoint1(int i);

void glEvalPoint2(int i, int j);

void glGetBooleanv(unsigned int pname, unsigned char *params);

void glGetIntegerv(unsigned int pname, int *params);

void glGetInteger64v(unsigned int pname, int64_t *params);

void glGetFloatv(unsigned int pname, float *params);

void glGetDoublev(unsigned int pname, double *params);

/**
 * Tells how long the buffers of gl_eval_tessellate must be. It does not use the control points.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_measure(const struct gl_eval_patch *patch, struct gl_eval_lengths *lengths);

/**
 * Evaluates a patch over its whole grid, with the bits of the native engine. The buffers have at
 * least the lengths in `room`; pass NULL for one that you do not want.
 * It needs no context and no GL library, keeps nothing, and may run on any threads at once.
 * Returns GL_EVAL_OK or an error.
 */
int gl_eval_tessellate(const struct gl_eval_patch *patch,
                       const struct gl_eval_lengths *room,
                       float *values,
                       float *normals,
                       uint32_t *indices);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GL_EVAL_H */
