/* Draws the demo's ball in WebGL, lit and turning, at the grid that the page's slider gives.
 * Build it with `make web`, and open target/web/index.html. See docs/porting.md. */
#include "../demo/ball_net.h"

#include <GLES2/gl2.h>
#include <emscripten.h>
#include <emscripten/html5.h>
#include <gl_eval_core.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { POSITIONS, NORMALS, INDICES };

static GLuint buffers[3];
static GLint angle_location;
static GLsizei index_count;

EM_JS(int, slider_value, (void), { return document.getElementById("grid").valueAsNumber; })

EM_JS(void, show_status, (const char *text),
      { document.getElementById("status").textContent = UTF8ToString(text); })

static void upload(GLenum target, int buffer, size_t bytes, const void *data) {
    glBindBuffer(target, buffers[buffer]);
    glBufferData(target, bytes, data, GL_STATIC_DRAW);
}

/* In legacy GL, each patch took a glMap2f and a glEvalMesh2 in every frame. */
static bool tessellate(int segments) {
    float points[PATCHES][16][3];
    gl_eval_patch patches[PATCHES];
    for (int patch = 0; patch < PATCHES; patch++) {
        for (int n = 0; n < 16; n++) control_point(patch, n / 4, n % 4, points[patch][n]);
        patches[patch] = (gl_eval_patch){
            .dimensions = 2,
            .size = 3,
            .u = {0, 1, 12, 4, segments, 0, 1},
            .v = {0, 1, 3, 4, segments, 0, 1},
            .points = points[patch][0],
        };
    }
    gl_eval_lengths lengths;
    if (gl_eval_measure_many(patches, PATCHES, &lengths) != GL_EVAL_OK) return false;
    float *positions = malloc(lengths.values * sizeof *positions);
    float *normals = malloc(lengths.normals * sizeof *normals);
    GLushort *indices = malloc(lengths.indices * sizeof *indices);
    bool done = positions && normals && indices &&
                gl_eval_tessellate_many(patches, PATCHES, &lengths, positions, normals, indices,
                                        sizeof *indices) == GL_EVAL_OK;
    if (done) {
        upload(GL_ARRAY_BUFFER, POSITIONS, lengths.values * sizeof *positions, positions);
        upload(GL_ARRAY_BUFFER, NORMALS, lengths.normals * sizeof *normals, normals);
        upload(GL_ELEMENT_ARRAY_BUFFER, INDICES, lengths.indices * sizeof *indices, indices);
        index_count = lengths.indices;
    }
    free(positions), free(normals), free(indices);
    return done;
}

static void follow_slider(void) {
    static int segments;
    if (segments == slider_value()) return;
    segments = slider_value();
    char status[80] = "The ball could not be tessellated.";
    if (tessellate(segments))
        snprintf(status, sizeof status, "%d patches at grid %d: %d triangles", PATCHES, segments,
                 index_count / 3);
    show_status(status);
}

static EM_BOOL draw_frame(double milliseconds, void *unused) {
    (void)unused;
    follow_slider();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glUniform1f(angle_location, fmod(milliseconds / 2000, 2 * M_PI));
    glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_SHORT, NULL);
    return EM_TRUE;
}

static const char vertex_shader[] =
    "attribute vec3 position, normal;"
    "uniform float angle;"
    "varying vec3 facing, place;"
    "void main() {"
    "    float c = cos(angle), s = sin(angle);"
    /* Spin about the poles' axis, which leans towards the viewer. */
    "    mat3 turn = mat3(1., 0., 0., 0., .5, -.866, 0., .866, .5) *"
    "                mat3(c, s, 0., -s, c, 0., 0., 0., 1.);"
    "    facing = turn * normal;"
    "    place = position;"
    "    gl_Position = vec4(turn * position * vec3(.9, .9, -.9), 1.);"
    "}";

/* The stripes show that it turns. */
static const char fragment_shader[] =
    "precision mediump float;"
    "varying vec3 facing, place;"
    "void main() {"
    "    vec3 n = normalize(facing), light = vec3(-.48, .6, .64);"
    "    bool stripe = place.x * place.y * (abs(place.x) - abs(place.y)) > 0.;"
    "    vec3 color = stripe ? vec3(1., .75, .25) : vec3(1., .4, .2);"
    "    float shine = pow(max(reflect(-light, n).z, 0.), 40.);"
    "    gl_FragColor = vec4(color * (.15 + .85 * max(dot(n, light), 0.)) + .5 * shine, 1.);"
    "}";

static void attach(GLuint program, GLenum type, const char *source) {
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

static void set_up_gl(void) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex_shader);
    attach(program, GL_FRAGMENT_SHADER, fragment_shader);
    glBindAttribLocation(program, POSITIONS, "position");
    glBindAttribLocation(program, NORMALS, "normal");
    glLinkProgram(program);
    glUseProgram(program);
    angle_location = glGetUniformLocation(program, "angle");
    glGenBuffers(3, buffers);
    for (int n = POSITIONS; n <= NORMALS; n++) {
        glBindBuffer(GL_ARRAY_BUFFER, buffers[n]);
        glVertexAttribPointer(n, 3, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(n);
    }
    glEnable(GL_DEPTH_TEST);
    /* An evaluator's triangles are clockwise from outside. */
    glFrontFace(GL_CW);
    glEnable(GL_CULL_FACE);
}

int main(void) {
    EmscriptenWebGLContextAttributes attributes;
    emscripten_webgl_init_context_attributes(&attributes);
    EMSCRIPTEN_WEBGL_CONTEXT_HANDLE context = emscripten_webgl_create_context("#ball", &attributes);
    if (!context || emscripten_webgl_make_context_current(context) != EMSCRIPTEN_RESULT_SUCCESS) {
        show_status("This browser has no WebGL.");
        return 1;
    }
    set_up_gl();
    emscripten_request_animation_frame_loop(draw_frame, NULL);
}
