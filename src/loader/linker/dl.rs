//! Calls the real `dlsym` and `dlopen`, past our own hooks and past other shims'.

use super::{c_library::is_glibc, elf::Address, frozen, glibc, objects};
use libc::{RTLD_DEFAULT, RTLD_LAZY, RTLD_NEXT};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{mem, ptr};

pub type Dlsym = unsafe extern "C" fn(*mut c_void, *const c_char) -> *mut c_void;
type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;

/// The symbol versions of the loader's functions: one since glibc 2.34, and older ones by processor.
const VERSIONS: [&CStr; 6] = [
    c"GLIBC_2.34",
    c"GLIBC_2.2.5",
    c"GLIBC_2.17",
    c"GLIBC_2.4",
    c"GLIBC_2.1",
    c"GLIBC_2.0",
];

/// This takes no lock and allocates nothing: allocators call `dlsym` before they can allocate.
fn cached(cache: &AtomicPtr<c_void>, find: impl FnOnce() -> Option<Address>) -> Option<Address> {
    Address::new(cache.load(Relaxed))
        .or_else(|| find().inspect(|found| cache.store(found.as_ptr(), Relaxed)))
}

/// A function of the loader's that we hook: its name, and the caches of `real` and `next`.
pub struct Hooked(&'static CStr, [AtomicPtr<c_void>; 2]);

pub static DLSYM: Hooked = Hooked::new(c"dlsym");
pub static DLOPEN: Hooked = Hooked::new(c"dlopen");
pub static DLMOPEN: Hooked = Hooked::new(c"dlmopen");
pub static DLCLOSE: Hooked = Hooked::new(c"dlclose");

impl Hooked {
    const fn new(name: &'static CStr) -> Self {
        Self(name, [const { AtomicPtr::new(ptr::null_mut()) }; 2])
    }

    pub fn named(name: &CStr) -> Option<&'static Self> {
        match name.to_bytes() {
            b"dlsym" => Some(&DLSYM),
            b"dlopen" => Some(&DLOPEN),
            b"dlmopen" => Some(&DLMOPEN),
            b"dlclose" => Some(&DLCLOSE),
            _ => None,
        }
    }

    pub fn real(&self) -> Option<Address> {
        cached(&self.1[0], || from_libc(self.0))
    }

    /// What the program would find without us: another library's hook, or the real function.
    pub fn next(&self) -> Option<Address> {
        cached(&self.1[1], || next_symbol(self.0).or_else(|| self.real()))
    }
}

/// The C library's own function. Asking for a version passes over hooks, which have none.
fn from_libc(name: &CStr) -> Option<Address> {
    if !is_glibc() {
        return objects::c_library()?.function(name);
    }
    // SAFETY: a pseudo-handle and two C strings.
    let find =
        |scope, version: &CStr| unsafe { libc::dlvsym(scope, name.as_ptr(), version.as_ptr()) };
    let in_scope = |scope| VERSIONS.iter().find_map(|v| Address::new(find(scope, v)));
    in_scope(RTLD_NEXT).or_else(|| in_scope(RTLD_DEFAULT))
}

/// Calls the real `dlsym`, and leaves any failure for `dlerror` to report.
///
/// # Safety
/// `handle` is a pseudo-handle or came from `dlopen`.
#[inline(never)]
pub unsafe fn raw_symbol(handle: *mut c_void, name: &CStr) -> Option<Address> {
    let dlsym = DLSYM.real()?;
    // SAFETY: this is `dlsym`, and the caller vouches for the handle.
    let found = unsafe { mem::transmute::<Address, Dlsym>(dlsym)(handle, name.as_ptr()) };
    // `RTLD_NEXT` goes by the return address, so the call must not become a jump.
    Address::new(std::hint::black_box(found))
}

/// Forgets a failure of ours, which the program's next `dlerror` would take for its own.
pub fn clear_error() {
    // SAFETY: a successful call frees the pending error, where `dlerror` would only mark it.
    unsafe { raw_symbol(RTLD_DEFAULT, c"dlsym") };
}

/// The next definition after ours in the global scope.
pub fn next_symbol(name: &CStr) -> Option<Address> {
    // SAFETY: a pseudo-handle.
    unsafe { raw_symbol(RTLD_NEXT, name) }
}

/// The first definition in the global scope.
pub fn global_symbol(name: &CStr) -> Option<Address> {
    // SAFETY: a pseudo-handle.
    unsafe { raw_symbol(RTLD_DEFAULT, name) }
}

/// Whether a handle is that of the program, whose scope is the global one.
pub fn is_program(handle: *mut c_void) -> bool {
    static PROGRAM: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
    // glibc's handle is the program's link. A forked child must not call `dlopen` without need.
    // SAFETY: this runs only under glibc, and the first link is never unloaded.
    let first = || unsafe { glibc::links() }.next();
    let link = || first().map(|it| ptr::NonNull::from(it).cast());
    cached(&PROGRAM, || if is_glibc() { link() } else { open(None, 0) }) == Address::new(handle)
}

/// Calls the real `dlopen`, for the program if there is no name. We never close the handle.
pub fn open(name: Option<&CStr>, flags: c_int) -> Option<Address> {
    let dlopen = DLOPEN.real().filter(|_| !frozen::forbids_dlopen())?;
    let name = name.map_or(ptr::null(), CStr::as_ptr);
    // SAFETY: this is `dlopen`, and the name is null or a C string.
    let handle = unsafe { mem::transmute::<Address, Dlopen>(dlopen)(name, RTLD_LAZY | flags) };
    clear_error();
    Address::new(handle)
}
