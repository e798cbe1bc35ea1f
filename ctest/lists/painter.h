/* A child process that draws scripts, on the bare driver or under an engine. */
#ifndef PAINTER_H
#define PAINTER_H

#include "script.h"

#include <sys/types.h>

typedef struct {
    enum { DRAWN, GL_ERROR, DIED } end;
    Picture picture;
} Result;

typedef struct {
    const char *engine; /* NULL for the bare driver */
    pid_t process;
    FILE *orders, *answers;
} Painter;

/* The path of the shim. */
extern const char *library;

/* Starts the process if need be. */
Result paint(Painter *painter, const Script *script, Way way);
void stop(Painter *painter);
/* The child's main function. It is this program, run with --serve. */
int serve(void);

#endif
