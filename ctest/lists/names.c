/* List names are the driver's to give out, and the program's to use. */
#include "../harness/lists.h"
#include "past.h"

#include <GL/glx.h>
#include <malloc.h>

enum { MESHES = 300 };

static void compile_meshes(GLuint list) {
    prepare();
    glNewList(list, GL_COMPILE);
    for (int n = 0; n < MESHES; n++) point(n % 64), glPassThrough(n);
    glEndList();
}

static void check_meshes(GLuint list) {
    Capture drawn = CAPTURE(glCallList(list));
    CHECK_EQUAL(drawn.count, 2 * MESHES);
    for (int n = 0; n < MESHES; n++) {
        CHECK_EQUAL(drawn.at[2 * n].texture[0] * 64, n % 64);
        CHECK_EQUAL(drawn.at[2 * n + 1].position[0], n);
    }
}

static double heap_megabytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return (heap.uordblks + heap.hblkhd) / 1e6;
}

CASE(deleted_names_are_given_out_again_and_take_no_memory, SOUND) {
    enum { RANGE = 250, ROUNDS = 4000000 / RANGE };
    GLuint first = DRIVERS(glGenLists)(RANGE);
    DRIVERS(glDeleteLists)(first, RANGE);
    GLuint again = DRIVERS(glGenLists)(RANGE);
    DRIVERS(glDeleteLists)(again, RANGE);
    if (again != first) skip("this driver does not reuse names");
    GLuint list = glGenLists(1), highest = 0;
    compile_meshes(list);
    double before = heap_megabytes();
    for (int round = 0; round < ROUNDS; round++) {
        GLuint base = glGenLists(RANGE);
        CHECK(base);
        if (round < 10 && base > highest) highest = base;
        CHECK(base <= highest);
        glDeleteLists(base, RANGE);
    }
    CHECK_NEAR(heap_megabytes() - before, 0, 2);
    check_meshes(list);
}

static Font any_font(void) { return XLoadFont(glXGetCurrentDisplay(), "fixed"); }

static void check_glyph(GLuint list) {
    GLfloat position[4];
    glWindowPos2i(0, 0);
    glCallList(list);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    CHECK(position[0] > 0);
}

CASE(a_font_after_millions_of_generated_names_spares_other_lists, SOUND) {
    enum { ROUNDS = 65600, WITH_FONTS = 100, GLYPHS = 8 };
    Font font = any_font();
    GLuint list = glGenLists(1);
    compile_meshes(list);
    for (int round = 0; round < ROUNDS; round++) {
        GLuint base = glGenLists(256);
        if (round >= ROUNDS - WITH_FONTS) glXUseXFont(font, 'A', GLYPHS, base), check_glyph(base);
        glDeleteLists(base, 256);
    }
    check_meshes(list);
}

CASE(a_font_may_take_any_names_that_the_program_picks, SOUND) {
    Font font = any_font();
    compile_meshes(1);
    /* Around each power of two, where a shim might keep lists of its own. */
    for (int bit = 2; bit <= 32; bit++) {
        GLuint base = (1ull << bit) - (bit < 32 ? 2 : 6);
        while_doing("base %#x", base);
        glXUseXFont(font, 'A', 5, base);
        for (int n = 0; n < 5; n++) check_glyph(base + n);
        check_meshes(1);
        if (bit % 2) glDeleteLists(base, 5);
    }
}

CASE(a_font_replaces_a_list_that_evaluates, SOUND) {
    compile_meshes(1);
    COMPILE(2, point(1), glCallList(1));
    glXUseXFont(any_font(), 'A', 1, 1);
    check_glyph(1);
    check_glyph(2);
}

CASE(a_name_that_is_generated_while_a_list_is_compiled_is_a_usual_one, SOUND) {
    GLuint outer = glGenLists(1), inner, in_batch;
    prepare();
    COMPILE(outer, point(1), inner = glGenLists(2), glPassThrough(1), glBegin(GL_POINTS),
            in_batch = glGenLists(1), glEnd(), point(2));
    CHECK(inner && inner < 100 && glIsList(inner) && glIsList(inner + 1) && glIsList(in_batch));
    COMPILE(inner, glPassThrough(5));
    COMPILE(in_batch, glPassThrough(6));
    CHECK_DRAWN(CAPTURE(glCallList(outer), glCallList(inner), glCallList(in_batch)), 1, 101, 2, 105,
                106);
}
