/* A closed object of bicubic patches, about 1 in radius, with a pole at each end of the z axis.
 * As in a modelled object, each patch has its own direction of u and v. */
#ifndef BALL_H
#define BALL_H

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

enum { PATCHES = 24, GRID = 14 };

#define POLE_HEIGHT .8f

void draw_ball(int segments);

/* Grid point `index`, from 0 to GRID, on one of a patch's four edges. */
void seam_point(int patch, int edge, int index, GLfloat point[3]);

#endif
