/* Draws on the fake libGL, from a thread and after a fork, and prints the calls that reached it. */
#include "../fake/libgl.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static void *draw(void *mesh) {
    const GLfloat line[] = {0, 0, 0, 1, 0, 0};
    glXMakeCurrent(NULL, 1, glXCreateContext(NULL, NULL, NULL, True));
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 2, line);
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(2, 0, 1);
    fake_calls();
    ((__typeof__(&glEvalMesh1))mesh)(GL_POINT, 0, 2);
    puts(fake_calls());
    fflush(stdout);
    return NULL;
}

int main(void) {
    pthread_t thread;
    int status;
    if (pthread_create(&thread, NULL, draw, glEvalMesh1) || pthread_join(thread, NULL)) return 1;
    if (fork() == 0) return draw(dlsym(dlopen("libGL.so.1", RTLD_NOW), "glEvalMesh1")) != NULL;
    return wait(&status) < 0 || status != 0;
}
