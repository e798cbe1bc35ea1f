/* The shim learns that a program uses shaders, however it comes by glUseProgram. This program does
 * not import that function itself. */
#include "geometry.h"

#include <dlfcn.h>

#ifdef WITH_COPY
extern PFNGLUSEPROGRAMPROC copy;

CASE(from_an_address_that_a_librarys_constructor_has_copied, SOUND) {
    prepare_square();
    copy(link_geometry(triangles, false));
    check_square(fill);
}
#else
CASE(from_a_plugin_that_is_closed_again, SOUND) {
    prepare_square();
    GLuint program = link_geometry(triangles, false);
    void *plugin = dlopen("$ORIGIN/copier.so", RTLD_NOW);
    CHECK(plugin);
    (*(PFNGLUSEPROGRAMPROC *)dlsym(plugin, "copy"))(program);
    dlclose(plugin);
    check_square(fill);
}

CASE(from_a_dlsym_that_was_itself_looked_up, SOUND) {
    __typeof__(&dlsym) look_up = dlsym(dlopen("libdl.so.2", RTLD_NOW), "dlsym");
    PFNGLUSEPROGRAMPROC use = look_up(dlopen("libOpenGL.so.0", RTLD_NOW), "glUseProgram");
    prepare_square();
    use(link_geometry(triangles, false));
    check_square(fill);
}
#endif
