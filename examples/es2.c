/* Usage: es2 >picture.ppm
 *
 * Draws a lit Bézier patch in OpenGL ES 2, which has no evaluator. See docs/porting.md.
 * Build: cc es2.c -lGLESv2 -lEGL -lgl_eval_core
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <err.h>
#include <gl_eval_core.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 256, SEGMENTS = 20 };

static const float points[4][4][3] = {
    {{-.8, -.8, 0}, {-.9, -.3, .4}, {-.6, .3, -.4}, {-.8, .8, 0}},
    {{-.3, -.6, .4}, {-.3, -.3, .9}, {-.3, .3, 0}, {-.3, 1, -.4}},
    {{.3, -1, -.4}, {.3, -.3, 0}, {.3, .3, .9}, {.3, .6, .4}},
    {{.8, -.8, 0}, {.6, -.3, -.4}, {.9, .3, .4}, {.8, .8, 0}},
};

/* In legacy GL:
 *     glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, &points[0][0][0]);
 *     glMapGrid2f(SEGMENTS, 0, 1, SEGMENTS, 0, 1);
 *     glEnable(GL_MAP2_VERTEX_3);
 *     glEnable(GL_AUTO_NORMAL);
 *     glEvalMesh2(GL_FILL, 0, SEGMENTS, 0, SEGMENTS);
 */
static void draw_patch(void) {
    const gl_eval_patch patch = {
        .dimensions = 2,
        .size = 3,
        .u = {0, 1, 12, 4, SEGMENTS, 0, 1},
        .v = {0, 1, 3, 4, SEGMENTS, 0, 1},
        .points = &points[0][0][0],
    };
    gl_eval_lengths lengths;
    if (gl_eval_measure(&patch, &lengths) != GL_EVAL_OK) errx(1, "the patch is not valid");
    float *positions = calloc(lengths.values, sizeof *positions);
    float *normals = calloc(lengths.normals, sizeof *normals);
    /* ES 2 takes 32-bit indices only with GL_OES_element_index_uint. */
    GLushort *indices = calloc(lengths.indices, sizeof *indices);
    if (!positions || !normals || !indices ||
        gl_eval_tessellate_many(&patch, 1, &lengths, positions, normals, indices,
                                sizeof *indices) != GL_EVAL_OK)
        errx(1, "out of memory");

    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, positions);
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, 0, normals);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glDrawElements(GL_TRIANGLES, lengths.indices, GL_UNSIGNED_SHORT, indices);
    free(positions), free(normals), free(indices);
}

static void attach(GLuint program, GLenum type, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void use_lighting(void) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER,
           "attribute vec4 position; attribute vec3 normal; varying float light;"
           "void main() {"
           "    gl_Position = position;"
           "    light = max(dot(normal, vec3(.48, .6, .64)), 0.);"
           "}");
    attach(program, GL_FRAGMENT_SHADER,
           "varying mediump float light;"
           "void main() { gl_FragColor = vec4(light * vec3(1., .75, .25), 1.); }");
    glBindAttribLocation(program, 0, "position");
    glBindAttribLocation(program, 1, "normal");
    glLinkProgram(program);
    glUseProgram(program);
}

static void open_context(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE,   EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE,  8, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE};
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    EGLConfig config;
    EGLint found = 0;
    if (!eglInitialize(display, NULL, NULL) ||
        !eglChooseConfig(display, wanted, &config, 1, &found) || !found)
        errx(1, "EGL has no way to draw off screen");
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext context = eglCreateContext(display, config, NULL, version);
    if (!eglMakeCurrent(display, surface, surface, context)) errx(1, "no ES 2 context");
}

int main(void) {
    static GLubyte pixels[SIDE][SIDE][4];
    open_context();
    use_lighting();
    glClear(GL_COLOR_BUFFER_BIT);
    draw_patch();
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() != GL_NO_ERROR) errx(1, "GL reports an error");
    printf("P6 %d %d 255\n", SIDE, SIDE);
    for (int y = SIDE - 1; y >= 0; y--)
        for (int x = 0; x < SIDE; x++) fwrite(pixels[y][x], 3, 1, stdout);
    if (fflush(stdout) || ferror(stdout)) err(1, "cannot write the picture");
}
