/* Meshes under extensions that Mesa does not have. */
#include "../harness/lists.h"

/* With these enabled, the driver draws from GPU addresses and not from the pointers of glVertexPointer. */
CASE(a_mesh_is_drawn_under_nv_unified_memory, SOUND) {
    const GLenum enables[] = {GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV, GL_ELEMENT_ARRAY_UNIFIED_NV};
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_NV_vertex_buffer_unified_memory"))
        skip("needs NV_vertex_buffer_unified_memory");
    probe2(0);
    glMapGrid2f(16, 0, 1, 16, 0, 1);
    COMPILE(1, glEvalMesh2(GL_POINT, 0, 16, 0, 16));
    for (int n = 0; n < COUNT(enables); n++) {
        while_doing("enable %#x", enables[n]);
        Capture plain = CAPTURE(glEvalMesh2(GL_POINT, 0, 16, 0, 16));
        glEnableClientState(enables[n]);
        CHECK_SAME(CAPTURE(glEvalMesh2(GL_POINT, 0, 16, 0, 16)), plain, 1e-4);
        CHECK_SAME(CAPTURE(glCallList(1)), plain, 1e-4);
        CHECK(glIsEnabled(enables[n]) && !glIsEnabled(enables[1 - n]));
        glDisableClientState(enables[n]);
    }
}
