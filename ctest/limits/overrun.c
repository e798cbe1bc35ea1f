/* Makes the shim read past a heap block, to show that the memory checker sees our code. */
#include "../harness/platform.h"

#include <stdlib.h>

int main(void) {
    context_use(context_create(COMPATIBILITY, NULL));
    GLfloat *too_few = calloc(5, sizeof *too_few);
    /* Either engine copies a map that is compiled. */
    glNewList(1, GL_COMPILE);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, too_few);
    glEndList();
    free(too_few);
}
