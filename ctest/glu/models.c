#include "models.h"

#include <dlfcn.h>
#include <stdlib.h>

#define ADDRESS(name) glu##name,
const Glu linked_glu = {GLU_FUNCTIONS(ADDRESS)};

const Glu *opened_glu(void) {
    static Glu glu;
    void *library = dlopen("libGLU.so.1", RTLD_LAZY | RTLD_LOCAL);
    CHECK(library);
#define FIND(name) CHECK(glu.name = dlsym(library, "glu" #name));
    GLU_FUNCTIONS(FIND)
    return &glu;
}

void need_native(void) {
    const char *engine = getenv("GL_EVAL_ENGINE");
    if (!engine || strcmp(engine, "native")) skip("only the native engine gathers GLU's calls");
}

static GLfloat knots[] = {0, 0, 0, 0, .21f, .4f, .63f, .8f, 1, 1, 1, 1};

static void add_map(const Glu *glu, GLUnurbs *nurbs, bool is_curve, GLenum surface_target, Net net) {
    GLenum curve_target = surface_target - GL_MAP2_COLOR_4 + GL_MAP1_COLOR_4;
    if (is_curve) glu->NurbsCurve(nurbs, 12, knots, 9 * net.size, net.values, 4, curve_target);
    else glu->NurbsSurface(nurbs, 12, knots, 12, knots, 8 * net.size, net.size, net.values, 4, 4, surface_target);
}

static void begin_trim(const Glu *glu, GLUnurbs *nurbs, GLfloat (*corners)[2], int count) {
    glu->BeginTrim(nurbs), glu->PwlCurve(nurbs, count, *corners, 2, GLU_MAP1_TRIM_2);
}

void draw_model(const Glu *glu, Model model) {
    GLfloat outside[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    GLfloat hole[][2] = {{.41f, .3f}, {.3f, .52f}, {.53f, .71f}, {.72f, .47f}, {.41f, .3f}};
    GLUnurbs *nurbs = glu->NewNurbsRenderer();
    glu->NurbsProperty(nurbs, GLU_SAMPLING_TOLERANCE, model.tolerance);
    if (model.display_mode) glu->NurbsProperty(nurbs, GLU_DISPLAY_MODE, model.display_mode);
    if (model.configure) model.configure(glu, nurbs);
    (model.is_curve ? glu->BeginCurve : glu->BeginSurface)(nurbs);
    if (model.has_colors) add_map(glu, nurbs, model.is_curve, GL_MAP2_COLOR_4, random_net(2, 4, 8, 8));
    if (model.has_normals) add_map(glu, nurbs, model.is_curve, GL_MAP2_NORMAL, random_net(3, 3, 8, 8));
    if (model.has_texture) add_map(glu, nurbs, model.is_curve, GL_MAP2_TEXTURE_COORD_2, random_net(4, 2, 8, 8));
    add_map(glu, nurbs, model.is_curve, GL_MAP2_VERTEX_3 + model.is_rational, sheet(1, 3 + model.is_rational, 8, 8));
    if (model.is_trimmed) begin_trim(glu, nurbs, outside, 5), glu->EndTrim(nurbs), begin_trim(glu, nurbs, hole, 5);
    if (model.is_trimmed && !model.leaves_trim_open) glu->EndTrim(nurbs);
    (model.is_curve ? glu->EndCurve : glu->EndSurface)(nurbs);
    glu->DeleteNurbsRenderer(nurbs);
}
