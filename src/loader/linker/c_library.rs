//! Tells whether the process has glibc or musl. We are built for glibc, but a child process that is
//! linked against musl inherits `LD_PRELOAD`.

// musl's loader refuses a library that needs a name which only glibc has, unless it is weak.
std::arch::global_asm!(
    ".weak dlvsym, _r_debug, __libc_single_threaded",
    // Both libraries have these, but a strong reference makes glibc's loader a needed file.
    ".weak __tls_get_addr, ___tls_get_addr",
);

/// Whether the weak names may be used.
pub fn is_glibc() -> bool {
    !std::hint::black_box(libc::dlvsym as *const ()).is_null()
}
