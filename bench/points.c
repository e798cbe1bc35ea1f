/* Usage: points
 *
 * Times gl_eval_evaluate beside a plain sum, on 64 positions of each of the sheet's patches.
 * The positions are checked against the sum's first.
 */
#include "contest.h"
#include "models.h"
#include "peers.h"

#include <err.h>
#include <gl_eval_core.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { POINTS = 64 };

static gl_eval_patch patches[PATCHES];
static float at[POINTS][2], positions[PATCHES][POINTS][3], normals[POINTS][3];

static void run_sums(void) {
    for (int n = 0; n < PATCHES; n++)
        for (int k = 0; k < POINTS; k++)
            hand_written_sum((const Bicubic *)patches[n].points, at[k][0], at[k][1], positions[n][k]);
}

static void evaluate_by(int count, float *normals) {
    for (int n = 0; n < PATCHES; n++)
        for (int k = 0; k < POINTS; k += count)
            if (gl_eval_evaluate(&patches[n], at[k], count, positions[n][k], normals))
                errx(1, "gl_eval_evaluate has failed");
}

static void run_singly(void) { evaluate_by(1, NULL); }
static void run_lists(void) { evaluate_by(POINTS, NULL); }
static void run_singly_with_normals(void) { evaluate_by(1, *normals); }
static void run_lists_with_normals(void) { evaluate_by(POINTS, *normals); }

int main(void) {
    static const Contender contenders[] = {{"loop", "a plain sum for each", run_sums},
                                           {"each", "gl-eval, a call for each", run_singly},
                                           {"many", "gl-eval, a call for 64", run_lists},
                                           {"each", "for each, with normals", run_singly_with_normals},
                                           {"many", "for 64, with normals", run_lists_with_normals}};
    static float expected[PATCHES][POINTS][3];
    const Model model = load_model("sheet");
    for (int n = 0; n < PATCHES; n++)
        patches[n] = (gl_eval_patch){2, 3, 0, {0, 1, 3, .order = 4}, {0, 1, 12, .order = 4},
                                     model.points + n * 48};
    for (int k = 0; k < POINTS; k++) at[k][0] = (k + .5f) / POINTS, at[k][1] = k * 27 % POINTS / 63.f;
    run_sums();
    memcpy(expected, positions, sizeof expected);
    for (int c = 1; c < 5; c++) {
        memset(positions, 0, sizeof positions);
        contenders[c].run();
        for (int n = 0; n < PATCHES * POINTS; n++)
            for (int k = 0; k < 3; k++)
                if (!(fabsf(positions[n / POINTS][n % POINTS][k] - expected[n / POINTS][n % POINTS][k]) < 1e-5f))
                    errx(1, "%s differs from the sum at point %d", contenders[c].title, n);
    }
    printf("\nPositions at any parameters, of %d %s\n", PATCHES, model.title);
    hold_contest(contenders, 5, "64 points of each", PATCHES * POINTS);
}
