/* examples/legacy/legacy_eval.h, with no GL header, follows section 5.1 of the specification. */
#include "../../examples/legacy/legacy_eval.h"
#include "../harness/cases.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

LegacyState legacy_state;

/* What the callbacks were given, as text and as a digest of its bits, and the latest position. */
static char seen[1000];
static uint32_t digest;
static float latest[4];

static void note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(seen + strlen(seen), sizeof seen - strlen(seen), format, arguments);
    va_end(arguments);
}

/* Floats with no name go only into the digest. */
static void note_floats(const char *name, const float *values, int count) {
    for (int k = 0; values && name && k < count; k++) note("%s%g", k ? "," : name, values[k] + 0.);
    for (size_t k = 0; values && k < count * sizeof *values; k++)
        digest = (digest ^ ((const unsigned char *)values)[k]) * 16777619;
}

void legacy_begin(unsigned mode) { note(" [%u", mode); }
void legacy_end(void) { note("]"); }

void legacy_vertex(const LegacyVertex *vertex) {
    note_floats(" ", vertex->position, vertex->position[3] == 1 ? 2 : 4);
    note_floats("c", vertex->color, 4), note_floats("i", vertex->index, 1);
    note_floats("n", vertex->normal, 3), note_floats("t", vertex->texture, 4);
    note_floats(NULL, vertex->position, 4);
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

CASE(the_legacy_header_keeps_maps_of_doubles, SOUND) {
    const double points[2][2][4] = {{{1, 2, 0, 99}, {1, 6, 0, 99}}, {{5, 2, 0, 99}, {5, 6, 0, 99}}};
    void (*by_address)(double, double) = glEvalCoord2d;
    start();
    glMap1d(GL_MAP1_VERTEX_3, 0, 2, 4, 2, **points);
    glMap2d(GL_MAP2_VERTEX_3, 0, 4, 8, 2, 1, 3, 4, 2, **points);
    GIVES((glEvalCoord1d(1), by_address(1, 2)), " 1,4 2,4");
    CHECK_EQUAL(legacy_state.error, GL_EVAL_OK);
}

CASE(each_attribute_bit_restores_its_share_of_the_legacy_state, SOUND) {
    const unsigned masks[] = {0, GL_ENABLE_BIT, GL_EVAL_BIT, GL_EVAL_BIT | GL_ENABLE_BIT};
    const float raised[2][2][3] = {{{0, 1, 0}, {0, 9, 0}}, {{8, 1, 0}, {8, 9, 0}}};
    for (int n = 0; n < COUNT(masks); n++) {
        start();
        glPushAttrib(masks[n]);
        glEnable(GL_AUTO_NORMAL), glEnable(GL_MAP2_INDEX), glMapGrid2f(1, 0, 2, 1, 0, 2);
        glPushAttrib(GL_EVAL_BIT), glDisable(GL_MAP2_VERTEX_3), glPopAttrib();
        /* No bit saves control points. */
        glMap2f(GL_MAP2_VERTEX_3, 0, 8, 6, 2, 0, 8, 3, 2, **raised);
        GIVES(glEvalPoint2(1, 1), " 2,3i1n0,0,1");
        glPopAttrib();
        GIVES(glEvalPoint2(1, 1), n == 0 ? " 2,3i1n0,0,1" : n == 1 ? " 2,3" : " 1,2");
        CHECK_EQUAL(legacy_state.error, GL_EVAL_OK);
    }
}

CASE(the_legacy_header_answers_queries_of_its_state, SOUND) {
    int integers[4] = {0};
    float floats[4];
    double doubles[2];
    unsigned char booleans[2];
    start();
    CHECK(glIsEnabled(GL_MAP1_VERTEX_3) && !glIsEnabled(GL_MAP1_VERTEX_4) && !glIsEnabled(GL_AUTO_NORMAL));
    glGetBooleanv(GL_MAP2_VERTEX_3, booleans), glGetIntegerv(GL_MAX_EVAL_ORDER, integers);
    CHECK(booleans[0] == 1 && integers[0] == 64 && integers[1] == 0);
    glGetBooleanv(GL_MAP1_GRID_DOMAIN, booleans), glGetFloatv(GL_MAP1_GRID_SEGMENTS, floats);
    CHECK(booleans[0] == 0 && booleans[1] == 1 && floats[0] == 1);
    glMapGrid2f(3, -1.75f, .25f, 5, 2.75f, 1e20f);
    glGetFloatv(GL_MAP2_GRID_DOMAIN, floats), glGetIntegerv(GL_MAP2_GRID_DOMAIN, integers);
    CHECK(!memcmp(floats, (float[]){-1.75f, .25f, 2.75f, 1e20f}, sizeof floats));
    CHECK(!memcmp(integers, (int[]){-2, 0, 3, INT_MAX}, sizeof integers));
    glGetDoublev(GL_MAP2_GRID_SEGMENTS, doubles);
    CHECK(doubles[0] == 3 && doubles[1] == 5);
}

/* A range that covers its grid is evaluated whole, any other in runs, and a point by itself. */
CASE(a_legacy_mesh_has_the_bits_of_its_single_points, SOUND) {
    float points[64];
    for (int k = 0; k < COUNT(points); k++) points[k] = 2 + sinf(k * k);
    for (int n = 0; n < 16; n++) {
        const int first = n & 1 ? -1 : 0;
        while_doing("variant %d", n);
        start();
        for (unsigned target = GL_MAP2_COLOR_4; target <= GL_MAP2_VERTEX_4; target++) {
            glMap2f(target, .1f, .7f, 4, 4, 0, 1, 16, 2 + target % 3, points);
            if (n & 2 && (n & 8 || target % 3 != 2) && target < GL_MAP2_VERTEX_3) glEnable(target);
        }
        if (n & 4) glEnable(GL_AUTO_NORMAL);
        if (n & 8) glEnable(GL_MAP2_VERTEX_4);
        glMapGrid2f(7, .1f, .7f, 5, 0, 1);
        digest = 1, glEvalMesh2(GL_POINT, first, 7, 0, 5);
        const uint32_t of_mesh = digest;
        digest = 1;
        for (int j = 0; j <= 5; j++)
            for (int i = first; i <= 7; i++) glEvalPoint2(i, j);
        CHECK(digest == of_mesh && digest != 1 && !legacy_state.error);
    }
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
    REFUSED(glMap1d(GL_MAP1_VERTEX_3, 0, 1, 3, 2, NULL));
    REFUSED(glPopAttrib());
    for (int depth = 0; depth < 16; depth++) glPushAttrib(GL_EVAL_BIT);
    REFUSED(glPushAttrib(GL_EVAL_BIT));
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
