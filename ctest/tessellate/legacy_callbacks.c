/* The callbacks of legacy_members.cc, in C. They print each vertex's x. */
#include "../../examples/legacy/legacy_eval.h"

#include <stdio.h>

LegacyState legacy_state;

void legacy_begin(unsigned mode) { (void)mode, printf("begin, "); }
void legacy_vertex(const LegacyVertex *vertex) { printf("%g, ", vertex->position[0]); }
void legacy_end(void) { printf("end\n"); }
