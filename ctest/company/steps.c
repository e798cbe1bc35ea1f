#include "steps.h"

#include "../harness/shapes.h"

/* Every array reads from these values between 0 and 1, in memory or in a buffer. */
static GLfloat pool[4096];
static GLubyte indices[64];
/* From here on, none of them is a restart index. */
enum { UNBROKEN = 50 };

enum { POSITIONS, NORMALS, COLORS, TEXTURE_0, TEXTURE_1, GENERIC, ARRAYS };

int below(uint64_t *seed, int limit) { return (int)(random_unit(seed) * limit) % limit; }

static GLenum client_array(int array) {
    if (array < TEXTURE_0) return array == POSITIONS ? GL_VERTEX_ARRAY : array == NORMALS ? GL_NORMAL_ARRAY : GL_COLOR_ARRAY;
    glClientActiveTexture(GL_TEXTURE0 + array - TEXTURE_0);
    return GL_TEXTURE_COORD_ARRAY;
}

static void enable_array(int array, bool on) {
    if (array == GENERIC) (on ? glEnableVertexAttribArray : glDisableVertexAttribArray)(ATTRIBUTE);
    else (on ? glEnableClientState : glDisableClientState)(client_array(array));
}

static void point_array(int array, GLuint buffer, int first, GLsizei stride) {
    const void *data = buffer ? (const void *)(first * sizeof *pool) : pool + first;
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    if (array == POSITIONS) glVertexPointer(2 + first % 2, GL_FLOAT, stride, data);
    else if (array == NORMALS) glNormalPointer(GL_FLOAT, stride, data);
    else if (array == COLORS) glColorPointer(3, GL_FLOAT, stride, data);
    else if (array == GENERIC) glVertexAttribPointer(ATTRIBUTE, 3, GL_FLOAT, GL_FALSE, stride, data);
    else client_array(array), glTexCoordPointer(2, GL_FLOAT, stride, data);
}

static GLuint new_buffer(GLenum target, const void *data, size_t size) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, size, data, GL_DYNAMIC_DRAW);
    return buffer;
}

Program start_program(bool has_meshes, bool uses_array_objects) {
    Program program = {.has_meshes = has_meshes, .uses_array_objects = uses_array_objects};
    /* Mesa 22's zink keeps a compiled draw's vertex layout for later draws, and not the same way in
     * each run. There, lists hold only meshes and changes of state. */
    program.may_compile_draws = !(strstr(describe(), "zink") && strstr(describe(), "Mesa 22"));
    uint64_t seed = 1;
    for (int n = 0; n < COUNT(pool); n++) pool[n] = random_unit(&seed);
    for (int n = 0; n < COUNT(indices); n++) indices[n] = n >= UNBROKEN ? n : n % 7 == 4 ? 255 : below(&seed, 12);
    glMatrixMode(GL_PROJECTION), glLoadIdentity(), glOrtho(0, 1, 0, 2, -2, 2), glMatrixMode(GL_MODELVIEW);
    glEnable(GL_LIGHT0), glEnable(GL_COLOR_MATERIAL);
    for (int unit = 1; unit >= 0; unit--) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 4, 4, 0, GL_RGB, GL_FLOAT, pool + 48 * unit);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glEnable(GL_TEXTURE_2D);
    }
    program.shader = use_program(
        "attribute vec3 extra; void main() { gl_Position = ftransform(); gl_FrontColor ="
        " vec4((gl_Color.rgb + extra + gl_Normal + gl_MultiTexCoord1.xyz) / 4., 1.); }",
        "void main() { gl_FragColor = gl_Color; }");
    glBindAttribLocation(program.shader, ATTRIBUTE, "extra");
    glLinkProgram(program.shader);
    glUseProgram(0);
    program.vertices = new_buffer(GL_ARRAY_BUFFER, pool, sizeof pool);
    program.indices = new_buffer(GL_ELEMENT_ARRAY_BUFFER, indices, sizeof indices);
    if (uses_array_objects) glGenVertexArrays(2, program.array_objects + 1);
    for (int n = uses_array_objects ? 2 : 0; n >= 0; n--) {
        if (uses_array_objects) glBindVertexArray(program.array_objects[n]);
        for (int array = 0; array < ARRAYS; array++) point_array(array, program.vertices, array, 0);
        enable_array(POSITIONS, true);
    }
    return program;
}

/* Returns a bit for the cell that it draws in. */
static unsigned mesh(const Program *program, uint64_t *seed) {
    /* The native engine draws the smallest by vertex calls, and the others from arrays. */
    const int cell = below(seed, CELLS), maps = below(seed, 8), n = (int[]){1, 3, 10, 11, 12}[below(seed, 5)];
    const bool has_lines = below(seed, 4) == 0;
    if (!program->has_meshes) return 0;
    const GLfloat left = (cell + .25f) / CELLS, right = (cell + .75f) / CELLS;
    const GLfloat corners[] = {left, 1.25, 0, left, 1.75, 0, right, 1.25, 0, right, 1.75, 0};
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, corners);
    glEnable(GL_MAP2_VERTEX_3);
    const GLenum switches[] = {GL_AUTO_NORMAL, GL_MAP2_COLOR_4, GL_MAP2_TEXTURE_COORD_2};
    for (int k = 0; k < COUNT(switches); k++) (maps >> k & 1 ? glEnable : glDisable)(switches[k]);
    glMapGrid2f(n, 0, 1, n, 0, 1);
    glEvalMesh2(GL_FILL, 0, n, 0, n);
    if (has_lines) glEvalMesh2(GL_LINE, 0, n, 0, n);
    return 1u << cell;
}

/* Mesa 25's glthread leaves a client array pointing at its copy of the last draw's vertices, which
 * glArrayElement and a compiled draw would then read beyond. */
static void point_arrays_again(const Program *program, uint64_t *seed) {
    const bool may_be_in_memory = !program->uses_array_objects || !integer(GL_VERTEX_ARRAY_BINDING);
    for (int array = 0; array < ARRAYS; array++)
        point_array(array, below(seed, 2) && may_be_in_memory ? 0 : program->vertices, array, 16);
}

static void draw(const Program *program, uint64_t *seed) {
    const int way = below(seed, 6), first = below(seed, 40);
    if (way == 5 || program->is_compiling) point_arrays_again(program, seed);
    if (way < 3) {
        glDrawArrays(GL_TRIANGLE_STRIP, first, 4);
    } else if (way < 5) {
        const bool has_buffer = way == 3 || (program->uses_array_objects && integer(GL_VERTEX_ARRAY_BINDING));
        /* Mesa 22 overruns its heap if it compiles strips that restarts have cut too short. */
        const int start = program->is_compiling ? UNBROKEN + first % 5 : first;
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, has_buffer ? program->indices : 0);
        /* Mesa caches the range of a buffer's indices, and misses a change of primitive restart. */
        if (has_buffer) glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, sizeof indices, indices);
        glDrawElements(GL_TRIANGLE_STRIP, 9, GL_UNSIGNED_BYTE,
                       has_buffer ? (const void *)(uintptr_t)start : indices + start);
    } else {
        glBegin(GL_TRIANGLES);
        for (int n = 0; n < 3; n++) glArrayElement(first + n);
        glEnd();
    }
    /* Mesa would put the values below, and the next draw, into this draw's compiled vertex buffer.
     * It garbles such buffers by itself, and a mesh between them would change how. */
    if (program->is_compiling) glPassThrough(0);
    /* Arrays leave the current values undefined. */
    glColor3fv(pool + first), glNormal3fv(pool + first + 1), glVertexAttrib3fv(ATTRIBUTE, pool + first + 2);
    for (int unit = 0; unit < 2; unit++) glMultiTexCoord2fv(GL_TEXTURE0 + unit, pool + first + unit);
}

/* If nothing is drawn under a shader, Mesa 22 may go on with old fixed-function values after it. */
static void use_shader(GLuint shader) {
    glUseProgram(shader);
    if (shader) glRectf(-2, -2, -1, -1);
}

/* A step that a list can hold. Returns the cells that it draws in. */
static unsigned listable_step(const Program *program, uint64_t *seed) {
    const GLenum switches[] = {GL_PRIMITIVE_RESTART, GL_PRIMITIVE_RESTART, GL_LIGHTING, GL_COLOR_ARRAY};
    const int kind = below(seed, 12), choice = below(seed, 8);
    if (kind < 4) return mesh(program, seed);
    if (program->is_compiling && !program->may_compile_draws && (kind < 9 || kind == 10)) return 0;
    if (kind < 9) draw(program, seed);
    else if (kind == 9) (choice & 4 ? glEnable : glDisable)(switches[choice % 4]);
    else if (kind == 10) use_shader(choice < 3 ? program->shader : 0);
    else glColor3fv(pool + choice), glNormal3fv(pool + 8 + choice);
    return 0;
}

static void call_list(Program *program, GLuint name) {
    glCallList(name);
    program->cells |= program->listed_cells[name];
}

static void compile_list(Program *program, uint64_t *seed) {
    const int name = 1 + below(seed, LISTS), length = 1 + below(seed, 6), executes = below(seed, 3) == 0;
    program->listed_cells[name] = 0;
    glNewList(name, executes ? GL_COMPILE_AND_EXECUTE : GL_COMPILE);
    program->is_compiling = true;
    for (int n = 0; n < length; n++) program->listed_cells[name] |= listable_step(program, seed);
    program->is_compiling = false;
    glEndList();
    if (executes) program->cells |= program->listed_cells[name];
}

/* After a pop, Mesa 25 keeps the arrays' old layout and glthread its old idea of primitive restart,
 * until something else changes them. That is the driver's own fault, which a mesh would hide. */
static void pop_client_state(void) {
    glPopClientAttrib();
    const bool has_normals = glIsEnabled(GL_NORMAL_ARRAY);
    enable_array(NORMALS, !has_normals), enable_array(NORMALS, has_normals);
    enable_array(POSITIONS, false), enable_array(POSITIONS, true);
    glPrimitiveRestartIndex(255), glEnable(GL_PRIMITIVE_RESTART), glDisable(GL_PRIMITIVE_RESTART);
}

static void generate_names(const Program *program, bool of_objects, bool keeps) {
    GLuint names[2];
    of_objects &= program->uses_array_objects;
    (of_objects ? glGenVertexArrays : glGenBuffers)(2, names);
    note("a first name", names[0]), note("a second name", names[1]);
    if (of_objects) glDeleteVertexArrays(2 - keeps, names);
    else if (program->deletes_buffers) glDeleteBuffers(2 - keeps, names);
}

void take_step(Program *program, uint64_t *seed) {
    const int kind = below(seed, 40), array = below(seed, ARRAYS), choice = below(seed, 24);
    const GLuint restart_indices[] = {0, 3, 255, 0xFFFF};
    const bool may_point_at_memory = !program->uses_array_objects || kind < 18 || kind > 21 ||
                                     !integer(GL_VERTEX_ARRAY_BINDING);
    if (kind < 18) program->cells |= listable_step(program, seed);
    else if (kind < 22)
        point_array(array, choice % 2 && may_point_at_memory ? 0 : program->vertices, choice, choice % 3 * 16);
    else if (kind < 26) enable_array(array, choice % 2 || (array == POSITIONS && choice > 3));
    else if (kind < 28) compile_list(program, seed);
    else if (kind < 34) call_list(program, 1 + choice % LISTS);
    else if (kind == 34) glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    else if (kind == 35) pop_client_state();
    else if (kind == 36) glPrimitiveRestartIndex(restart_indices[choice % 4]);
    else if (kind == 37 && choice < 8) generate_names(program, choice % 2, choice < 4);
    else if (program->uses_array_objects) glBindVertexArray(program->array_objects[choice % 3]);
}
