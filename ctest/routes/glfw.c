#include <GLFW/glfw3.h>

#define LOOK_UP glfwGetProcAddress
#include "probe.h"

int main(void) {
    if (!glfwInit()) return 1;
    glfwMakeContextCurrent(glfwCreateWindow(64, 64, "", NULL, NULL));
    return probe();
}
