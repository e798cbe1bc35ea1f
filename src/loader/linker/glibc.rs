//! glibc's list of loaded objects, read as a debugger reads it: see `<link.h>`. That calls nothing
//! and takes no lock, so it serves where `dl_iterate_phdr` would crash or hang.

use super::musl;
use libc::{dl_iterate_phdr, getauxval, getenv, memcmp, memcpy, memmove, memset, strlen, syscall};
use std::ffi::{c_char, c_int, c_void};

/// How `struct link_map` starts.
#[repr(C)]
pub struct Link {
    pub base: usize,
    pub path: *const c_char,
    pub dynamic_section: *const c_void,
    next: *const Link,
}

/// How `struct r_debug` starts: a version, the program's link, a breakpoint, and the state of the list.
#[repr(C)]
struct Head(c_int, *const Link, usize, c_int);

unsafe extern "C" {
    static _r_debug: Head;
    static environ: *const *const c_char;
    fn bcmp(left: *const c_void, right: *const c_void, length: usize) -> c_int;
}

/// # Safety
/// The loader is glibc's, and unloads nothing meanwhile.
pub unsafe fn links() -> impl Iterator<Item = &'static Link> {
    // SAFETY: each pointer is null or leads to a link.
    unsafe { std::iter::successors(_r_debug.1.as_ref(), |link| link.next.as_ref()) }
}

/// Whether a `dlopen` or `dlclose` is half way through changing the list.
pub fn is_changing() -> bool {
    // SAFETY: this only reads an integer. `RT_CONSISTENT` is 0.
    unsafe { (&raw const _r_debug.3).read_volatile() != 0 }
}

/// Whether we may patch before our own constructor has run. A library that wraps a C function often
/// finds the real one only in its constructor, and crashes if it is called sooner. So all the
/// functions that patching calls must lie in one object, which can only be glibc.
pub fn is_ready_and_unwrapped() -> bool {
    // SAFETY: this only reads a pointer.
    if !musl::is_glibc() || unsafe { environ }.is_null() {
        return false;
    }
    // SAFETY: the process is only starting.
    let bases = || unsafe { links() }.map(|link| link.base);
    let owner = |code: *const ()| bases().filter(|&base| base <= code.addr()).max();
    macro_rules! lie_with_getenv {
        ($($function:ident)*) => { $(owner($function as _) == owner(getenv as _))&&* };
    }
    lie_with_getenv!(bcmp dl_iterate_phdr getauxval memcmp memcpy memmove memset strlen syscall)
}
