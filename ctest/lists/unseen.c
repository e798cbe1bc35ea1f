/* Calls in a compiled batch that the shim may not see keep their place. This is a program apart,
 * since importing these functions may change how every list of a process is compiled. */
#include "../harness/lists.h"

/* `set` makes its argument the first texture coordinate. */
static void check_order(void (*set)(float s)) {
    prepare();
    glDisable(GL_MAP1_TEXTURE_COORD_1);
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    for (int n = 1; n <= 3; n++) {
        set(n / 64.f);
        glVertex2f(0, 0);
        glEvalCoord1f(.5f);
    }
    glEnd();
    glEndList();
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 1, 2, 2, 3, 3);
}

static void linked(float s) { glMultiTexCoord1f(GL_TEXTURE0, s); }
static void looked_up(float s) { LOOKED_UP(glMultiTexCoord1dARB)(GL_TEXTURE0, s); }
static void from_an_array(float s) { glArrayElement(s * 64); }

CASE(a_linked_call_keeps_its_place_among_evaluated_points, SOUND) { check_order(linked); }
CASE(a_looked_up_call_keeps_its_place_among_evaluated_points, SOUND) { check_order(looked_up); }

CASE(an_array_element_keeps_its_place_and_the_value_that_it_was_compiled_with, SOUND) {
    float values[] = {0, 1 / 64.f, 2 / 64.f, 3 / 64.f};
    glTexCoordPointer(1, GL_FLOAT, 0, values);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    check_order(from_an_array);
    memset(values, 0, sizeof values);
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 1, 2, 2, 3, 3);
}

CASE(a_vertex_given_as_attribute_0_keeps_its_place, SOUND) {
    prepare();
    COMPILE(1, glBegin(GL_POINTS), glTexCoord1f(0), glVertexAttrib2f(0, 0, 0), glEvalPoint1(1),
            glTexCoord1f(0), glVertexAttrib2f(0, 0, 0), glEvalPoint1(2), glEnd());
    CHECK_DRAWN(CAPTURE(glCallList(1)), 0, 1, 0, 2);
}

CASE(points_that_are_left_to_the_driver_have_the_latest_map, SOUND) {
    prepare();
    COMPILE(1, glEvalCoord1f(0), glFogCoordf(1));
    CHECK_DRAWN(CAPTURE(point(1)), 1);
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 1, (float[]){5 / 64.f});
    CHECK_DRAWN(CAPTURE(glBegin(GL_POINTS), glCallList(1), glEnd()), 5);
}
