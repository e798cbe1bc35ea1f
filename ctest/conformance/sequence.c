/* A mesh is drawn in its turn, and under the state that is in force then. */
#include "../harness/shapes.h"

#include <pthread.h>

static void mesh(int segments) {
    glMapGrid2f(segments, 0, 1, segments, 0, 1);
    glEvalMesh2(GL_FILL, 0, segments, 0, segments);
}

/* With the depth test on, radeonsi lets a draw from arrays overtake vertex calls. */
CASE(a_mesh_is_drawn_after_the_vertices_before_it, SOUND) {
    probe2(0);
    glEnable(GL_DEPTH_TEST), glDepthFunc(GL_LEQUAL);
    mesh(14);
    capture_begin();
    for (int n = 0; n < 2; n++) glBegin(GL_POINTS), glVertex2f(5, 5), glEnd(), glEvalMesh2(GL_FILL, 0, 14, 0, 14);
    Capture all = capture_end();
    CHECK(all.count > 2 && all.at[0].token == GL_POINT_TOKEN && all.at[all.count / 2].token == GL_POINT_TOKEN);
}

CASE(a_list_may_bind_a_geometry_shader_for_its_mesh, SOUND) {
    static Picture picture;
    const char *source = "#version 150 compatibility\n"
                         "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() {"
                         " for (int n = 0; n < 3; n++) { gl_Position = gl_in[n].gl_Position; EmitVertex(); } }";
    need_version(32);
    GLuint program = use_program("void main() { gl_Position = ftransform(); }", "void main() { gl_FragColor = vec4(1.); }");
    GLuint shader = glCreateShader(GL_GEOMETRY_SHADER);
    glShaderSource(shader, 1, &source, NULL), glCompileShader(shader), glAttachShader(program, shader);
    glLinkProgram(program);
    probe2(0);
    glNewList(1, GL_COMPILE), glUseProgram(program), mesh(14), glUseProgram(0), glEndList();
    glUseProgram(0), glCallList(1);
    CHECK_ERROR(GL_NO_ERROR);
    take_picture(&picture);
    CHECK_EQUAL(pixels_covered(&picture), SIDE * SIDE / (4 * REACH * REACH));
}

static void lit_point(void) { glEvalMesh2(GL_POINT, 0, 0, 0, 0); }

CASE(a_program_that_a_list_would_bind_does_not_count_until_it_is_called, SOUND) {
    const GLfloat small[] = {0, 0, 0, 0, .25f, 0, .25f, 0, 0, .25f, .25f, 0};
    GLuint program = use_program("void main() { gl_Position = ftransform(); }", NULL);
    glUseProgram(0);
    glNewList(1, GL_COMPILE), glUseProgram(program), glEndList();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, small);
    glEnable(GL_MAP2_VERTEX_3), glEnable(GL_AUTO_NORMAL), light_by_normal();
    for (int deleted = 0; deleted < 2; deleted++) {
        GLfloat seen[3];
        if (deleted) glDeleteProgram(program);
        look_at(lit_point, seen);
        CHECK_NEAR(seen[2], 1, .02);
        CHECK_ERROR(GL_NO_ERROR);
    }
}

static float last_u;

static void draw_at_thread_exit(void *unused) {
    (void)unused;
    Capture points = CAPTURE(glEvalMesh1(GL_POINT, 1, 1));
    last_u = points.count == 1 ? points.at[0].texture[0] : -1;
    capture_forget();
    context_use(NULL);
}

static void *set_grids_and_end(void *key) {
    fresh_context(COMPATIBILITY, NULL);
    probe1();
    for (int segments = 2; segments <= 4; segments += 2) glEvalMesh1(GL_POINT, 0, 1), glMapGrid1f(segments, 0, 1);
    pthread_setspecific(*(pthread_key_t *)key, key);
    return NULL;
}

CASE(a_threads_destructor_draws_with_the_latest_grid, SOUND) {
    pthread_key_t key;
    pthread_t thread;
    CHECK(!pthread_key_create(&key, draw_at_thread_exit));
    CHECK(!pthread_create(&thread, NULL, set_grids_and_end, &key) && !pthread_join(thread, NULL));
    CHECK_EQUAL(last_u, .25);
}
