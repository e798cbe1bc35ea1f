/* The strict mode keeps lists and counts what they draw. Like gl4es, it refuses a list that is
 * cut inside a batch. */
#include "strict.h"

#include <stdlib.h>

bool fake_strict, fake_may_start_in_batch, fake_may_end_in_batch;
GLuint fake_next_name;
int fake_refusals, fake_vertices, fake_batches;

enum { MOST_LISTS = 4096, MOST_EVENTS = 1024, MOST_DEPTH = 64 };

typedef struct {
    GLuint name;
    int count;
    struct {
        Event event;
        GLuint callee;
    } at[MOST_EVENTS];
} List;

static List *lists[MOST_LISTS], *open_list;
static int list_count;
static bool executing = true, in_batch, is_empty;
static GLenum error;

static List **find(GLuint name) {
    for (int n = 0; n < list_count; n++)
        if (lists[n]->name == name) return &lists[n];
    return NULL;
}

static List *empty_list(GLuint name) {
    List *list = malloc(sizeof *list);
    if (!list) abort();
    list->name = name, list->count = 0;
    return list;
}

static void store(List *list) {
    List **old = find(list->name);
    if (old) free(*old), *old = list;
    else if (list_count < MOST_LISTS) lists[list_count++] = list;
    else abort();
}

static void execute(Event event, GLuint callee, int depth) {
    if (event == CALL) {
        List **list = depth < MOST_DEPTH ? find(callee) : NULL;
        for (int n = 0; list && n < (*list)->count; n++)
            execute((*list)->at[n].event, (*list)->at[n].callee, depth + 1);
    } else if (event == VERTEX) {
        fake_batches += in_batch && is_empty, fake_vertices += in_batch, is_empty = false;
    } else if (in_batch == (event == BEGIN)) {
        error = GL_INVALID_OPERATION;
    } else {
        in_batch = is_empty = event == BEGIN;
    }
}

void strict_event(Event event, GLuint callee) {
    if (!fake_strict) return;
    if (executing) execute(event, callee, 0);
    if (!open_list) return;
    if (open_list->count == MOST_EVENTS) abort();
    open_list->at[open_list->count].event = event;
    open_list->at[open_list->count++].callee = callee;
}

void strict_batch(int vertices) {
    strict_event(BEGIN, 0);
    for (int n = 0; n < vertices; n++) strict_event(VERTEX, 0);
    strict_event(END, 0);
}

void strict_new_list(GLuint name, GLenum mode) {
    if (!fake_strict) return;
    if (open_list || in_batch) {
        error = GL_INVALID_OPERATION;
        return;
    }
    open_list = empty_list(name);
    executing = mode == GL_COMPILE_AND_EXECUTE;
}

static bool is_cut(const List *list) {
    bool starts_in_batch = false, has_begun = false, inside = false;
    for (int n = 0; n < list->count; n++) {
        Event event = list->at[n].event;
        if (event == CALL) continue;
        starts_in_batch |= !has_begun && event != BEGIN;
        has_begun = true;
        inside = event != END;
    }
    return (starts_in_batch && !fake_may_start_in_batch) || (inside && !fake_may_end_in_batch);
}

void strict_end_list(void) {
    if (!fake_strict) return;
    if (!open_list) {
        error = GL_INVALID_OPERATION;
        return;
    }
    if (is_cut(open_list)) fake_refusals++, open_list->count = 0, error = GL_INVALID_OPERATION;
    store(open_list);
    open_list = NULL, executing = true;
}

bool strict_is_list(GLuint name) { return find(name); }

GLenum strict_error(void) {
    GLenum pending = error;
    error = GL_NO_ERROR;
    return pending;
}

GLuint glGenLists(GLsizei range) {
    if (range <= 0) return 0;
    GLuint first = fake_next_name ? fake_next_name : 1;
    for (GLuint name = first; name < first + range; name++)
        if (find(name)) first = name + 1;
    for (int n = 0; n < range; n++) store(empty_list(first + n));
    return first;
}

void glDeleteLists(GLuint first, GLsizei range) {
    for (int n = list_count - 1; n >= 0 && range > 0; n--)
        if (lists[n]->name - first < (GLuint)range) free(lists[n]), lists[n] = lists[--list_count];
}
