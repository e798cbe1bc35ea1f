/* A plugin that hands itself to its host from its constructor, so that no dlsym follows dlopen. */
#ifndef LOADER_PLUGIN_H
#define LOADER_PLUGIN_H

#include "../harness/platform.h"

typedef struct {
    void (*use_program)(GLuint program);
    void (*set_texture)(float s);
    /* Each gives a vertex as attribute 0: by a call, by an address that the constructor has copied,
     * and by one in initialized data. */
    void (*vertex[3])(void);
    void (*set_grid)(int segments);
    void (*mesh)(int first, int last);
    /* The same by dlsym: with RTLD_DEFAULT, and from a GL library that the plugin opens. */
    void (*looked_up_mesh[2])(int first, int last);
    /* &glActiveTexture as it is linked, and as dlsym(RTLD_DEFAULT) gives it. */
    void *(*address[2])(void);
    /* It lies in the same pages as the plugin's GOT. */
    const void *relro;
} Plugin;

/* The host has these. `address` is &glActiveTexture. */
void plugin_relocates(void *(*address)(void));
void plugin_starts(const Plugin *plugin);
void plugin_ends(const Plugin *plugin);

#endif
