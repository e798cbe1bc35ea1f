/* Random scripts of GL calls that define lists and call them, and ways to draw one. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include "../harness/shapes.h"

#include <stdio.h>

typedef enum {
    /* Legal anywhere. */
    COLOR, NORMAL, MATERIAL, EDGE_FLAG, CALL_LIST,
    /* Only in a batch. */
    VERTEX, COORD1, COORD2, POINT1, POINT2, END,
    /* Only outside one. */
    BEGIN, MESH1, MESH2, GRID1, GRID2, MAP, ENABLE, DISABLE, PUSH, POP, SHADE_MODEL, POLYGON_MODE,
    TRANSLATE, NEW_LIST, END_LIST,
} Verb;

typedef struct {
    Verb verb;
    GLenum which;    /* the mode, target, capability or mask */
    float values[4]; /* the other arguments; for a map, the seed of its control points */
} Call;

/* Lists are named from 1 to LISTS, and call only higher names. */
enum { LISTS = 5, MOST_CALLS = 1024 };

typedef struct {
    int count;
    Call at[MOST_CALLS];
} Script;

typedef enum {
    ANYTHING,
    /* No quad or polygon, which a driver may split along either diagonal. */
    NO_QUADS,
    /* No map, mesh or evaluated point, and no call of a list that is not yet defined. */
    EVALUATOR_FREE,
} Content;

void make_script(uint64_t seed, Content content, Script *script);
/* Whether it is free of GL errors and undefined results, and leaves nothing open or pushed. */
bool is_sound(const Script *script);
/* Prints it as C. */
void print_script(const Script *script, const char *indent);

typedef enum {
    AT_ONCE,    /* GL sees no list, and gets the colour, normal and edge flag of every vertex. */
    FROM_LISTS, /* As it is written. */
    /* These start afresh after the last glEndList, and show only what follows it. */
    LAST_AT_ONCE,
    LAST_PAST_THE_SHIM,
} Way;

extern bool past_the_shim;
void perform(const Call *call);

/* Draws in the current context, from a fixed state. */
void draw_script(const Script *script, Way way);

/* Visits the calls that a script runs, with each call of a list replaced by its contents.
 * A call with the verb END_LIST marks where a definition ends. */
void flatten(const Script *script, void (*visit)(const Call *call, void *state), void *state);

#endif
