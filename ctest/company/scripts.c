/* Seeded scripts of a program's own drawing, with meshes among it. Each is played in two contexts,
 * in one without its meshes, and both must give the same pictures, state, errors and object names.
 * The program draws in the lower half of the picture, and each mesh in a cell of the upper half. */
#include "steps.h"

#include "../harness/shapes.h"

enum { SEEDS = 50, STEPS = 120, MOST_NOTES = STEPS * 128 };

typedef struct {
    Context *context;
    Program program;
    int count;
    struct {
        const char *what;
        int step;
        uint64_t value;
    } notes[MOST_NOTES];
} Run;

static Run *run;
static int step;

void note(const char *what, uint64_t value) {
    CHECK(run->count < MOST_NOTES);
    run->notes[run->count++] = (__typeof__(*run->notes)){what, step, value};
}

static void note_state(void) {
#define NAMED(name) {name, #name}
    static const struct {
        GLenum name;
        const char *text;
    } states[] = {
        NAMED(GL_VERTEX_ARRAY_BINDING),        NAMED(GL_ARRAY_BUFFER_BINDING),
        NAMED(GL_ELEMENT_ARRAY_BUFFER_BINDING), NAMED(GL_CLIENT_ACTIVE_TEXTURE),
        NAMED(GL_CLIENT_ATTRIB_STACK_DEPTH),   NAMED(GL_CURRENT_PROGRAM),
        NAMED(GL_PRIMITIVE_RESTART),           NAMED(GL_PRIMITIVE_RESTART_INDEX),
        NAMED(GL_VERTEX_ARRAY),                NAMED(GL_VERTEX_ARRAY_SIZE),
        NAMED(GL_VERTEX_ARRAY_STRIDE),         NAMED(GL_VERTEX_ARRAY_BUFFER_BINDING),
        NAMED(GL_NORMAL_ARRAY),                NAMED(GL_NORMAL_ARRAY_STRIDE),
        NAMED(GL_COLOR_ARRAY),                 NAMED(GL_COLOR_ARRAY_BUFFER_BINDING),
        NAMED(GL_TEXTURE_COORD_ARRAY),         NAMED(GL_TEXTURE_COORD_ARRAY_STRIDE),
        NAMED(GL_CURRENT_COLOR),               NAMED(GL_CURRENT_NORMAL),
        NAMED(GL_CURRENT_TEXTURE_COORDS),
    };
    for (int n = 0; n < COUNT(states); n++) note(states[n].text, integer(states[n].name));
    void *pointer;
    GLint is_enabled;
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &pointer);
    note("GL_VERTEX_ARRAY_POINTER", (uintptr_t)pointer);
    glGetVertexAttribiv(ATTRIBUTE, GL_VERTEX_ATTRIB_ARRAY_ENABLED, &is_enabled);
    note("GL_VERTEX_ATTRIB_ARRAY_ENABLED", is_enabled);
    note("the error", glGetError());
}

/* The program's half of the picture after each step, without meshes. */
static Picture expected[STEPS];

/* Returns whether the program has drawn anything. */
static bool check_picture(void) {
    static Picture picture;
    take_picture(&picture);
    for (int cell = 0; cell < CELLS; cell++) {
        bool is_drawn = picture.at[SIDE * 3 / 4][(2 * cell + 1) * SIDE / CELLS / 2][3];
        if (is_drawn != (run->program.cells >> cell & 1))
            FAIL("by step %d, the mesh of cell %d is %s", step, cell, is_drawn ? "stray" : "lost");
    }
    run->program.cells = 0;
    memset(picture.at[SIDE / 2], 0, sizeof picture.at / 2);
    if (!run->program.has_meshes) expected[step] = picture;
    int wrong = pixels_differing(&picture, &expected[step], 0);
    if (wrong) FAIL("by step %d, %d pixels differ", step, wrong);
    return pixels_covered(&picture);
}

/* Returns the number of pictures that show something of the program's. */
static int play(Run *next, uint64_t seed) {
    int pictures = 0;
    run = next, run->count = 0;
    context_use(run->context);
    for (step = 0; step < STEPS; step++) {
        /* Each step has a seed of its own, so that any may be left out to find what a failure needs. */
        uint64_t own = random_unit(&seed) * 0x1p53;
        take_step(&run->program, &own);
        /* Not after each step: a query waits for a threaded driver, and may set it right. */
        if (below(&seed, 6) == 0) note_state();
        if (below(&seed, 12) == 0 || step == STEPS - 1) pictures += check_picture();
    }
    note_state();
    return pictures;
}

/* A script starts in the state that the one before has left. */
static void check_scripts(int first_seed, bool uses_array_objects) {
    static Run runs[2];
    int pictures = 0;
    need_version(32);
    for (int n = 0; n < 2; n++) {
        runs[n].context = fresh_context(COMPATIBILITY, NULL);
        runs[n].program = start_program(n == 1, uses_array_objects);
    }
    for (int seed = first_seed; seed < first_seed + SEEDS; seed++) {
        while_doing("seed %d", seed);
        /* Once a program has deleted a buffer, the native engine borrows its arrays in fewer states. */
        runs[0].program.deletes_buffers = runs[1].program.deletes_buffers = seed >= first_seed + SEEDS * 2 / 3;
        pictures += play(&runs[0], seed);
        play(&runs[1], seed);
        for (int n = 0; n < runs[0].count; n++) {
            __auto_type without = runs[0].notes[n];
            if (runs[1].notes[n].value != without.value)
                FAIL("at step %d, %s is %#llx, not %#llx", without.step, without.what,
                     (unsigned long long)runs[1].notes[n].value, (unsigned long long)without.value);
        }
    }
    CHECK(pictures > SEEDS);
}

TIMED_CASE(seeds_1_to_50, SOUND, 300) { check_scripts(1, false); }
TIMED_CASE(seeds_51_to_100, SOUND, 300) { check_scripts(51, false); }
TIMED_CASE(seeds_101_to_150_with_vertex_array_objects, SOUND, 300) { check_scripts(101, true); }
TIMED_CASE(seeds_151_to_200_with_vertex_array_objects, SOUND, 300) { check_scripts(151, true); }
