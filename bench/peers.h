/* What a porter could use in place of gl_eval_tessellate. Each gives the positions and the unit
 * normals of bicubic patches, row after row, three floats each. */
#ifndef PEERS_H
#define PEERS_H

#ifdef __cplusplus
extern "C" {
#endif

enum { PATCHES = 32, MOST_SEGMENTS = 256 };

/* Control point i along u and j along v is at[j][i]. */
typedef struct {
    float at[4][4][3];
} Bicubic;

void hand_written_loop(const Bicubic *patches, int segments, float *positions, float *normals);

/* The work that depends on no grid, which is not timed. */
void opensubdiv_prepare(const Bicubic *patches);
void opensubdiv_evaluate(int segments, float *positions, float *normals);

#ifdef __cplusplus
}
#endif

#endif
