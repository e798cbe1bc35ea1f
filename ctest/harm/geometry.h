/* A square that is drawn under a geometry shader, which refuses quads. */
#include "../harness/lists.h"

enum { CELLS = 12 * 9, SQUARE = 128 * 128 };

static GLuint link_geometry(const char *source, bool separable) {
    need_version(41);
    GLuint program = glCreateProgram();
    const char *sources[] = {"#version 150 compatibility\n"
                             "out gl_PerVertex { vec4 gl_Position; };\n"
                             "void main() { gl_Position = vec4(gl_Vertex.xy - .5, 0, 1); }",
                             source,
                             "#version 150 compatibility\n"
                             "void main() { gl_FragColor = vec4(1); }"};
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    for (int n = 0; n < COUNT(stages); n++) {
        if (!sources[n]) continue;
        GLuint shader = glCreateShader(stages[n]);
        glShaderSource(shader, 1, &sources[n], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    GLint linked;
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, separable);
    glTransformFeedbackVaryings(program, 1, &(const char *){"gl_Position"}, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    CHECK(linked);
    return program;
}

#define PASSING(input, output)                                                                     \
    "#version 150 compatibility\n"                                                                 \
    "layout(" input ") in; layout(" output ", max_vertices = 3) out;\n"                            \
    "in gl_PerVertex { vec4 gl_Position; } gl_in[];\n"                                             \
    "out gl_PerVertex { vec4 gl_Position; };\n"                                                    \
    "void main() {\n"                                                                              \
    "    for (int n = 0; n < gl_in.length(); n++) {\n"                                             \
    "        gl_Position = gl_in[n].gl_Position; EmitVertex();\n"                                  \
    "    }\n"                                                                                      \
    "}"

static const char *const triangles = PASSING("triangles", "triangle_strip");

/* A square of 128 pixels, which is drawn only if it faces the front. */
static void prepare_square(void) {
    probe2(0);
    glMapGrid2f(12, 0, 1, 9, 0, 1);
    glFrontFace(GL_CW);
    glEnable(GL_CULL_FACE);
}

static void fill(void) { glEvalMesh2(GL_FILL, 0, 12, 0, 9); }

static int primitives(void (*draw)(void)) {
    GLuint query, count;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    draw();
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    CHECK_ERROR(GL_NO_ERROR);
    return count;
}

static void check_square(void (*draw)(void)) {
    static Picture picture;
    CHECK_EQUAL(primitives(draw), 2 * CELLS);
    take_picture(&picture);
    CHECK_EQUAL(pixels_covered(&picture), SQUARE);
}
