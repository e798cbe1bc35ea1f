/* A case for each flag of src/driver/workarounds.rs: the driver that has it gets other calls than
 * one that we do not know. Those for Mesa's faults also have cases on Mesa itself. */
#define _GNU_SOURCE
#include "../../include/gl_eval.h"
#include "sends.h"

#include <dlfcn.h>
#include <stdlib.h>

void set_up(void) {}
void tear_down(void) {}
const char *describe(void) { return fake_version; }

static const char MESA[] = "2.1 Mesa 22.3.6", GL4ES[] = "2.1 gl4es wrapper 1.1.7";

/* Whether the calls send a driver that text. */
static bool sends(const char *version, void (*calls)(void), const char *text) {
    fake_version = version;
    start();
    fake_calls();
    calls();
    const char *sent = fake_calls();
    while_doing("%s was sent \"%s\"", version, sent);
    return strstr(sent, text);
}

enum { IS_SPARED, GETS };

#define FLAG(name, engine, driver, gets, text, ...)                                                \
    static void calls_of_##name(void) { __VA_ARGS__; }                                             \
    CASE(name, SHIM_ONLY) {                                                                        \
        setenv("GL_EVAL_ENGINE", engine, 1);                                                       \
        CHECK(sends(driver, calls_of_##name, text) == (gets == GETS));                             \
        CHECK(sends("2.1 Fake", calls_of_##name, text) != (gets == GETS));                         \
    }

#define COMPILE(name, ...) (glNewList(name, GL_COMPILE), __VA_ARGS__, glEndList())

static void mesh(void) { glEvalMesh1(GL_POINT, 0, 0); }
static void points(void) { glBegin(GL_POINTS), glEvalCoord1f(0), glEnd(); }
static void vertex(void) { glVertex2f(7, 7); }

FLAG(validates_evaluator_calls, "forward", MESA, GETS, "Mesh1", glEvalMesh1(GL_FILL, 0, 0))

FLAG(answers_every_query, "forward", MESA, IS_SPARED, "GetError", fake_records_queries = true, start())

FLAG(splits_quads_as_we_do, "native", MESA, GETS, "QUAD_STRIP", glEvalMesh2(GL_FILL, 0, 1, 0, 1))

FLAG(buffers_vertex_calls, "native", MESA, GETS, "Grid2f(2,2) Draw", glEvalMesh2(GL_FILL, 0, 20, 0, 20))

FLAG(misplaces_vertices_of_order_one, "forward", MESA, GETS, "Vertex(1,2)", glEnable(GL_AUTO_NORMAL),
     glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 1, 0, 1, 3, 1, (GLfloat[]){1, 2, 3}), glEvalMesh2(GL_POINT, 0, 0, 0, 0))

/* The enable is in the list under the program's name, and not in a segment. */
FLAG(stores_short_lists_slowly, "forward", MESA, GETS, ") Enable(0xd80) CallList(", COMPILE(1, mesh(), glEnable(GL_AUTO_NORMAL)))

FLAG(end_list_in_batch_closes_list, "forward", MESA, GETS, "NewList(1)",
     glNewList(1, GL_COMPILE_AND_EXECUTE), glBegin(GL_POINTS), glEndList())

FLAG(merges_consecutive_list_calls, "forward", MESA, GETS, "CallLists(0",
     COMPILE(1, mesh()), glListBase(5), glCallList(1))

FLAG(compiled_batches_lose_current_values, "forward", MESA, GETS, "Begin(POINTS) End EndList",
     COMPILE(1, mesh(), glBegin(GL_POINTS), vertex(), glColor3f(1, 0, 0), vertex(), glEnd()))

FLAG(draws_incomplete_compiled_primitives, "forward", MESA, GETS, "Begin(LINES) End EndList",
     COMPILE(1, mesh(), glBegin(GL_LINES), vertex(), glEnd()))

/* The points go into a list of their own, ahead of the one under the program's name. */
FLAG(loopback_spreads_to_called_lists, "forward", MESA, GETS, "f(0) End EndList NewList(1)",
     COMPILE(1, points(), glBegin(GL_POINTS), vertex(), glEnd()))

FLAG(list_call_in_batch_avoids_vertex_buffer, "forward", MESA, GETS, "Begin(POINTS) CallList(",
     COMPILE(1, points()))

FLAG(lights_evaluated_surfaces_wrongly, "", GL4ES, GETS, "Vertex(0,0)", mesh())

FLAG(drops_short_quad_strips, "forward", GL4ES, IS_SPARED, "QUAD_STRIP", glEvalMesh2(GL_FILL, 0, 1, 0, 1))

FLAG(overflows_merged_batches, "native", GL4ES, GETS, "CallLists(0", glEvalMesh2(GL_FILL, 0, 150, 0, 150))

FLAG(defers_list_calls, "native", GL4ES, GETS, "CallLists(0", COMPILE(1, mesh()), glCallList(1))

FLAG(evaluates_while_compiling, "native", GL4ES, GETS, "Grid1f(9) Mesh1",
     COMPILE(1, glMapGrid1f(9, 0, 1), mesh()))

FLAG(lacks_evaluator_and_list_queries, "native", GL4ES, IS_SPARED, "Get(0xdd1)",
     glXCopyContext(NULL, glXGetCurrentContext(), glXGetCurrentContext(), GL_EVAL_BIT),
     glXMakeCurrent(NULL, 1, glXGetCurrentContext()), fake_records_queries = true, mesh())

CASE(gl4es_gets_a_triangle_strip_from_the_native_engine_too, SHIM_ONLY) {
    setenv("GL_EVAL_ENGINE", "native", 1);
    fake_version = GL4ES;
    start();
    CHECK_SENDS(glEvalMesh2(GL_FILL, 0, 1, 0, 1),
                "Begin(TRIANGLE_STRIP) Vertex(0,2) Vertex(0,3) Vertex(0.5,2) Vertex(0.5,3) End");
}

/* Checks that gl4es got so many vertices, and never more than 65,536 without a call that flushes them. */
static void check_merged_vertices(const char *vertex_call, int expected) {
    int merged = 0, all = 0;
    for (const char *call = fake_calls(); call; call = strchr(call, ' ') ? strchr(call, ' ') + 1 : NULL) {
        if (!strncmp(call, "CallLists(0", 11)) merged = 0;
        if (!strncmp(call, vertex_call, strlen(vertex_call))) all++, CHECK(++merged <= 65536);
    }
    CHECK_EQUAL(all, expected);
}

static void check_large_scenes(const char *engine, const char *vertex_call) {
    setenv("GL_EVAL_ENGINE", engine, 1);
    fake_version = GL4ES, fake_lacks_client_stack_query = true;
    start(), fake_calls();
    for (int n = 0; n < 400; n++) glEvalMesh2(GL_FILL, 0, 12, 0, 12);
    check_merged_vertices(vertex_call, 400 * 12 * 26);
    glEvalMesh2(GL_FILL, 0, 230, 0, 230);
    check_merged_vertices(vertex_call, 230 * 462);
    glEvalMesh2(GL_LINE, 0, 230, 0, 230);
    check_merged_vertices(vertex_call, 2 * 231 * 231);
    glEvalMesh2(GL_FILL, 0, 20000, 0, 2);
    check_merged_vertices(vertex_call, 2 * 40002);
    for (int n = 0; n < 700; n++) {
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i < 100; i++) glEvalPoint1(i);
        glEnd();
    }
    check_merged_vertices(vertex_call, 70000);
}

CASE(gl4es_is_never_left_to_merge_too_much_under_forward, SHIM_ONLY) { check_large_scenes("forward", "f("); }
CASE(gl4es_is_never_left_to_merge_too_much_under_native, SHIM_ONLY) { check_large_scenes("native", "Vertex("); }

CASE(on_gl4es_the_first_choice_of_an_engine_answers_native, SHIM_ONLY) {
    int (*set_engine)(int) = dlsym(RTLD_DEFAULT, "gl_eval_set_engine");
    unsetenv("GL_EVAL_ENGINE");
    fake_version = GL4ES;
    start();
    CHECK_EQUAL(set_engine(GL_EVAL_ENGINE_FORWARD), GL_EVAL_ENGINE_NATIVE);
    CHECK_EQUAL(set_engine(GL_EVAL_ENGINE_NATIVE), GL_EVAL_ENGINE_FORWARD);
}
