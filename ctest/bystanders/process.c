/* A process that draws may also fork and unload libraries. */
#include "../harness/shapes.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_bool stop;

static void *use_our_lock(void *context) {
    context_use(context);
    glNewList(1, GL_COMPILE);
    glMapGrid1f(2, 0, 1);
    glEndList();
    while (!stop) glDeleteLists(2, 1), glCallList(1);
    context_use(NULL);
    return NULL;
}

CASE(a_child_never_inherits_our_lock_held, SHIM_ONLY) {
    pthread_t thread;
    Context *other = context_create(COMPATIBILITY, NULL);
    glNewList(1, GL_COMPILE);
    glMapGrid1f(7, 0, 1);
    glEndList();
    CHECK(!pthread_create(&thread, NULL, use_our_lock, other));
    for (int n = 0, status; n < 300; n++) {
        if (fork() == 0) {
            alarm(10);
            glCallList(1);
            _exit(integer(GL_MAP1_GRID_SEGMENTS));
        }
        CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 7);
    }
    stop = true;
    pthread_join(thread, NULL);
}

static void *keep_calling(void *context) {
    context_use(context);
    while (!stop) glMapGrid1f(2, 0, 1);
    context_use(NULL);
    return NULL;
}

CASE(nor_the_loaders_lock_while_we_watch_a_dlopen, SOUND) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, keep_calling, context_create(COMPATIBILITY, NULL)));
    usleep(200000);
    CHECK(dlopen("libm.so.6", RTLD_NOW));
    for (int n = 0, status; n < 50; n++) {
        if (fork() == 0) alarm(10), _exit(!dlopen("libresolv.so.2", RTLD_NOW));
        CHECK(wait(&status) > 0 && status == 0);
    }
    stop = true;
    pthread_join(thread, NULL);
}

CASE(gl_calls_leave_a_pending_dlerror, SOUND) {
    CHECK(!dlopen("libno-such-library.so", RTLD_NOW));
    probe2(0);
    glColor3ub(1, 2, 3);
    glNewList(1, GL_COMPILE);
    glMapGrid2d(2, 0, 1, 2, 0, 1);
    glEndList();
    const char *error = dlerror();
    CHECK(error && strstr(error, "libno-such-library.so"));
}
