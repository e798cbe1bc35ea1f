#include <GL/freeglut.h>
#include <unistd.h>

#define LOOK_UP glutGetProcAddress
#include "probe.h"

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutCreateWindow("");
    int status = probe();
    /* freeglut's exit handler destroys the window before the context, and on Debian 13 that raises an X error. */
    fflush(stdout);
    _exit(status);
}
