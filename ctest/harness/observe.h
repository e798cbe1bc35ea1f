/* Ways to see what GL drew. Every case starts in a fresh context and must end with no GL error. */
#ifndef OBSERVE_H
#define OBSERVE_H

#include "cases.h"
#include "platform.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>

/* The view shows this far from the origin along each axis. */
#define REACH 8.0

extern Context *first_context;

/* Makes a new context current, with the usual view. Skips the case if there is none to be had. */
Context *fresh_context(Profile profile, Context *share);

typedef struct {
    GLenum token; /* of its primitive; GL_PASS_THROUGH_TOKEN has its value in position[0] */
    float position[3], color[4], texture[4];
    int corners; /* of its primitive */
} Vertex;

/* What feedback mode gave: one vertex a point, two a line, three or more a polygon. */
typedef struct {
    int count;
    Vertex *at;
} Capture;

void capture_begin(void);
/* The result lasts until this thread has made eight more. */
Capture capture_end(void);
/* For a thread that is ending. */
void capture_forget(void);

#define CAPTURE(...)                                                                               \
    __extension__({                                                                                \
        capture_begin();                                                                           \
        __VA_ARGS__;                                                                               \
        capture_end();                                                                             \
    })

void check_same(const char *file, int line, Capture actual, Capture expected, double tolerance);
#define CHECK_SAME(actual, expected, tolerance)                                                    \
    check_same(__FILE__, __LINE__, actual, expected, tolerance)

/* The same for filled meshes that lie whole in the view, with u growing to the right and v upwards.
 * The specification leaves it open how a quad is split, and whether feedback gives it whole. So the triangles
 * themselves are compared only on a driver that splits quads as Mesa does, and elsewhere their quads. */
void check_same_quads(const char *file, int line, Capture actual, Capture expected, double tolerance);
#define CHECK_SAME_QUADS(actual, expected, tolerance)                                              \
    check_same_quads(__FILE__, __LINE__, actual, expected, tolerance)

/* Checks that this error, and no other, is pending. */
#define CHECK_ERROR(error)                                                                         \
    do {                                                                                           \
        CHECK_EQUAL(glGetError(), error);                                                          \
        CHECK_EQUAL(glGetError(), GL_NO_ERROR);                                                    \
    } while (0)

typedef struct {
    GLubyte at[SIDE][SIDE][4];
} Picture;

/* Skips the case on a hardware driver that runs over a mock, and so draws nothing. */
void need_gpu(void);
/* Reads the picture and clears it. It needs a GPU. */
void take_picture(Picture *picture);
int pixels_covered(const Picture *picture);
int pixels_differing(const Picture *a, const Picture *b, int tolerance);

/* Makes the colour of a vertex 0.5 + normal / 2, with no vertex shader. */
void light_by_normal(void);
/* Draws one point, wherever it lies, and gives its colour as 2 * colour - 1. */
void look_at(void (*draw)(void), float seen[3]);

GLint integer(GLenum name);
/* Skips the case on a version before this, given as 10 * major + minor. */
void need_version(int version);
/* Links and uses a program. Either shader may be NULL. */
GLuint use_program(const char *vertex, const char *fragment);
/* Skips the case if feedback mode loses even a plain vertex under the shader in use, as on Mesa 25's
 * zink when the shader is not yet in its cache. The shader must place vertices as usual. */
void need_feedback_from_shader(void);

#endif
