/* Usage: legacy
 *
 * Times examples/legacy/legacy_eval.h beside the driver's own evaluators, on the sheet's patches.
 * The header's callback stores each vertex. Mesa runs with GALLIUM_NOOP, so that it draws nothing.
 * The header's vertices are checked against the hand-written loop's first.
 */
#include "../ctest/harness/platform.h"
#include "contest.h"
#include "models.h"
#include "peers.h"

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { GRID = 14, POINTS = (GRID + 1) * (GRID + 1), STRIP_VERTICES = 2 * GRID * (GRID + 1) };

static Model model;

/* The same source calls the driver above the header, and the header below it. */
#define DEFINE_RUNS(who)                                                                           \
    static void who##_set_up(int has_normals) {                                                    \
        glMapGrid2f(GRID, 0, 1, GRID, 0, 1);                                                       \
        glEnable(GL_MAP2_VERTEX_3);                                                                \
        if (has_normals) glEnable(GL_AUTO_NORMAL);                                                 \
    }                                                                                              \
    static void who##_meshes(void) {                                                               \
        for (int n = 0; n < PATCHES; n++) {                                                        \
            glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, model.points + n * 48);             \
            glEvalMesh2(GL_FILL, 0, GRID, 0, GRID);                                                \
        }                                                                                          \
    }                                                                                              \
    static void who##_points(void) {                                                               \
        for (int n = 0; n < PATCHES; n++) {                                                        \
            glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, model.points + n * 48);             \
            for (int j = 0; j < GRID; j++) {                                                       \
                glBegin(GL_TRIANGLE_STRIP);                                                        \
                for (int k = 0; k < 2 * (GRID + 1); k++)                                           \
                    glEvalCoord2f((float)(k / 2) / GRID, (float)(j + k % 2) / GRID);               \
                glEnd();                                                                           \
            }                                                                                      \
        }                                                                                          \
    }

DEFINE_RUNS(driver)
#include "../examples/legacy/legacy_eval.h"
#define glBegin legacy_begin
#define glEnd legacy_end
DEFINE_RUNS(header)

LegacyState legacy_state;
static float stored[STRIP_VERTICES][2][3];
static int count;

void legacy_begin(unsigned mode) { (void)mode, count %= STRIP_VERTICES; }
void legacy_end(void) {}

/* It is not inlined, as if it lay in another file. */
__attribute__((noinline)) void legacy_vertex(const LegacyVertex *vertex) {
    memcpy(stored[count][0], vertex->position, sizeof **stored);
    if (vertex->normal) memcpy(stored[count][1], vertex->normal, sizeof **stored);
    count++;
}

/* What is stored after a run is the last patch. */
static void check(const Contender *header, int has_normals) {
    static float expected[2][POINTS][3];
    hand_written_loop(model.points + (PATCHES - 1) * 48, 4, 1, GRID, *expected[0], *expected[1]);
    memset(stored, 0, sizeof stored);
    header->run();
    for (int n = 0; n < STRIP_VERTICES; n++)
        for (int k = 0; k < 3 + 3 * has_normals; k++)
            if (!(fabsf(stored[n][k / 3][k % 3] - expected[k / 3][n / 2 + n % 2 * (GRID + 1)][k % 3]) < 1e-4f))
                errx(1, "%s differs from the loop at vertex %d", header->title, n);
}

int main(void) {
    static const Contender contests[][2] = {
        {{"driver", "the driver's glEvalMesh2", driver_meshes}, {"header", "the header's", header_meshes}},
        {{"driver", "the driver's glEvalCoord2f", driver_points}, {"header", "the header's", header_points}}};
    setenv("GALLIUM_NOOP", "1", 1);
    Context *context = context_create(COMPATIBILITY, NULL);
    if (!context) errx(1, "there is no compatibility context");
    context_use(context);
    model = load_model("sheet");
    printf("\nlegacy_eval.h: strips over %d %s at grid %d\n", PATCHES, model.title, GRID);
    for (int has_normals = 0; has_normals < 2; has_normals++) {
        driver_set_up(has_normals), header_set_up(has_normals);
        for (int n = 0; n < 2; n++) {
            check(&contests[n][1], has_normals);
            hold_contest(contests[n], 2, has_normals ? "with automatic normals" : "positions only",
                         PATCHES * STRIP_VERTICES);
        }
    }
    if (glGetError() || legacy_state.error) errx(1, "a call has failed");
}
