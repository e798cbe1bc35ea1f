/* Draws examples/legacy/teapot.h on the bare driver, and through its port in ES 2. The driver's picture
 * is left in legacy.rgba, for the browser's to be compared with. */
#include "../harness/observe.h"

#include "../../examples/legacy/teapot.h"

#include <stdio.h>

int draw_ported_teapot(void);

CASE(the_port_draws_the_drivers_teapot, SOUND) {
    static Picture legacy, ported;
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glScalef(1, 1, -1);
    glRotatef(30, 1, 0, 0);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){.48, .6, .64, 0});
    glLightfv(GL_LIGHT0, GL_DIFFUSE, (GLfloat[]){.8, .8, .8, 1});
    glNormal3f(0, 1, 0);
    draw_teapot();
    take_picture(&legacy);
    CHECK(pixels_covered(&legacy) > SIDE * SIDE / 6);
    FILE *file = fopen("legacy.rgba", "wb");
    CHECK(file && fwrite(&legacy, sizeof legacy, 1, file) && !fclose(file));

    fresh_context(EMBEDDED, NULL);
    CHECK_EQUAL(draw_ported_teapot(), 0);
    take_picture(&ported);
    /* A pixel on an outline may fall either way. */
    CHECK_NEAR(pixels_differing(&ported, &legacy, 1), 0, 4);
}
