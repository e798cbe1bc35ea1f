#include "scenes.h"
#include "usual_scenes.h"

#include "../ctest/harness/platform.h"

#include <err.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Control points change every frame, through this many poses that are worked out beforehand. */
enum { POSES = 8, PATCHES = 32, CURVES = 512 };

static GLfloat patches[POSES][PATCHES][4][4][3], curves[POSES][CURVES][4][3];
static GLfloat small_patches[POSES][100][4][4][3];
static const GLfloat corners[] = {0, 0, 0, 1, 1, 0, 1, 1};
static int segments;

/* A rippled sheet over the square from -0.9 to 0.9, for s and t from 0 to 1. */
void ripple(float s, float t, int pose, GLfloat point[3]) {
    point[0] = 1.8f * s - .9f;
    point[1] = 1.8f * t - .9f;
    point[2] = .15f * sinf(17 * s + pose) * cosf(11 * t - pose);
}

void light(void) {
    const GLubyte texels[] = {255, 128, 128, 255};
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_DEPTH_TEST);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 2, 2, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
}

static void prepare_patches(int detail) {
    segments = detail;
    for (int pose = 0; pose < POSES; pose++)
        for (int n = 0; n < PATCHES * 16; n++) {
            int patch = n / 16, i = n / 4 % 4, j = n % 4;
            ripple((patch % 8 * 3 + i) / 24.f, (patch / 8 * 3 + j) / 12.f, pose,
                   patches[pose][patch][i][j]);
        }
    for (int n = 0; n < POSES * 100 * 16; n++) {
        int pose = n / 1600, patch = n / 16 % 100, i = n / 4 % 4, j = n % 4;
        ripple((patch % 10 * 3 + i) / 30.f, (patch / 10 * 3 + j) / 30.f, pose, small_patches[pose][patch][i][j]);
    }
    light();
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_TEXTURE_COORD_2);
}

static void load_patch(int frame, int patch) {
    glMap2f(GL_MAP2_TEXTURE_COORD_2, 0, 1, 4, 2, 0, 1, 2, 2, corners);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, **patches[frame % POSES][patch]);
}

static void draw_patches(int frame) {
    for (int patch = 0; patch < PATCHES; patch++) {
        load_patch(frame, patch);
        glMapGrid2f(segments, 0, 1, segments, 0, 1);
        glEvalMesh2(GL_FILL, 0, segments, 0, segments);
    }
}

/* 100 patches, each a hundredth of the picture, so that the driver's cost for each draw counts. */
static void draw_small_patches(int frame) {
    for (int n = 0; n < 100; n++) {
        glMap2f(GL_MAP2_TEXTURE_COORD_2, 0, 1, 4, 2, 0, 1, 2, 2, corners);
        glMap2f(GL_MAP2_VERTEX_3, 0, 1, 12, 4, 0, 1, 3, 4, **small_patches[frame % POSES][n]);
        glMapGrid2f(segments, 0, 1, segments, 0, 1);
        glEvalMesh2(GL_FILL, 0, segments, 0, segments);
    }
}

static void draw_strips(int frame) {
    float step = 1.f / segments;
    for (int patch = 0; patch < PATCHES; patch++) {
        load_patch(frame, patch);
        for (int j = 0; j < segments; j++) {
            glBegin(GL_QUAD_STRIP);
            for (int i = 0; i <= segments; i++) {
                glEvalCoord2f(i * step, j * step);
                glEvalCoord2f(i * step, (j + 1) * step);
            }
            glEnd();
        }
    }
}

static void prepare_patch_list(int detail) {
    prepare_patches(detail);
    glNewList(1, GL_COMPILE);
    draw_patches(0);
    glEndList();
}

void draw_list(int frame) {
    (void)frame;
    glCallList(1);
}

/* In the layout of GL_T2F_N3F_V3F. */
static struct {
    GLfloat texture[2], normal[3], position[3];
} *vertices;
static GLushort *triangles;
/* A list's vertices stay in the driver. Others are uploaded for each frame, as a GPU needs them. */
static bool are_static;
static size_t pose_bytes;

/* The cubic Bernstein weights and their derivatives. */
static void cubic(float t, float value[4], float slope[4]) {
    float s = 1 - t;
    value[0] = s * s * s, value[1] = 3 * s * s * t, value[2] = 3 * s * t * t, value[3] = t * t * t;
    slope[0] = -3 * s * s, slope[1] = 3 * s * (s - 2 * t);
    slope[2] = 3 * t * (2 * s - t), slope[3] = 3 * t * t;
}

void prepare_arrays(const Scene *scene) {
    int side = segments + 1, points = side * side;
    vertices = calloc((size_t)POSES * PATCHES * points, sizeof *vertices);
    triangles = calloc((size_t)6 * segments * segments, sizeof *triangles);
    if (!vertices || !triangles) abort();
    for (int n = 0; n < POSES * PATCHES * points; n++) {
        GLfloat(*patch)[4][3] = patches[n / points / PATCHES][n / points % PATCHES];
        float u = (float)(n % side) / segments, v = (float)(n / side % side) / segments;
        float bu[4], su[4], bv[4], sv[4], du[3] = {0}, dv[3] = {0}, *normal = vertices[n].normal;
        cubic(u, bu, su);
        cubic(v, bv, sv);
        for (int m = 0; m < 48; m++) {
            int i = m / 12, j = m / 3 % 4, k = m % 3;
            vertices[n].position[k] += bu[i] * bv[j] * patch[i][j][k];
            du[k] += su[i] * bv[j] * patch[i][j][k];
            dv[k] += bu[i] * sv[j] * patch[i][j][k];
        }
        for (int k = 0; k < 3; k++)
            normal[k] = du[(k + 1) % 3] * dv[(k + 2) % 3] - du[(k + 2) % 3] * dv[(k + 1) % 3];
        float length = hypotf(hypotf(normal[0], normal[1]), normal[2]);
        for (int k = 0; k < 3; k++) normal[k] /= length;
        vertices[n].texture[0] = u, vertices[n].texture[1] = v;
    }
    const int around[] = {1, 0, side + 1, 0, side, side + 1};
    for (int n = 0; n < 6 * segments * segments; n++)
        triangles[n] = n / 6 / segments * side + n / 6 % segments + around[n % 6];
    are_static = scene->draw == draw_list;
    pose_bytes = PATCHES * points * sizeof *vertices;
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 6 * segments * segments * sizeof *triangles, triangles, GL_STATIC_DRAW);
    glBindBuffer(GL_ARRAY_BUFFER, 2);
    glBufferData(GL_ARRAY_BUFFER, pose_bytes, vertices, are_static ? GL_STATIC_DRAW : GL_STREAM_DRAW);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, NULL);
}

void draw_arrays(int frame) {
    int points = (segments + 1) * (segments + 1);
    if (!are_static) glBufferSubData(GL_ARRAY_BUFFER, 0, pose_bytes, &vertices[frame % POSES * PATCHES * points]);
    for (int patch = 0; patch < PATCHES; patch++)
        glDrawRangeElementsBaseVertex(GL_TRIANGLES, 0, points - 1, 6 * segments * segments, GL_UNSIGNED_SHORT,
                                      NULL, patch * points);
}

static void prepare_curves(int detail) {
    segments = detail;
    for (int pose = 0; pose < POSES; pose++)
        for (int n = 0; n < CURVES * 4; n++)
            ripple((n / 4 % 8 * 3 + n % 4) / 24.f, n / 32 / 64.f + .02f * sinf(n + pose), pose,
                   curves[pose][n / 4][n % 4]);
    glEnable(GL_MAP1_VERTEX_3);
}

static void draw_curves(int frame) {
    for (int curve = 0; curve < CURVES; curve++) {
        glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 4, *curves[frame % POSES][curve]);
        glMapGrid1f(segments, 0, 1);
        glEvalMesh1(GL_LINE, 0, segments);
    }
}

static void triangle(int n) {
    float x = n % 200 * .009f - .9f, y = n / 200 * .018f - .9f;
    glBegin(GL_TRIANGLES);
    glColor3f(x, y, 1);
    glNormal3f(0, 0, 1);
    glVertex2f(x, y);
    glVertex2f(x + .008f, y);
    glVertex2f(x, y + .016f);
    glEnd();
}

static void prepare_batches(int detail) {
    segments = detail;
    light();
}

static void prepare_batches_under_maps(int detail) {
    prepare_batches(detail);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_VERTEX_3);
}

static void draw_batches(int frame) {
    (void)frame;
    for (int n = 0; n < segments; n++) triangle(n);
}

static void prepare_plain_lists(int detail) {
    prepare_batches(detail);
    for (int n = 0; n < segments; n++) {
        glNewList(n + 1, GL_COMPILE);
        triangle(n);
        glEndList();
    }
}

static void draw_plain_lists(int frame) {
    (void)frame;
    for (int n = 0; n < segments; n++) glCallList(n + 1);
}

static void draw_enables(int frame) {
    (void)frame;
    for (int n = 0; n < segments; n++) {
        float x = n % 200 * .009f - .9f, y = n / 200 * .018f - .9f;
        glEnable(GL_DITHER);
        glBegin(GL_TRIANGLES);
        glVertex2f(x, y);
        glVertex2f(x + .008f, y);
        glVertex2f(x, y + .016f);
        glEnd();
    }
}

static void prepare_unlit(int detail) { segments = detail; }

/* One batch of triangles too small to cover a pixel, so that the calls are most of the cost. */
static void draw_full_vertices(int frame) {
    (void)frame;
    glBegin(GL_TRIANGLES);
    for (int n = 0; n < segments; n++) {
        float x = n / 3 % 200 * .009f - .9f, y = n / 600 * .018f - .9f;
        glColor3f(x, y, 1);
        glNormal3f(0, 0, 1);
        glTexCoord2f(x, y);
        glVertex2f(x + (n % 3 == 1) * 1e-4f, y + (n % 3 == 2) * 1e-4f);
    }
    glEnd();
}

static void prepare_pairs(int detail) {
    prepare_patches(detail);
    load_patch(0, 0);
    glDisable(GL_MAP2_TEXTURE_COORD_2);
}

static void compile_pairs(void) {
    glNewList(1, GL_COMPILE);
    glBegin(GL_POINTS);
    for (int n = 0; n < segments; n++) {
        float u = n % 400 / 400.f, v = (float)n / segments;
        glTexCoord2f(u, v);
        glEvalCoord2f(u, v);
    }
    glEnd();
    glEndList();
}

static void compile_and_call_pairs(int frame) {
    compile_pairs();
    draw_list(frame);
    glDeleteLists(1, 1);
}

static void prepare_compiled_pairs(int detail) {
    prepare_pairs(detail);
    compile_pairs();
}

/* The callers are lists 1 to `segments`, and the plain list that they call comes next. */
static void prepare_callers(int detail) {
    prepare_patches(detail);
    load_patch(0, 0);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glNewList(segments + 1, GL_COMPILE);
    triangle(0);
    glEndList();
}

static void compile_callers(void) {
    for (int n = 0; n < segments; n++) {
        glNewList(n + 1, GL_COMPILE);
        for (int call = 0; call < 10; call++) {
            glTranslatef(call % 2 ? -.5f : .5f, 0, 0);
            glCallList(segments + 1);
        }
        glEndList();
    }
}

static void compile_and_call_callers(int frame) {
    compile_callers();
    draw_plain_lists(frame);
    glDeleteLists(1, segments);
}

static void prepare_compiled_callers(int detail) {
    prepare_callers(detail);
    compile_callers();
}

/* A scene twice: drawn at once, and from a list. */
#define BOTH_WAYS(key, title, name, detail)                                                        \
    {key, title, prepare_##name, draw_##name, detail, USUAL},                                      \
        {key "-list", "  from a list", list_##name, draw_list, detail, USUAL}

const Scene scenes[] = {
    BOTH_WAYS("nurbs50", "GLU surface, tolerance 50", surface, 50),
    BOTH_WAYS("nurbs25", "GLU surface, tolerance 25", surface, 25),
    BOTH_WAYS("nurbs8", "GLU surface, tolerance 8", surface, 8),
    BOTH_WAYS("nurbs3", "GLU surface, tolerance 3", surface, 3),
    BOTH_WAYS("trimmed25", "with a hole, tolerance 25", trimmed, 25),
    BOTH_WAYS("trimmed8", "with a hole, tolerance 8", trimmed, 8),
    BOTH_WAYS("outline", "outlined, tolerance 25", outline, 25),
    BOTH_WAYS("tube", "a long thin GLU tube", tube, 25),
    BOTH_WAYS("faces", "a GLU model of 500 faces", faces, 500),
    BOTH_WAYS("glu-curves", "200 GLU curves", glu_curves, 200),
    BOTH_WAYS("meshes2", "8,000 meshes at grid 2", meshes, 8000),
    BOTH_WAYS("meshes5", "300 meshes at grid 5", meshes, 300),
    BOTH_WAYS("lit-curves", "512 lit, coloured curves", lit_curves, 512),

    {"grid4", "32 patches, grid 4", prepare_patches, draw_patches, 4, HAS_ARRAYS},
    {"grid6", "32 patches, grid 6", prepare_patches, draw_patches, 6, HAS_ARRAYS},
    {"grid14", "32 patches, grid 14", prepare_patches, draw_patches, 14, HAS_ARRAYS},
    {"grid64", "32 patches, grid 64", prepare_patches, draw_patches, 64, HAS_ARRAYS},
    {"small", "100 patches, grid 4", prepare_patches, draw_small_patches, 4, USUAL},
    {"list4", "grid 4 from a list", prepare_patch_list, draw_list, 4, HAS_ARRAYS},
    {"list", "grid 14 from a list", prepare_patch_list, draw_list, 14, HAS_ARRAYS},
    {"strips", "grid 14 as own strips", prepare_patches, draw_strips, 14, HAS_ARRAYS},
    {"curves", "512 curves of 30 segments", prepare_curves, draw_curves, 30, USUAL},
    {"nurbs", "GLU at 512, tolerance 3", prepare_large_surface, draw_surface, 3, USUAL},

    {"nurbs8-new", "GLU surface, compile", prepare_surface, compile_surface, 8, USUAL},
    {"elements", "100,000 meshes, compile+call", prepare_elements, compile_and_call_elements, 100000, USUAL},
    {"moved", "100,000 moved meshes, compile", prepare_elements, compile_moved_meshes, 100000, USUAL},
    {"pairs10k", "10,000 pairs, compile+call", prepare_pairs, compile_and_call_pairs, 10000, USUAL},
    {"pairs", "100,000 pairs, compile+call", prepare_pairs, compile_and_call_pairs, 100000, USUAL},
    {"pairs-call", "100,000 pairs, call", prepare_compiled_pairs, draw_list, 100000, USUAL},
    {"callers1k", "1,000 callers, compile+call", prepare_callers, compile_and_call_callers, 1000,
     USUAL},
    {"callers", "10,000 callers, compile+call", prepare_callers, compile_and_call_callers, 10000,
     USUAL},
    {"callers-call", "10,000 callers, call", prepare_compiled_callers, draw_plain_lists, 10000,
     USUAL},

    {"batches", "20,000 plain batches", prepare_batches, draw_batches, 20000, USUAL},
    {"maps-on", "  with maps left enabled", prepare_batches_under_maps, draw_batches, 20000, USUAL},
    {"lists", "2,000 plain lists", prepare_plain_lists, draw_plain_lists, 2000, USUAL},
    {"enables", "20,000 enables and triangles", prepare_unlit, draw_enables, 20000, USUAL},
    {"osmesa", "60,000 vertices on OSMesa", prepare_unlit, draw_full_vertices, 60000, ON_OSMESA},
};
const int scene_count = sizeof scenes / sizeof *scenes;

const Scene *find_scene(const char *key) {
    for (int n = 0; n < scene_count; n++)
        if (!strcmp(scenes[n].key, key)) return &scenes[n];
    errx(2, "no scene is called %s", key);
}
