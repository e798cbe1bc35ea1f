/* Usage: two_relros >COPY; COPY run
 * The copy has a second RELRO segment after the one with its GOT, as lld can make. It protects the
 * first itself, as a loader that heeds them all does, and prints the library that an import leads to. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

extern char __ehdr_start[];

static ElfW(Phdr) *segment(char *file, unsigned type) {
    ElfW(Phdr) *found = (void *)(file + ((ElfW(Ehdr) *)file)->e_phoff);
    while (found->p_type != type) found++;
    return found;
}

static void protect(void) {
    ElfW(Phdr) *relro = segment(__ehdr_start, PT_GNU_RELRO);
    size_t page = -getpagesize(), start = relro->p_vaddr & page, end = (relro->p_vaddr + relro->p_memsz) & page;
    if (end == start || mprotect(__ehdr_start + start, end - start, PROT_READ)) _exit(2);
}
__attribute__((used, section(".preinit_array"))) static void (*before_libraries)(void) = protect;

static int write_copy(const char *path) {
    static _Alignas(16) char file[1 << 20];
    size_t size = fread(file, 1, sizeof file, fopen(path, "r"));
    ElfW(Phdr) *last = segment(file, PT_GNU_RELRO);
    *segment(file, PT_NOTE) = *last;
    last->p_vaddr += last->p_memsz;
    last->p_memsz = last->p_filesz = 0;
    return fwrite(file, 1, size, stdout) != size;
}

int main(int argc, char **argv) {
    Dl_info owner;
    if (argc == 1) return write_copy(argv[0]);
    return !dladdr((void *)glActiveTexture, &owner) || puts(owner.dli_fname) < 0;
}
