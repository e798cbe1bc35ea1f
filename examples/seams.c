/* Usage: seams PICTURE.png
 *
 * An ordinary OpenGL program, which knows nothing of gl-eval. It draws four Bézier patches that
 * share their edges, and below them a close-up of the corner where they meet. The background of
 * the close-up is red, so any red is a hole.
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <err.h>
#include <math.h>
#include <png.h>
#include <stdio.h>

enum { WIDTH = 420, PANEL = 240, HEIGHT = 2 * PANEL, GRIDS = 200, MAGNIFICATION = 100000 };

static GLubyte pixels[HEIGHT][WIDTH][3];

static void open_context(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_RED_SIZE,     8,               EGL_DEPTH_SIZE,      24, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, WIDTH, EGL_HEIGHT, HEIGHT, EGL_NONE};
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

/* The patches cover the square from -1 to 1, and meet at the origin. */
static void draw_patches(GLenum mode, int segments) {
    const GLfloat colors[][3] = {{.45, .7, 1}, {.5, .9, .7}, {.95, .85, .5}, {.75, .7, 1}};
    for (int patch = 0; patch < 4; patch++) {
        GLfloat points[4][4][3];
        for (int i = 0; i < 4; i++)
            for (int j = 0; j < 4; j++) {
                float x = patch % 2 - 1 + i / 3.f, y = patch / 2 - 1 + j / 3.f;
                points[i][j][0] = x;
                points[i][j][1] = y;
                points[i][j][2] = .3f * sinf(3 * x) * cosf(2.5f * y);
            }
        if (glIsEnabled(GL_LIGHTING)) glColor3fv(colors[patch]);
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, **points);
        glMapGrid2f(segments, 0, 1, segments, 0, 1);
        glEvalMesh2(mode, 0, segments, 0, segments);
    }
}

static void start_panel(int bottom, float red, float green, float blue) {
    glViewport(0, bottom, WIDTH, PANEL);
    glScissor(0, bottom, WIDTH, PANEL);
    glClearColor(red, green, blue, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glOrtho(-1.5, 1.5, -1.5 * PANEL / WIDTH, 1.5 * PANEL / WIDTH, -3, 3);
    glEnable(GL_LIGHTING);
}

static void draw_outlined(void) {
    start_panel(PANEL, 1, 1, 1);
    glRotatef(-58, 1, 0, 0);
    glRotatef(25, 0, 0, 1);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 1);
    draw_patches(GL_FILL, 5);
    glDisable(GL_LIGHTING);
    glColor3f(.1, .1, .2);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    draw_patches(GL_FILL, 5);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

static void draw_close_up(void) {
    start_panel(0, 1, 0, 0);
    glScalef(MAGNIFICATION, MAGNIFICATION, 1);
    draw_patches(GL_FILL, 41);
}

/* Gives the line from x = 0 to x = 1 grids of 1 to GRIDS segments, and looks where each ends. */
static void report_end_points(void) {
    const GLfloat line[] = {0, 0, 0, 1, 0, 0}, ramp[] = {0, 1};
    int missed = 0, open = 0;
    glLoadIdentity();
    glScalef(.5, .5, .5);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, line);
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, ramp);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_MAP1_TEXTURE_COORD_1);
    glDisable(GL_LIGHTING);
    for (int n = 1; n <= GRIDS; n++) {
        static GLfloat feedback[12 * (GRIDS + 1)];
        glFeedbackBuffer(12 * (GRIDS + 1), GL_3D_COLOR_TEXTURE, feedback);
        glRenderMode(GL_FEEDBACK);
        glMapGrid1f(n, 0, 1);
        glEvalMesh1(GL_POINT, 0, n);
        GLint length = glRenderMode(GL_RENDER);
        float end = length >= 12 ? feedback[length - 4] : 0;
        missed += end != 1;
        open += end < 1;
    }
    printf("  missed end points: %d of %d grids\n", missed, GRIDS);
    printf("  open seams:        %d of %d grids\n", open, GRIDS);
}

int main(int argc, char **argv) {
    if (argc != 2) errx(2, "usage: seams PICTURE.png");
    open_context();
    const GLenum enables[] = {GL_MAP2_VERTEX_3, GL_AUTO_NORMAL,  GL_LIGHT0,
                              GL_DEPTH_TEST,    GL_SCISSOR_TEST, GL_COLOR_MATERIAL};
    for (size_t n = 0; n < sizeof enables / sizeof *enables; n++) glEnable(enables[n]);
    draw_outlined();
    draw_close_up();
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    report_end_points();

    int holes = 0;
    for (int y = 0; y < PANEL; y++)
        for (int x = 0; x < WIDTH; x++) holes += pixels[y][x][1] == 0;
    printf("  holes in close-up: %d pixels\n", holes);

    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = WIDTH, .height = HEIGHT, .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_file(&image, argv[1], 0, pixels, -3 * WIDTH, NULL))
        errx(1, "%s: %s", argv[1], image.message);
}
