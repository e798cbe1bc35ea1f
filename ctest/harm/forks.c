/* A fork while another thread is inside dl_iterate_phdr. The child inherits that function's lock held. */
#define _GNU_SOURCE
#include "threads.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/wait.h>
#include <unistd.h>

/* llvmpipe's threads would not survive the fork. */
__attribute__((constructor)) static void avoid_llvm(void) {
    setenv("GALLIUM_DRIVER", "softpipe", 1);
    setenv("DRAW_USE_LLVM", "0", 1);
}

static sem_t is_inside, has_forked;

static int wait_for_fork(struct dl_phdr_info *info, size_t size, void *data) {
    (void)info, (void)size, (void)data;
    sem_post(&is_inside);
    while (sem_wait(&has_forked)) continue;
    return 1;
}

static void *walk(void *unused) { return dl_iterate_phdr(wait_for_fork, NULL), unused; }
static void *idle(void *unused) { return wait_for_fork(NULL, 0, NULL), unused; }

static void check_status(pid_t child) {
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    if (WIFSIGNALED(status)) FAIL("the child %s", WTERMSIG(status) == SIGALRM ? "hangs" : "crashes");
    /* A child that fails has said why. */
    if (status) _exit(1);
}

static void check_child(void *(*other_thread)(void *), void (*body)(void)) {
    CHECK(!sem_init(&is_inside, 0, 0) && !sem_init(&has_forked, 0, 0));
    pthread_t thread = start(other_thread, NULL);
    while (sem_wait(&is_inside)) continue;
    pid_t child = fork();
    if (child == 0) alarm(10), body(), _exit(0);
    sem_post(&has_forked);
    finish(thread);
    check_status(child);
}

static void *library;

static void close_library(void) { CHECK(!dlclose(library)); }

CASE(the_child_may_close_a_library_that_stays_loaded, SOUND) {
    CHECK(library = dlopen("libm.so.6", RTLD_NOW));
    check_child(walk, close_library);
}

static void look_up(void) {
    CHECK(dlsym(RTLD_DEFAULT, "glEvalMesh1") == (void *)glEvalMesh1);
    CHECK(LOOKED_UP(glUseProgram));
    void *(*get_proc_address)(const char *) = dlsym(library, "glXGetProcAddress");
    CHECK(get_proc_address && get_proc_address("glClear"));
    if (has_shim()) CHECK(dlsym(library, "glEvalMesh1") == (void *)glEvalMesh1);
}

CASE(the_child_may_look_up_gl_functions, SOUND) {
    CHECK(library = dlopen("libGL.so.1", RTLD_NOW));
    check_child(walk, look_up);
}

CASE(the_child_may_draw, SOUND) {
    check_served();
    CHECK(dlopen("libresolv.so.2", RTLD_NOW));
    check_child(walk, check_served);
}

static void call_without_context(void) { context_use(NULL), glMapGrid1f(2, 0, 1), glDeleteLists(1, 1); }

CASE(the_child_may_call_gl_with_no_context, SOUND) { check_child(walk, call_without_context); }

static void fork_again(void) { check_child(idle, check_served); }

CASE(so_may_its_own_child, SOUND) {
    check_served();
    check_child(walk, fork_again);
}

static void change_libraries(void) {
    close_library();
    CHECK(library = dlopen("libGL.so.1", RTLD_NOW));
    /* GLVND releases a child's context at its first call to GLX. */
    check_served();
    look_up();
}

CASE(a_child_whose_lock_is_free_may_load_and_unload_libraries, SOUND) {
    CHECK(library = dlopen("libresolv.so.2", RTLD_NOW));
    check_child(idle, change_libraries);
}

/* No GLX library is loaded, so the shim has to open one. */
static void look_up_through_glx(void) {
    void *(*get_proc_address)(const char *) = dlsym(library, "glXGetProcAddress");
    CHECK(get_proc_address && get_proc_address("glClear"));
}

/* To name _r_debug gives the program a copy of it, made while the list was still changing. */
CASE(the_program_may_have_a_stale_copy_of_r_debug, SHIM_ONLY) {
    if (_r_debug.r_state == RT_CONSISTENT) skip("this program has no stale copy of _r_debug");
    CHECK(!dlopen("libGLX.so.0", RTLD_NOW | RTLD_NOLOAD));
    CHECK(library = dlopen("libgl_eval.so.0", RTLD_NOW | RTLD_NOLOAD));
    check_child(idle, look_up_through_glx);
}

static atomic_int dladdr_calls;

int dladdr(const void *address, Dl_info *info) {
    dladdr_calls++;
    return dladdr1(address, info, NULL, 0);
}

static void look_up_twice(void) {
    look_up();
    CHECK(dladdr_calls);
    dladdr_calls = 0;
    look_up();
    CHECK_EQUAL(dladdr_calls, 0);
}

/* dladdr goes through all the libraries, so a call for each would make every look-up quadratic. */
CASE(a_child_with_400_libraries_locates_each_only_once, SHIM_ONLY) {
    struct link_map *small;
    CHECK((library = dlopen("libresolv.so.2", RTLD_NOW)) && !dlinfo(library, RTLD_DI_LINKMAP, &small));
    const int original = open(small->l_name, O_RDONLY);
    for (int n = 0; n < 400; n++) {
        char path[40];
        const int copy = memfd_create("library", 0);
        snprintf(path, sizeof path, "/proc/self/fd/%d", copy);
        CHECK(sendfile(copy, original, &(off_t){0}, 1 << 24) > 0 && dlopen(path, RTLD_LAZY));
    }
    CHECK(library = dlopen("libGL.so.1", RTLD_NOW));
    check_child(walk, look_up_twice);
}

static atomic_bool has_finished;

static void *load_and_unload(void *unused) {
    while (!has_finished) dlclose(dlopen("libresolv.so.2", RTLD_NOW));
    return unused;
}

/* About one fork in ten finds the library unmapped and still listed. */
CASE(a_fork_may_cut_another_threads_dlclose_short, SOUND) {
    void *gl = dlopen("libGL.so.1", RTLD_NOW);
    CHECK(gl && (library = dlopen("libm.so.6", RTLD_NOW)));
    pthread_t thread = start(load_and_unload, NULL);
    for (int n = 0; n < 200; n++) {
        pid_t child = fork();
        if (child == 0) alarm(10), CHECK(dlsym(gl, "glEvalMesh2")), close_library(), _exit(0);
        check_status(child);
    }
    has_finished = true;
    finish(thread);
}
