/* Draws the ball of ball_net.h with an evaluator. */
#ifndef BALL_H
#define BALL_H

#include "ball_net.h"

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

enum { GRID = 14 };

void draw_ball(int segments);

/* Grid point `index`, from 0 to GRID, on one of a patch's four edges. */
void seam_point(int patch, int edge, int index, GLfloat point[3]);

#endif
