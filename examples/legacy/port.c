/* Draws teapot.h, unchanged, in OpenGL ES 2 or WebGL. Call draw_ported_teapot with a current context
 * that has a depth buffer. See docs/porting.md. */
#include <GLES2/gl2.h>

#include "legacy_eval.h"

/* The program's own glBegin and glEnd, which ES lacks, are the callbacks too. */
#define glBegin legacy_begin
#define glEnd legacy_end
#include "teapot.h"

typedef struct {
    float position[4], normal[3], color[4];
} Vertex;

enum { POSITION, NORMAL, COLOR };

LegacyState legacy_state;
static GLenum primitive;
static Vertex *vertices;
static size_t count, room;

void legacy_begin(unsigned mode) { primitive = mode, count = 0; }

void legacy_vertex(const LegacyVertex *given) {
    static const Vertex current = {{0}, {0, 1, 0}, {1, 1, 1, 1}};
    if (count == room) {
        room = 2 * room + 64;
        if (!(vertices = (Vertex *)realloc(vertices, room * sizeof *vertices))) abort();
    }
    Vertex *vertex = &vertices[count++];
    memcpy(vertex->position, given->position, sizeof vertex->position);
    memcpy(vertex->normal, given->normal ? given->normal : current.normal, sizeof vertex->normal);
    memcpy(vertex->color, given->color ? given->color : current.color, sizeof vertex->color);
}

void legacy_end(void) {
    glBufferData(GL_ARRAY_BUFFER, count * sizeof *vertices, vertices, GL_STREAM_DRAW);
    glDrawArrays(primitive, 0, count);
}

/* The view is tilted by 30 degrees, and the light is fixed to the model. */
static const char *const shaders[] = {
    "attribute vec4 position, color; attribute vec3 normal; varying vec3 lit;"
    "void main() {"
    "    mat3 tilt = mat3(1., 0., 0., 0., .8660254, -.5, 0., -.5, -.8660254);"
    "    gl_Position = vec4(tilt * position.xyz, position.w);"
    "    lit = color.rgb * (.2 + .8 * max(dot(normal, vec3(.48, .6, .64)), 0.));"
    "}",
    "varying mediump vec3 lit; void main() { gl_FragColor = vec4(lit, 1.); }"};

static void set_attribute(GLuint program, GLuint index, const char *name, int size, size_t offset) {
    glBindAttribLocation(program, index, name);
    glVertexAttribPointer(index, size, GL_FLOAT, GL_FALSE, sizeof(Vertex), (void *)offset);
    glEnableVertexAttribArray(index);
}

/* Returns GL_EVAL_OK, or the result of a call that failed. */
int draw_ported_teapot(void) {
    GLuint program = glCreateProgram(), buffer;
    for (int n = 0; n < 2; n++) {
        GLuint shader = glCreateShader(n ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &shaders[n], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    set_attribute(program, POSITION, "position", 4, offsetof(Vertex, position));
    set_attribute(program, NORMAL, "normal", 3, offsetof(Vertex, normal));
    set_attribute(program, COLOR, "color", 4, offsetof(Vertex, color));
    glLinkProgram(program);
    glUseProgram(program);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_teapot();
    glDeleteBuffers(1, &buffer);
    glDeleteProgram(program);
    return legacy_state.error;
}
