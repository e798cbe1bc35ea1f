/* A library of the program's that treats GL in one of the ways that real ones do. */
#include <EGL/egl.h>
#include <stdio.h>

#if defined POINTER_VARIABLES
/* One name that the shim wraps, and one that it calls. */
void (*glUseProgram)(unsigned), (*glBindBuffer)(unsigned, unsigned);

void use_library(void) {
    glUseProgram = (void (*)(unsigned))eglGetProcAddress("glUseProgram");
    glBindBuffer = (void (*)(unsigned, unsigned))eglGetProcAddress("glBindBuffer");
    glUseProgram(0);
}

#elif defined LAZY_STUB
void glUseProgram(unsigned program) { ((void (*)(unsigned))eglGetProcAddress("glUseProgram"))(program); }

void use_library(void) { glUseProgram(0); }

#elif defined EARLY_AND_LATE
void glDeleteLists(unsigned list, int range);

/* The process's first GL call, with no context. */
__attribute__((WHEN)) static void call_gl(void) {
    glDeleteLists(1, 1);
    puts("GL called");
}

void use_library(void) {}

#elif defined DEPENDENT
__attribute__((constructor)) static void start(void) { puts("dependent started"); }

#elif defined PRIVATE_GL
EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share, const EGLint *attributes) {
    return (void)display, (void)config, (void)share, (void)attributes, EGL_NO_CONTEXT;
}
#endif
