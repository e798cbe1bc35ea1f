/* An evaluator-free list reaches the driver as the program's own calls, whoever made the driver. */
#include "../fake/sends.h"
#include "past.h"
#include "script.h"

#include <stdlib.h>

void set_up(void) { fake_names_functions = true; }
void tear_down(void) {}
const char *describe(void) { return fake_version; }

#define GL(name) (past_the_shim ? DRIVERS(gl##name) : gl##name)

/* The driver must compile one list of what `contents` sends it with no shim between, and a second
 * under the program's name that only calls the first. */
static void check_list(GLuint name, GLenum mode, void (*contents)(const Call *), const Call *calls) {
    static char expected[1 << 16];
    char *end = expected;
    fake_calls();
    past_the_shim = true, contents(calls), past_the_shim = false;
    const char *own = fake_calls();
    end += sprintf(end, "%s%sglEndList:EndList", own, *own ? " " : "");

    glNewList(name, mode), contents(calls), glEndList();
    const char *sent = fake_calls(), *first = strstr(sent, "glNewList:");
    unsigned hidden;
    int length;
    CHECK(first && sscanf(first, "glNewList:NewList(%u) %n", &hidden, &length) == 1);
    if (strncmp(first + length, expected, end - expected)) FAIL("sent \"%s\", not \"%s\"", sent, expected);
    const char *second = strstr(first + length, "glNewList:");
    sprintf(expected, "glNewList:NewList(%u) glCallList:CallList(%u) glEndList:EndList", name, hidden);
    if (!second || strncmp(second, expected, strlen(expected)) || strstr(second + 1, "glNewList:"))
        FAIL("sent \"%s\"", sent);
}

static void until_end_list(const Call *call) {
    while (call->verb != END_LIST) perform(call++);
}

static void check_random_lists(void) {
    static Script script;
    for (int seed = 1; seed <= 1000; seed++) {
        while_doing("%s, seed %d", fake_version, seed);
        make_script(seed, EVALUATOR_FREE, &script);
        for (const Call *call = script.at; call < script.at + script.count; call++)
            if (call->verb == NEW_LIST) {
                check_list(call->values[0], call->which, until_end_list, call + 1);
                while (call->verb != END_LIST) call++;
            } else {
                perform(call);
            }
        glDeleteLists(1, LISTS);
    }
}

static void on_every_driver(void (*check)(void)) {
    const char *const versions[] = {"2.1 Mesa 22.3.6", "2.1 gl4es wrapper 1.1.7", "2.1 Fake"};
    for (int n = 0; n < COUNT(versions); n++) {
        while_doing("%s", fake_version = versions[n]);
        start();
        glNewList(9, GL_COMPILE), glMapGrid1f(7, 0, 1), glEnable(GL_MAP1_COLOR_4), glEndList();
        check();
    }
}

CASE(random_lists_are_compiled_call_for_call, SHIM_ONLY) { on_every_driver(check_random_lists); }

/* A case of one list, given by its calls. */
#define UNTOUCHED(name, ...)                                                                       \
    static void calls_of_##name(const Call *unused) { (void)unused, __VA_ARGS__; }                 \
    static void check_##name(void) { check_list(1, GL_COMPILE, calls_of_##name, NULL); }           \
    CASE(name, SHIM_ONLY) { on_every_driver(check_##name); }

UNTOUCHED(a_held_call_keeps_its_form, GL(Begin)(GL_POINTS), GL(Color3ubv)((GLubyte[]){1, 2, 3}),
          GL(Materialf)(GL_FRONT, GL_SHININESS, 4), GL(Vertex3fv)((float[]){5, 6, 7}), GL(End)())

UNTOUCHED(a_callee_may_set_a_grid_and_an_enable, GL(Color3f)(1, 0, 0), GL(CallList)(9), GL(CallList)(9),
          GL(Begin)(GL_POINTS), GL(Vertex2f)(0, 0), GL(End)())

UNTOUCHED(text_keeps_its_type, GL(ListBase)(8), GL(CallLists)(2, GL_UNSIGNED_BYTE, "\1\1"))

UNTOUCHED(a_wrong_grid_is_the_drivers_to_refuse, GL(MapGrid1f)(0, 0, 1))

UNTOUCHED(wrong_calls_in_a_batch_keep_their_place, GL(Begin)(GL_LINES), GL(Vertex2f)(0, 0),
          GL(Begin)(99), GL(Begin)(GL_POINTS), GL(Enable)(GL_AUTO_NORMAL), GL(PushAttrib)(GL_EVAL_BIT),
          GL(Vertex2f)(1, 1), GL(End)())

UNTOUCHED(a_batch_may_be_left_open, GL(Begin)(GL_TRIANGLES), GL(Vertex2f)(0, 0), GL(Color3f)(0, 1, 0))

UNTOUCHED(a_stray_vertex_holds_nothing_back, GL(Vertex2f)(0, 0), GL(Color3f)(0, 1, 0),
          GL(Translatef)(1, 2, 0))

static void generate_names(const Call *unused) {
    (void)unused;
    GL(Color3f)(1, 0, 0);
    GLuint name = GL(GenLists)(1);
    CHECK(past_the_shim || (name == 10 && glIsList(name)));
    GL(Color3f)(0, 1, 0);
    if (!past_the_shim) glDeleteLists(name, 1);
}

CASE(generating_a_name_does_not_cut_the_list, SHIM_ONLY) {
    fake_next_name = 1 << 25;
    start();
    glNewList(9, GL_COMPILE), glEndList();
    check_list(1, GL_COMPILE, generate_names, NULL);
}
