/* The steps of a drawing. The host has them, and so has a plugin that is bound straight to GL. */
#ifndef PLUGIN_H
#define PLUGIN_H

#include "../harness/lists.h"

typedef struct {
    /* Maps that give u as the first texture coordinate, or 1 - u. */
    void (*map)(bool reversed);
    void (*enable)(bool on);
    void (*grid)(int segments);
    void (*mesh)(int first, int last);
    void (*points)(int index, float u);
    void (*push)(void), (*pop)(void);
    /* A list of a pass-through and a mesh of one point, each twice. */
    void (*compile)(GLuint name, int index);
    void (*new_list)(GLuint name), (*end_list)(void);
    void (*call_list)(GLuint name);
    void (*call_lists)(GLsizei count, GLenum type, const void *offsets);
    void (*list_base)(GLuint base);
    void (*delete_list)(GLuint name);
    int (*segments)(void);
    void (*make_current)(void *display, void *surface, void *context);
    /* The function that its call_list calls. */
    void *(*bound_call_list)(void);
} Steps;

extern const Steps steps;

typedef enum { BY_DLOPEN, BY_DLMOPEN, IN_A_NEW_NAMESPACE } Opening;

/* Opens the plugin with RTLD_DEEPBIND, and ends the program unless its calls go past the shim. With
 * "patched" in PLUGIN in the environment, it opens a build that the shim can patch instead. */
const Steps *open_plugin(Opening opening);
/* The same by dlopen, once. */
const Steps *deep_plugin(void);

#endif
