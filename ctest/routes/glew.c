#include <GL/glew.h>

#include "../harness/platform.h"
#include "probe.h"

int main(void) {
    GLint64 ends[2] = {0};
    context_use(context_create(COMPATIBILITY, NULL));
    if (glewInit() != GLEW_OK) return 1;
    /* GLEW links the old functions and looks up newer ones, such as this. */
    glMapGrid1f(1, 0, 7);
    glGetInteger64v(GL_MAP1_GRID_DOMAIN, ends);
    return ends[1] != 7 || probe();
}
