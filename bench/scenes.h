/* The frames that are timed. */
#ifndef SCENES_H
#define SCENES_H

#include <stdbool.h>

typedef struct {
    const char *key, *title;
    /* Sets up the scene in the current context. */
    void (*prepare)(int detail);
    void (*draw)(int frame);
    int detail;
    /* `draw_arrays` draws the same from vertices worked out beforehand. */
    bool has_arrays;
} Scene;

extern const Scene scenes[];
extern const int scene_count;

void prepare_arrays(void);
void draw_arrays(int frame);

#endif
