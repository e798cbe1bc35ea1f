/* Nothing is held while a callback of the program's runs. */
#include "models.h"

#include <dlfcn.h>
#include <setjmp.h>

static int errors;
static jmp_buf outside;

/* gl-eval does not see glPassThrough, so this marks how much the driver had been given by then. */
static void mark_error(GLenum error) { errors++, glPassThrough((float)error); }
static void jump_out(GLenum error) { mark_error(error), longjmp(outside, 1); }

static void hear_errors(const Glu *glu, GLUnurbs *nurbs) { glu->NurbsCallback(nurbs, GLU_NURBS_ERROR, (_GLUfuncptr)mark_error); }
static void end_batch_and_jump_out(GLenum error) { glEnd(), jump_out(error); }

static void draw_faulty(void (*callback)(GLenum), int errs_in_batch) {
    void *faulty = dlopen("glu_faulty.so", RTLD_LAZY);
    CHECK(faulty);
    __typeof__(&gluNurbsCallback) set_callback = dlsym(faulty, "gluNurbsCallback");
    void (*end_curve)(const int *) = dlsym(faulty, "gluEndCurve");
    set_callback(NULL, GLU_NURBS_ERROR, (_GLUfuncptr)callback);
    if (!setjmp(outside)) end_curve(&errs_in_batch);
    point(4), glPassThrough(6);
}

#define CHECK_BOTH_WAYS(draw, ...)                                                                 \
    (prepare(), COMPILE(1, draw), CHECK_DRAWN(CAPTURE(draw), __VA_ARGS__), CHECK_DRAWN(CAPTURE(glCallList(1)), __VA_ARGS__))

CASE(an_error_callback_comes_after_what_was_drawn, SOUND) { CHECK_BOTH_WAYS(draw_faulty(mark_error, false), 1, 2, 105, 3, 4, 106); }
CASE(an_error_callback_may_jump_out, SOUND) { CHECK_BOTH_WAYS(draw_faulty(jump_out, false), 1, 2, 105, 4, 106); }
CASE(even_out_of_a_batch, SOUND) { CHECK_BOTH_WAYS(draw_faulty(end_batch_and_jump_out, true), 1, 2, 105, 4, 106); }

CASE(the_real_glu_reports_a_trim_that_was_not_ended_and_draws_all_the_same, SOUND) {
    const Model model = {20, .is_trimmed = true, .leaves_trim_open = true, .configure = hear_errors};
    Capture wanted = CAPTURE(draw_model(&linked_glu, model));
    CHECK(errors == 1 && wanted.count > 100);
    CHECK_SAME(CAPTURE(draw_model(opened_glu(), model)), wanted, 0);
}

CASE(an_error_callback_that_is_not_called_costs_nothing, SHIM_ONLY) {
    need_native();
    draw_model(opened_glu(), (Model){8, .configure = hear_errors});
    CHECK_EQUAL(driver_draws, 1);
}

static void begin_points(GLenum mode) { glPassThrough((float)mode), glBegin(GL_POINTS); }
static void evaluate_at(GLfloat *position) { glEvalCoord2fv(position); }

static void tessellate(const Glu *glu, GLUnurbs *nurbs) {
    glu->NurbsProperty(nurbs, GLU_NURBS_MODE, GLU_NURBS_TESSELLATOR);
    glu->NurbsCallback(nurbs, GLU_NURBS_BEGIN, (_GLUfuncptr)begin_points);
    glu->NurbsCallback(nurbs, GLU_NURBS_VERTEX, (_GLUfuncptr)evaluate_at);
    glu->NurbsCallback(nurbs, GLU_NURBS_END, glEnd);
}

CASE(the_tessellators_callbacks_draw_in_their_turn, SOUND) {
    const Model model = {30, .configure = tessellate};
    probe2(0);
    CHECK_SAME(CAPTURE(draw_model(opened_glu(), model)), CAPTURE(draw_model(&linked_glu, model)), 0);
}
