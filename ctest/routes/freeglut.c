#include <GL/freeglut.h>

#define LOOK_UP glutGetProcAddress
#include "probe.h"

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    glutCreateWindow("");
    return probe();
}
