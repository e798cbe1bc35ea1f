/* What a porter could use in place of gl_eval_tessellate. Each gives the positions and the unit
 * normals of patches, row after row, three floats each, or whole vertices. */
#ifndef PEERS_H
#define PEERS_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { PATCHES = 32, MOST_SEGMENTS = 256 };

/* Control point i along u and j along v is at[j][i]. */
typedef struct {
    float at[4][4][3];
} Bicubic;

/* The order is 3 or 4. */
void hand_written_loop(const float *points, int order, int count, int segments, float *positions,
                       float *normals);

typedef struct {
    int across, down;
} Segments;

/* Each patch under its own grid: vertices of a position and a normal, and counter-clockwise
 * triangles. Returns the number of vertices. */
size_t hand_written_mesh(const float *points, int order, int count, const Segments *segments,
                         float *vertices, uint32_t *indices);

/* One position, as the weighted sum of the 16 control points. */
void hand_written_sum(const Bicubic *patch, float u, float v, float position[3]);

/* What a loader of Quake 3 maps draws, from biquadratic patches. */
typedef struct {
    float position[3], normal[3], texture[2], lightmap[2], colour[3];
} Vertex;

typedef struct {
    float position[3], texture[2], lightmap[2], colour[3];
} ControlVertex;

enum { EXTRA_FLOATS = 7 };

/* With automatic normals. */
void hand_written_loader(const ControlVertex *points, int count, int segments, Vertex *vertices);
/* With normals that are blended like all the rest. */
void hand_written_blend(const Vertex *points, int count, int segments, Vertex *vertices);

/* The work that depends on no grid, which is not timed. */
void opensubdiv_prepare(const Bicubic *patches);
void opensubdiv_evaluate(int segments, float *positions, float *normals);

#ifdef __cplusplus
}
#endif

#endif
