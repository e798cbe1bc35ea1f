/* What the tests of exact calls share. */
#ifndef SENDS_H
#define SENDS_H

#include "../harness/cases.h"
#include "libgl.h"

#include <string.h>

#define CHECK_SENDS(call, expected)                                                                \
    do {                                                                                           \
        fake_calls();                                                                              \
        call;                                                                                      \
        const char *sent = fake_calls();                                                           \
        if (strcmp(sent, expected)) FAIL("sent \"%s\"", sent);                                     \
    } while (0)

/* A context whose maps put (u, v) at x = u, y = v. */
static inline GLXContext start(void) {
    const GLfloat square[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0};
    GLXContext context = glXCreateContext(NULL, NULL, NULL, True);
    glXMakeCurrent(NULL, 1, context);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 6, 2, square);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, square);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid1f(4, 0, 1);
    glMapGrid2f(2, 0, 1, 2, 2, 4);
    return context;
}

#endif
