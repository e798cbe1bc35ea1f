/* Looks for pixels where the ball's front and back faces do not cancel. */
#ifndef PINHOLES_H
#define PINHOLES_H

#include "ball.h"

enum { VIEWS = 300, VIEW_SIDE = 1024, MOST_PLACES = 1000 };

typedef struct {
    int count;
    /* Where on the ball the first of them lie. */
    GLfloat places[MOST_PLACES][3];
} Pinholes;

/* The context is VIEW_SIDE pixels square, and has a stencil buffer. */
void find_pinholes(Pinholes *found);

#endif
