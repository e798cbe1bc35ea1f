/* A filled mesh is drawn by a pipeline that takes triangles and refuses quads. */
#include "../harness/lists.h"

enum { CELLS = 4 * 3, SQUARE = 128 * 128 };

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
    glMapGrid2f(4, 0, 1, 3, 0, 1);
    glFrontFace(GL_CW);
    glEnable(GL_CULL_FACE);
}

static void fill(void) { glEvalMesh2(GL_FILL, 0, 4, 0, 3); }
static void call_list(void) { glCallList(1); }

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

CASE(a_geometry_shader_gets_a_filled_mesh_as_triangles, SOUND) {
    prepare_square();
    glUseProgram(link_geometry(triangles, false));
    check_square(fill);
}

CASE(a_geometry_shader_that_is_bound_after_a_mesh_gets_triangles, SOUND) {
    static Picture picture;
    prepare_square();
    GLuint program = link_geometry(triangles, false);
    fill();
    take_picture(&picture);
    glUseProgram(program);
    check_square(fill);
}

CASE(a_geometry_shader_in_a_pipeline_object_gets_triangles, SOUND) {
    GLuint pipeline, program = link_geometry(triangles, true);
    prepare_square();
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, program);
    glBindProgramPipeline(pipeline);
    check_square(fill);
}

CASE(a_geometry_shader_that_is_detached_and_deleted_gets_triangles, SOUND) {
    GLuint shaders[3], program = link_geometry(triangles, false);
    prepare_square();
    glUseProgram(program);
    glGetAttachedShaders(program, COUNT(shaders), NULL, shaders);
    for (int n = 0; n < COUNT(shaders); n++) glDetachShader(program, shaders[n]);
    glDeleteProgram(program);
    check_square(fill);
}

CASE(a_geometry_shader_whose_program_fails_to_link_again_gets_triangles, SOUND) {
    GLuint program = link_geometry(triangles, false);
    prepare_square();
    glUseProgram(program);
    glAttachShader(program, glCreateShader(GL_VERTEX_SHADER));
    glLinkProgram(program);
    check_square(fill);
}

CASE(a_geometry_shader_gets_triangles_from_a_list_that_was_compiled_before_it, SOUND) {
    prepare_square();
    COMPILE(1, fill());
    glUseProgram(link_geometry(triangles, false));
    check_square(call_list);
}

CASE(a_geometry_shader_that_a_list_binds_gets_triangles, SOUND) {
    GLuint program = link_geometry(triangles, false);
    prepare_square();
    COMPILE(1, glEvalMesh2(GL_FILL, 0, 0, 0, 0), glUseProgram(program), fill(), glUseProgram(0));
    check_square(call_list);
}

CASE(a_geometry_shader_gets_triangles_while_the_client_stack_is_full, SOUND) {
    prepare_square();
    glUseProgram(link_geometry(triangles, false));
    for (int n = integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH); n > 0; n--)
        glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    check_square(fill);
}

static void outline(void) { glEvalMesh2(GL_LINE, 0, 4, 0, 3); }
static void dots(void) { glEvalMesh2(GL_POINT, 0, 4, 0, 3); }

CASE(a_geometry_shader_gets_a_meshs_lines_and_points, SOUND) {
    prepare_square();
    glUseProgram(link_geometry(PASSING("lines", "line_strip"), false));
    CHECK_EQUAL(primitives(outline), 4 * 4 + 5 * 3);
    glUseProgram(link_geometry(PASSING("points", "points"), false));
    CHECK_EQUAL(primitives(dots), 5 * 4);
}

CASE(a_geometry_shader_that_takes_lines_refuses_a_filled_mesh, SOUND) {
    static Picture picture;
    prepare_square();
    glUseProgram(link_geometry(PASSING("lines", "line_strip"), false));
    fill();
    CHECK_ERROR(GL_INVALID_OPERATION);
    take_picture(&picture);
    CHECK_EQUAL(pixels_covered(&picture), 0);
}

static void check_recorded(const char *geometry) {
    GLuint buffer, query, written;
    prepare_square();
    glUseProgram(link_geometry(geometry, false));
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, 1 << 16, NULL, GL_STREAM_READ);
    glGenQueries(1, &query);
    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    glBeginTransformFeedback(GL_TRIANGLES);
    fill();
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &written);
    CHECK_EQUAL(written, 2 * CELLS);
}

CASE(transform_feedback_records_a_filled_mesh_as_triangles, SOUND) { check_recorded(NULL); }
CASE(transform_feedback_records_a_geometry_shaders_mesh, SOUND) { check_recorded(triangles); }

CASE(a_mesh_is_quads_again_once_the_geometry_shader_is_gone, MESH_FAULT) {
    prepare_square();
    glUseProgram(link_geometry(triangles, false));
    check_square(fill);
    glUseProgram(0);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    CHECK_EQUAL(CAPTURE(fill()).count, 4 * 2 * CELLS);
}
