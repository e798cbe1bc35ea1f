/* Each of our allocations fails in turn. The driver's never do. */
#define _GNU_SOURCE
#include "../harness/shapes.h"

#include <dlfcn.h>
#include <errno.h>

void *__libc_malloc(size_t), *__libc_realloc(void *, size_t), *__libc_memalign(size_t, size_t);

/* How many more of ours succeed; negative for all. */
static long allowance = -1;
static bool refused, stay_starved;

static bool refuses(void *caller) {
    Dl_info info;
    if (allowance < 0 || !dladdr(caller, &info) || !strstr(info.dli_fname, "libgl_eval")) return false;
    if (allowance > 0) return allowance--, false;
    allowance = stay_starved ? 0 : -1;
    return refused = true;
}

#define REFUSES refuses(__builtin_return_address(0))
void *malloc(size_t size) { return REFUSES ? NULL : __libc_malloc(size); }
void *realloc(void *old, size_t size) { return REFUSES ? NULL : __libc_realloc(old, size); }
int posix_memalign(void **out, size_t alignment, size_t size) {
    return REFUSES || !(*out = __libc_memalign(alignment, size)) ? ENOMEM : 0;
}

enum { VERTICES = 2 * (25 + 1) + 2 };

static int draw(void) {
    Net net = sheet(1, 4, 5, 5);
    capture_begin();
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glPushAttrib(GL_EVAL_BIT);
    load(GL_MAP2_VERTEX_4, &net);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(4, 0, 1, 4, 0, 1);
    glEvalMesh2(GL_POINT, 0, 4, 0, 4);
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
        refused = false, allowance = trials++;
        Context *context = fresh_context(COMPATIBILITY, NULL);
        int drawn = draw();
        allowance = -1;
        GLenum error = glGetError();
        CHECK(error == GL_NO_ERROR || (refused && error == GL_OUT_OF_MEMORY));
        /* A context that we cannot take on is the driver's, which draws too many. */
        CHECK(error || drawn >= VERTICES);
        CHECK_ERROR(GL_NO_ERROR);
        CHECK(integer(GL_ATTRIB_STACK_DEPTH) == 0 && integer(GL_LIST_INDEX) == 0);
        CHECK(draw() >= VERTICES);
        CHECK_ERROR(GL_NO_ERROR);
        context_use(first_context);
        context_destroy(context);
    } while (refused);
    CHECK(trials > 30);
}

CASE(one_failure_gives_out_of_memory_and_does_no_damage, SHIM_ONLY) { starve(); }

CASE(nor_does_a_failure_of_all_that_follow, SHIM_ONLY) {
    stay_starved = true;
    starve();
}
