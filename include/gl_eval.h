/* gl-eval: a conformant OpenGL evaluator. SPDX-License-Identifier: MIT
 *
 * Link with -lgl_eval before the GL library. The GL functions are declared
 * with the C types behind GL's typedefs, so this header stands alone and may
 * come before or after <GL/gl.h>.
 *
 * The library also has the functions of gl_eval_core.h. A program that uses
 * only those should link the smaller -lgl_eval_core instead. */

#ifndef GL_EVAL_H
#define GL_EVAL_H

/* Generated from src/abi/ by `make header`. */

#include <stddef.h>
#include <stdint.h>
#include "gl_eval_core.h"

/**
 * gl-eval walks the grid, and the driver evaluates the maps.
 * The default, except on gl4es.
 */
#define GL_EVAL_ENGINE_FORWARD 0

/**
 * gl-eval evaluates the maps itself.
 */
#define GL_EVAL_ENGINE_NATIVE 1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version, such as "0.1.5". The string is never freed.
 */
const char *gl_eval_version(void);

/**
 * Chooses the engine for the whole process, from the next mesh or glBegin on,
 * whatever GL_EVAL_ENGINE says. No state is lost, and no context is needed.
 * Returns the engine chosen before, or else the default for the current context;
 * -1 if there is no such engine.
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

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* GL_EVAL_H */
