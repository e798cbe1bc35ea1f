/* Takes every GL function from the window system's GetProcAddress. */
#include "../harness/platform.h"

#ifndef LOOK_UP
#define LOOK_UP context_function
#else
#include <GL/glx.h>
#endif
#include "probe.h"

int main(void) {
    context_use(context_create(COMPATIBILITY, NULL));
    return probe();
}
