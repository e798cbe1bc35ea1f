/* Each of our allocations fails in turn. The driver's never do. */
#include "../harness/shapes.h"
#include "heap.h"

enum { VERTICES = 2 * (81 + 1) + 2 };

static int draw(void) {
    Net net = sheet(1, 4, 5, 5);
    capture_begin();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glPushAttrib(GL_EVAL_BIT);
    load(GL_MAP2_VERTEX_4, &net);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(8, 0, 1, 8, 0, 1);
    glEvalMesh2(GL_POINT, 0, 8, 0, 8);
    glBegin(GL_POINTS);
    glEvalPoint2(1, 1);
    glEnd();
    glPopAttrib();
    glEndList();
    glCallLists(1, GL_UNSIGNED_BYTE, "\1");
    glDeleteLists(glGenLists(2), 2);
    probe1();
    glEvalMesh1(GL_POINT, 0, 1);
    return capture_end().count;
}

static void starve(void) {
    int trials = 0;
    do {
        while_doing("after %d allocations", trials);
        heap.refused = false, heap.allowance = trials++;
        Context *context = fresh_context(COMPATIBILITY, NULL);
        int drawn = draw();
        heap.allowance = -1;
        GLenum error = glGetError();
        if (error) CHECK_EQUAL(error, heap.refused ? GL_OUT_OF_MEMORY : GL_NO_ERROR);
        /* A context that we cannot take on is the driver's, which draws too many. */
        CHECK(error || drawn >= VERTICES);
        CHECK_ERROR(GL_NO_ERROR);
        CHECK(integer(GL_ATTRIB_STACK_DEPTH) == 0 && integer(GL_LIST_INDEX) == 0);
        CHECK(draw() >= VERTICES);
        CHECK_ERROR(GL_NO_ERROR);
        context_use(first_context);
        context_destroy(context);
        CHECK(trials < 500);
    } while (heap.refused);
    CHECK(trials > 30);
}

CASE(one_failure_gives_out_of_memory_and_does_no_damage, SHIM_ONLY) { starve(); }

CASE(nor_does_a_failure_of_all_that_follow, SHIM_ONLY) {
    heap.stays_empty = true;
    starve();
}
