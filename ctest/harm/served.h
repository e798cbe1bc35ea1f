#ifndef SERVED_H
#define SERVED_H

#include "../harness/lists.h"
#include "../lists/past.h"

/* The last point of a grid of 41 is exact only through the shim. */
static inline void check_served(void) {
    probe1();
    glMapGrid1f(41, 0, 1);
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 0, 41));
    CHECK_EQUAL(points.count, 42);
    if (has_shim() && points.at[41].texture[0] != 1) FAIL("the thread bypasses the shim");
}

/* For a case that leaves locks of the driver's held: it ends without a further call to GL. */
void abandon_the_driver(void);

#endif
