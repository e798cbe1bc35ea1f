/* Usage: column HEADING PICTURE.png
 *
 * An ordinary OpenGL program, which knows nothing of gl-eval. It draws a ball lit, with its
 * pinholes, and in outline. Each caption, which it also prints, says what it found in the pixels.
 */
#include "page.h"
#include "pinholes.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>

#define REACH 1.08
#define TILT 42

static cairo_t *page;
static GLuint pixels[PANEL][PANEL];

static void open_context(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_RED_SIZE,     8,               EGL_DEPTH_SIZE,      24,
                             EGL_STENCIL_SIZE, 8,               EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, VIEW_SIDE, EGL_HEIGHT, VIEW_SIDE, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint found = 0;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &found) || !found)
        errx(1, "EGL has no way to draw off screen");
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    if (!eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL)))
        errx(1, "cannot create a GL context");
}

static void write_centred(const char *text, double size, int baseline) {
    cairo_text_extents_t extents;
    set_font(page, size, CAIRO_FONT_WEIGHT_BOLD);
    cairo_text_extents(page, text, &extents);
    cairo_move_to(page, (PANEL - extents.x_advance) / 2, baseline);
    cairo_show_text(page, text);
}

static void write_caption(int row, bool good, const char *text) {
    cairo_set_source_rgb(page, good ? 0 : .8, good ? .45 : 0, good ? .2 : 0);
    write_centred(text, 15, HEADING + row * ROW + PANEL + 14);
    printf("  %s\n", text);
}

/* The view is upside down, so that GL's rows come in the page's order. */
static void start_panel(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glViewport(0, 0, PANEL, PANEL);
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(-REACH, REACH, REACH, -REACH, -2, 2);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){-.35, .5, 1, 0});
    glRotatef(-TILT, 1, 0, 0);
    glRotatef(14, 0, 0, 1);
}

static void read_panel(void) {
    glReadPixels(0, 0, PANEL, PANEL, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, pixels);
    glPopAttrib();
}

static void show_panel(int row) {
    read_panel();
    cairo_surface_t *panel = cairo_image_surface_create_for_data(
        (unsigned char *)pixels, CAIRO_FORMAT_RGB24, PANEL, PANEL, sizeof *pixels);
    cairo_set_source_surface(page, panel, 0, HEADING + row * ROW);
    cairo_paint(page);
    cairo_surface_destroy(panel);
}

static int green(int x, int y) { return pixels[y][x] >> 8 & 255; }

/* A plain ball, set back so that lines on it show. */
static void draw_backdrop(int segments) {
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(2, 2);
    glColor3f(.93, .96, .88);
    draw_ball(segments);
    glDisable(GL_POLYGON_OFFSET_FILL);
}

static void show_lighting(void) {
    start_panel();
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_AUTO_NORMAL);
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (GLfloat[]){.55, .8, .25, 1});
    draw_ball(GRID);
    show_panel(0);
    int pole = PANEL / 2 * (1 - POLE_HEIGHT * sin(TILT * M_PI / 180) / REACH);
    bool lit = green(PANEL / 2, pole) > .9 * green(PANEL / 2 + PANEL / 16, pole);
    write_caption(0, lit, lit ? "the pole is lit" : "a dark spot at the pole");
}

static void draw_seams(void) {
    GLfloat point[3];
    for (int n = 0; n < 4 * PATCHES; n++) {
        glBegin(GL_LINE_STRIP);
        for (int index = 0; index <= GRID; index++) {
            seam_point(n / 4, n % 4, index, point);
            glVertex3fv(point);
        }
        glEnd();
    }
}

/* Rings the pinholes on the side of the ball that faces us, or on the other. */
static void draw_rings(const Pinholes *found, GLfloat view[4][4], bool in_front) {
    cairo_set_source_rgb(page, .9, in_front ? 0 : .65, in_front ? 0 : .65);
    cairo_set_line_width(page, 1.6);
    for (int n = 0; n < found->count && n < MOST_PLACES; n++) {
        const GLfloat *p = found->places[n];
        double eye[3];
        for (int k = 0; k < 3; k++)
            eye[k] = (view[0][k] * p[0] + view[1][k] * p[1] + view[2][k] * p[2]) / REACH;
        if ((eye[2] > 0) != in_front) continue;
        cairo_new_path(page);
        cairo_arc(page, PANEL / 2 * (1 + eye[0]), HEADING + ROW + PANEL / 2 * (1 - eye[1]), 3.5, 0,
                  2 * M_PI);
        cairo_stroke(page);
    }
}

static void show_pinholes(void) {
    static Pinholes found;
    GLfloat view[4][4];
    char text[40];
    find_pinholes(&found);
    start_panel();
    glGetFloatv(GL_MODELVIEW_MATRIX, *view);
    draw_backdrop(GRID);
    glDisable(GL_DEPTH_TEST);
    glColor3f(.8, .85, .76);
    draw_seams();
    glEnable(GL_DEPTH_TEST);
    glColor3f(.4, .5, .35);
    draw_seams();
    show_panel(1);
    draw_rings(&found, view, false);
    draw_rings(&found, view, true);
    snprintf(text, sizeof text, "%d pinhole%s", found.count, found.count == 1 ? "" : "s");
    write_caption(1, found.count == 0, text);
}

/* Outlines one square cell, and looks for a diagonal through its middle. */
static bool cells_are_quads(void) {
    const GLfloat square[] = {-1, -1, 0, -1, 1, 0, 1, -1, 0, 1, 1, 0};
    start_panel();
    glLoadIdentity();
    glColor3f(0, 0, 0);
    glLineWidth(5);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glEnable(GL_MAP2_VERTEX_3);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, square);
    glMapGrid2f(1, 0, 1, 1, 0, 1);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    read_panel();
    return green(PANEL / 2, PANEL / 2) > 0;
}

static void show_outlines(void) {
    start_panel();
    draw_backdrop(3);
    glColor3f(.15, .25, .1);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    draw_ball(3);
    show_panel(2);
    bool quads = cells_are_quads();
    write_caption(2, quads, quads ? "quads" : "cut into triangles");
}

int main(int argc, char **argv) {
    if (argc != 3) errx(2, "usage: column HEADING PICTURE.png");
    open_context();
    page = new_page(PANEL);
    cairo_set_source_rgb(page, .1, .1, .1);
    write_centred(argv[1], 18, HEADING - 10);
    printf("%s:\n", argv[1]);
    show_lighting();
    show_pinholes();
    show_outlines();
    if (glGetError() != GL_NO_ERROR) errx(1, "GL reports an error");
    save_page(page, argv[2]);
}
