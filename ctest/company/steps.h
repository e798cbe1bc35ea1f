/* The steps that scripts are made of. */
#ifndef STEPS_H
#define STEPS_H

#include "../harness/observe.h"

enum { CELLS = 8, LISTS = 4, ATTRIBUTE = 6 };

typedef struct {
    bool has_meshes, uses_array_objects, deletes_buffers, is_compiling, may_compile_draws;
    GLuint shader, vertices, indices, array_objects[3];
    /* A bit for each cell that a mesh has been drawn in, and that each list draws in. */
    unsigned cells, listed_cells[LISTS + 1];
} Program;

/* In the current context. */
Program start_program(bool has_meshes, bool uses_array_objects);
/* The same seed gives the same step, with meshes or without. */
void take_step(Program *program, uint64_t *seed);

int below(uint64_t *seed, int limit);
/* For a value that must not depend on the meshes. */
void note(const char *what, uint64_t value);

#endif
