/* Built in each of the forms of programs.mk. */
#define _GNU_SOURCE
#include "plugin.h"

#include <dlfcn.h>

static PFNGLVERTEXATTRIB3FPROC volatile copied;
static PFNGLVERTEXATTRIB4FPROC volatile in_data = glVertexAttrib4f;

static void use_program(GLuint program) { glUseProgram(program); }
static void set_texture(float s) { glMultiTexCoord1f(GL_TEXTURE0, s); }
static void called_vertex(void) { glVertexAttrib2f(0, 0, 0); }
static void copied_vertex(void) { copied(0, 0, 0, 0); }
static void data_vertex(void) { in_data(0, 0, 0, 0, 1); }
static void set_grid(int segments) { glMapGrid1f(segments, 0, 1); }
static void mesh(int first, int last) { glEvalMesh1(GL_POINT, first, last); }

static void default_mesh(int first, int last) {
    ((__typeof__(&glEvalMesh1))dlsym(RTLD_DEFAULT, "glEvalMesh1"))(GL_POINT, first, last);
}

static void opened_mesh(int first, int last) {
    void *gl = dlopen("libOpenGL.so.0", RTLD_NOW);
    ((__typeof__(&glEvalMesh1))dlsym(gl, "glEvalMesh1"))(GL_POINT, first, last);
    dlclose(gl);
}

static void *linked_address(void) { return (void *)glActiveTexture; }

static void *looked_up_address(void) {
    /* dlsym goes by its return address, so this must be no tail call. */
    void *volatile address = dlsym(RTLD_DEFAULT, "glActiveTexture");
    return address;
}

static const Plugin plugin = {
    use_program, set_texture, {called_vertex, copied_vertex, data_vertex},
    set_grid,    mesh,        {default_mesh, opened_mesh},
    {linked_address, looked_up_address}, &plugin,
};

const Plugin *get_plugin(void) { return &plugin; }

#ifndef OWN_INIT
__attribute__((constructor))
#endif
void start_plugin(void) {
    copied = glVertexAttrib3f;
    plugin_starts(&plugin);
}

__attribute__((destructor)) static void end_plugin(void) { plugin_ends(&plugin); }

#ifdef WITH_RESOLVER
/* The loader runs this while it relocates the plugin, after it has filled in the GOT. */
static void *(*resolve(void))(void) {
    plugin_relocates(linked_address);
    return linked_address;
}
static void *indirect(void) __attribute__((ifunc("resolve")));
void *call_indirect(void) { return indirect(); }
#endif

#ifdef UNLOADABLE
extern int defined_nowhere;
int read_undefined(void) { return defined_nowhere; }
#endif
