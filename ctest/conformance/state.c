/* A mesh is right whatever the program has set, and leaves it set. */
#define _GNU_SOURCE
#include "../harness/shapes.h"

#include <fenv.h>
#include <sys/mman.h>

static const GLenum arrays[] = {
    GL_VERTEX_ARRAY,        GL_NORMAL_ARRAY,    GL_COLOR_ARRAY,     GL_INDEX_ARRAY,
    GL_TEXTURE_COORD_ARRAY, GL_EDGE_FLAG_ARRAY, GL_FOG_COORD_ARRAY, GL_SECONDARY_COLOR_ARRAY,
};

typedef struct {
    GLint values[64];
    void *pointers[4];
} Snapshot;

static Snapshot snapshot(void) {
    const GLenum names[] = {
        GL_ARRAY_BUFFER_BINDING,       GL_ELEMENT_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_BINDING,
        GL_CLIENT_ACTIVE_TEXTURE,      GL_ACTIVE_TEXTURE,               GL_ATTRIB_STACK_DEPTH,
        GL_CLIENT_ATTRIB_STACK_DEPTH,  GL_VERTEX_ARRAY_SIZE,            GL_VERTEX_ARRAY_TYPE,
        GL_VERTEX_ARRAY_STRIDE,        GL_VERTEX_ARRAY_BUFFER_BINDING,  GL_NORMAL_ARRAY_STRIDE,
        GL_TEXTURE_COORD_ARRAY_STRIDE, GL_PRIMITIVE_RESTART,            GL_PRIMITIVE_RESTART_INDEX,
    };
    Snapshot state = {0};
    GLint *next = state.values;
    for (int n = 0; n < COUNT(names); n++) *next++ = integer(names[n]);
    for (int n = 0; n < COUNT(arrays); n++) *next++ = glIsEnabled(arrays[n]);
    for (GLuint n = 0; n < 8; n++) glGetVertexAttribiv(n, GL_VERTEX_ATTRIB_ARRAY_ENABLED, next++);
    glGetPointerv(GL_VERTEX_ARRAY_POINTER, &state.pointers[0]);
    glGetPointerv(GL_NORMAL_ARRAY_POINTER, &state.pointers[1]);
    glGetPointerv(GL_TEXTURE_COORD_ARRAY_POINTER, &state.pointers[2]);
    return state;
}

static void draw(void) {
    glEvalMesh2(GL_FILL, 0, 6, 0, 5);
    glEvalMesh2(GL_LINE, 0, 6, 0, 5);
    glEvalMesh2(GL_POINT, 0, 6, 2, 2);
    glEvalMesh2(GL_POINT, -40, 40, 2, 2);
}

static void check_under(void (*setting)(void)) {
    need_version(31);
    Net surface = sheet(1, 3, 4, 4);
    probe2(0);
    load(GL_MAP2_VERTEX_3, &surface);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(6, 0, 1, 5, 0, 1);
    Capture plain = CAPTURE(draw());
    setting();
    CHECK_ERROR(GL_NO_ERROR);
    Snapshot before = snapshot();
    CHECK_SAME_QUADS(CAPTURE(draw()), plain, 0);
    draw();
    Snapshot after = snapshot();
    for (int n = 0; n < COUNT(before.values); n++) CHECK_EQUAL(after.values[n], before.values[n]);
    CHECK(!memcmp(before.pointers, after.pointers, sizeof before.pointers));
}

/* Any read of these arrays is a crash. */
static void enable_unreadable_arrays(void) {
    void *nothing = mmap(NULL, 1 << 20, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    glVertexPointer(2, GL_SHORT, 12, nothing);
    glNormalPointer(GL_BYTE, 8, nothing);
    glColorPointer(4, GL_FLOAT, 0, nothing);
    glIndexPointer(GL_FLOAT, 0, nothing);
    glEdgeFlagPointer(0, nothing);
    glFogCoordPointer(GL_FLOAT, 0, nothing);
    glSecondaryColorPointer(3, GL_FLOAT, 0, nothing);
    for (GLuint n = 0; n < 4; n++) {
        glClientActiveTexture(GL_TEXTURE0 + n);
        glTexCoordPointer(2, GL_FLOAT, 24, nothing);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
        glVertexAttribPointer(2 * n, 4, GL_FLOAT, GL_FALSE, 0, nothing);
        glEnableVertexAttribArray(2 * n);
    }
    for (int n = 0; n < COUNT(arrays); n++) glEnableClientState(arrays[n]);
}

CASE(under_enabled_client_arrays, SOUND) { check_under(enable_unreadable_arrays); }

CASE(under_arrays_that_a_shader_reads, SOUND) {
    need_version(31);
    GLuint program = use_program("attribute vec4 extra; void main() { gl_Position = ftransform();"
                                 " gl_FrontColor = extra + gl_SecondaryColor + gl_MultiTexCoord2"
                                 " + gl_FogCoord; gl_TexCoord[0] = gl_MultiTexCoord0; }",
                                 NULL);
    glBindAttribLocation(program, 6, "extra");
    glLinkProgram(program);
    glVertexAttrib4f(6, .1f, .2f, .3f, .4f);
    need_feedback_from_shader();
    check_under(enable_unreadable_arrays);
}

static void bind_buffers(void) {
    GLuint buffers[2];
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
    glVertexPointer(2, GL_FLOAT, 8, (void *)8);
    glEnableClientState(GL_VERTEX_ARRAY);
}

CASE(under_bound_buffers, SOUND) { check_under(bind_buffers); }

static void bind_array_object(void) {
    GLuint object;
    enable_unreadable_arrays();
    glGenVertexArrays(1, &object);
    glBindVertexArray(object);
    bind_buffers();
}

CASE(under_a_vertex_array_object, SOUND) {
    check_under(bind_array_object);
    glBindVertexArray(0);
    CHECK_EQUAL(integer(GL_VERTEX_ARRAY_STRIDE), 12);
    CHECK(glIsEnabled(GL_COLOR_ARRAY));
}

static void restart_at_3(void) {
    glPrimitiveRestartIndex(3);
    glEnable(GL_PRIMITIVE_RESTART);
}

CASE(under_primitive_restart, SOUND) { check_under(restart_at_3); }

static void restart_as_nv_does(void) {
    if (!strstr((const char *)glGetString(GL_EXTENSIONS), "GL_NV_primitive_restart"))
        skip("needs NV_primitive_restart");
    glEnableClientState(GL_PRIMITIVE_RESTART_NV);
}

CASE(under_nv_primitive_restart, SOUND) { check_under(restart_as_nv_does); }

static GLuint aliased;

static void set_divisor(void) { LOOKED_UP(glVertexAttribDivisor)(aliased, 1); }

/* On NVIDIA's driver these are the position, the normal, the colour and the first texture coordinates. */
CASE(under_a_divisor_on_a_generic_attribute, SOUND) {
    need_version(33);
    const GLuint attributes[] = {0, 2, 3, 8};
    const Net colors = random_net(2, 4, 2, 3);
    load(GL_MAP2_COLOR_4, &colors);
    for (int n = 0; n < COUNT(attributes); n++) {
        GLint divisor = 0;
        aliased = attributes[n];
        while_doing("attribute %u", aliased);
        check_under(set_divisor);
        glGetVertexAttribiv(aliased, GL_VERTEX_ATTRIB_ARRAY_DIVISOR, &divisor);
        CHECK_EQUAL(divisor, 1);
        LOOKED_UP(glVertexAttribDivisor)(aliased, 0);
    }
}

static void fill_stacks(void) {
    for (int n = integer(GL_MAX_ATTRIB_STACK_DEPTH); n > 0; n--) glPushAttrib(GL_ALL_ATTRIB_BITS);
    for (int n = integer(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH); n > 0; n--)
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
}

CASE(under_full_stacks, SOUND) { check_under(fill_stacks); }

CASE(no_object_name_is_taken, SOUND) {
    need_version(30);
    GLuint buffer, object;
    probe2(0);
    draw();
    glGenBuffers(1, &buffer);
    glGenVertexArrays(1, &object);
    CHECK(buffer == 1 && object == 1);
}

CASE(valid_input_springs_no_floating_point_trap, SOUND) {
    Net surface = sheet(1, 4, 4, 4), point = {3, {3, 3}, {0}};
    probe2(0);
    glEnable(GL_AUTO_NORMAL);
    /* The rasteriser is not written for traps; it is left nothing to do. */
    glTranslatef(100, 0, 0);
    draw();
    glFinish();
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    feclearexcept(FE_ALL_EXCEPT);
    if (feenableexcept(traps) < 0 || fegetexcept() != traps) skip("this processor has no traps");
    for (int n = 0; n < 2; n++) {
        load(n ? GL_MAP2_VERTEX_4 : GL_MAP2_VERTEX_3, n ? &surface : &point);
        glMapGrid2f(6, 0, 1, 5, 0, 1);
        draw();
        glBegin(GL_POINTS);
        glEvalPoint2(0, 0);
        glEnd();
    }
    CHECK_EQUAL(fedisableexcept(traps), traps);
}
