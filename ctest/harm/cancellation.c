/* A thread may be cancelled in any call. */
#define _GNU_SOURCE
#include "threads.h"

static void draw_surface(void) {
    Net net = sheet(1, 3, 4, 4);
    load(GL_MAP2_VERTEX_3, &net);
    glMapGrid2f(100, 0, 1, 100, 0, 1);
    glEvalMesh2(GL_FILL, 0, 100, 0, 100);
}

static bool cleaned_up;

static void clean_up(void *unused) { (void)unused, cleaned_up = true; }

/* The request is acted on where the driver next waits or reads, or else after the last round. */
static void *draw_and_switch(void *step_to_cancel) {
    Context *contexts[] = {fresh_context(COMPATIBILITY, NULL), fresh_context(COMPATIBILITY, NULL)};
    pthread_cleanup_push(clean_up, NULL);
    for (int step = 0; step < 10; step++) {
        if (step == *(int *)step_to_cancel) pthread_cancel(pthread_self());
        if (step % 2) context_use(contexts[step / 2 % 2]);
        else draw_surface();
    }
    pthread_testcancel();
    pthread_cleanup_pop(0);
    return NULL;
}

static void check_cancelled_at(int step) {
    check_served();
    abandon_the_driver();
    CHECK(finish(start(draw_and_switch, &step)) == PTHREAD_CANCELED && cleaned_up);
    check_served();
}

CASE(a_thread_may_be_cancelled_at_its_first_mesh, SOUND) { check_cancelled_at(0); }
CASE(a_thread_may_be_cancelled_at_its_first_switch_of_contexts, SOUND) { check_cancelled_at(1); }

static void end_thread(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                       const GLchar *text, const void *by_exit) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)text;
    if (by_exit) pthread_exit(PTHREAD_CANCELED);
    pthread_cancel(pthread_self());
    pthread_testcancel();
}

static void *make_a_mistake(void *by_exit) {
    fresh_context(COMPATIBILITY, first_context);
    need_version(43);
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(end_thread, by_exit);
    pthread_cleanup_push(clean_up, NULL);
    glMapGrid1f(0, 0, 1);
    pthread_cleanup_pop(0);
    return NULL;
}

static void check_end_in_callback(void *by_exit) {
    CHECK(finish(start(make_a_mistake, by_exit)) == PTHREAD_CANCELED && cleaned_up);
    check_served();
    prepare();
    COMPILE(1, point(1), glPassThrough(1));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 101);
}

CASE(a_thread_may_be_cancelled_in_a_debug_callback, SOUND) { check_end_in_callback(NULL); }
CASE(a_thread_may_exit_in_a_debug_callback, SOUND) { check_end_in_callback("exit"); }
