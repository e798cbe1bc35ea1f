/* examples/legacy/legacy_eval.h in a compatibility context, where it shares some calls with the driver. */
#include "../harness/observe.h"

#include <GL/glu.h>

#include "../../examples/legacy/legacy_eval.h"

LegacyState legacy_state;

void legacy_begin(unsigned mode) { glBegin(mode); }
void legacy_vertex(const LegacyVertex *vertex) { glVertex4fv(vertex->position); }
void legacy_end(void) { glEnd(); }

CASE(other_enables_queries_and_attribute_bits_reach_the_driver, SOUND) {
    GLint depth = 0;
    glPushAttrib(GL_EVAL_BIT | GL_ENABLE_BIT);
    glEnable(GL_NORMALIZE), glEnable(GL_AUTO_NORMAL);
    glGetIntegerv(GL_ATTRIB_STACK_DEPTH, &depth);
    CHECK(depth == 1 && glIsEnabled(GL_NORMALIZE) && glIsEnabled(GL_AUTO_NORMAL));
    CHECK(integer(GL_NORMALIZE) && !integer(GL_AUTO_NORMAL));
    glPopAttrib();
    CHECK(!glIsEnabled(GL_NORMALIZE) && !glIsEnabled(GL_AUTO_NORMAL) && !legacy_state.error);
}

/* The z of the normal that lights a flat NURBS surface which faces up the z axis. */
static double normal_of_nurbs(void) {
    GLfloat knots[] = {0, 0, 1, 1}, points[] = {0, 0, 0, 4, 0, 0, 0, 4, 0, 4, 4, 0};
    GLUnurbs *nurbs = gluNewNurbsRenderer();
    glNormal3f(1, 0, 0);
    capture_begin();
    gluBeginSurface(nurbs);
    gluNurbsSurface(nurbs, 4, knots, 4, knots, 3, 6, points, 2, 2, GL_MAP2_VERTEX_3);
    gluEndSurface(nurbs);
    const Capture seen = capture_end();
    gluDeleteNurbsRenderer(nurbs);
    CHECK(seen.count);
    return 2 * seen.at[0].color[2] - 1;
}

CASE(glu_gets_automatic_normals_from_legacy_gl_enable, SOUND) {
    light_by_normal();
    glEnable(GL_AUTO_NORMAL);
    CHECK_NEAR(normal_of_nurbs(), 0, .01);
    legacy_gl_enable(GL_AUTO_NORMAL);
    CHECK_NEAR(normal_of_nurbs(), 1, .01);
}
