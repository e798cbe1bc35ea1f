/* A program that links the shared GLU, as most do. */
#include "models.h"

CASE(a_surface_is_one_draw, SHIM_ONLY) {
    need_native();
    draw_model(&linked_glu, (Model){8, .is_trimmed = true});
    CHECK_EQUAL(driver_draws, 1);
}
