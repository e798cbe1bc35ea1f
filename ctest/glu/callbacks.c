/* Nothing is held while a callback of the program's runs. */
#include "models.h"

#include <setjmp.h>

static int errors;
static jmp_buf outside;

/* gl-eval does not see glPassThrough, so this marks how much the driver had been given by then. */
static void mark_error(GLenum error) { errors++, glPassThrough((float)error); }
static void jump_out(GLenum error) { mark_error(error), longjmp(outside, 1); }

static void hear_errors(const Glu *glu, GLUnurbs *nurbs) { glu->NurbsCallback(nurbs, GLU_NURBS_ERROR, (_GLUfuncptr)mark_error); }
static void jump_at_errors(const Glu *glu, GLUnurbs *nurbs) { glu->NurbsCallback(nurbs, GLU_NURBS_ERROR, (_GLUfuncptr)jump_out); }

static void draw_faulty(const Glu *glu, void (*configure)(const Glu *, GLUnurbs *)) {
    if (!setjmp(outside)) draw_model(glu, (Model){20, .is_faulty = true, .configure = configure});
    glPassThrough(1);
    glBegin(GL_POINTS), glEvalCoord2f(.9f, .9f), glEnd();
    glPassThrough(2);
    /* After an error, GLU does not pop what it has pushed. */
    glPopAttrib();
}

static void check_same_tokens(Capture actual, Capture expected) {
    CHECK(expected.count > 100 && expected.at[0].token != GL_PASS_THROUGH_TOKEN);
    CHECK_EQUAL(actual.count, expected.count);
    for (int n = 0; n < actual.count; n++) CHECK_EQUAL(actual.at[n].token, expected.at[n].token);
}

static void check_faulty(void (*configure)(const Glu *, GLUnurbs *)) {
    Capture wanted = CAPTURE(draw_faulty(&linked_glu, configure));
    check_same_tokens(CAPTURE(draw_faulty(opened_glu(), configure)), wanted);
    COMPILE(1, draw_faulty(opened_glu(), configure));
    check_same_tokens(CAPTURE(glCallList(1)), wanted);
    CHECK_EQUAL(errors, configure ? 3 : 0);
}

CASE(an_error_keeps_what_was_drawn_before_it, SOUND) { check_faulty(NULL); }
CASE(an_error_callback_comes_after_what_was_drawn, SOUND) { check_faulty(hear_errors); }
CASE(an_error_callback_may_jump_out, SOUND) { check_faulty(jump_at_errors); }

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
