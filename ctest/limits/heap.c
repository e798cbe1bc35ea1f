#define _GNU_SOURCE
#include "heap.h"

#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

struct Heap heap = {.allowance = -1};
static struct dl_find_object shim;

__attribute__((constructor)) static void find_shim(void) {
    _dl_find_object(dlsym(RTLD_DEFAULT, "gl_eval_tessellate"), &shim);
}

#define IS_OURS                                                                                    \
    (__builtin_return_address(0) >= shim.dlfo_map_start && __builtin_return_address(0) < shim.dlfo_map_end)

static bool refuses(void) {
    if (heap.allowance > 0) return heap.allowance--, false;
    if (heap.allowance < 0) return false;
    heap.allowance = heap.stays_empty ? 0 : -1;
    return heap.refused = true;
}

static void *counted(void *block) {
    heap.held += malloc_usable_size(block);
    if (heap.held > heap.peak) heap.peak = heap.held;
    return block;
}

/* Gives a block from `call`, unless the shim is asking and is refused. */
#define ALLOCATE(call) (!IS_OURS ? (call) : refuses() ? NULL : counted(call))

void *malloc(size_t size) { return ALLOCATE(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) { return ALLOCATE(__libc_calloc(count, size)); }

int posix_memalign(void **out, size_t alignment, size_t size) {
    return (*out = ALLOCATE(__libc_memalign(alignment, size))) ? 0 : ENOMEM;
}

void *realloc(void *old, size_t size) {
    size_t before = malloc_usable_size(old);
    void *block = ALLOCATE(__libc_realloc(old, size));
    if (block && IS_OURS) heap.held -= before;
    return block;
}

void free(void *block) {
    if (IS_OURS) heap.held -= malloc_usable_size(block);
    __libc_free(block);
}
