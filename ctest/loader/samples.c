/* Small libraries and programs for plugins.sh, one for each macro. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdio.h>

#if defined COMPARES_ADDRESSES
int main(void) {
    return dlsym(RTLD_DEFAULT, "glActiveTexture") != (void *)glActiveTexture ||
           dlsym(RTLD_DEFAULT, "glMultiTexCoord2f") != (void *)glMultiTexCoord2f;
}

#elif defined PRIVATE_GL
void glEnable(GLenum capability) { printf("private glEnable(%u)\n", capability); }

#elif defined CALLS_ENABLE
int main(void) { return glEnable(7), 0; }

#elif defined HAS_NAMESAKE
/* Its name starts as those of ARB_vertex_blend do, and no thunk could pass it on. */
long glWeightedSum(long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k) {
    return a + b + c + d + e + f + g + h + i + j + k;
}

#elif defined CALLS_NAMESAKE
long glWeightedSum(long, long, long, long, long, long, long, long, long, long, long);

int main(void) { return printf("%ld\n", glWeightedSum(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)) < 0; }

#elif defined PROFILER
void __gmon_start__(void) { puts("a library starts"); }

#elif defined LAZY_DLOPEN_HOOK
/* It calls dlsym before the real dlopen, each time. */
void *dlopen(const char *path, int flags) {
    return ((__typeof__(&dlopen))dlsym(RTLD_NEXT, "dlopen"))(path, flags);
}
#endif
