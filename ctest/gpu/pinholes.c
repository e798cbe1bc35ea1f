/* The demo's search for pinholes, as a case. */
#include "../harness/observe.h"

#include "../../examples/demo/pinholes.h"

_Static_assert(SIDE == VIEW_SIDE, "the context must be as large as the demo's views");

TIMED_CASE(the_demos_ball_has_none_in_300_views, COORD_FAULT, 120) {
    static Pinholes found;
    static Picture picture;
    CHECK(integer(GL_STENCIL_BITS) >= 8);
    /* A ball that is not drawn would have no pinholes either. */
    draw_ball(GRID);
    take_picture(&picture);
    CHECK(pixels_covered(&picture) > 10000);
    find_pinholes(&found);
    if (found.count) FAIL("%d pinholes", found.count);
}
