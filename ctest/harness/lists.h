/* Short ways to compile lists and to check what they draw. */
#ifndef LISTS_H
#define LISTS_H

#include "shapes.h"

#define LIST(name, mode, ...) (glNewList(name, mode), __VA_ARGS__, glEndList())
#define COMPILE(name, ...) LIST(name, GL_COMPILE, __VA_ARGS__)

/* The index of each point on a grid of 64, or 100 more than a pass-through value. */
static inline void check_drawn(const char *file, int line, Capture drawn, const int *want, int count) {
    if (drawn.count != count) fail_at(file, line, "%d things drawn, not %d", drawn.count, count);
    for (int n = 0; n < count; n++) {
        const Vertex *v = &drawn.at[n];
        double got = v->token == GL_PASS_THROUGH_TOKEN ? 100 + v->position[0] : v->texture[0] * 64;
        if (got != want[n]) fail_at(file, line, "thing %d is %g, not %d", n, got, want[n]);
    }
}

#define CHECK_DRAWN(drawn, ...)                                                                    \
    check_drawn(__FILE__, __LINE__, drawn, (int[]){__VA_ARGS__}, COUNT(((int[]){__VA_ARGS__})))

static inline void prepare(void) {
    probe1();
    glMapGrid1f(64, 0, 1);
}

static inline void point(int i) { glEvalMesh1(GL_POINT, i, i); }

#endif
