/* OpenGL's evaluator calls on top of gl-eval's core, for a port that keeps them as they are written.
 * SPDX-License-Identifier: MIT
 *
 * Copy this file into your program, and include it after every GL header, in each file that makes
 * evaluator calls. It is C99 and C++11, and needs no GL. In one file, of either language, define
 * `legacy_state` and the three callbacks below. port.c shows how.
 *
 * It keeps glMap*, glMapGrid*, glEvalMesh*, glEvalCoord* and glEvalPoint*, in floats and doubles. It
 * also keeps the evaluator's share of glEnable, glDisable, glIsEnabled, glGet*v, glPushAttrib and
 * glPopAttrib, and passes the rest of those on to your GL. Other evaluator calls, such as glGetMapfv,
 * do not compile. All threads share one state, and calls take effect at once, even in a display list.
 *
 * GLU:  Your GL never sees the evaluator's enables. GLU's NURBS draw with your GL's evaluators, and
 *       so are lit wrongly unless you also call legacy_gl_enable(GL_AUTO_NORMAL).
 * Qt:   The names above are macros, so write (f->glEnable)(GL_DEPTH_TEST) to call a member function.
 *       Leave out the "f->" wherever the call concerns evaluators.
 * Core profiles: They have no glPushAttrib. If your GL header declares it all the same, as those of
 *       libepoxy and GLEW do, define LEGACY_GL_HAS_ATTRIB_STACK as 0. There, and in ES, glPopAttrib
 *       restores only the evaluator's state.
 */
#ifndef LEGACY_EVAL_H
#define LEGACY_EVAL_H

#include <gl_eval_core.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#ifndef LEGACY_GL_HAS_ATTRIB_STACK
#if defined(GL_ATTRIB_STACK_DEPTH) || defined(glPushAttrib)
#define LEGACY_GL_HAS_ATTRIB_STACK 1
#else
#define LEGACY_GL_HAS_ATTRIB_STACK 0
#endif
#endif

#ifndef GL_AUTO_NORMAL
enum {
    GL_MAX_EVAL_ORDER = 0x0D30, GL_AUTO_NORMAL = 0x0D80,
    GL_MAP1_COLOR_4 = 0x0D90, GL_MAP1_INDEX, GL_MAP1_NORMAL, GL_MAP1_TEXTURE_COORD_1,
    GL_MAP1_TEXTURE_COORD_2, GL_MAP1_TEXTURE_COORD_3, GL_MAP1_TEXTURE_COORD_4, GL_MAP1_VERTEX_3,
    GL_MAP1_VERTEX_4,
    GL_MAP2_COLOR_4 = 0x0DB0, GL_MAP2_INDEX, GL_MAP2_NORMAL, GL_MAP2_TEXTURE_COORD_1,
    GL_MAP2_TEXTURE_COORD_2, GL_MAP2_TEXTURE_COORD_3, GL_MAP2_TEXTURE_COORD_4, GL_MAP2_VERTEX_3,
    GL_MAP2_VERTEX_4,
    GL_MAP1_GRID_DOMAIN = 0x0DD0, GL_MAP1_GRID_SEGMENTS, GL_MAP2_GRID_DOMAIN, GL_MAP2_GRID_SEGMENTS
};
#endif
#ifndef GL_EVAL_BIT
#define GL_EVAL_BIT 0x00010000
#endif
#ifndef GL_ENABLE_BIT
#define GL_ENABLE_BIT 0x00002000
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

enum { LEGACY_COLOR, LEGACY_INDEX, LEGACY_NORMAL, LEGACY_TEXTURE, LEGACY_POSITION, LEGACY_ATTRIBUTES };
enum { LEGACY_TARGETS = 9, LEGACY_STACK_DEPTH = 16 };

/* The maps that an evaluation uses, under the grid. An attribute that has none has the size 0. */
typedef struct {
    gl_eval_patch of[LEGACY_ATTRIBUTES];
    char is_current, has_auto_normal;
} LegacyActiveMaps;

typedef struct {
    /* The result of the latest call that failed, for gl_eval_result_text. */
    int error;
    /* The rest is this header's own. Each array of two has the curves' and then the surfaces'. */
    gl_eval_patch maps[2][LEGACY_TARGETS];
    gl_eval_axis grids[2][2];
    /* One bit for each enable; see legacy_enable_bit. */
    uint32_t enables;
    LegacyActiveMaps active[2];
    struct {
        uint32_t mask, enables;
        gl_eval_axis grids[2][2];
    } stack[LEGACY_STACK_DEPTH];
    int depth;
} LegacyState;

#ifdef __cplusplus
extern "C" {
#endif
extern LegacyState legacy_state;
/* glEvalMesh calls these as it would glBegin and glEnd. The mode is GL_POINTS, GL_LINE_STRIP or
 * GL_TRIANGLE_STRIP. No callback may change a map, a grid or an evaluator's enable. */
void legacy_begin(unsigned mode);
void legacy_end(void);
/* Gets each vertex of a mesh, a glEvalCoord or a glEvalPoint. The floats last until it returns. */
void legacy_vertex(const LegacyVertex *vertex);
#ifdef __cplusplus
}
#endif

/* Maps, grids and enables */

/* A target's place among those of its dimensions. It is LEGACY_TARGETS or more for any other name. */
static inline unsigned legacy_place(int dimensions, unsigned target) {
    return target - (dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4);
}

static inline int legacy_size(unsigned place) {
    static const int sizes[LEGACY_TARGETS] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    return place < LEGACY_TARGETS ? sizes[place] : 0;
}

/* The bit of a map target or of GL_AUTO_NORMAL. It is 0 for any other name. */
static inline uint32_t legacy_enable_bit(unsigned name) {
    const unsigned curve = legacy_place(1, name), surface = legacy_place(2, name);
    if (curve < LEGACY_TARGETS) return 2u << curve;
    return surface < LEGACY_TARGETS ? 2u << LEGACY_TARGETS << surface : name == GL_AUTO_NORMAL;
}

static inline int legacy_fails(int result) {
    if (result) legacy_state.error = result;
    return result;
}

static inline void legacy_invalidate(void) {
    legacy_state.active[0].is_current = legacy_state.active[1].is_current = 0;
}

/* The control points are `floats`, or `doubles` if that is NULL. */
static inline void legacy_map(int dimensions, unsigned target, double u1, double u2, int ustride,
                              int uorder, double v1, double v2, int vstride, int vorder,
                              const float *floats, const double *doubles) {
    const unsigned place = legacy_place(dimensions, target);
    const int size = legacy_size(place);
    gl_eval_patch map = {dimensions, size, place < legacy_place(1, GL_MAP1_VERTEX_3),
                         {(float)u1, (float)u2, ustride, uorder, 1, 0, 1},
                         {(float)v1, (float)v2, vstride, vorder, 1, 0, 1}, NULL};
    gl_eval_lengths unused;
    if (legacy_fails(size && (floats || doubles) ? gl_eval_measure(&map, &unused) : GL_EVAL_BAD_ARGUMENT))
        return;
    /* As in GL, the program may reuse its array at once. */
    gl_eval_patch *kept = &legacy_state.maps[dimensions - 1][place];
    float *copy = (float *)realloc((void *)kept->points, sizeof(float) * size * uorder * vorder);
    if (legacy_fails(copy ? GL_EVAL_OK : GL_EVAL_NO_MEMORY)) return;
    map.u.stride = size, map.v.stride = size * uorder, map.points = copy;
    for (ptrdiff_t j = 0; j < vorder; j++)
        for (ptrdiff_t i = 0; i < uorder; i++)
            for (ptrdiff_t first = i * ustride + j * vstride, k = first; k < first + size; k++)
                *copy++ = floats ? floats[k] : (float)doubles[k];
    *kept = map;
    legacy_invalidate();
}

static inline void legacy_grid(int dimensions, int un, double u1, double u2, int vn, double v1,
                               double v2) {
    const gl_eval_axis u = {0, 0, 0, 0, un, (float)u1, (float)u2};
    const gl_eval_axis v = {0, 0, 0, 0, vn, (float)v1, (float)v2};
    if (legacy_fails(un > 0 && vn > 0 ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT)) return;
    legacy_state.grids[dimensions - 1][0] = u, legacy_state.grids[dimensions - 1][1] = v;
    legacy_invalidate();
}

/* A map's axis, under the grid in force along it. That starts as one segment from 0 to 1. */
static inline gl_eval_axis legacy_under(gl_eval_axis axis, gl_eval_axis grid) {
    axis.segments = grid.segments ? grid.segments : 1;
    axis.grid_from = grid.grid_from, axis.grid_to = grid.segments ? grid.grid_to : 1;
    return axis;
}

static inline gl_eval_axis legacy_grid_axis(int dimensions, int axis) {
    const gl_eval_axis given = legacy_state.grids[dimensions - 1][axis];
    return legacy_under(given, given);
}

/* The parameter of a grid point, rounded as the core rounds it, so that neighbouring patches meet. */
static inline float legacy_parameter(int dimensions, int axis, long long index) {
    const gl_eval_axis grid = legacy_grid_axis(dimensions, axis);
    const double from = grid.grid_from, to = grid.grid_to;
    return (float)(index == grid.segments ? to : from + (double)index * (to - from) / grid.segments);
}

/* Takes the widest enabled map of each attribute. A map that was never given is GL's initial one. */
static inline void legacy_choose_maps(int dimensions, LegacyActiveMaps *active) {
    static const float white[] = {1, 1, 1, 1}, origin[] = {0, 0, 0, 1};
    static const int attributes[LEGACY_TARGETS] = {
        LEGACY_COLOR, LEGACY_INDEX, LEGACY_NORMAL, LEGACY_TEXTURE, LEGACY_TEXTURE, LEGACY_TEXTURE,
        LEGACY_TEXTURE, LEGACY_POSITION, LEGACY_POSITION};
    const gl_eval_axis constant = {0, 1, 4, 1, 1, 0, 1}, *grid = legacy_state.grids[dimensions - 1];
    const unsigned first = dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4;
    for (int a = 0; a < LEGACY_ATTRIBUTES; a++) active->of[a].size = 0;
    for (unsigned place = 0; place < LEGACY_TARGETS; place++) {
        if (!(legacy_state.enables & legacy_enable_bit(first + place))) continue;
        const int a = attributes[place];
        const gl_eval_patch initial = {dimensions, legacy_size(place), a != LEGACY_POSITION, constant, constant,
                                       a < LEGACY_NORMAL ? white : origin + (a == LEGACY_NORMAL)};
        gl_eval_patch *map = &active->of[a];
        *map = legacy_state.maps[dimensions - 1][place];
        if (!map->points) *map = initial;
        map->u = legacy_under(map->u, grid[0]), map->v = legacy_under(map->v, grid[1]);
    }
    active->has_auto_normal = dimensions == 2 && legacy_state.enables & legacy_enable_bit(GL_AUTO_NORMAL);
    if (active->has_auto_normal) active->of[LEGACY_NORMAL].size = 0;
    active->is_current = 1;
}

/* Returns NULL if no vertex map is enabled. */
static inline const LegacyActiveMaps *legacy_active_maps(int dimensions) {
    LegacyActiveMaps *active = &legacy_state.active[dimensions - 1];
    if (!active->is_current) legacy_choose_maps(dimensions, active);
    return active->of[LEGACY_POSITION].size ? active : NULL;
}

/* Evaluation */

/* The floats of one vertex. */
typedef struct {
    float of[LEGACY_ATTRIBUTES][4];
} LegacyValues;

static inline void legacy_clear(LegacyValues *values) {
    static const float origin[] = {0, 0, 0, 1};
    memcpy(values->of[LEGACY_TEXTURE], origin, sizeof origin);
    memcpy(values->of[LEGACY_POSITION], origin, sizeof origin);
}

static inline void legacy_emit(const LegacyActiveMaps *maps, const LegacyValues *values) {
    const LegacyVertex vertex = {
        maps->of[LEGACY_COLOR].size ? values->of[LEGACY_COLOR] : NULL,
        maps->of[LEGACY_INDEX].size ? values->of[LEGACY_INDEX] : NULL,
        maps->of[LEGACY_NORMAL].size || maps->has_auto_normal ? values->of[LEGACY_NORMAL] : NULL,
        maps->of[LEGACY_TEXTURE].size ? values->of[LEGACY_TEXTURE] : NULL, values->of[LEGACY_POSITION]};
    legacy_vertex(&vertex);
}

static inline void legacy_coord(int dimensions, double u, double v) {
    const LegacyActiveMaps *maps = legacy_active_maps(dimensions);
    const float at[] = {(float)u, (float)v};
    LegacyValues values;
    if (!maps) return;
    legacy_clear(&values);
    for (int a = 0; a < LEGACY_ATTRIBUTES; a++) {
        float *normal = a == LEGACY_POSITION && maps->has_auto_normal ? values.of[LEGACY_NORMAL] : NULL;
        if (maps->of[a].size && legacy_fails(gl_eval_evaluate(&maps->of[a], at, 1, values.of[a], normal)))
            return;
    }
    legacy_emit(maps, &values);
}

/* The grid points from (i1, j1) to (i2, j2). */
typedef struct {
    long long i1, i2, j1, j2;
} LegacyRange;

/* So many points of a primitive are evaluated at a time. A larger grid is not evaluated whole. */
enum { LEGACY_RUN = 32, LEGACY_LARGEST_GRID = 1 << 17 };

/* Emits the points at these parameters, of which a surface's have two each. */
static inline void legacy_emit_run(const LegacyActiveMaps *maps, const float *at, int count) {
    float packed[4 * LEGACY_RUN], normals[3 * LEGACY_RUN];
    LegacyValues values[LEGACY_RUN];
    for (int n = 0; n < count; n++) legacy_clear(&values[n]);
    for (int a = 0; a < LEGACY_ATTRIBUTES; a++) {
        const int size = maps->of[a].size, has_normals = a == LEGACY_POSITION && maps->has_auto_normal;
        if (!size) continue;
        if (legacy_fails(gl_eval_evaluate(&maps->of[a], at, count, packed, has_normals ? normals : NULL)))
            return;
        for (int k = 0; k < size; k++)
            for (int n = 0; n < count; n++) values[n].of[a][k] = packed[n * size + k];
        for (int n = 0; n < count && has_normals; n++)
            memcpy(values[n].of[LEGACY_NORMAL], normals + 3 * n, 3 * sizeof *normals);
    }
    for (int n = 0; n < count; n++) legacy_emit(maps, &values[n]);
}

/* Evaluates the whole grid with the core's mesh call, which is the quickest. The caller frees the
 * result. It is NULL if the range leaves the grid or is a small part of it, or if memory is short. */
static inline LegacyValues *legacy_whole_grid(const LegacyActiveMaps *maps, LegacyRange range) {
    const gl_eval_patch *patch = &maps->of[LEGACY_POSITION];
    const long long un = patch->u.segments, vn = patch->dimensions == 2 ? patch->v.segments : 0;
    const long long count = (un + 1) * (vn + 1);
    if (range.i1 < 0 || range.i2 > un || range.j1 < 0 || range.j2 > vn || count > LEGACY_LARGEST_GRID ||
        count > 4 * (range.i2 - range.i1 + 1) * (range.j2 - range.j1 + 1))
        return NULL;
    gl_eval_attribute attributes[LEGACY_ATTRIBUTES];
    gl_eval_layout layout = {attributes, 0, sizeof(LegacyValues), GL_EVAL_LINES, 0};
    for (int a = 0; a < LEGACY_ATTRIBUTES; a++) {
        gl_eval_attribute attribute = {GL_EVAL_MAPS, maps->of[a].size, a * sizeof(float[4]), 0, &maps->of[a], 1};
        if (a == LEGACY_POSITION) attribute.source = GL_EVAL_POSITION;
        if (a == LEGACY_NORMAL && maps->has_auto_normal) attribute.source = GL_EVAL_NORMAL, attribute.size = 3;
        if (attribute.size) attributes[layout.attribute_count++] = attribute;
    }
    const gl_eval_counts room = {(size_t)count, 0};
    LegacyValues *values = (LegacyValues *)malloc(room.vertices * sizeof *values);
    if (!values) return NULL;
    for (size_t n = 0; n < room.vertices; n++) legacy_clear(&values[n]);
    if (gl_eval_tessellate_mesh(patch, 1, &layout, &room, values, NULL, NULL) == GL_EVAL_OK) return values;
    free(values);
    return NULL;
}

/* Emits a range as one primitive, from `grid` if that is not NULL. A triangle strip's points run
 * along v first, and any other's along u. */
static inline void legacy_primitive(const LegacyActiveMaps *maps, const LegacyValues *grid, unsigned mode,
                                    long long i1, long long i2, long long j1, long long j2) {
    const int is_strip = mode == GL_TRIANGLE_STRIP, dimensions = maps->of[LEGACY_POSITION].dimensions;
    const long long width = maps->of[LEGACY_POSITION].u.segments + 1ll;
    float at[2 * LEGACY_RUN];
    int count = 0;
    legacy_begin(mode);
    for (long long a = is_strip ? i1 : j1; a <= (is_strip ? i2 : j2); a++)
        for (long long b = is_strip ? j1 : i1; b <= (is_strip ? j2 : i2); b++) {
            const long long i = is_strip ? a : b, j = is_strip ? b : a;
            if (grid) {
                legacy_emit(maps, &grid[j * width + i]);
                continue;
            }
            at[count * dimensions] = legacy_parameter(dimensions, 0, i);
            if (dimensions == 2) at[count * 2 + 1] = legacy_parameter(2, 1, j);
            if (++count == LEGACY_RUN) legacy_emit_run(maps, at, count), count = 0;
        }
    if (count) legacy_emit_run(maps, at, count);
    legacy_end();
}

static inline void legacy_mesh(int dimensions, unsigned mode, int i1, int i2, int j1, int j2) {
    const LegacyActiveMaps *maps = legacy_active_maps(dimensions);
    const LegacyRange range = {i1, i2, j1, j2};
    const int is_valid = mode == GL_POINT || mode == GL_LINE || (mode == GL_FILL && dimensions == 2);
    if (legacy_fails(is_valid ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT) || !maps || i1 > i2 || j1 > j2) return;
    LegacyValues *grid = legacy_whole_grid(maps, range);
    if (mode == GL_POINT) {
        legacy_primitive(maps, grid, GL_POINTS, i1, i2, j1, j2);
    } else if (mode == GL_FILL) {
        for (int j = j1; j < j2; j++) legacy_primitive(maps, grid, GL_TRIANGLE_STRIP, i1, i2, j, j + 1);
    } else {
        for (long long j = j1; j <= j2; j++) legacy_primitive(maps, grid, GL_LINE_STRIP, i1, i2, j, j);
        for (long long i = i1; i <= i2 && dimensions == 2; i++)
            legacy_primitive(maps, grid, GL_LINE_STRIP, i, i, j1, j2);
    }
    free(grid);
}

/* The calls that are partly your GL's */

#ifdef GL_DEPTH_TEST /* A GL header has come before this one. */
#define LEGACY_GL(call) call
#else
#define LEGACY_GL(call) 0
#endif

/* These reach your GL, whatever the name. */
static inline void legacy_gl_enable(unsigned name) { (void)name, (void)LEGACY_GL(glEnable(name)); }
static inline void legacy_gl_disable(unsigned name) { (void)name, (void)LEGACY_GL(glDisable(name)); }

static inline void legacy_enable(unsigned name, char is_on) {
    const uint32_t bit = legacy_enable_bit(name);
    if (bit) legacy_state.enables = (legacy_state.enables & ~bit) | (is_on ? bit : 0), legacy_invalidate();
    else if (is_on) legacy_gl_enable(name);
    else legacy_gl_disable(name);
}

static inline unsigned char legacy_is_enabled(unsigned name) {
    const uint32_t bit = legacy_enable_bit(name);
    return bit ? (legacy_state.enables & bit) != 0 : LEGACY_GL(glIsEnabled(name));
}

/* Answers a query of the evaluator's state. Returns the number of values, or 0 for any other name. */
static inline int legacy_query(unsigned name, double values[4]) {
    if (name == GL_MAX_EVAL_ORDER) return values[0] = 64, 1;
    if (legacy_enable_bit(name)) return values[0] = legacy_is_enabled(name), 1;
    if (name < GL_MAP1_GRID_DOMAIN || name > GL_MAP2_GRID_SEGMENTS) return 0;
    const int dimensions = name < GL_MAP2_GRID_DOMAIN ? 1 : 2;
    int count = 0;
    for (int axis = 0; axis < dimensions; axis++) {
        const gl_eval_axis grid = legacy_grid_axis(dimensions, axis);
        if (name == GL_MAP1_GRID_SEGMENTS || name == GL_MAP2_GRID_SEGMENTS) values[count++] = grid.segments;
        else values[count++] = grid.grid_from, values[count++] = grid.grid_to;
    }
    return count;
}

static inline int legacy_nearest_int(double x) {
    return x > INT_MIN && x < INT_MAX ? (int)(x < 0 ? x - .5 : x + .5) : x > 0 ? INT_MAX : INT_MIN;
}

#define LEGACY_GETTER(function, Type, conversion, otherwise)                                       \
    static inline void function(unsigned name, Type *out) {                                        \
        double values[4];                                                                          \
        const int count = legacy_query(name, values);                                              \
        for (int n = 0; n < count; n++) out[n] = conversion(values[n]);                            \
        if (!count) (void)otherwise;                                                               \
    }
LEGACY_GETTER(legacy_get_booleans, unsigned char, 0 !=, LEGACY_GL(glGetBooleanv(name, out)))
LEGACY_GETTER(legacy_get_integers, int, legacy_nearest_int, LEGACY_GL(glGetIntegerv(name, out)))
LEGACY_GETTER(legacy_get_floats, float, (float), LEGACY_GL(glGetFloatv(name, out)))
#ifdef GL_DOUBLEBUFFER /* Only desktop GL has this query. */
LEGACY_GETTER(legacy_get_doubles, double, (double), glGetDoublev(name, out))
#else
LEGACY_GETTER(legacy_get_doubles, double, (double), legacy_fails(GL_EVAL_BAD_ARGUMENT))
#endif

static inline void legacy_push_attrib(unsigned mask) {
#if LEGACY_GL_HAS_ATTRIB_STACK
    glPushAttrib(mask);
#endif
    if (legacy_fails(legacy_state.depth < LEGACY_STACK_DEPTH ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT)) return;
    const int top = legacy_state.depth++;
    legacy_state.stack[top].mask = mask, legacy_state.stack[top].enables = legacy_state.enables;
    memcpy(legacy_state.stack[top].grids, legacy_state.grids, sizeof legacy_state.grids);
}

static inline void legacy_pop_attrib(void) {
#if LEGACY_GL_HAS_ATTRIB_STACK
    glPopAttrib();
#endif
    if (legacy_fails(legacy_state.depth > 0 ? GL_EVAL_OK : GL_EVAL_BAD_ARGUMENT)) return;
    const int top = --legacy_state.depth;
    if (legacy_state.stack[top].mask & (GL_EVAL_BIT | GL_ENABLE_BIT))
        legacy_state.enables = legacy_state.stack[top].enables;
    if (legacy_state.stack[top].mask & GL_EVAL_BIT)
        memcpy(legacy_state.grids, legacy_state.stack[top].grids, sizeof legacy_state.grids);
    legacy_invalidate();
}

/* GL's names */

/* The evaluator calls have GL's signatures, so that a program may also take their addresses. */
#define LEGACY_CALLS(suffix, Real, floats, doubles)                                                \
    static inline void legacy_map1##suffix(unsigned target, Real u1, Real u2, int stride,          \
                                           int order, const Real *points) {                        \
        legacy_map(1, target, u1, u2, stride, order, 0, 1, 0, 1, floats, doubles);                 \
    }                                                                                              \
    static inline void legacy_map2##suffix(unsigned target, Real u1, Real u2, int ustride,         \
                                           int uorder, Real v1, Real v2, int vstride, int vorder,  \
                                           const Real *points) {                                   \
        legacy_map(2, target, u1, u2, ustride, uorder, v1, v2, vstride, vorder, floats, doubles);  \
    }                                                                                              \
    static inline void legacy_grid1##suffix(int n, Real u1, Real u2) {                             \
        legacy_grid(1, n, u1, u2, 1, 0, 1);                                                        \
    }                                                                                              \
    static inline void legacy_grid2##suffix(int un, Real u1, Real u2, int vn, Real v1, Real v2) {  \
        legacy_grid(2, un, u1, u2, vn, v1, v2);                                                    \
    }                                                                                              \
    static inline void legacy_coord1##suffix(Real u) { legacy_coord(1, u, 0); }                    \
    static inline void legacy_coord2##suffix(Real u, Real v) { legacy_coord(2, u, v); }            \
    static inline void legacy_coord1##suffix##v(const Real *at) { legacy_coord(1, at[0], 0); }     \
    static inline void legacy_coord2##suffix##v(const Real *at) { legacy_coord(2, at[0], at[1]); }
LEGACY_CALLS(f, float, points, NULL)
LEGACY_CALLS(d, double, NULL, points)

static inline void legacy_mesh1(unsigned mode, int i1, int i2) { legacy_mesh(1, mode, i1, i2, 0, 0); }
static inline void legacy_mesh2(unsigned mode, int i1, int i2, int j1, int j2) {
    legacy_mesh(2, mode, i1, i2, j1, j2);
}
static inline void legacy_point1(int i) { legacy_coord(1, legacy_parameter(1, 0, i), 0); }
static inline void legacy_point2(int i, int j) {
    legacy_coord(2, legacy_parameter(2, 0, i), legacy_parameter(2, 1, j));
}

/* Loaders such as libepoxy and glad have all these as macros of their own. */
#undef glEnable
#define glEnable(name) legacy_enable(name, 1)
#undef glDisable
#define glDisable(name) legacy_enable(name, 0)
#undef glIsEnabled
#define glIsEnabled(name) legacy_is_enabled(name)
#undef glGetBooleanv
#define glGetBooleanv(...) legacy_get_booleans(__VA_ARGS__)
#undef glGetIntegerv
#define glGetIntegerv(...) legacy_get_integers(__VA_ARGS__)
#undef glGetFloatv
#define glGetFloatv(...) legacy_get_floats(__VA_ARGS__)
#undef glGetDoublev
#define glGetDoublev(...) legacy_get_doubles(__VA_ARGS__)
#undef glPushAttrib
#define glPushAttrib(mask) legacy_push_attrib(mask)
#undef glPopAttrib
#define glPopAttrib() legacy_pop_attrib()
#undef glMap1f
#define glMap1f legacy_map1f
#undef glMap1d
#define glMap1d legacy_map1d
#undef glMap2f
#define glMap2f legacy_map2f
#undef glMap2d
#define glMap2d legacy_map2d
#undef glMapGrid1f
#define glMapGrid1f legacy_grid1f
#undef glMapGrid1d
#define glMapGrid1d legacy_grid1d
#undef glMapGrid2f
#define glMapGrid2f legacy_grid2f
#undef glMapGrid2d
#define glMapGrid2d legacy_grid2d
#undef glEvalCoord1f
#define glEvalCoord1f legacy_coord1f
#undef glEvalCoord1d
#define glEvalCoord1d legacy_coord1d
#undef glEvalCoord1fv
#define glEvalCoord1fv legacy_coord1fv
#undef glEvalCoord1dv
#define glEvalCoord1dv legacy_coord1dv
#undef glEvalCoord2f
#define glEvalCoord2f legacy_coord2f
#undef glEvalCoord2d
#define glEvalCoord2d legacy_coord2d
#undef glEvalCoord2fv
#define glEvalCoord2fv legacy_coord2fv
#undef glEvalCoord2dv
#define glEvalCoord2dv legacy_coord2dv
#undef glEvalMesh1
#define glEvalMesh1 legacy_mesh1
#undef glEvalMesh2
#define glEvalMesh2 legacy_mesh2
#undef glEvalPoint1
#define glEvalPoint1 legacy_point1
#undef glEvalPoint2
#define glEvalPoint2 legacy_point2

/* These would ask or change the evaluators of your GL. The parentheses make each an error in C99 too. */
#define LEGACY_NOT_KEPT (legacy_eval_h_does_not_keep_this_call)
#undef glGetMapfv
#define glGetMapfv LEGACY_NOT_KEPT
#undef glGetMapdv
#define glGetMapdv LEGACY_NOT_KEPT
#undef glGetMapiv
#define glGetMapiv LEGACY_NOT_KEPT
#undef glGetnMapfv
#define glGetnMapfv LEGACY_NOT_KEPT
#undef glGetnMapdv
#define glGetnMapdv LEGACY_NOT_KEPT
#undef glGetnMapiv
#define glGetnMapiv LEGACY_NOT_KEPT
#undef glGetnMapfvARB
#define glGetnMapfvARB LEGACY_NOT_KEPT
#undef glGetnMapdvARB
#define glGetnMapdvARB LEGACY_NOT_KEPT
#undef glGetnMapivARB
#define glGetnMapivARB LEGACY_NOT_KEPT
#undef glGetMapxvOES
#define glGetMapxvOES LEGACY_NOT_KEPT
#undef glMap1xOES
#define glMap1xOES LEGACY_NOT_KEPT
#undef glMap2xOES
#define glMap2xOES LEGACY_NOT_KEPT
#undef glMapGrid1xOES
#define glMapGrid1xOES LEGACY_NOT_KEPT
#undef glMapGrid2xOES
#define glMapGrid2xOES LEGACY_NOT_KEPT
#undef glEvalCoord1xOES
#define glEvalCoord1xOES LEGACY_NOT_KEPT
#undef glEvalCoord2xOES
#define glEvalCoord2xOES LEGACY_NOT_KEPT
#undef glEvalCoord1xvOES
#define glEvalCoord1xvOES LEGACY_NOT_KEPT
#undef glEvalCoord2xvOES
#define glEvalCoord2xvOES LEGACY_NOT_KEPT

#endif
