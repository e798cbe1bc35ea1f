/* State belongs to the context, and lists to its share group. */
#include "../harness/shapes.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Whether this context draws a curve of `segments`. */
static void check_grid(int segments) {
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), segments);
    Capture point = CAPTURE(glEvalMesh1(GL_POINT, 1, 1));
    CHECK_EQUAL(point.count, 1);
    CHECK_NEAR(point.at[0].texture[0], 1.0 / segments, 1e-7);
}

static void set_grid(int segments) {
    probe1();
    glMapGrid1f(segments, 0, 1);
}

static void on_thread(void *(*body)(void *), void *argument) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, body, argument) && !pthread_join(thread, NULL));
}

CASE(contexts_on_one_thread_keep_their_own_state, SOUND) {
    set_grid(4);
    glPushAttrib(GL_EVAL_BIT);
    glNewList(1, GL_COMPILE);
    glMapGrid1f(2, 0, 1);
    Context *second = fresh_context(COMPATIBILITY, NULL);
    CHECK(integer(GL_MAP1_GRID_SEGMENTS) == 1 && !glIsEnabled(GL_MAP1_VERTEX_3));
    set_grid(8);
    context_use(first_context);
    glEndList();
    glPopAttrib();
    check_grid(4);
    context_use(second);
    glCallList(1);
    check_grid(8);
    context_use(first_context);
    context_destroy(second);
}

static void *take_over(void *context) {
    context_use(context);
    check_grid(4);
    glMapGrid1f(8, 0, 1);
    context_use(NULL);
    capture_forget();
    return NULL;
}

CASE(a_context_takes_its_state_to_another_thread, SOUND) {
    set_grid(4);
    context_use(NULL);
    on_thread(take_over, first_context);
    context_use(first_context);
    check_grid(8);
}

CASE(a_new_context_starts_afresh_at_an_old_address, SOUND) {
    for (int n = 0; n < 8; n++) {
        Context *context = fresh_context(COMPATIBILITY, NULL);
        CHECK(integer(GL_MAP1_GRID_SEGMENTS) == 1 && !glIsList(1));
        glNewList(1, GL_COMPILE_AND_EXECUTE);
        set_grid(5);
        glEndList();
        if (n % 2) context_use(NULL);
        context_destroy(context);
    }
    context_use(first_context);
}

CASE(shared_lists_outlive_the_context_that_compiled_them, SOUND) {
    Context *second = fresh_context(COMPATIBILITY, first_context);
    glNewList(1, GL_COMPILE);
    set_grid(4);
    glEndList();
    Context *third = fresh_context(COMPATIBILITY, second);
    context_destroy(second);
    glCallList(1);
    check_grid(4);
    context_use(first_context);
    context_destroy(third);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 1);
    glCallList(1);
    check_grid(4);
}

static atomic_int drawing;

static void *draw_shared_list(void *context) {
    context_use(context);
    glOrtho(-2, 2, -2, 2, -2, 2);
    probe1();
    for (int frame = 0; frame < 300; frame++) {
        Capture drawn = CAPTURE(glCallList(1));
        CHECK(drawn.count > 0);
        /* Whichever definition this was, all of it and nothing else must be there. */
        int n = (int)drawn.at[0].position[0];
        CHECK_EQUAL(drawn.count, n + 3);
        for (int i = 0; i <= n; i++) CHECK_NEAR(drawn.at[1 + i].texture[0], (double)i / n, 1e-6);
        CHECK_EQUAL(drawn.at[n + 2].position[0], n);
    }
    CHECK_ERROR(GL_NO_ERROR);
    context_use(NULL);
    capture_forget();
    drawing--;
    return NULL;
}

static void define_shared_list(int n) {
    glNewList(1, GL_COMPILE);
    glPassThrough(n);
    glMapGrid1f(n, 0, 1);
    glEvalMesh1(GL_POINT, 0, n);
    glPassThrough(n);
    glEndList();
    glFlush();
}

CASE(threads_draw_a_shared_list_while_it_is_redefined, SHIM_ONLY) {
    Context *contexts[3];
    pthread_t threads[3];
    define_shared_list(2);
    for (int n = 0; n < 3; n++) CHECK(contexts[n] = context_create(COMPATIBILITY, first_context));
    drawing = 3;
    for (int n = 0; n < 3; n++) CHECK(!pthread_create(&threads[n], NULL, draw_shared_list, contexts[n]));
    for (int n = 0; drawing > 0; n++) define_shared_list(1 + n % 23), sched_yield();
    for (int n = 0; n < 3; n++) pthread_join(threads[n], NULL), context_destroy(contexts[n]);
}

static void *draw_own_grids(void *context) {
    context_use(context);
    for (int n = 2; n < 200; n++) {
        int segments = n + (int)((uintptr_t)context / 16 % 100);
        set_grid(segments);
        check_grid(segments);
    }
    context_use(NULL);
    capture_forget();
    return NULL;
}

CASE(threads_draw_at_once, SOUND) {
    Context *contexts[3];
    pthread_t threads[3];
    for (int n = 0; n < 3; n++) CHECK(contexts[n] = context_create(COMPATIBILITY, NULL));
    for (int n = 0; n < 3; n++) CHECK(!pthread_create(&threads[n], NULL, draw_own_grids, contexts[n]));
    for (int n = 0; n < 3; n++) pthread_join(threads[n], NULL), context_destroy(contexts[n]);
}

CASE(without_a_context_calls_do_nothing, SOUND) {
    set_grid(4);
    context_use(NULL);
    glMapGrid1f(9, 0, 1);
    glEvalMesh1(GL_FOG, 0, 1);
    glBegin(GL_POINTS);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), -12345);
    context_use(first_context);
    check_grid(4);
}

static void check_no_evaluator(Profile profile) {
    Context *context = fresh_context(profile, NULL);
    CHECK_ERROR(GL_NO_ERROR);
    glEnable(GL_MAP1_VERTEX_3);
    CHECK_ERROR(GL_INVALID_ENUM);
    glMapGrid1f(4, 0, 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK(integer(GL_MAP1_GRID_SEGMENTS) != 4);
    context_use(first_context);
    context_destroy(context);
}

CASE(a_core_profile_context_has_no_evaluator, SOUND) { check_no_evaluator(CORE); }

CASE(an_embedded_context_has_no_evaluator, SOUND) { check_no_evaluator(EMBEDDED); }

static Context *last_context;

static void draw_at_exit(void) {
    context_use(last_context);
    check_grid(4);
    context_use(NULL);
}

CASE(an_exit_handler_can_draw, SOUND) {
    set_grid(4);
    /* Drivers register handlers of their own when they first draw, and those must run later. */
    check_grid(4);
    last_context = first_context, first_context = NULL;
    atexit(draw_at_exit);
}
