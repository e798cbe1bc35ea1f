/* What a piece costs the driver, and what we keep of it. */
#define _GNU_SOURCE
#include "../limits/heap.h"
#include "../lists/past.h"
#include "models.h"

#include <dlfcn.h>

static const Model surface = {5, .is_trimmed = true};

static int draws_for(const Glu *glu) {
    driver_draws = 0;
    draw_model(glu, surface);
    return driver_draws;
}

CASE(a_process_without_glu_has_none_of_its_functions, SOUND) {
    CHECK(!dlsym(RTLD_DEFAULT, "gluEndSurface") && !dlopen("libGLU.so.1", RTLD_LAZY | RTLD_NOLOAD));
}

CASE(a_glu_that_is_opened_privately_draws_a_surface_at_once, SHIM_ONLY) {
    need_native();
    CHECK(draws_for(&linked_glu) > 100);
    CHECK_EQUAL(draws_for(opened_glu()), 1);
}

CASE(the_forward_engine_passes_every_batch_on, SHIM_ONLY) {
    int (*set_engine)(int) = dlsym(RTLD_DEFAULT, "gl_eval_set_engine");
    COMPILE(1, draw_model(opened_glu(), surface));
    set_engine(0);
    int batches = draws_for(&linked_glu);
    CHECK_EQUAL(draws_for(opened_glu()), batches);
    driver_draws = 0, glCallList(1);
    CHECK_EQUAL(driver_draws, batches);
}

CASE(a_list_that_is_called_past_the_shim_draws_the_whole_surface, SOUND) {
    COMPILE(1, draw_model(opened_glu(), surface));
    int vertices = CAPTURE(draw_model(&linked_glu, surface)).count;
    CHECK_EQUAL(CAPTURE(DRIVERS(glCallList)(1)).count, vertices);
}

CASE(a_list_keeps_vertices_from_its_second_call_until_it_is_deleted, SHIM_ONLY) {
    need_native();
    draw_model(opened_glu(), surface);
    COMPILE(1, draw_model(opened_glu(), surface));
    glCallList(1), glDeleteLists(1, 1);
    long before = heap.held;
    COMPILE(1, draw_model(opened_glu(), surface));
    long compiled = heap.held;
    glCallList(1);
    CHECK_EQUAL(heap.held, compiled);
    glCallList(1);
    CHECK(heap.held > compiled + 20000);
    glDeleteLists(1, 1);
    CHECK_NEAR(heap.held, before, 4096);
}

CASE(no_more_than_128_mib_are_kept, SHIM_ONLY) {
    need_native();
    glEnable(GL_AUTO_NORMAL), glEnable(GL_CULL_FACE), glCullFace(GL_FRONT_AND_BACK);
    glNewList(1, GL_COMPILE);
    for (int n = 0; n < 24; n++) draw_model(opened_glu(), (Model){.8f, .has_colors = true, .has_texture = true});
    glEndList();
    glCallList(1);
    long before = heap.held;
    driver_draws = 0, glCallList(1);
    int draws = driver_draws;
    CHECK_NEAR(heap.held - before, 120 << 20, 9 << 20);
    driver_draws = 0, glCallList(1);
    CHECK_EQUAL(driver_draws, draws);
}

CASE(a_failed_allocation_loses_nothing_in_silence, SHIM_ONLY) {
    const Model coarse = {60, .is_trimmed = true};
    const Glu *glu = opened_glu();
    int vertices = CAPTURE(draw_model(&linked_glu, coarse)).count, trials = 0;
    do {
        while_doing("after %d allocations", trials);
        Context *context = fresh_context(COMPATIBILITY, NULL);
        heap.refused = false, heap.allowance = trials++;
        int drawn = CAPTURE(draw_model(glu, coarse), LIST(1, GL_COMPILE_AND_EXECUTE, draw_model(glu, coarse)),
                            glCallList(1), glCallList(1)).count;
        heap.allowance = -1;
        if (glGetError() != GL_OUT_OF_MEMORY) CHECK_EQUAL(drawn, 4 * vertices);
        CHECK_EQUAL(CAPTURE(draw_model(glu, coarse)).count, vertices);
        CHECK_ERROR(GL_NO_ERROR);
        context_use(first_context), context_destroy(context);
    } while (heap.refused);
    CHECK(trials > 30);
}
