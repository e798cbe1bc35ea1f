/* The patches that the core is timed on. */
#ifndef MODELS_H
#define MODELS_H

#include <stdbool.h>

typedef struct {
    const char *title;
    /* Each patch has order * order points of three floats, in rows along u. */
    int count, order;
    float *points;
} Model;

/* "sheet" is 32 bicubic patches. "level" is a game's biquadratic pipes, arches and caps, of which a
 * fifth have a collapsed edge. "paving" is 10,000 flat patches, each 0.1 wide.
 * ORDER:FILE reads patches of order 3 or 4 from a file of raw floats.
 * The prefix "regular-" or "collapsed-" keeps only such patches. */
Model load_model(const char *name);

bool has_collapsed_edge(const Model *model, int patch);

#endif
