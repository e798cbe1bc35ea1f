/* What real programs draw: GLU's NURBS, and many small meshes with other calls between them. */
#ifndef USUAL_SCENES_H
#define USUAL_SCENES_H

/* From scenes.c. */
void ripple(float s, float t, int pose, float point[3]);
void light(void);
void draw_list(int frame);

/* list_NAME prepares the scene, and compiles a frame of it for draw_list. */
#define EACH_USUAL_SCENE(X) X(surface) X(trimmed) X(outline) X(tube) X(faces) X(glu_curves) X(meshes) X(lit_curves)
#define DECLARE(name) void prepare_##name(int detail), draw_##name(int frame), list_##name(int detail);
EACH_USUAL_SCENE(DECLARE)

void prepare_large_surface(int detail), compile_surface(int frame);
void prepare_elements(int detail), compile_and_call_elements(int frame), compile_moved_meshes(int frame);

#endif
