/* A deleted object that is still attached stays deleted, and attached, when a mesh is drawn. */
#include "../harness/lists.h"

static void draw_mesh(void) {
    probe2(0);
    glMapGrid2f(15, 0, 1, 15, 0, 1);
    CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_POINT, 0, 15, 0, 15)).count, 256);
}

static GLuint new_buffer(GLenum target, const void *data, size_t size) {
    GLuint buffer;
    need_version(30);
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_STATIC_DRAW);
    return buffer;
}

static GLuint new_vertices(void) {
    const GLfloat vertices[] = {1, 0, 2, 0, 3, 0};
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, vertices, sizeof vertices);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    return buffer;
}

static void bind_new_array_object(void) {
    GLuint object;
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
}

/* Deleting a buffer detaches it only from the vertex array object that is bound. */
static void delete_from_afar(GLuint buffer) {
    bind_new_array_object();
    glDeleteBuffers(1, &buffer);
}

static void delete_in_another_context(GLuint buffer) {
    fresh_context(COMPATIBILITY, first_context);
    glDeleteBuffers(1, &buffer);
    context_use(first_context);
}

static void check_vertices(GLuint buffer) {
    CHECK(!glIsBuffer(buffer));
    glBindVertexArray(0);
    Capture drawn = CAPTURE(glDrawArrays(GL_POINTS, 0, 3));
    CHECK_EQUAL(drawn.count, 3);
    for (int n = 0; n < 3; n++) CHECK_NEAR(drawn.at[n].position[0], n + 1, 1e-3);
}

CASE(a_deleted_vertex_buffer_of_array_object_0_stays_as_it_is, SOUND) {
    GLuint buffer = new_vertices();
    delete_from_afar(buffer);
    draw_mesh();
    check_vertices(buffer);
}

CASE(a_deleted_vertex_buffer_stays_as_it_is_when_a_list_draws, SOUND) {
    GLuint buffer = new_vertices();
    probe2(0);
    COMPILE(1, glEvalMesh2(GL_POINT, 0, 15, 0, 15), glEvalMesh2(GL_POINT, 0, 15, 0, 15));
    delete_from_afar(buffer);
    glCallList(1);
    check_vertices(buffer);
}

CASE(a_bound_buffer_that_another_context_deletes_stays_as_it_is, SOUND) {
    GLuint buffer = new_vertices();
    delete_in_another_context(buffer);
    draw_mesh();
    CHECK_EQUAL(integer(GL_ARRAY_BUFFER_BINDING), buffer);
    check_vertices(buffer);
}

CASE(a_deleted_buffer_is_not_mistaken_for_a_new_one_of_its_name, SOUND) {
    GLuint buffer = new_vertices();
    delete_from_afar(buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 6 * sizeof(GLfloat), (GLfloat[6]){0}, GL_STATIC_DRAW);
    draw_mesh();
    glDeleteBuffers(1, &buffer);
    check_vertices(buffer);
}

CASE(a_deleted_element_buffer_of_array_object_0_stays_as_it_is, SOUND) {
    new_vertices();
    GLuint buffer = new_buffer(GL_ELEMENT_ARRAY_BUFFER, "\2\1", 2);
    delete_from_afar(buffer);
    draw_mesh();
    CHECK(!glIsBuffer(buffer));
    glBindVertexArray(0);
    Capture drawn = CAPTURE(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL));
    CHECK_EQUAL(drawn.count, 1);
    CHECK_NEAR(drawn.at[0].position[0], 3, 1e-3);
}

CASE(a_deleted_buffer_of_a_generic_attribute_stays_as_it_is, SOUND) {
    GLint attached;
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, (GLfloat[4]){0}, 4 * sizeof(GLfloat));
    glVertexAttribPointer(5, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    delete_from_afar(buffer);
    draw_mesh();
    CHECK(!glIsBuffer(buffer));
    glBindVertexArray(0);
    glGetVertexAttribiv(5, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &attached);
    CHECK_EQUAL(attached, buffer);
}

CASE(a_deleted_buffer_of_the_bound_array_object_stays_as_it_is, SOUND) {
    need_version(30);
    bind_new_array_object();
    GLuint object = integer(GL_VERTEX_ARRAY_BINDING), buffer = new_vertices();
    delete_from_afar(buffer);
    glBindVertexArray(object);
    draw_mesh();
    CHECK(!glIsBuffer(buffer));
    CHECK_EQUAL(integer(GL_VERTEX_ARRAY_BINDING), object);
    CHECK_EQUAL(CAPTURE(glDrawArrays(GL_POINTS, 0, 3)).count, 3);
}

CASE(a_deleted_program_stays_in_use, SOUND) {
    GLuint program = use_program("void main() { gl_Position = ftransform(); }", NULL);
    glDeleteProgram(program);
    draw_mesh();
    CHECK_EQUAL(integer(GL_CURRENT_PROGRAM), program);
    glUseProgram(0);
    CHECK(!glIsProgram(program));
}

CASE(a_mapped_vertex_buffer_stays_mapped, SOUND) {
    new_vertices();
    CHECK(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY));
    draw_mesh();
    CHECK(glUnmapBuffer(GL_ARRAY_BUFFER));
}

CASE(a_deleted_element_buffer_is_not_mistaken_for_a_new_one_of_its_name, SOUND) {
    new_vertices();
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    GLuint buffer = new_buffer(GL_ELEMENT_ARRAY_BUFFER, "\2\1", 2);
    delete_from_afar(buffer);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 2, "\0\0", GL_STATIC_DRAW);
    draw_mesh();
    glBindVertexArray(0);
    Capture drawn = CAPTURE(glDrawElements(GL_POINTS, 1, GL_UNSIGNED_BYTE, NULL));
    CHECK_EQUAL(drawn.count, 1);
    CHECK_NEAR(drawn.at[0].position[0], 3, 1e-3);
}
