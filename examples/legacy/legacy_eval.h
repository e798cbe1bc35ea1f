/* OpenGL's evaluator calls on top of gl-eval's core, for a port that keeps them as they are written.
 * SPDX-License-Identifier: MIT
 *
 * Copy this file into your program, and include it after any GL header. It is C99 and C++11, and
 * needs no GL. It keeps glMap1f, glMap2f, glMapGrid*, glEvalMesh*, glEvalCoord* and glEvalPoint*, and
 * glEnable and glDisable of the maps and of GL_AUTO_NORMAL. Other enables go on to your GL.
 * It has no display lists, attribute stack or queries, and one state for all threads.
 *
 * In one file, define `legacy_state` and the three callbacks below. port.c shows how.
 */
#ifndef LEGACY_EVAL_H
#define LEGACY_EVAL_H

#include <gl_eval_core.h>
#include <stdlib.h>
#include <string.h>

#ifndef GL_AUTO_NORMAL
enum {
    GL_AUTO_NORMAL = 0x0D80,
    GL_MAP1_COLOR_4 = 0x0D90, GL_MAP1_INDEX, GL_MAP1_NORMAL, GL_MAP1_TEXTURE_COORD_1,
    GL_MAP1_TEXTURE_COORD_2, GL_MAP1_TEXTURE_COORD_3, GL_MAP1_TEXTURE_COORD_4, GL_MAP1_VERTEX_3,
    GL_MAP1_VERTEX_4,
    GL_MAP2_COLOR_4 = 0x0DB0, GL_MAP2_INDEX, GL_MAP2_NORMAL, GL_MAP2_TEXTURE_COORD_1,
    GL_MAP2_TEXTURE_COORD_2, GL_MAP2_TEXTURE_COORD_3, GL_MAP2_TEXTURE_COORD_4, GL_MAP2_VERTEX_3,
    GL_MAP2_VERTEX_4
};
#endif
#ifndef GL_FILL
enum { GL_POINT = 0x1B00, GL_LINE, GL_FILL };
#endif
#ifndef GL_POINTS
enum { GL_POINTS = 0, GL_LINE_STRIP = 3, GL_TRIANGLE_STRIP = 5 };
#endif

/* An attribute that no enabled map gives is NULL: use your current value. Texture coordinates and
 * the position have four floats, filled up from (0, 0, 0, 1). Automatic normals have length 1. */
typedef struct {
    const float *color, *index, *normal, *texture, *position;
} LegacyVertex;

enum { LEGACY_TARGETS = 9 };

typedef struct {
    /* The result of the latest call that failed, for gl_eval_result_text. */
    int error;
    /* The rest is this header's own. Each array has the curves' and then the surfaces'. */
    gl_eval_patch maps[2][LEGACY_TARGETS];
    gl_eval_axis grids[2][2];
    char is_enabled[2][LEGACY_TARGETS], auto_normal;
} LegacyState;

extern LegacyState legacy_state;
/* glEvalMesh calls these as it would glBegin and glEnd. The mode is GL_POINTS, GL_LINE_STRIP or
 * GL_TRIANGLE_STRIP. */
void legacy_begin(unsigned mode);
void legacy_end(void);
/* Gets each vertex of a mesh, a glEvalCoord or a glEvalPoint. The floats last until it returns. */
void legacy_vertex(const LegacyVertex *vertex);

/* A target's place among those of its dimensions. It is LEGACY_TARGETS or more for any other name. */
static inline unsigned legacy_place(int dimensions, unsigned target) {
    return target - (dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
}

static inline int legacy_size(unsigned place) {
    static const int sizes[LEGACY_TARGETS] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    return place < LEGACY_TARGETS ? sizes[place] : 0;
}

static inline int legacy_fails(int result) {
    if (result) legacy_state.error = result;
    return result;
}

static inline void legacy_map(int dimensions, unsigned target, float u1, float u2, int ustride,
                              int uorder, float v1, float v2, int vstride, int vorder,
                              const float *points) {
    const unsigned place = legacy_place(dimensions, target);
    const int size = legacy_size(place);
    gl_eval_patch map = {dimensions, size, place < legacy_place(1, GL_MAP1_VERTEX_3),
                         {u1, u2, ustride, uorder, 1, 0, 1}, {v1, v2, vstride, vorder, 1, 0, 1}, points};
    gl_eval_lengths unused;
    if (legacy_fails(size && points ? gl_eval_measure(&map, &unused) : GL_EVAL_BAD_ARGUMENT)) return;
    /* As in GL, the program may reuse its array at once. */
    gl_eval_patch *kept = &legacy_state.maps[dimensions - 1][place];
    float *copy = (float *)realloc((void *)kept->points, sizeof(float) * size * uorder * vorder);
    if (legacy_fails(copy ? GL_EVAL_OK : GL_EVAL_NO_MEMORY)) return;
    for (ptrdiff_t j = 0; j < vorder; j++)
        for (ptrdiff_t i = 0; i < uorder; i++)
            memcpy(copy + (j * uorder + i) * size, points + i * ustride + j * vstride,
                   sizeof(float) * size);
    map.u.stride = size, map.v.stride = size * uorder, map.points = copy;
    *kept = map;
}

static inline void legacy_grid(int dimensions, int un, double u1, double u2, int vn, double v1,
                               double v2) {
    const gl_eval_axis u = {0, 0, 0, 0, un, (float)u1, (float)u2};
    const gl_eval_axis v = {0, 0, 0, 0, vn, (float)v1, (float)v2};
    if (legacy_fails(un > 0 && vn > 0 ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT)) return;
    legacy_state.grids[dimensions - 1][0] = u, legacy_state.grids[dimensions - 1][1] = v;
}

/* A map's axis, under the grid in force along it. That starts as one segment from 0 to 1. */
static inline gl_eval_axis legacy_under(gl_eval_axis axis, gl_eval_axis grid) {
    axis.segments = grid.segments ? grid.segments : 1;
    axis.grid_from = grid.grid_from, axis.grid_to = grid.segments ? grid.grid_to : 1;
    return axis;
}

/* The parameter of a grid point, rounded as the core rounds it: then neighbouring patches meet. */
static inline float legacy_parameter(int dimensions, int axis, long long index) {
    const gl_eval_axis given = legacy_state.grids[dimensions - 1][axis];
    const gl_eval_axis grid = legacy_under(given, given);
    const double from = grid.grid_from, to = grid.grid_to;
    return (float)(index == grid.segments ? to : from + (double)index * (to - from) / grid.segments);
}

/* Finds the widest enabled map from one curve's target to another, or its twin for surfaces. */
static inline int legacy_widest(int dimensions, unsigned first, unsigned last, gl_eval_patch *map) {
    static const float white[] = {1, 1, 1, 1}, origin[] = {0, 0, 0, 1};
    const gl_eval_axis constant = {0, 1, 4, 1, 1, 0, 1}, *grid = legacy_state.grids[dimensions - 1];
    for (unsigned target = last; target >= first; target--) {
        const unsigned place = legacy_place(1, target);
        if (!legacy_state.is_enabled[dimensions - 1][place]) continue;
        const gl_eval_patch initial = {
            dimensions, legacy_size(place), target < GL_MAP1_VERTEX_3, constant, constant,
            target < GL_MAP1_NORMAL ? white : origin + (target == GL_MAP1_NORMAL)};
        *map = legacy_state.maps[dimensions - 1][place];
        if (!map->points) *map = initial;
        map->u = legacy_under(map->u, grid[0]), map->v = legacy_under(map->v, grid[1]);
        return 1;
    }
    return 0;
}

/* So many points are evaluated at a time. */
enum { LEGACY_RUN = 32 };

/* Gives legacy_vertex the points at these parameters, of which a surface's have two each. */
static inline void legacy_evaluate(int dimensions, const float *at, int count) {
    enum { COLOR, INDEX, NORMAL, TEXTURE, POSITION, ATTRIBUTES };
    static const unsigned firsts[] = {GL_MAP1_COLOR_4, GL_MAP1_INDEX, GL_MAP1_NORMAL,
                                      GL_MAP1_TEXTURE_COORD_1, GL_MAP1_VERTEX_3, GL_MAP1_VERTEX_4 + 1};
    const int is_automatic = dimensions == 2 && legacy_state.auto_normal;
    float values[ATTRIBUTES][4 * LEGACY_RUN];
    int sizes[ATTRIBUTES] = {0};
    /* The position comes last, so that its automatic normals replace those of a map. */
    for (int a = 0; a < ATTRIBUTES; a++) {
        gl_eval_patch map;
        if (!legacy_widest(dimensions, firsts[a], firsts[a + 1] - 1, &map)) continue;
        float *normals = a == POSITION && is_automatic ? values[NORMAL] : NULL;
        if (legacy_fails(gl_eval_evaluate(&map, at, count, values[a], normals))) return;
        sizes[a] = map.size;
        if (normals) sizes[NORMAL] = 3;
    }
    for (int n = 0; n < count && sizes[POSITION]; n++) {
        float whole[ATTRIBUTES][4];
        const float *given[ATTRIBUTES];
        for (int a = 0; a < ATTRIBUTES; a++) {
            for (int k = 0; k < 4; k++) whole[a][k] = k < sizes[a] ? values[a][n * sizes[a] + k] : k == 3;
            given[a] = sizes[a] ? whole[a] : NULL;
        }
        const LegacyVertex vertex = {given[COLOR], given[INDEX], given[NORMAL], given[TEXTURE],
                                     given[POSITION]};
        legacy_vertex(&vertex);
    }
}

static inline void legacy_coord(int dimensions, double u, double v) {
    const float at[] = {(float)u, (float)v};
    legacy_evaluate(dimensions, at, 1);
}

static inline void legacy_coord2fv(const float *at) { legacy_coord(2, at[0], at[1]); }
static inline void legacy_coord2dv(const double *at) { legacy_coord(2, at[0], at[1]); }

/* One primitive of a rectangle of grid points. A triangle strip's run along v first. */
static inline void legacy_primitive(int dimensions, unsigned mode, long long i1, long long i2,
                                    long long j1, long long j2) {
    const int is_strip = mode == GL_TRIANGLE_STRIP;
    float at[2 * LEGACY_RUN];
    int count = 0;
    legacy_begin(mode);
    for (long long a = is_strip ? i1 : j1; a <= (is_strip ? i2 : j2); a++)
        for (long long b = is_strip ? j1 : i1; b <= (is_strip ? j2 : i2); b++) {
            at[count * dimensions] = legacy_parameter(dimensions, 0, is_strip ? a : b);
            if (dimensions == 2) at[count * 2 + 1] = legacy_parameter(2, 1, is_strip ? b : a);
            if (++count == LEGACY_RUN) legacy_evaluate(dimensions, at, count), count = 0;
        }
    if (count) legacy_evaluate(dimensions, at, count);
    legacy_end();
}

static inline void legacy_mesh(int dimensions, unsigned mode, int i1, int i2, int j1, int j2) {
    gl_eval_patch map;
    const int is_valid = mode == GL_POINT || mode == GL_LINE || (mode == GL_FILL && dimensions == 2);
    if (legacy_fails(is_valid ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT) || i1 > i2 || j1 > j2) return;
    if (!legacy_widest(dimensions, GL_MAP1_VERTEX_3, GL_MAP1_VERTEX_4, &map)) return;
    if (mode == GL_POINT) {
        legacy_primitive(dimensions, GL_POINTS, i1, i2, j1, j2);
    } else if (mode == GL_FILL) {
        for (int j = j1; j < j2; j++) legacy_primitive(2, GL_TRIANGLE_STRIP, i1, i2, j, j + 1);
    } else {
        for (long long j = j1; j <= j2; j++) legacy_primitive(dimensions, GL_LINE_STRIP, i1, i2, j, j);
        for (long long i = i1; i <= i2 && dimensions == 2; i++)
            legacy_primitive(2, GL_LINE_STRIP, i, i, j1, j2);
    }
}

static inline void legacy_enable(unsigned name, char is_on) {
    const unsigned curve = legacy_place(1, name), surface = legacy_place(2, name);
    if (name == GL_AUTO_NORMAL) legacy_state.auto_normal = is_on;
    else if (curve < LEGACY_TARGETS) legacy_state.is_enabled[0][curve] = is_on;
    else if (surface < LEGACY_TARGETS) legacy_state.is_enabled[1][surface] = is_on;
#ifdef GL_DEPTH_TEST /* A GL header has come before. */
    else if (is_on) glEnable(name);
    else glDisable(name);
#endif
}

/* A loader such as glad has these as macros of its own. */
#undef glEnable
#undef glDisable
#define glEnable(name) legacy_enable(name, 1)
#define glDisable(name) legacy_enable(name, 0)
#define glMap1f(target, u1, u2, stride, order, ...)                                                \
    legacy_map(1, target, u1, u2, stride, order, 0, 1, 0, 1, __VA_ARGS__)
#define glMap2f(...) legacy_map(2, __VA_ARGS__)
#define glMapGrid1f(n, u1, u2) legacy_grid(1, n, u1, u2, 1, 0, 1)
#define glMapGrid2f(...) legacy_grid(2, __VA_ARGS__)
#define glMapGrid1d glMapGrid1f
#define glMapGrid2d glMapGrid2f
#define glEvalMesh1(mode, i1, i2) legacy_mesh(1, mode, i1, i2, 0, 0)
#define glEvalMesh2(...) legacy_mesh(2, __VA_ARGS__)
#define glEvalCoord1f(u) legacy_coord(1, u, 0)
#define glEvalCoord2f(u, v) legacy_coord(2, u, v)
#define glEvalCoord1d glEvalCoord1f
#define glEvalCoord2d glEvalCoord2f
#define glEvalCoord1fv(at) legacy_coord(1, *(at), 0)
#define glEvalCoord1dv glEvalCoord1fv
#define glEvalCoord2fv legacy_coord2fv
#define glEvalCoord2dv legacy_coord2dv
#define glEvalPoint1(i) legacy_coord(1, legacy_parameter(1, 0, i), 0)
#define glEvalPoint2(i, j) legacy_coord(2, legacy_parameter(2, 0, i), legacy_parameter(2, 1, j))

#endif
