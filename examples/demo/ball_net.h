/* A closed object of bicubic patches, about 1 in radius, with a pole at each end of the z axis.
 * As in a modelled object, each patch has its own direction of u and v. Knows no GL. */
#ifndef BALL_NET_H
#define BALL_NET_H

enum { PATCHES = 24 };

#define POLE_HEIGHT .8f

/* Control point i along u and j along v. Neighbours get the same bits for those that they share. */
void control_point(int patch, int i, int j, float point[3]);

#endif
