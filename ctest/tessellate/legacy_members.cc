/* The legacy header in C++, beside a class that has GL's functions as members, as Qt's have. */
#include <stdio.h>

struct Functions {
    void glEnable(unsigned name) { printf("member %#x, ", name); }
};

#include "../../examples/legacy/legacy_eval.h"

int main() {
    const unsigned depth_test = 0x0B71;
    const float points[] = {0, 0, 0, 4, 0, 0};
    Functions functions, *f = &functions;
    (f->glEnable)(depth_test);
    glEnable(GL_MAP1_VERTEX_3);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, points);
    glMapGrid1f(2, 0, 1);
    glEvalMesh1(GL_LINE, 0, 2);
    return legacy_state.error;
}
