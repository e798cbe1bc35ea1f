/* The loop that a porter would write, built with -O3 -march=native. It has basis tables, reduces
 * each row to four control points, and then evaluates its points one by one. */
#include "peers.h"

#include <math.h>

void hand_written_loop(const Bicubic *restrict patches, int segments, float *restrict positions,
                       float *restrict normals) {
    float value[MOST_SEGMENTS + 1][4], slope[MOST_SEGMENTS + 1][4];
    for (int i = 0; i <= segments; i++) {
        float t = (float)i / segments, s = 1 - t;
        value[i][0] = s * s * s, value[i][1] = 3 * s * s * t;
        value[i][2] = 3 * s * t * t, value[i][3] = t * t * t;
        slope[i][0] = -3 * s * s, slope[i][1] = 3 * s * (s - 2 * t);
        slope[i][2] = 3 * t * (2 * s - t), slope[i][3] = 3 * t * t;
    }
    for (const Bicubic *patch = patches; patch < patches + PATCHES; patch++)
        for (int j = 0; j <= segments; j++) {
            float row[4][3] = {0}, row_dv[4][3] = {0};
            for (int n = 0; n < 4; n++)
                for (int m = 0; m < 4; m++)
                    for (int k = 0; k < 3; k++) {
                        row[m][k] += value[j][n] * patch->at[n][m][k];
                        row_dv[m][k] += slope[j][n] * patch->at[n][m][k];
                    }
            for (int i = 0; i <= segments; i++) {
                float point[3] = {0}, du[3] = {0}, dv[3] = {0};
                for (int m = 0; m < 4; m++)
                    for (int k = 0; k < 3; k++) {
                        point[k] += value[i][m] * row[m][k];
                        du[k] += slope[i][m] * row[m][k];
                        dv[k] += value[i][m] * row_dv[m][k];
                    }
                float x = du[1] * dv[2] - du[2] * dv[1];
                float y = du[2] * dv[0] - du[0] * dv[2];
                float z = du[0] * dv[1] - du[1] * dv[0];
                float scale = 1 / sqrtf(x * x + y * y + z * z);
                *positions++ = point[0], *positions++ = point[1], *positions++ = point[2];
                *normals++ = x * scale, *normals++ = y * scale, *normals++ = z * scale;
            }
        }
}
