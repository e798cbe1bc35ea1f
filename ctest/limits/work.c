/* Usage: work mesh|curve|long_list|lists|instances SIZE
 * Does SIZE units of work inside `work`, whose instructions Callgrind counts. */
#include "../harness/platform.h"

#include <stdlib.h>
#include <string.h>

__attribute__((noinline, noclone)) static void work(const char *kind, int size) {
    if (!strcmp(kind, "mesh")) {
        glMapGrid2f(99, 0, 1, size, 0, 1);
        glEvalMesh2(GL_FILL, 0, 99, 0, size);
    } else if (!strcmp(kind, "curve")) {
        glMapGrid1f(100 * size, 0, 1);
        glEvalMesh1(GL_LINE, 0, 100 * size);
    } else if (!strcmp(kind, "instances")) {
        /* List 1 calls many, and as many call list 1. */
        for (int n = 2; n <= size + 1; n++) glNewList(n, GL_COMPILE), glEndList();
        glNewList(1, GL_COMPILE);
        for (int n = 2; n <= size + 1; n++) glCallList(n);
        glEndList();
        for (int n = 0; n < 2 * size; n++)
            glNewList(size + 2 + n % size, GL_COMPILE), glCallList(1), glEndList();
    } else {
        int lists = strcmp(kind, "lists") ? 1 : size;
        for (int n = 0; n < 2 * lists; n++) {
            glNewList(n < lists ? glGenLists(1) : (GLuint)(n - lists + 1), GL_COMPILE);
            for (int k = 0; k < size / lists; k++) glTranslatef(0, 0, 0), glEvalMesh1(GL_LINE, 0, 1);
            glEndList();
        }
        for (int n = 1; n <= lists; n++) glCallList(n);
        glDeleteLists(1, lists);
    }
}

int main(int argc, char **argv) {
    const GLfloat point[3] = {0};
    if (argc != 3) return 2;
    context_use(context_create(COMPATIBILITY, NULL));
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP2_VERTEX_3);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 1, point);
    /* The first draw compiles the driver's shaders. */
    glEvalMesh1(GL_LINE, 0, 1);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glFinish();
    work(argv[1], atoi(argv[2]));
    return glGetError() != GL_NO_ERROR;
}
