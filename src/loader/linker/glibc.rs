//! glibc's list of loaded objects, read as a debugger reads it: see `<link.h>`. That calls nothing
//! and takes no lock, so it serves where `dl_iterate_phdr` would crash or hang.

use super::c_library::is_glibc;
use libc::{dl_iterate_phdr, getauxval, getenv, memcmp, memcpy, memmove, memset, strlen, syscall};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{ffi::c_char, ffi::c_int, ffi::c_void, hint::black_box, ptr::null_mut};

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

/// The loader's own `_r_debug`. A program that names it gets a copy, whose state is never updated.
pub static LOADERS_HEAD: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

unsafe extern "C" {
    static _r_debug: Head;
    static __libc_single_threaded: c_char;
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
    let head = LOADERS_HEAD.load(Relaxed).cast::<Head>();
    // SAFETY: this only reads an integer. `RT_CONSISTENT` is 0.
    !head.is_null() && unsafe { (&raw const (*head).3).read_volatile() != 0 }
}

/// Whether this is glibc, and the process may ever have had a second thread.
pub fn may_have_threads() -> bool {
    // SAFETY: the address is null before glibc 2.32. The flag changes only while there is one thread.
    let is_alone = unsafe { black_box(&raw const __libc_single_threaded).as_ref() };
    is_glibc() && is_alone.is_none_or(|&it| it == 0)
}

/// Whether we may patch before our own constructor has run. A library that wraps a C function often
/// finds the real one only in its constructor, and crashes if it is called sooner. So all the
/// functions that patching calls must lie in one object, which can only be glibc.
pub fn is_ready_and_unwrapped() -> bool {
    // SAFETY: this only reads a pointer.
    if !is_glibc() || unsafe { environ }.is_null() {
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
