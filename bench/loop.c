/* The loops that a porter would write, built with -O3 -march=native. Each has basis tables, reduces
 * each row to the control points of a curve, and then evaluates its points one by one. The order
 * and the number of floats are constants in each. */
#include "peers.h"

#include <math.h>

#define INLINE static inline __attribute__((always_inline))

INLINE void tabulate(int order, int segments, float value[][4], float slope[][4]) {
    for (int i = 0; i <= segments; i++) {
        float t = (float)i / segments, s = 1 - t;
        if (order == 3) {
            value[i][0] = s * s, value[i][1] = 2 * s * t, value[i][2] = t * t;
            slope[i][0] = -2 * s, slope[i][1] = 2 * (s - t), slope[i][2] = 2 * t;
            continue;
        }
        value[i][0] = s * s * s, value[i][1] = 3 * s * s * t;
        value[i][2] = 3 * s * t * t, value[i][3] = t * t * t;
        slope[i][0] = -3 * s * s, slope[i][1] = 3 * s * (s - 2 * t);
        slope[i][2] = 3 * t * (2 * s - t), slope[i][3] = 3 * t * t;
    }
}

/* A control point is a position and `extra` more floats, which are blended into `rest`. The three
 * outputs each move on by `stride` floats a vertex. */
INLINE void patch(int order, int extra, int stride, const float *restrict points, int across,
                  float u_value[][4], float u_slope[][4], int down, float v_value[][4],
                  float v_slope[][4], float *restrict positions, float *restrict normals,
                  float *restrict rest) {
    const int size = 3 + extra;
    for (int j = 0; j <= down; j++) {
        float row[4][3] = {0}, row_dv[4][3] = {0}, row_rest[4][EXTRA_FLOATS] = {0};
        for (int n = 0; n < order; n++)
            for (int m = 0; m < order; m++) {
                const float *point = points + (n * order + m) * size;
                for (int k = 0; k < 3; k++) {
                    row[m][k] += v_value[j][n] * point[k];
                    row_dv[m][k] += v_slope[j][n] * point[k];
                }
                for (int k = 0; k < extra; k++) row_rest[m][k] += v_value[j][n] * point[3 + k];
            }
        for (int i = 0; i <= across; i++, positions += stride, normals += stride) {
            float point[3] = {0}, du[3] = {0}, dv[3] = {0};
            for (int m = 0; m < order; m++)
                for (int k = 0; k < 3; k++) {
                    point[k] += u_value[i][m] * row[m][k];
                    du[k] += u_slope[i][m] * row[m][k];
                    dv[k] += u_value[i][m] * row_dv[m][k];
                }
            float x = du[1] * dv[2] - du[2] * dv[1];
            float y = du[2] * dv[0] - du[0] * dv[2];
            float z = du[0] * dv[1] - du[1] * dv[0];
            float scale = 1 / sqrtf(x * x + y * y + z * z);
            positions[0] = point[0], positions[1] = point[1], positions[2] = point[2];
            normals[0] = x * scale, normals[1] = y * scale, normals[2] = z * scale;
            for (int k = 0; k < extra; k++) {
                float sum = 0;
                for (int m = 0; m < order; m++) sum += u_value[i][m] * row_rest[m][k];
                rest[k] = sum;
            }
            if (extra) rest += stride;
        }
    }
}

/* Patches under one grid, which share their tables. */
INLINE void loop(int order, int extra, int stride, const float *restrict points, int count,
                 int segments, float *restrict positions, float *restrict normals,
                 float *restrict rest) {
    float value[MOST_SEGMENTS + 1][4], slope[MOST_SEGMENTS + 1][4];
    const size_t each = (size_t)stride * (segments + 1) * (segments + 1);
    tabulate(order, segments, value, slope);
    for (int n = 0; n < count; n++)
        patch(order, extra, stride, points + n * order * order * (3 + extra), segments, value, slope,
              segments, value, slope, positions + n * each, normals + n * each,
              extra ? rest + n * each : 0);
}

INLINE void mesh(int order, const float *restrict points, int count, const Segments *segments,
                 float *restrict vertices, uint32_t *restrict indices) {
    float u_value[MOST_SEGMENTS + 1][4], u_slope[MOST_SEGMENTS + 1][4];
    float v_value[MOST_SEGMENTS + 1][4], v_slope[MOST_SEGMENTS + 1][4];
    for (uint32_t first = 0; count--; points += order * order * 3, segments++) {
        const int across = segments->across, down = segments->down;
        float *out = vertices + 6 * (size_t)first;
        tabulate(order, across, u_value, u_slope), tabulate(order, down, v_value, v_slope);
        patch(order, 0, 6, points, across, u_value, u_slope, down, v_value, v_slope, out, out + 3, 0);
        for (int j = 0; j < down; j++)
            for (int i = 0; i < across; i++, indices += 6) {
                const uint32_t here = first + j * (across + 1) + i, above = here + across + 1;
                indices[0] = here, indices[1] = here + 1, indices[2] = above + 1;
                indices[3] = above, indices[4] = here, indices[5] = above + 1;
            }
        first += (across + 1) * (down + 1);
    }
}

size_t hand_written_mesh(const float *points, int order, int count, const Segments *segments,
                         float *vertices, uint32_t *indices) {
    size_t total = 0;
    for (int n = 0; n < count; n++) total += (segments[n].across + 1) * (segments[n].down + 1);
    if (order == 3) mesh(3, points, count, segments, vertices, indices);
    if (order == 4) mesh(4, points, count, segments, vertices, indices);
    return total;
}

void hand_written_sum(const Bicubic *patch, float u, float v, float position[3]) {
    const float s = 1 - u, t = 1 - v;
    const float across[] = {s * s * s, 3 * s * s * u, 3 * s * u * u, u * u * u};
    const float down[] = {t * t * t, 3 * t * t * v, 3 * t * v * v, v * v * v};
    float sum[3] = {0};
    for (int j = 0; j < 4; j++)
        for (int i = 0; i < 4; i++)
            for (int k = 0; k < 3; k++) sum[k] += across[i] * down[j] * patch->at[j][i][k];
    for (int k = 0; k < 3; k++) position[k] = sum[k];
}

void hand_written_loop(const float *points, int order, int count, int segments, float *positions,
                       float *normals) {
    if (order == 3) loop(3, 0, 3, points, count, segments, positions, normals, 0);
    if (order == 4) loop(4, 0, 3, points, count, segments, positions, normals, 0);
}

void hand_written_loader(const ControlVertex *points, int count, int segments, Vertex *vertices) {
    float *out = (float *)vertices;
    loop(3, EXTRA_FLOATS, sizeof(Vertex) / sizeof(float), (const float *)points, count, segments,
         out, out + 3, out + 6);
}

void hand_written_blend(const Vertex *restrict points, int count, int segments,
                        Vertex *restrict vertices) {
    enum { FLOATS = sizeof(Vertex) / sizeof(float) };
    const float(*net)[3][3][FLOATS] = (const void *)points;
    float value[MOST_SEGMENTS + 1][4], slope[MOST_SEGMENTS + 1][4], *out = (float *)vertices;
    tabulate(3, segments, value, slope);
    for (; count--; net++)
        for (int j = 0; j <= segments; j++) {
            float row[3][FLOATS];
            const float *v = value[j];
            for (int m = 0; m < 3; m++)
                for (int k = 0; k < FLOATS; k++)
                    row[m][k] =
                        v[0] * (*net)[0][m][k] + v[1] * (*net)[1][m][k] + v[2] * (*net)[2][m][k];
            for (int i = 0; i <= segments; i++)
                for (int k = 0; k < FLOATS; k++)
                    *out++ =
                        value[i][0] * row[0][k] + value[i][1] * row[1][k] + value[i][2] * row[2][k];
        }
}
