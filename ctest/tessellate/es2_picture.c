/* Compares es2.ppm, from examples/es2.c, with what the legacy calls draw on the bare driver. */
#include "../harness/observe.h"

#include <stdio.h>

static const GLfloat points[4][4][3] = {
    {{-.8, -.8, 0}, {-.9, -.3, .4}, {-.6, .3, -.4}, {-.8, .8, 0}},
    {{-.3, -.6, .4}, {-.3, -.3, .9}, {-.3, .3, 0}, {-.3, 1, -.4}},
    {{.3, -1, -.4}, {.3, -.3, 0}, {.3, .3, .9}, {.3, .6, .4}},
    {{.8, -.8, 0}, {.6, -.3, -.4}, {.9, .3, .4}, {.8, .8, 0}},
};

CASE(the_example_draws_what_the_legacy_calls_do, SOUND) {
    static Picture legacy, example;
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){.48, .6, .64, 0});
    glMaterialfv(GL_FRONT, GL_AMBIENT, (GLfloat[]){0, 0, 0, 1});
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){1, .75, .25, 1});
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, **points);
    glMapGrid2f(20, 0, 1, 20, 0, 1);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    /* The specification's expansion: Mesa's own mesh is cut along the other diagonals. */
    for (int j = 0; j < 20; j++) {
        glBegin(GL_QUAD_STRIP);
        for (int n = 0; n < 2 * 21; n++) glEvalPoint2(n / 2, j + n % 2);
        glEnd();
    }
    take_picture(&legacy);
    CHECK(pixels_covered(&legacy) > SIDE * SIDE / 2);

    FILE *file = fopen("es2.ppm", "rb");
    int width, height;
    CHECK(file && fscanf(file, "P6 %d %d 255%*c", &width, &height) == 2);
    CHECK(width == SIDE && height == SIDE);
    example = legacy;
    for (int y = SIDE - 1; y >= 0; y--)
        for (int x = 0; x < SIDE; x++) CHECK(fread(example.at[y][x], 3, 1, file) == 1);
    fclose(file);
    /* A pixel on the outline may fall either way. */
    CHECK_NEAR(pixels_differing(&example, &legacy, 1), 0, 4);
}
