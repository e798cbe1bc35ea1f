/* Usage: tessellate [--job JOB MODEL] [GRID...]
 *        tessellate [--job JOB MODEL] --alone CONTENDER GRID TIMES
 *
 * Times libgl_eval_core beside its peers, on a MODEL of models.h. The JOB is one of:
 *   normals   positions and unit normals, each in a buffer
 *   vertices  13 floats a vertex: those, and three fields of the control vertices
 *   blend     the same, but the normals are a field too
 * Every contender's values are checked against the loop's first.
 * With --alone, one contender runs so many times, for a profiler to watch.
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

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define FLOATS(type) ((int)(sizeof(type) / sizeof(float)))

static Model model;
static gl_eval_patch *patches;
static int segments;
static size_t vertices;
/* The model's control points with the job's further floats, and the loop's output and the latest. */
static float *points, *expected, *output;

static void run_loop(void) {
    hand_written_loop(points, model.order, model.count, segments, output, output + 3 * vertices);
}

static void run_each(void) {
    const size_t part = 3 * vertices / model.count;
    const gl_eval_lengths room = {part, part, 0};
    for (int n = 0; n < model.count; n++) {
        float *positions = output + n * part;
        if (gl_eval_tessellate(&patches[n], &room, positions, positions + 3 * vertices, NULL))
            errx(1, "gl_eval_tessellate has failed");
    }
}

static void run_many(void) {
    const gl_eval_lengths room = {3 * vertices, 3 * vertices, 0};
    if (gl_eval_tessellate_many(patches, model.count, &room, output, output + 3 * vertices, NULL,
                                4))
        errx(1, "gl_eval_tessellate_many has failed");
}

static void run_opensubdiv(void) { opensubdiv_evaluate(segments, output, output + 3 * vertices); }

static void run_loader(void) {
    hand_written_loader((ControlVertex *)points, model.count, segments, (Vertex *)output);
}

static void run_blend(void) {
    hand_written_blend((Vertex *)points, model.count, segments, (Vertex *)output);
}

static void fill_vertices(const gl_eval_attribute attributes[5]) {
    const gl_eval_layout layout = {attributes, 5, sizeof(Vertex), GL_EVAL_TRIANGLES_CW, 0};
    const gl_eval_counts room = {vertices, 0};
    if (gl_eval_tessellate_mesh(patches, model.count, &layout, &room, output, NULL, NULL))
        errx(1, "gl_eval_tessellate_mesh has failed");
}

#define MADE(from, name) {from, 3, .offset = offsetof(Vertex, name)}
#define FIELD(type, name)                                                                          \
    {GL_EVAL_FIELD, FLOATS(((type *)0)->name), offsetof(Vertex, name),                             \
     .field_offset = offsetof(type, name)}

static void run_mesh(void) {
    fill_vertices((gl_eval_attribute[]){MADE(GL_EVAL_POSITION, position),
                                        MADE(GL_EVAL_NORMAL, normal), FIELD(ControlVertex, texture),
                                        FIELD(ControlVertex, lightmap),
                                        FIELD(ControlVertex, colour)});
}

static void run_fields(void) {
    fill_vertices((gl_eval_attribute[]){MADE(GL_EVAL_POSITION, position), FIELD(Vertex, normal),
                                        FIELD(Vertex, texture), FIELD(Vertex, lightmap),
                                        FIELD(Vertex, colour)});
}

static void run_copy(void);

static const char LOOP[] = "hand-written loop", ONE_CALL[] = "gl-eval, one call for all",
                  COPY[] = "copying the output";

typedef struct {
    const char *key, *title;
    /* The floats in a control point, and in the output for a vertex. */
    int control_floats, vertex_floats, count;
    Contender contenders[MOST_CONTENDERS];
} Job;

/* OpenSubdiv takes part on the sheet only, and so comes last. */
static const Job jobs[] = {
    {"normals", "Positions and unit normals", 3, 6, 4,
     {{"loop", LOOP, run_loop},
      {"each", "gl-eval, a call for each", run_each},
      {"many", ONE_CALL, run_many},
      {"copy", COPY, run_copy},
      {"opensubdiv", "OpenSubdiv", run_opensubdiv}}},
    {"vertices", "13 floats with automatic normals,", FLOATS(ControlVertex), FLOATS(Vertex), 3,
     {{"loop", LOOP, run_loader}, {"many", ONE_CALL, run_mesh}, {"copy", COPY, run_copy}}},
    {"blend", "13 floats, all blended,", FLOATS(Vertex), FLOATS(Vertex), 3,
     {{"loop", LOOP, run_blend}, {"many", ONE_CALL, run_fields}, {"copy", COPY, run_copy}}},
};
static const Job *job;
static int contender_count;

static size_t output_bytes(void) { return vertices * job->vertex_floats * sizeof(float); }

static void run_copy(void) { memcpy(output, expected, output_bytes()); }

static void *renewed(void *old, size_t bytes) {
    free(old);
    void *memory = calloc(1, bytes);
    if (!memory) errx(1, "out of memory");
    return memory;
}

static void set_job(const char *key, const char *model_name) {
    for (job = jobs; strcmp(job->key, key);)
        if (++job == jobs + COUNT(jobs)) errx(2, "no job is called %s", key);
    free(model.points);
    model = load_model(model_name);
    if (!model.count || (job != jobs && model.order != 3))
        errx(2, "that model does not suit the job");
    const int size = job->control_floats, floats = model.count * model.order * model.order * size;
    points = renewed(points, floats * sizeof *points);
    for (int n = 0; n < floats; n++)
        points[n] = n % size < 3 ? model.points[n / size * 3 + n % size] : sinf(n);
    patches = renewed(patches, model.count * sizeof *patches);
    contender_count = job->count;
    if (job == jobs && !strcmp(model_name, "sheet"))
        contender_count++, opensubdiv_prepare((Bicubic *)points);
}

static void set_grid(const char *text) {
    segments = atoi(text);
    if (segments < 1 || segments > MOST_SEGMENTS) errx(2, "a grid is from 1 to %d", MOST_SEGMENTS);
    vertices = (size_t)model.count * (segments + 1) * (segments + 1);
    output = renewed(output, output_bytes()), expected = renewed(expected, output_bytes());
    job->contenders[0].run();
    memcpy(expected, output, output_bytes());
    const int size = job->control_floats, order = model.order;
    for (int n = 0; n < model.count; n++)
        patches[n] = (gl_eval_patch){2, 3, 0, {0, 1, size, order, segments, 0, 1},
                                     {0, 1, size * order, order, segments, 0, 1},
                                     points + n * order * order * size};
}

/* The loop's rounding grows with the coordinates, and its normals are no guide on a collapsed patch.
 * In a file's patches they may be none anywhere. */
static void check(const Contender *contender, bool trusts_normals) {
    float reach = 1;
    for (int n = 0; n < model.count * model.order * model.order * 3; n++)
        reach = fmaxf(reach, fabsf(model.points[n]));
    memset(output, 0, output_bytes());
    contender->run();
    for (size_t n = 0; n < vertices * job->vertex_floats; n++) {
        size_t vertex = job == jobs ? n / 3 % vertices : n / FLOATS(Vertex);
        size_t part = job == jobs ? n / 3 / vertices : n % FLOATS(Vertex) / 3;
        bool is_normal = part == 1 && job->control_floats != FLOATS(Vertex);
        if (is_normal &&
            (!trusts_normals || has_collapsed_edge(&model, vertex * model.count / vertices)))
            continue;
        float bound = is_normal ? 1e-4f + 1e-7f * reach : part == 0 ? 1e-5f * reach : 1e-5f;
        if (!(fabsf(output[n] - expected[n]) < bound))
            errx(1, "%s differs from the loop at vertex %zu", contender->title, vertex);
    }
}

static void measure(const char *key, const char *model_name, char **grids) {
    set_job(key, model_name);
    printf("\n%s of %d %s\n", job->title, model.count, model.title);
    for (; *grids; grids++) {
        set_grid(*grids);
        for (int n = 0; n < contender_count; n++)
            check(&job->contenders[n], !strchr(model_name, ':'));
        char title[20];
        snprintf(title, sizeof title, "grid %d", segments);
        hold_contest(job->contenders, contender_count, title, vertices);
    }
}

static int run_alone(char **words) {
    set_grid(words[1]);
    for (int n = 0; n < contender_count; n++)
        if (!strcmp(job->contenders[n].key, words[0]))
            return printf("%.2f µs\n", 1e6 * take_turn(&job->contenders[n], atoi(words[2]))) < 0;
    errx(2, "no contender is called %s", words[0]);
}

int main(int argc, char **argv) {
    const char *key = "normals", *model_name = "sheet";
    bool is_named = argc >= 4 && !strcmp(argv[1], "--job");
    if (is_named) key = argv[2], model_name = argv[3], argc -= 3, argv += 3;
    if (argc == 5 && !strcmp(argv[1], "--alone"))
        return set_job(key, model_name), run_alone(argv + 2);
    setlinebuf(stdout);
    printf("The median of %d rounds, ± half the interquartile range.\n", ROUNDS);
    char **coarse = argc > 1 ? argv + 1 : (char *[]){"4", "8", NULL};
    if (is_named) return measure(key, model_name, coarse), 0;
    measure("normals", "sheet", argc > 1 ? argv + 1 : (char *[]){"4", "14", "64", NULL});
    measure("normals", "level", coarse);
    measure("normals", "collapsed-level", coarse);
    measure("vertices", "level", coarse);
    measure("blend", "level", coarse);
}
