#include "ball_net.h"

#include <math.h>

enum { SECTORS = 8 };

/* The radius and height of the control points of three cubic curves, from pole to pole. */
static const float profile[][2] = {
    {0, POLE_HEIGHT}, {.4, POLE_HEIGHT}, {.72, .74}, {.88, .48}, {1.04, .22},
    {1.02, -.1},      {.88, -.4},        {.74, -.7}, {.45, -.9}, {0, -.9},
};

void control_point(int patch, int i, int j, float point[3]) {
    for (int turns = patch * 7 / 5 % 4; turns > 0; turns--) {
        int was = i;
        i = j, j = 3 - was;
    }
    const float *ring = profile[patch / SECTORS * 3 + i];
    double step = 2 * M_PI / SECTORS, angle = (patch + j / 2) % SECTORS * step;
    double handle = (j == 1 ? 1 : j == 2 ? -1 : 0) * 4 * tan(step / 4) / 3;
    point[0] = ring[0] * (cos(angle) - handle * sin(angle));
    point[1] = ring[0] * (sin(angle) + handle * cos(angle));
    point[2] = ring[1];
}
