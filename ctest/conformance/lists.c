/* A display list stores the command, not its result. */
#include "../harness/lists.h"

CASE(compiling_changes_and_draws_nothing, SOUND) {
    prepare();
    Capture drawn = CAPTURE(COMPILE(1, glMapGrid1f(5, 0, 1), point(1), glDisable(GL_MAP1_VERTEX_3),
                                    glPushAttrib(GL_EVAL_BIT), glBegin(GL_POINTS)));
    CHECK_EQUAL(drawn.count, 0);
    CHECK_DRAWN(CAPTURE(point(3)), 3);
    CHECK_EQUAL(integer(GL_ATTRIB_STACK_DEPTH), 0);
}

CASE(a_mesh_uses_the_grid_maps_and_enables_of_the_call, SOUND) {
    COMPILE(1, glEvalMesh1(GL_POINT, 1, 2));
    CHECK_EQUAL(CAPTURE(glCallList(1)).count, 0);
    prepare();
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1, 2);
    glMapGrid1f(4, 0, 1);
    CHECK_DRAWN(CAPTURE(glCallList(1)), 16, 32);
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0, 1, 1, 2, (GLfloat[]){1, 0});
    CHECK_DRAWN(CAPTURE(glCallList(1)), 48, 32);
}

CASE(a_grid_map_and_enable_set_in_a_list_outlast_it, SOUND) {
    COMPILE(1, prepare(), point(5));
    CHECK_DRAWN(CAPTURE(glCallList(1), point(6)), 5, 6);
    CHECK(integer(GL_MAP1_GRID_SEGMENTS) == 64 && glIsEnabled(GL_MAP1_VERTEX_3));
}

CASE(end_points_are_exact_in_both_modes, MESH_FAULT) {
    probe1();
    for (int n = 1; n <= 100; n++) {
        while_doing("%d segments", n);
        capture_begin();
        LIST(1, n % 2 ? GL_COMPILE : GL_COMPILE_AND_EXECUTE, glMapGrid1f(n, 0, 1),
             glEvalMesh1(GL_POINT, 0, n), glBegin(GL_POINTS), glEvalPoint1(n), glEnd());
        glCallList(1);
        Capture points = capture_end();
        CHECK_EQUAL(points.count, (n + 2) * (2 - n % 2));
        for (int end = n + 2; end <= points.count; end += n + 2)
            CHECK(points.at[end - 1].texture[0] == 1 && points.at[end - 2].texture[0] == 1);
    }
}

CASE(compile_and_execute_draws_a_mesh_once_and_stores_it_once, MESH_FAULT) {
    prepare();
    CHECK_DRAWN(CAPTURE(LIST(1, GL_COMPILE_AND_EXECUTE, glEvalMesh1(GL_POINT, 0, 4))), 0, 1, 2, 3, 4);
    CHECK_DRAWN(CAPTURE(glCallList(1)), 0, 1, 2, 3, 4);
}

static void three_points(void) {
    glBegin(GL_POINTS);
    glEvalCoord1f(.5f);
    glTexCoord1f(.25f);
    glVertex2f(0, 0);
    glEvalPoint1(7);
    glEnd();
}

CASE(compile_and_execute_draws_points_once_and_stores_them_once, MESH_FAULT) {
    prepare();
    CHECK_DRAWN(CAPTURE(LIST(1, GL_COMPILE_AND_EXECUTE, three_points(), glPassThrough(1))), 32, 16, 7, 101);
    CHECK_DRAWN(CAPTURE(glCallList(1)), 32, 16, 7, 101);
}

CASE(compile_and_execute_answers_queries_as_it_goes, SOUND) {
    glNewList(7, GL_COMPILE_AND_EXECUTE);
    glMapGrid1f(9, 0, 1);
    CHECK_EQUAL(integer(GL_MAP1_GRID_SEGMENTS), 9);
    CHECK(integer(GL_LIST_INDEX) == 7 && integer(GL_LIST_MODE) == GL_COMPILE_AND_EXECUTE);
    glEndList();
    CHECK(integer(GL_LIST_INDEX) == 0 && integer(GL_LIST_MODE) == 0);
}

CASE(commands_keep_their_order, SOUND) {
    prepare();
    COMPILE(1, glPassThrough(1), point(1), glPassThrough(2), three_points(), glPassThrough(3),
            glMapGrid1f(32, 0, 1), point(1), glPassThrough(4));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 101, 1, 102, 32, 16, 7, 103, 2, 104);
}

CASE(a_list_pushes_and_pops_when_called, SOUND) {
    prepare();
    COMPILE(1, glPushAttrib(GL_EVAL_BIT));
    COMPILE(2, glMapGrid1f(2, 0, 1), point(1), glPopAttrib(), point(1));
    CHECK_DRAWN(CAPTURE(glCallList(1), glCallList(2), point(2)), 32, 1, 2);
}

CASE(a_batch_may_begin_and_end_in_different_lists, SOUND) {
    prepare();
    COMPILE(1, glBegin(GL_POINTS));
    COMPILE(2, glEvalPoint1(4));
    COMPILE(3, glEnd());
    CHECK_DRAWN(CAPTURE(glCallList(1), glEvalPoint1(3), glCallList(2), glCallList(3), point(5)), 3, 4, 5);
    glCallList(1);
    point(1);
    glEnd();
    CHECK_ERROR(GL_INVALID_OPERATION);
}

CASE(plain_lists_in_a_batch_each_do_their_own, SOUND) {
    prepare();
    for (int n = 1; n <= 2; n++) {
        COMPILE(n, glVertex2i(n, 0));
        COMPILE(n + 2, glVertex2i(n + 2, 0), glEnd());
    }
    for (int last = 3; last <= 4; last++) {
        Capture drawn =
            CAPTURE(glBegin(GL_POINTS), glCallList(2), glCallList(1), glCallList(last), point(5));
        CHECK_EQUAL(drawn.count, 4);
        const int order[] = {2, 1, last};
        for (int n = 0; n < COUNT(order); n++) CHECK_NEAR(drawn.at[n].position[0], order[n], 1e-3);
    }
}

CASE(errors_arise_when_the_list_is_called, SOUND) {
    prepare();
    COMPILE(1, glEvalMesh1(GL_FILL, 0, 1), point(1));
    COMPILE(2, glMapGrid1f(0, 0, 1));
    COMPILE(3, point(1));
    CHECK_ERROR(GL_NO_ERROR);
    for (int call = 0; call < 2; call++) {
        CHECK_DRAWN(CAPTURE(glCallList(1)), 1);
        CHECK_ERROR(GL_INVALID_ENUM);
        glCallList(2);
        CHECK_ERROR(GL_INVALID_VALUE);
        glBegin(GL_POINTS);
        glCallList(3);
        glEnd();
        CHECK_ERROR(GL_INVALID_OPERATION);
    }
}

CASE(a_compiled_map_with_a_short_stride_is_an_error, MESH_FAULT) {
    const GLfloat points[6] = {0};
    COMPILE(1, glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 2, points));
    CHECK_ERROR(GL_NO_ERROR);
    glCallList(1);
    CHECK_ERROR(GL_INVALID_VALUE);
}

CASE(many_lists_are_called_with_every_type_and_the_base, SOUND) {
    const struct {
        GLenum type;
        GLuint base;
        const void *offsets;
    } calls[] = {
        {GL_BYTE, 0x10205, (GLbyte[]){-2, -4}},
        {GL_UNSIGNED_BYTE, 0x10111, (GLubyte[]){0xF2, 0xF0}},
        {GL_SHORT, 0x10305, (GLshort[]){-0x102, -0x104}},
        {GL_UNSIGNED_SHORT, 0x1200, (GLushort[]){0xF003, 0xF001}},
        {GL_INT, 0x20200, (GLint[]){-0xFFFD, -0xFFFF}},
        {GL_UNSIGNED_INT, 0, (GLuint[]){0x10203, 0x10201}},
        {GL_FLOAT, 0x10200, (GLfloat[]){3.5f, 1}},
        {GL_2_BYTES, 0x10000, (GLubyte[]){2, 3, 2, 1}},
        {GL_3_BYTES, 0, (GLubyte[]){1, 2, 3, 1, 2, 1}},
        {GL_4_BYTES, 1, (GLubyte[]){0, 1, 2, 2, 0, 1, 2, 0}},
    };
    prepare();
    COMPILE(0x10201, point(1));
    COMPILE(0x10203, point(3));
    for (int n = 0; n < COUNT(calls); n++) {
        while_doing("type %#x", calls[n].type);
        glListBase(0);
        COMPILE(1, glCallLists(2, calls[n].type, calls[n].offsets));
        glListBase(calls[n].base);
        CHECK_DRAWN(CAPTURE(glCallLists(2, calls[n].type, calls[n].offsets), glCallList(1)), 3, 1, 3, 1);
    }
}

CASE(the_base_is_set_by_lists_and_saved_by_the_list_bit, SOUND) {
    const GLubyte one = 1;
    prepare();
    COMPILE(11, point(1));
    COMPILE(21, point(2));
    COMPILE(1, glListBase(20));
    glListBase(10);
    glPushAttrib(GL_LIST_BIT);
    CHECK_DRAWN(CAPTURE(glCallList(1), glCallLists(1, GL_UNSIGNED_BYTE, &one), glPopAttrib(),
                        glCallLists(1, GL_UNSIGNED_BYTE, &one)),
                2, 1);
}

CASE(a_list_is_replaced_when_its_successor_ends, SOUND) {
    prepare();
    COMPILE(1, glPassThrough(1), point(1));
    CHECK_DRAWN(CAPTURE(LIST(1, GL_COMPILE_AND_EXECUTE, glPassThrough(2), point(2), glCallList(1))),
                102, 2, 101, 1);
    COMPILE(1, glPassThrough(3));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 103);
}

CASE(a_deleted_list_is_gone, SOUND) {
    prepare();
    for (int name = 1; name <= 4; name++) COMPILE(name, glPassThrough(name), point(name));
    glDeleteLists(2, 2);
    for (int name = 1; name <= 4; name++) CHECK_EQUAL(glIsList(name), name == 1 || name == 4);
    CHECK_DRAWN(CAPTURE(glCallLists(4, GL_UNSIGNED_BYTE, "\1\2\3\4")), 101, 1, 104, 4);
}

CASE(generated_names_go_on_from_the_programs_own, SOUND) {
    /* The names are the driver's to choose, and lists that do not evaluate show its choice. */
    Context *plain = fresh_context(COMPATIBILITY, NULL);
    GLuint usual_first = glGenLists(2);
    COMPILE(usual_first, glPassThrough(1));
    GLuint usual_next = glGenLists(3);
    context_use(first_context);
    context_destroy(plain);

    prepare();
    GLuint first = glGenLists(2);
    COMPILE(first, point(1), point(2));
    GLuint next = glGenLists(3);
    CHECK_EQUAL(first, usual_first);
    CHECK_EQUAL(next, usual_next);
    CHECK(glIsList(next + 2) && !glIsList(next + 3));
    glDeleteLists(next, 3);
    CHECK(!glIsList(next));
}

CASE(any_name_is_the_programs_to_pick, SOUND) {
    /* Around each power of two, where a shim might keep lists of its own. */
    prepare();
    COMPILE(5, point(1), glPassThrough(1), point(2), glPassThrough(2));
    for (int bit = 4; bit <= 32; bit++)
        for (GLuint name = (GLuint)(1ull << bit) - 2, n = 0; n < 6 && name; n++, name++) {
            while_doing("name %#x", name);
            CHECK(!glIsList(name));
            CHECK_EQUAL(CAPTURE(glCallList(name)).count, 0);
            glDeleteLists(name, 1);
            COMPILE(name, glPassThrough(7), point(9), glPassThrough(8));
            CHECK(glIsList(name));
            CHECK_DRAWN(CAPTURE(glCallList(name), glCallList(5)), 107, 9, 108, 1, 101, 2, 102);
            if (n % 2) glDeleteLists(name, 1);
        }
    GLuint generated = glGenLists(1);
    CHECK(generated != 0 && generated != 5);
}

CASE(a_mesh_may_precede_a_call_of_an_undefined_list, SOUND) {
    prepare();
    COMPILE(1, point(1), glCallList(77));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 1);
}

CASE(points_may_precede_a_call_of_an_undefined_list, MESH_FAULT) {
    prepare();
    COMPILE(1, glBegin(GL_POINTS), glEvalCoord1f(.5f), glEnd(), glCallList(77));
    CHECK_DRAWN(CAPTURE(glCallList(1)), 32);
}

TIMED_CASE(a_huge_mesh_compiles_at_once, SOUND, 10) {
    probe2(0);
    COMPILE(1, glEvalMesh2(GL_FILL, 0, INT_MAX, 0, INT_MAX), glPassThrough(1));
    glDisable(GL_MAP2_VERTEX_3);
    CHECK_DRAWN(CAPTURE(glCallList(1)), 101);
}
