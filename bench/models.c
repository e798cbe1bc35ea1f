#include "models.h"

#include "peers.h"

#include <err.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static float *patch_of(const Model *model, int patch) {
    return model->points + patch * model->order * model->order * 3;
}

static float *add_patch(Model *model) {
    size_t floats = (model->count + 1) * model->order * model->order * 3;
    if (!(model->points = realloc(model->points, floats * sizeof(float)))) errx(1, "out of memory");
    return patch_of(model, model->count++);
}

/* A rippled sheet of 8 by 4 patches. */
static Model sheet(void) {
    Model model = {"bicubic patches", .order = 4};
    for (int patch = 0; patch < PATCHES; patch++) {
        float *point = add_patch(&model);
        for (int n = 0; n < 16; n++) {
            float s = (patch % 8 * 3 + n % 4) / 24.f, t = (patch / 8 * 3 + n / 4) / 12.f;
            *point++ = 1.8f * s - .9f, *point++ = 1.8f * t - .9f;
            *point++ = .15f * sinf(17 * s) * cosf(11 * t);
        }
    }
    return model;
}

/* The control points of a square's rounded outline, a quarter for each three. */
static const int RING[9][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                               {-1, -1}, {0, -1}, {1, -1}, {1, 0}};

/* A patch about the z axis. Each digit of `places` picks one of its quarter's three points of RING,
 * and each row has a radius and a height. */
typedef struct {
    const char *places;
    int radii[3], heights[3];
} Piece;

static const Piece
    PIPE = {"012012012", {2, 2, 2}, {0, 4, 8}},
    FLARE = {"012012012", {2, 2, 3}, {8, 10, 10}}, ARCH = {"000111222", {6, 6, 6}, {0, 0, 0}},
    DOME = {"012012012", {2, 2, 0}, {8, 10, 10}},
    /* The flat pieces between a quarter's curve and its corner, as editors make them. */
    BEVEL = {"011111211", {2, 2, 2}, {0, 0, 0}}, SPANDREL = {"012112112", {6, 6, 6}, {0, 0, 0}};

static void add_piece(Model *model, const Piece *piece, int quarter, int site) {
    const int unit = 8 << site % 3;
    const float origin[] = {site * 37 % 61 * 128 - 3840, site * 23 % 53 * 128 - 3328,
                            site % 7 * 96};
    float *point = add_patch(model);
    for (int n = 0; n < 9; n++, point += 3) {
        const int *place = RING[2 * quarter + piece->places[n] - '0'], radius = piece->radii[n / 3];
        /* An arch runs across its curve along u, and a pipe along v. */
        float local[] = {place[0] * radius, place[1] * radius,
                         piece->heights[n / 3] + (piece == &ARCH) * (n % 3)};
        /* Every fourth site stands at an angle, so that its coordinates are rounded. */
        float angle = site % 4 ? 0 : site, x = local[0], z = local[2];
        local[0] = x * cosf(angle) - z * sinf(angle), local[2] = x * sinf(angle) + z * cosf(angle);
        for (int k = 0; k < 3; k++) point[k] = origin[k] + unit * local[(k + site) % 3];
    }
}

static Model level(void) {
    static const struct {
        const Piece *piece;
        int quarters;
    } site[] = {{&PIPE, 4}, {&BEVEL, 2}, {&FLARE, 4}, {&ARCH, 2}, {&SPANDREL, 2}, {&PIPE, 4},
                {&DOME, 1}, {&ARCH, 2},  {&PIPE, 4}};
    Model model = {"biquadratic patches", .order = 3};
    for (int n = 0; n < 80; n++)
        for (size_t k = 0; k < sizeof site / sizeof *site; k++)
            for (int quarter = 0; quarter < site[k].quarters; quarter++)
                add_piece(&model, site[k].piece, quarter, n);
    return model;
}

/* A flat floor of 100 by 100 patches, each 0.1 wide: far smaller than the usual tolerances. */
static Model paving(void) {
    Model model = {"tiny biquadratic patches", .order = 3};
    for (int patch = 0; patch < 100 * 100; patch++) {
        float *point = add_patch(&model);
        for (int n = 0; n < 9; n++)
            *point++ = (patch % 100 * 2 + n % 3) * .05f, *point++ = (patch / 100 * 2 + n / 3) * .05f, *point++ = 0;
    }
    return model;
}

static Model from_file(int order, const char *path) {
    Model model = {"patches from a file", .order = order};
    FILE *file = fopen(path, "rb");
    if (!file) err(2, "%s", path);
    while (fread(add_patch(&model), order * order * 3 * sizeof(float), 1, file)) continue;
    model.count--;
    fclose(file);
    return model;
}

bool has_collapsed_edge(const Model *model, int patch) {
    const int order = model->order, last = order - 1;
    const int edges[4][2] = {{0, 1}, {last * order, 1}, {0, order}, {last, order}};
    for (int n = 0; n < 4; n++) {
        const float *first = patch_of(model, patch) + 3 * edges[n][0];
        int alike = 0;
        for (int k = 0; k < order; k++)
            alike += !memcmp(first, first + 3 * k * edges[n][1], 3 * sizeof *first);
        if (alike == order) return true;
    }
    return false;
}

static Model part_of(Model all, bool collapsed) {
    Model part = {collapsed ? "patches with a collapsed edge" : "regular patches",
                  .order = all.order};
    for (int n = 0; n < all.count; n++)
        if (has_collapsed_edge(&all, n) == collapsed)
            memcpy(add_patch(&part), patch_of(&all, n), all.order * all.order * 3 * sizeof(float));
    free(all.points);
    return part;
}

Model load_model(const char *name) {
    if (!strcmp(name, "sheet")) return sheet();
    if (!strcmp(name, "level")) return level();
    if (!strcmp(name, "paving")) return paving();
    if (!strncmp(name, "regular-", 8)) return part_of(load_model(name + 8), false);
    if (!strncmp(name, "collapsed-", 10)) return part_of(load_model(name + 10), true);
    if (!strncmp(name, "3:", 2) || !strncmp(name, "4:", 2)) return from_file(*name - '0', name + 2);
    errx(2, "no model is called %s", name);
}
