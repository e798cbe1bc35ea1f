/* Under Emscripten, the library shares the program's heap. */
#include "mesh.h"

#include <stdlib.h>

CASE(a_full_heap_is_an_error_until_the_program_frees_some, SOUND) {
    gl_eval_patch patch = wave(4, 64, 64, 260, 9);
    Mesh expected = tessellated(&patch), mesh = blank_mesh(&patch);
    void *volatile chain = NULL;
    for (void **link; (link = malloc(1 << 14)); chain = link) *link = chain;
    CHECK_EQUAL(fill_mesh(&patch, &mesh), GL_EVAL_NO_MEMORY);
    CHECK(is_blank(&mesh));
    for (void **link; (link = chain); free(link)) chain = *link;
    CHECK_EQUAL(fill_mesh(&patch, &mesh), GL_EVAL_OK);
    CHECK(same_mesh(&mesh, &expected));
}
