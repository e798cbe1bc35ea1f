/* A plugin's constructor may wait for a thread that calls GL. */
#define _GNU_SOURCE
#include "threads.h"

#include <EGL/egl.h>
#include <dlfcn.h>
#include <semaphore.h>
#include <stdlib.h>

/* Mesa's own use of LLVM takes the loader's lock. */
__attribute__((constructor)) static void avoid_llvm(void) {
    setenv("GALLIUM_DRIVER", "softpipe", 1);
    setenv("DRAW_USE_LLVM", "0", 1);
}

static sem_t go, done;
static void (*job)(void);

static void *work_on_signal(void *unused) {
    while (sem_wait(&go)) continue;
    job();
    sem_post(&done);
    return unused;
}

/* The plugin's constructor calls this, with the loader's lock held. */
void while_loading(void) {
    struct timespec end = deadline();
    sem_post(&go);
    if (sem_timedwait(&done, &end)) FAIL("the render thread hangs");
}

static void check_done_while_loading(void (*work)(void)) {
    job = work;
    CHECK(!sem_init(&go, 0, 0) && !sem_init(&done, 0, 0));
    pthread_t thread = start(work_on_signal, NULL);
    CHECK(dlopen("$ORIGIN/waiting.so", RTLD_NOW));
    finish(thread);
}

static void create_a_context(void) { CHECK(context_create(COMPATIBILITY, NULL)); }
static void delete_lists(void) { glDeleteLists(1, 1); }

static void make_other_calls(void) {
    GLint value;
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(4, 0, 1);
    glGetIntegerv(GL_MAP1_GRID_SEGMENTS, &value);
    glBegin(GL_POINTS), glColor3f(1, 1, 1), glEvalPoint1(0), glEnd();
    COMPILE(glGenLists(1), point(1));
    glCallList(1);
    glGetError();
    eglReleaseThread();
}

static Context *spare;

static void use_a_context(void) {
    context_use(spare);
    prepare();
    probe2(0);
    COMPILE(1, glEvalMesh2(GL_FILL, 0, 1, 0, 1), glBegin(GL_POINTS), glEvalPoint1(1), glEnd());
    glCallList(1);
    check_served();
    capture_forget();
    context_use(NULL);
    context_destroy(spare);
}

CASE(a_constructor_may_wait_for_a_thread_that_creates_a_context, SOUND) {
    check_done_while_loading(create_a_context);
}

CASE(a_constructor_may_wait_for_a_thread_that_deletes_lists_with_no_context, SOUND) {
    check_done_while_loading(delete_lists);
}

CASE(a_constructor_may_wait_for_a_thread_that_makes_other_calls_with_no_context, SOUND) {
    check_done_while_loading(make_other_calls);
}

CASE(a_constructor_may_wait_for_a_thread_that_draws_in_a_context_and_destroys_it, SOUND) {
    spare = context_create(COMPATIBILITY, NULL);
    check_done_while_loading(use_a_context);
}
