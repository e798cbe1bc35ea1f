/* Ways to leave a call from within its callback. */
#ifndef ESCAPE_H
#define ESCAPE_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { THROW, JUMP } Escape;

/* Returns whether `body` was left by `escape_now`. */
bool escapes(Escape how, void (*body)(void));
/* Does nothing outside `escapes`. */
void escape_now(void);

#ifdef __cplusplus
}
#endif

#endif
