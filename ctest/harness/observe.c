#include "observe.h"

#include <stdio.h>
#include <stdlib.h>

enum { FEEDBACK_FLOATS = 1 << 23, KEPT = 8 };

Context *first_context;
static _Thread_local GLfloat *feedback;
static _Thread_local Vertex *kept[KEPT];
static _Thread_local unsigned captures;

Context *fresh_context(Profile profile, Context *share) {
    Context *context = context_create(profile, share);
    if (!context && profile == COMPATIBILITY) FAIL("cannot create a GL context");
    if (!context) skip("this window system has no such context");
    context_use(context);
    if (profile == COMPATIBILITY) {
        glMatrixMode(GL_PROJECTION);
        glOrtho(-REACH, REACH, -REACH, REACH, REACH, -REACH);
        glMatrixMode(GL_MODELVIEW);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    }
    return context;
}

void set_up(void) { first_context = fresh_context(COMPATIBILITY, NULL); }

void tear_down(void) {
    while_doing("at the end");
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    glFinish();
    context_use(NULL);
    if (first_context) context_destroy(first_context);
}

const char *describe(void) {
    static char text[200];
    snprintf(text, sizeof text, "%s, OpenGL %s", glGetString(GL_RENDERER), glGetString(GL_VERSION));
    return text;
}

void capture_begin(void) {
    if (!feedback) feedback = malloc(FEEDBACK_FLOATS * sizeof *feedback);
    CHECK(feedback);
    glFeedbackBuffer(FEEDBACK_FLOATS, GL_3D_COLOR_TEXTURE, feedback);
    glRenderMode(GL_FEEDBACK);
}

Capture capture_end(void) {
    GLint floats = glRenderMode(GL_RENDER);
    CHECK(floats >= 0);
    Vertex **room = &kept[captures++ % KEPT];
    free(*room);
    Capture capture = {0, *room = calloc((size_t)floats / 2 + 1, sizeof(Vertex))};
    for (const GLfloat *next = feedback; next < feedback + floats;) {
        GLenum token = (GLenum)*next++;
        if (token == GL_PASS_THROUGH_TOKEN) {
            capture.at[capture.count++] = (Vertex){.token = token, .position = {*next++}};
            continue;
        }
        int corners = token == GL_POLYGON_TOKEN ? (int)*next++ : token == GL_POINT_TOKEN ? 1 : 2;
        for (int corner = 0; corner < corners; corner++, next += 11) {
            Vertex *vertex = &capture.at[capture.count++];
            vertex->token = token;
            vertex->corners = corners;
            for (int k = 0; k < 3; k++)
                vertex->position[k] = (float)((next[k] / (k < 2 ? SIDE : 1.0) * 2 - 1) * REACH);
            memcpy(vertex->color, next + 3, sizeof vertex->color);
            memcpy(vertex->texture, next + 7, sizeof vertex->texture);
        }
    }
    return capture;
}

void capture_forget(void) {
    for (int n = 0; n < KEPT; n++) free(kept[n]), kept[n] = NULL;
    free(feedback), feedback = NULL;
}

void check_same(const char *file, int line, Capture actual, Capture expected, double tolerance) {
    if (!expected.count) fail_at(file, line, "there is nothing to compare with");
    if (actual.count != expected.count)
        fail_at(file, line, "%d vertices, not %d", actual.count, expected.count);
    for (int n = 0; n < actual.count; n++) {
        const Vertex *a = &actual.at[n], *e = &expected.at[n];
        if (a->token != e->token)
            fail_at(file, line, "vertex %d has token %#x, not %#x", n, a->token, e->token);
        const float *got[] = {a->position, a->color, a->texture};
        const float *want[] = {e->position, e->color, e->texture};
        const char *names[] = {"position", "colour", "texture"};
        for (int part = 0; part < 3; part++)
            for (int k = 0; k < (part ? 4 : 3); k++)
                if (!(fabs(got[part][k] - want[part][k]) <= tolerance))
                    fail_at(file, line, "vertex %d has %s[%d] = %.9g, not %.9g", n, names[part], k,
                            got[part][k], want[part][k]);
    }
}

static bool is_at(const Vertex *a, const Vertex *b) { return !memcmp(a->position, b->position, sizeof a->position); }

/* Two triangles make a quad if they run along one edge in opposite directions. */
static bool join_triangles(const Vertex *one, const Vertex *two, Vertex quad[4]) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (is_at(&one[i], &two[(j + 1) % 3]) && is_at(&one[(i + 1) % 3], &two[j])) {
                for (int k = 0; k < 3; k++) quad[k] = one[(i + 1 + k) % 3];
                quad[3] = two[(j + 2) % 3];
                return true;
            }
    return false;
}

/* A copy, to be freed, in which each quad is whole and begins at its lower left corner. */
static Capture as_quads(Capture drawn) {
    Capture quads = {0, calloc(drawn.count + 1, sizeof(Vertex))};
    CHECK(quads.at);
    for (const Vertex *next = drawn.at, *end = next + drawn.count; next < end;) {
        Vertex quad[4];
        if (next->corners == 4) {
            memcpy(quad, next, sizeof quad), next += 4;
        } else if (next->corners == 3 && end - next >= 6 && next[3].corners == 3 &&
                   join_triangles(next, next + 3, quad)) {
            next += 6;
        } else {
            for (int left = next->corners ? next->corners : 1; left > 0; left--) quads.at[quads.count++] = *next++;
            continue;
        }
        int first = 0;
        for (int k = 1; k < 4; k++)
            if (quad[k].position[0] + quad[k].position[1] < quad[first].position[0] + quad[first].position[1])
                first = k;
        for (int k = 0; k < 4; k++) quads.at[quads.count++] = quad[(first + k) % 4];
    }
    return quads;
}

static bool splits_quads_as_mesa(void) {
    const int mesas[] = {2, 0, 3, 0, 1, 3};
    capture_begin();
    glBegin(GL_QUAD_STRIP);
    for (int n = 0; n < 4; n++) glVertex2i(n / 2, n % 2);
    glEnd();
    Capture quad = capture_end();
    bool is_same = quad.count == COUNT(mesas);
    for (int n = 0; is_same && n < quad.count; n++)
        is_same = lround(2 * quad.at[n].position[0] + quad.at[n].position[1]) == mesas[n];
    return is_same;
}

void check_same_quads(const char *file, int line, Capture actual, Capture expected, double tolerance) {
    const bool is_exact = splits_quads_as_mesa();
    if (!is_exact) actual = as_quads(actual), expected = as_quads(expected);
    check_same(file, line, actual, expected, tolerance);
    if (!is_exact) free(actual.at), free(expected.at);
}

void need_gpu(void) {
    if (getenv("MOCK_GPU")) skip("needs a GPU, and this driver runs over a mock");
}

void take_picture(Picture *picture) {
    need_gpu();
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, picture->at);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

int pixels_covered(const Picture *picture) {
    static const Picture blank;
    return pixels_differing(picture, &blank, 0);
}

int pixels_differing(const Picture *a, const Picture *b, int tolerance) {
    int count = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            bool differs = false;
            for (int k = 0; k < 4; k++) differs |= abs(a->at[y][x][k] - b->at[y][x][k]) > tolerance;
            count += differs;
        }
    return count;
}

void light_by_normal(void) {
    const GLfloat white[] = {1, 1, 1, 1}, grey[] = {.5f, .5f, .5f, 1};
    glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, white);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, grey);
    for (GLenum light = 0; light < 6; light++) {
        GLfloat direction[4] = {0}, color[4] = {0};
        direction[light % 3] = light < 3 ? 1 : -1;
        color[light % 3] = light < 3 ? .5f : -.5f;
        glLightfv(GL_LIGHT0 + light, GL_POSITION, direction);
        glLightfv(GL_LIGHT0 + light, GL_DIFFUSE, color);
        glEnable(GL_LIGHT0 + light);
    }
    glEnable(GL_LIGHTING);
}

static void draw_and_read(void (*draw)(void), GLubyte pixel[4]) {
    need_gpu();
    glMatrixMode(GL_PROJECTION);
    glPushMatrix();
    glScalef(1e-4f, 1e-4f, 1e-4f);
    glPointSize(6);
    glClear(GL_COLOR_BUFFER_BIT);
    draw();
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
    glReadPixels(SIDE / 2, SIDE / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

static void plain_point(void) { glBegin(GL_POINTS), glVertex2f(0, 0), glEnd(); }

void look_at(void (*draw)(void), float seen[3]) {
    GLubyte pixel[4], plain[4];
    draw_and_read(draw, pixel);
    /* As on Mesa 25's zink over Mesa 22's lavapipe. */
    if (!pixel[3] && (draw_and_read(plain_point, plain), !plain[3]))
        skip("the driver's own fault: it draws no plain point either");
    CHECK_EQUAL(pixel[3], 255);
    for (int k = 0; k < 3; k++) seen[k] = pixel[k] / 127.5f - 1;
}

GLint integer(GLenum name) {
    GLint values[4] = {-12345};
    glGetIntegerv(name, values);
    return values[0];
}

void need_version(int version) {
    const GLubyte *text = glGetString(GL_VERSION);
    if (10 * (text[0] - '0') + text[2] - '0' < version) skip("needs a later version of GL");
}

GLuint use_program(const char *vertex, const char *fragment) {
    need_version(20);
    GLuint program = glCreateProgram();
    const char *sources[] = {vertex, fragment};
    for (int n = 0; n < 2; n++) {
        if (!sources[n]) continue;
        GLuint shader = glCreateShader(n ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &sources[n], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLint linked = 0;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    CHECK(linked);
    glUseProgram(program);
    return program;
}

void need_feedback_from_shader(void) {
    Capture plain = CAPTURE(glBegin(GL_POINTS), glVertex2f(1, 2), glEnd());
    if (plain.count != 1 || !(fabs(plain.at[0].position[1] - 2) < 1e-3))
        skip("the driver's own fault: its feedback mode loses plain vertices under this shader");
}
