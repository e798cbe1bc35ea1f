/* The program's own drawing from arrays goes on after a mesh as it did before. */
#define _GNU_SOURCE
#include "../harness/lists.h"

#include <sys/mman.h>
#include <unistd.h>

/* A square of 32 by 32 pixels, away from the meshes. */
static const GLfloat square[] = {-4, -4, -2, -4, -4, -2, -2, -2};
enum { SQUARE_PIXELS = 32 * 32 };

/* Another 1,024 pixels, with enough vertices for a shim to prefer arrays to vertex calls. */
static void mesh(void) { glEvalMesh2(GL_FILL, 0, 16, 0, 16); }

/* With positions alone, as the square has: a driver may overlook that only their layout changes. */
static void prepare_mesh(void) {
    probe2(0);
    glDisable(GL_MAP2_TEXTURE_COORD_1);
    glMapGrid2f(16, 0, 2, 16, 0, 2);
}

static void point_at_square(void) {
    glVertexPointer(2, GL_FLOAT, 0, square);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void draw_square(void) { glDrawArrays(GL_TRIANGLE_STRIP, 0, 4); }

static int pixels_drawn(void) {
    static Picture picture;
    take_picture(&picture);
    return pixels_covered(&picture);
}

/* Nothing that would make the driver look at its arrays again comes between the mesh and the draw. */
static void check_square_around_mesh(void) {
    prepare_mesh();
    draw_square();
    CHECK_EQUAL(pixels_drawn(), SQUARE_PIXELS);
    for (int round = 0; round < 2; round++) {
        mesh(), draw_square();
        CHECK_EQUAL(pixels_drawn(), 2 * SQUARE_PIXELS);
    }
}

CASE(a_client_array_is_drawn_again_after_a_mesh, SOUND) {
    point_at_square();
    check_square_around_mesh();
}

static void square_in_buffer(GLuint buffer) {
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
}

CASE(a_vertex_buffer_is_drawn_again_after_a_mesh, SOUND) {
    need_version(15);
    square_in_buffer(1);
    check_square_around_mesh();
}

CASE(an_array_of_lit_normals_is_drawn_again_after_a_mesh, SOUND) {
    static const GLfloat normals[] = {0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0};
    static Picture before, after;
    light_by_normal();
    glEnable(GL_AUTO_NORMAL);
    point_at_square();
    glNormalPointer(GL_FLOAT, 0, normals);
    glEnableClientState(GL_NORMAL_ARRAY);
    check_square_around_mesh();
    draw_square(), mesh(), take_picture(&before);
    mesh(), draw_square(), take_picture(&after);
    CHECK_EQUAL(pixels_differing(&before, &after, 0), 0);
}

CASE(the_restart_index_is_not_read_as_a_vertex_after_a_mesh, SOUND) {
    need_version(31);
    const GLushort indices[] = {0, 1, 2, 0xFFFF, 2, 1, 3};
    const size_t page = sysconf(_SC_PAGESIZE);
    char *memory = mmap(NULL, 1 << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(!mprotect(memory, page, PROT_READ | PROT_WRITE));
    glVertexPointer(2, GL_FLOAT, 0, memcpy(memory, square, sizeof square));
    glEnableClientState(GL_VERTEX_ARRAY);
    glPrimitiveRestartIndex(0xFFFF);
    glEnable(GL_PRIMITIVE_RESTART);
    prepare_mesh();
    mesh();
    glDrawElements(GL_TRIANGLE_STRIP, COUNT(indices), GL_UNSIGNED_SHORT, indices);
    CHECK_EQUAL(pixels_drawn(), 2 * SQUARE_PIXELS);
}

CASE(lines_under_a_shader_are_the_same_with_any_primitive_restart, SOUND) {
    static Picture plain, restarted;
    need_version(43);
    use_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }", NULL);
    prepare_mesh();
    glEvalMesh2(GL_LINE, 0, 16, 0, 16), take_picture(&plain);
    glPrimitiveRestartIndex(0xFFFF);
    for (int fixed = 0; fixed < 2; fixed++) {
        const GLenum restart = fixed ? GL_PRIMITIVE_RESTART_FIXED_INDEX : GL_PRIMITIVE_RESTART;
        glEnable(restart), glEvalMesh2(GL_LINE, 0, 16, 0, 16), glDisable(restart);
        take_picture(&restarted);
        CHECK_EQUAL(pixels_differing(&plain, &restarted, 0), 0);
    }
    CHECK(pixels_covered(&plain));
}

CASE(a_list_may_enable_primitive_restart_after_a_mesh, SOUND) {
    need_version(31);
    prepare_mesh();
    COMPILE(1, mesh(), glEnable(GL_PRIMITIVE_RESTART));
    glCallList(1);
    CHECK(glIsEnabled(GL_PRIMITIVE_RESTART));
}

/* Mesa takes the name of an array for glEnable, and then stores the call in a list. */
static void check_list_with_array_switch(void (*set)(GLenum), GLenum array) {
    prepare_mesh();
    point_at_square();
    COMPILE(1, mesh(), set(array), glTranslatef(3, 0, 0), mesh(), glTranslatef(-3, 0, 0));
    glCallList(1);
    CHECK_EQUAL(pixels_drawn(), 2 * SQUARE_PIXELS);
    if (glGetError() != GL_INVALID_ENUM) CHECK_EQUAL(glIsEnabled(array), set == glEnable);
}

CASE(a_list_may_disable_an_array_between_meshes, SOUND) {
    check_list_with_array_switch(glDisable, GL_VERTEX_ARRAY);
}

CASE(a_list_may_enable_an_array_between_meshes, SOUND) {
    check_list_with_array_switch(glEnable, GL_COLOR_ARRAY);
}

CASE(locked_arrays_confine_no_mesh, SOUND) {
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_compiled_vertex_array"))
        skip("needs EXT_compiled_vertex_array");
    point_at_square();
    LOOKED_UP(glLockArraysEXT)(0, 4);
    check_square_around_mesh();
    CHECK_EQUAL(integer(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT), 4);
}

CASE(a_program_may_pick_any_buffer_name_after_a_mesh, SOUND) {
    need_version(15);
    prepare_mesh();
    mesh(), pixels_drawn();
    for (GLuint name = 1; name <= 3; name++) {
        GLuint generated;
        CHECK(!glIsBuffer(name));
        square_in_buffer(name);
        check_square_around_mesh();
        if (name < 3) continue;
        glGenBuffers(1, &generated);
        CHECK(generated > name);
    }
}

CASE(a_vertex_array_object_is_new_after_a_mesh, SOUND) {
    need_version(30);
    GLuint object;
    void *pointer;
    prepare_mesh();
    mesh(), pixels_drawn();
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    CHECK(!pointer && !glIsEnabled(GL_VERTEX_ARRAY) && !glIsEnabled(GL_NORMAL_ARRAY));
    CHECK(!integer(GL_ELEMENT_ARRAY_BUFFER_BINDING) && !integer(GL_VERTEX_ARRAY_BUFFER_BINDING));
    CHECK(integer(GL_VERTEX_ARRAY_SIZE) == 4 && integer(GL_VERTEX_ARRAY_STRIDE) == 0);
    square_in_buffer(1);
    check_square_around_mesh();
    CHECK_EQUAL(integer(GL_VERTEX_ARRAY_BINDING), object);
}

CASE(a_program_may_delete_names_that_are_not_its_own, SOUND) {
    need_version(30);
    const GLuint names[] = {1, 2, 3, 4};
    GLuint object;
    prepare_mesh();
    mesh(), pixels_drawn();
    glDeleteVertexArrays(COUNT(names), names);
    glDeleteBuffers(COUNT(names), names);
    mesh();
    CHECK_EQUAL(pixels_drawn(), SQUARE_PIXELS);
    glDeleteVertexArrays(COUNT(names), names);
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    square_in_buffer(1);
    check_square_around_mesh();
}

CASE(binding_a_name_that_was_never_generated_is_an_error_after_a_mesh, SOUND) {
    need_version(30);
    prepare_mesh();
    mesh(), pixels_drawn();
    glBindVertexArray(1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    point_at_square();
    check_square_around_mesh();
}

CASE(meshes_of_many_vertex_formats_may_alternate, SOUND) {
    const GLenum maps[] = {GL_AUTO_NORMAL, GL_MAP2_COLOR_4, GL_MAP2_INDEX, GL_MAP2_TEXTURE_COORD_3};
    prepare_mesh();
    for (int n = 0; n < 2 << COUNT(maps); n++) {
        for (int k = 0; k < COUNT(maps); k++) (n >> k & 1 ? glEnable : glDisable)(maps[k]);
        Capture points = CAPTURE(glEvalMesh2(GL_POINT, 0, 16, 0, 16));
        CHECK_EQUAL(points.count, 289);
        CHECK_NEAR(points.at[286].position[0], 1.75, 1e-4);
        CHECK_NEAR(points.at[286].position[1], 2, 1e-4);
    }
}

/* Over 2 MB of vertices in all, which is more than a driver or a shim would stream through at once. */
CASE(a_list_keeps_its_meshes_while_many_others_are_drawn, SOUND) {
    const Net listed = sheet(1, 3, 3, 3), other = sheet(2, 3, 2, 2);
    glMapGrid2f(40, 0, 1, 40, 0, 1);
    glEnable(GL_AUTO_NORMAL);
    COMPILE(1, load(GL_MAP2_VERTEX_3, &listed), glEvalMesh2(GL_POINT, 0, 40, 0, 40),
            glEvalMesh2(GL_POINT, 0, 40, 0, 39), glEvalMesh2(GL_LINE, 0, 9, 0, 9));
    Capture first = CAPTURE(glCallList(1));
    for (int round = 0; round < 5; round++) {
        load(GL_MAP2_VERTEX_3, &other);
        glTranslatef(100, 0, 0);
        for (int n = 0; n < 12; n++) glEvalMesh2(GL_POINT, 0, 40, 0, 40);
        glLoadIdentity();
        CHECK_SAME(CAPTURE(glCallList(1)), first, 0);
    }
}

CASE(a_deleted_array_object_stays_deleted_after_a_mesh, SOUND) {
    need_version(30);
    GLuint object;
    prepare_mesh();
    glGenVertexArrays(1, &object), glBindVertexArray(object), glBindVertexArray(0);
    glDeleteVertexArrays(1, &object);
    mesh();
    CHECK(!glIsVertexArray(object));
    glGenVertexArrays(1, &object), glBindVertexArray(object);
    square_in_buffer(1);
    pixels_drawn();
    check_square_around_mesh();
}

CASE(binding_the_name_after_a_generated_one_is_a_harmless_error, SOUND) {
    need_version(30);
    GLuint object;
    prepare_mesh();
    mesh();
    glGenVertexArrays(1, &object), glBindVertexArray(object);
    square_in_buffer(1);
    glBindVertexArray(object + 1);
    CHECK_ERROR(GL_INVALID_OPERATION);
    CHECK_EQUAL(integer(GL_VERTEX_ARRAY_BINDING), object);
    pixels_drawn();
    check_square_around_mesh();
}

CASE(editing_a_deleted_array_object_is_a_harmless_error, SOUND) {
    need_version(30);
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_EXT_direct_state_access"))
        skip("needs EXT_direct_state_access");
    GLuint object;
    prepare_mesh();
    glGenVertexArrays(1, &object), glDeleteVertexArrays(1, &object);
    mesh();
    for (GLuint name = object; name <= object + 1; name++) {
        LOOKED_UP(glDisableVertexArrayEXT)(name, GL_VERTEX_ARRAY);
        CHECK_ERROR(GL_INVALID_OPERATION);
    }
    pixels_drawn(), mesh();
    CHECK_EQUAL(pixels_drawn(), SQUARE_PIXELS);
}

CASE(a_buffer_name_generated_after_a_mesh_serves_a_sharing_core_context, SOUND) {
    need_version(33);
    GLuint buffer;
    prepare_mesh();
    mesh();
    glGenBuffers(1, &buffer);
    fresh_context(CORE, first_context);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    CHECK_ERROR(GL_NO_ERROR);
    CHECK(glIsBuffer(buffer));
}

/* Each way of enabling an array that the mesh has no use for, and that would be read past its end. */
CASE(no_array_of_the_programs_is_read_for_a_mesh, SOUND) {
    need_version(20);
    const void *nowhere = mmap(NULL, 1 << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    prepare_mesh();
    for (int way = 0; way < 5; way++) {
        if (way == 0) glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, nowhere);
        if (way == 1) glEdgeFlagPointer(0, nowhere), glEnableClientState(GL_EDGE_FLAG_ARRAY);
        if (way == 2) glFogCoordPointer(GL_FLOAT, 0, nowhere), glEnableClientState(GL_FOG_COORD_ARRAY);
        if (way == 3) glClientActiveTexture(GL_TEXTURE1), glInterleavedArrays(GL_T2F_V3F, 0, nowhere);
        if (way == 4) glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nowhere), glEnableVertexAttribArray(0);
        CHECK_EQUAL(CAPTURE(glEvalMesh2(GL_POINT, 0, 15, 0, 15)).count, 256);
    }
    CHECK(glIsEnabled(GL_TEXTURE_COORD_ARRAY) && glIsEnabled(GL_FOG_COORD_ARRAY));
    CHECK_EQUAL(integer(GL_CLIENT_ACTIVE_TEXTURE), GL_TEXTURE1);
}

CASE(a_smoothed_surface_has_the_edges_of_its_quads, MESH_FAULT) {
    static Picture evaluated, plain;
    prepare_mesh();
    glEnable(GL_POLYGON_SMOOTH), glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    mesh(), take_picture(&evaluated);
    for (int j = 0; j < 16; j++) {
        glBegin(GL_QUAD_STRIP);
        for (int n = 0; n < 2 * 17; n++) glVertex2f(n / 2 / 8.f, (j + n % 2) / 8.f);
        glEnd();
    }
    take_picture(&plain);
    CHECK(pixels_covered(&plain));
    CHECK_EQUAL(pixels_differing(&evaluated, &plain, 2), 0);
}
