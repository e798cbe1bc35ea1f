/* examples/legacy/legacy_eval.h, with no GL header, follows section 5.1 of the specification. */
#include "../../examples/legacy/legacy_eval.h"
#include "../harness/cases.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

LegacyState legacy_state;

/* What the callbacks were given, as text, and the latest position. */
static char seen[1000];
static float latest[4];

static void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(seen + strlen(seen), sizeof seen - strlen(seen), format, arguments);
    va_end(arguments);
}

static void note_floats(const char *name, const float *values, int count) {
    for (int k = 0; values && k < count; k++) note("%s%g", k ? "," : name, values[k] + 0.);
}

void legacy_begin(unsigned mode) { note(" [%u", mode); }
void legacy_end(void) { note("]"); }

void legacy_vertex(const LegacyVertex *vertex) {
    note_floats(" ", vertex->position, vertex->position[3] == 1 ? 2 : 4);
    note_floats("c", vertex->color, 4), note_floats("i", vertex->index, 1);
    note_floats("n", vertex->normal, 3), note_floats("t", vertex->texture, 4);
    memcpy(latest, vertex->position, sizeof latest);
}

#define GIVES(call, text) (*seen = 0, call, strcmp(seen, text) ? FAIL("%s gives '%s'", #call, seen) : (void)0)

/* The vertex at (u, v) is (u, v, 0), and the curve's at u is (u, 0, 0). */
static void start(void) {
    float plane[2][2][3] = {{{0, 0, 0}, {0, 8, 0}}, {{8, 0, 0}, {8, 8, 0}}};
    memset(&legacy_state, 0, sizeof legacy_state);
    glMap2f(GL_MAP2_VERTEX_3, 0, 8, 6, 2, 0, 8, 3, 2, **plane);
    glMap1f(GL_MAP1_VERTEX_3, 0, 8, 6, 2, **plane);
    memset(plane, 0, sizeof plane);
    glEnable(GL_MAP1_VERTEX_3), glEnable(GL_MAP2_VERTEX_3);
}

CASE(the_legacy_header_expands_each_call_as_specified, SOUND) {
    start();
    GIVES(glEvalMesh1(GL_LINE, 0, 1), " [3 0,0 1,0]");
    glMapGrid1d(2, 4, 0), glMapGrid2f(4, 0, 4, 2, 2, 6);
    GIVES(glEvalMesh1(GL_POINT, -1, 1), " [0 6,0 4,0 2,0]");
    GIVES(glEvalMesh2(GL_POINT, 1, 2, 0, 1), " [0 1,2 2,2 1,4 2,4]");
    GIVES(glEvalMesh2(GL_LINE, 1, 2, 0, 1), " [3 1,2 2,2] [3 1,4 2,4] [3 1,2 1,4] [3 2,2 2,4]");
    GIVES(glEvalMesh2(GL_FILL, 1, 2, 0, 2), " [5 1,2 1,4 2,2 2,4] [5 1,4 1,6 2,4 2,6]");
    GIVES((glEvalPoint1(1), glEvalPoint2(3, 1)), " 2,0 3,4");
    const float floats[] = {1, 2};
    const double doubles[] = {3, 4};
    GIVES((glEvalCoord1fv(floats), glEvalCoord1dv(doubles), glEvalCoord1d(5)), " 1,0 3,0 5,0");
    GIVES((glEvalCoord2fv(floats), glEvalCoord2dv(doubles), glEvalCoord2d(5, 6)), " 1,2 3,4 5,6");
    glMapGrid1f(INT_MAX, 0, 8);
    GIVES(glEvalMesh1(GL_LINE, INT_MAX, INT_MAX), " [3 8,0]");
    CHECK_EQUAL(legacy_state.error, GL_EVAL_OK);
}

CASE(the_legacy_header_takes_the_widest_enabled_map_of_each_kind, SOUND) {
    const float constant[] = {5, 6, 7, 2};
    start();
    glEnable(GL_MAP2_COLOR_4), glEnable(GL_MAP2_INDEX), glEnable(GL_MAP2_NORMAL);
    glEnable(GL_MAP2_TEXTURE_COORD_1);
    GIVES(glEvalCoord2f(1, 2), " 1,2c1,1,1,1i1n0,0,1t0,0,0,1");
    for (unsigned target = GL_MAP2_COLOR_4; target <= GL_MAP2_VERTEX_4; target++)
        if (target != GL_MAP2_VERTEX_3) glMap2f(target, 0, 1, 4, 1, 0, 1, 4, 1, constant);
    GIVES(glEvalCoord2f(1, 2), " 1,2c5,6,7,2i5n5,6,7t5,0,0,1");
    glDisable(GL_MAP2_COLOR_4), glDisable(GL_MAP2_INDEX);
    glEnable(GL_AUTO_NORMAL), glEnable(GL_MAP2_TEXTURE_COORD_3);
    GIVES((glEvalCoord2f(1, 2), glEvalCoord1f(1)), " 1,2n0,0,1t5,6,7,1 1,0");
    glDisable(GL_AUTO_NORMAL), glEnable(GL_MAP2_VERTEX_4);
    GIVES(glEvalCoord2f(1, 2), " 5,6,7,2n5,6,7t5,6,7,1");
    glDisable(GL_MAP2_VERTEX_3), glDisable(GL_MAP2_VERTEX_4);
    GIVES((glEvalCoord2f(1, 2), glEvalMesh2(GL_FILL, 0, 1, 0, 1)), "");
}

#define REFUSED(call)                                                                              \
    do {                                                                                           \
        legacy_state.error = GL_EVAL_OK;                                                           \
        GIVES(call, "");                                                                           \
        CHECK_EQUAL(legacy_state.error, GL_EVAL_BAD_ARGUMENT);                                     \
    } while (0)

CASE(a_legacy_call_in_error_changes_nothing, SOUND) {
    const float points[12] = {0};
    start();
    REFUSED(glMap1f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, points));
    REFUSED(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 2, points));
    REFUSED(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, NULL));
    REFUSED(glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 1, 1, 6, 2, points));
    REFUSED(glMapGrid2f(4, 0, 4, 0, 0, 4));
    REFUSED(glEvalMesh1(GL_FILL, 0, 1));
    GIVES((glEvalPoint1(1), glEvalPoint2(1, 1)), " 1,0 1,1");
}

CASE(legacy_curves_that_run_opposite_ways_meet_exactly, SOUND) {
    const float points[][3] = {{9e3f, 1, 2}, {9001.3f, .7f, 5}, {9002.9f, 3.1f, 0}, {9001.3f, .7f, 5},
                               {9e3f, 1, 2}};
    float forwards[4];
    start();
    glMapGrid1f(41, .1f, .7f);
    for (int i = 0; i <= 41; i++) {
        glMap1f(GL_MAP1_VERTEX_3, .1f, .7f, 3, 3, points[0]);
        glEvalMesh1(GL_POINT, 0, i);
        memcpy(forwards, latest, sizeof latest);
        glMap1f(GL_MAP1_VERTEX_3, .1f, .7f, 3, 3, points[2]);
        glEvalPoint1(41 - i);
        CHECK(!memcmp(forwards, latest, sizeof latest));
    }
}
