/* NURBS surfaces and curves, drawn through either of two copies of GLU. */
#ifndef MODELS_H
#define MODELS_H

#include "../harness/lists.h"

#include <GL/glu.h>

#define GLU_FUNCTIONS(X)                                                                           \
    X(NewNurbsRenderer) X(DeleteNurbsRenderer) X(NurbsProperty) X(NurbsCallback) X(BeginSurface)   \
    X(NurbsSurface) X(EndSurface) X(BeginTrim) X(PwlCurve) X(EndTrim) X(BeginCurve) X(NurbsCurve) X(EndCurve)

typedef struct {
#define FIELD(name) __typeof__(&glu##name) name;
    GLU_FUNCTIONS(FIELD)
} Glu;

/* The GLU that the program links. If that is static, gl-eval takes its calls one by one. */
extern const Glu linked_glu;
/* The shared GLU, opened late and privately. */
const Glu *opened_glu(void);

typedef struct {
    float tolerance;
    bool is_curve, is_rational, is_trimmed, has_colors, has_normals, has_texture;
    /* The last gluEndTrim is left out, which is an error. */
    bool leaves_trim_open;
    GLenum display_mode;
    /* If not NULL, this is called on the renderer before it draws. */
    void (*configure)(const Glu *, GLUnurbs *);
} Model;

void draw_model(const Glu *glu, Model model);

/* The batches and draws that the driver has been given; see counter.c. */
extern int driver_draws;
/* Skips the case unless the native engine is in use. */
void need_native(void);

#endif
