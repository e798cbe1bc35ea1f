/* Usage: recipe [MODEL [TOLERANCE...]]
 *
 * Times the porting page's recipe on a MODEL of models.h, in its own order, beside a loop that takes
 * the same segments: measuring, and then positions, unit normals and 32-bit triangles. Choosing the
 * segments is timed apart. The mesh is checked against the loop's first.
 */
#include "contest.h"
#include "models.h"
#include "peers.h"

#include <err.h>
#include <gl_eval_core.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const gl_eval_attribute attributes[] = {{GL_EVAL_POSITION, 3, .offset = 0},
                                               {GL_EVAL_NORMAL, 3, .offset = 12}};
static const gl_eval_layout layout = {attributes, 2, 24, GL_EVAL_TRIANGLES_CCW, 4};

static Model model;
static gl_eval_patch *patches;
static Segments *segments;
static float tolerance, *vertices;
static uint32_t *indices;

static void *zeros(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) errx(1, "out of memory");
    return memory;
}

static void succeed(int result) {
    if (result) errx(1, "%s", gl_eval_result_text(result));
}

static void run_loop(void) {
    hand_written_mesh(model.points, model.order, model.count, segments, vertices, indices);
}

static void run_recipe(void) {
    gl_eval_counts counts;
    succeed(gl_eval_measure_mesh(patches, model.count, &layout, &counts, NULL));
    succeed(gl_eval_tessellate_mesh(patches, model.count, &layout, &counts, vertices, indices, NULL));
}

static void run_choice(void) { succeed(gl_eval_choose_segments(patches, model.count, tolerance)); }

/* The loop's normals are no guide where control points repeat, so they are left to tessellate.c. */
static void check(gl_eval_counts counts) {
    run_loop();
    float *expected_vertices = vertices, reach = 1;
    uint32_t *expected_indices = indices;
    vertices = zeros(counts.vertices, layout.vertex_size), indices = zeros(counts.indices, 4);
    run_recipe();
    for (int n = 0; n < model.count * model.order * model.order * 3; n++)
        reach = fmaxf(reach, fabsf(model.points[n]));
    for (size_t n = 0; n < 6 * counts.vertices; n++)
        if (n % 6 < 3 && !(fabsf(vertices[n] - expected_vertices[n]) < 1e-5f * reach))
            errx(1, "vertex %zu differs from the loop's", n / 6);
    if (memcmp(indices, expected_indices, 4 * counts.indices)) errx(1, "the indices differ");
    free(expected_vertices), free(expected_indices);
}

static void measure(void) {
    static const Contender contenders[] = {{"loop", "hand-written loop", run_loop},
                                           {"recipe", "gl-eval, one call for all", run_recipe},
                                           {"choice", "choosing the segments", run_choice}};
    gl_eval_counts counts;
    run_choice();
    for (int n = 0; n < model.count; n++) {
        segments[n] = (Segments){patches[n].u.segments, patches[n].v.segments};
        if (segments[n].across > MOST_SEGMENTS || segments[n].down > MOST_SEGMENTS)
            errx(2, "the loop takes at most %d segments", MOST_SEGMENTS);
    }
    succeed(gl_eval_measure_mesh(patches, model.count, &layout, &counts, NULL));
    vertices = zeros(counts.vertices, layout.vertex_size), indices = zeros(counts.indices, 4);
    check(counts);
    char title[60];
    snprintf(title, sizeof title, "within %g: %zu triangles", tolerance, counts.indices / 3);
    hold_contest(contenders, 3, title, counts.vertices);
    free(vertices), free(indices);
}

int main(int argc, char **argv) {
    model = load_model(argc > 1 ? argv[1] : "level");
    if (!model.count) errx(2, "that model has no patches");
    patches = zeros(model.count, sizeof *patches), segments = zeros(model.count, sizeof *segments);
    const int order = model.order;
    for (int n = 0; n < model.count; n++)
        patches[n] = (gl_eval_patch){2, 3, 0, {0, 1, 3, .order = order}, {0, 1, 3 * order, .order = order},
                                     model.points + n * order * order * 3};
    setlinebuf(stdout);
    printf("\nWhole vertices and triangles of %d %s, from a tolerance\n", model.count, model.title);
    for (char **text = argc > 2 ? argv + 2 : (char *[]){"16", "4", "1", NULL}; *text; text++)
        tolerance = atof(*text), measure();
}
