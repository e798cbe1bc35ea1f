/* GL calls as values, to be made at random, printed, and sent to GL or to the model. */
#ifndef CALLS_H
#define CALLS_H

#include "../harness/shapes.h"

#include <stdio.h>

enum { CONTEXTS = 3, NAMES = 6 };

/* The arguments are whole numbers; a coordinate counts quarters. */
typedef enum {
    /* Those that a list stores. */
    GRID,    /* dimension, un, u1, u2, vn, v1, v2, in doubles */
    MAP,     /* dimension, target, u order, v order, seed, domain, stride is short */
    MESH,    /* dimension, mode, i1, i2, j1, j2 */
    POINT,   /* dimension, i, j */
    COORD,   /* dimension, u, v */
    ENABLE,  /* capability, on */
    BEGIN,   /* mode */
    END,     /* */
    VERTEX,  /* x, y */
    COLOR,   /* red, green */
    TEXTURE, /* s, t */
    MARK,    /* the value to pass through */
    PUSH,    /* mask */
    POP,     /* */
    CALL,    /* name */
    CALLS,   /* two offsets */
    BASE,    /* base */
    /* Those that act at once. */
    NEW_LIST, /* name, mode */
    END_LIST, /* */
    DELETE,   /* name, range */
    USE,      /* context; the first two share lists */
    RENEW,    /* context, to be destroyed and made again */
    ERROR,    /* asks for the error */
    QUERY,    /* asks for the state */
    DRAWN,    /* asks for the vertices since the last time */
    VERBS,
} Verb;

typedef struct {
    Verb verb;
    int a[8];
} Call;

/* What a call tells. NAN in the model's answer stands for any value. */
typedef struct {
    int count;
    double values[1 << 17];
} Answer;

static inline void tell(Answer *answer, double value) {
    if (answer->count == COUNT(answer->values)) FAIL("an answer is too long");
    answer->values[answer->count++] = value;
}

/* The map that a MAP call gives. Its domains are the same along u and v. */
Net net_of(const Call *map);
extern const float domains[4][2];
/* The targets that are used, in the first dimension. */
extern const GLenum targets[5];

void random_calls(uint64_t seed, Call *calls, int count);
void print_call(const Call *call);

/* Each of these keeps one world, from its start on. */
void gl_start(void);
void gl_call(const Call *call, Answer *answer);
/* Without `exact_current`, evaluating a point in a batch may lose the current values. */
void model_start(bool exact_current);
/* Returns false, and changes nothing, if the outcome is undefined or is up to the driver. */
bool model_call(const Call *call, Answer *answer);

#endif
