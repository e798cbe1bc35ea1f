/* Leaves every evaluator call to GLU. */
#include "../harness/platform.h"

#include "probe.h"

#include <GL/glu.h>

int main(void) {
    GLfloat line[] = {0, 0, 0, 1, 0, 0}, ramp[] = {0, 1}, knots[] = {0, 0, 1, 1};
    context_use(context_create(COMPATIBILITY, NULL));
    GLUnurbs *nurbs = gluNewNurbsRenderer();
    gluNurbsProperty(nurbs, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(nurbs, GLU_U_STEP, 40.5f);
    start_probe();
    gluBeginCurve(nurbs);
    gluNurbsCurve(nurbs, 4, knots, 1, ramp, 2, GL_MAP1_TEXTURE_COORD_1);
    gluNurbsCurve(nurbs, 4, knots, 3, line, 2, GL_MAP1_VERTEX_3);
    gluEndCurve(nurbs);
    return end_probe();
}
