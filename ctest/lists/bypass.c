/* Linked into the conformance cases with --wrap, this makes a plugin that the shim cannot reach
 * call their lists. It is opened at the first call, when some lists are already compiled. */
#include "../harm/plugin.h"

#include <stdatomic.h>

void __real_glNewList(GLuint name, GLenum mode);
void __real_glEndList(void);
void __real_glCallList(GLuint name);
void __real_glCallLists(GLsizei count, GLenum type, const void *offsets);

static _Thread_local bool compiling;
static GLuint defined[1 << 16];
static atomic_int definitions;

void __wrap_glNewList(GLuint name, GLenum mode) {
    int place = definitions++;
    CHECK(place < COUNT(defined));
    defined[place] = name;
    compiling = true;
    __real_glNewList(name, mode);
}

void __wrap_glEndList(void) {
    compiling = false;
    __real_glEndList();
}

/* Under a name that the program has never used, the driver may have a list of the shim's. */
static bool is_defined(GLuint name) {
    for (int n = 0; n < definitions; n++)
        if (defined[n] == name) return true;
    return false;
}

void __wrap_glCallList(GLuint name) {
    (compiling || !is_defined(name) ? __real_glCallList : deep_plugin()->call_list)(name);
}

void __wrap_glCallLists(GLsizei count, GLenum type, const void *offsets) {
    (compiling ? __real_glCallLists : deep_plugin()->call_lists)(count, type, offsets);
}
