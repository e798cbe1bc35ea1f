/* A filled mesh is drawn by a pipeline that takes triangles and refuses quads. */
#include "geometry.h"

static void call_list(void) { glCallList(1); }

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

CASE(a_geometry_shader_gets_triangles_under_primitive_restart, SOUND) {
    prepare_square();
    glUseProgram(link_geometry(triangles, false));
    glEnable(GL_PRIMITIVE_RESTART);
    check_square(fill);
}

static void outline(void) { glEvalMesh2(GL_LINE, 0, 12, 0, 9); }
static void dots(void) { glEvalMesh2(GL_POINT, 0, 12, 0, 9); }

CASE(a_geometry_shader_gets_a_meshs_lines_and_points, SOUND) {
    prepare_square();
    glUseProgram(link_geometry(PASSING("lines", "line_strip"), false));
    CHECK_EQUAL(primitives(outline), 12 * 10 + 13 * 9);
    glUseProgram(link_geometry(PASSING("points", "points"), false));
    CHECK_EQUAL(primitives(dots), 13 * 10);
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
