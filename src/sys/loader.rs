//! The dynamic loader, reached past our own `dlsym` and past other shims' hooks.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};
use std::{fmt, mem, slice};

pub type Address = NonNull<c_void>;
pub type Dlsym = unsafe extern "C" fn(*mut c_void, *const c_char) -> *mut c_void;
type Dlopen = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;

/// No lock and no allocation: allocators call `dlsym` before they can allocate.
fn cached(cache: &AtomicPtr<c_void>, find: impl FnOnce() -> Option<Address>) -> Option<Address> {
    Address::new(cache.load(Relaxed))
        .or_else(|| find().inspect(|found| cache.store(found.as_ptr(), Relaxed)))
}

/// glibc's own function. Asking for a version passes over hooks, which have none.
fn from_libc(name: &CStr) -> Option<Address> {
    let versions = [
        c"GLIBC_2.34",
        c"GLIBC_2.2.5",
        c"GLIBC_2.17",
        c"GLIBC_2.1",
        c"GLIBC_2.0",
    ];
    [libc::RTLD_NEXT, libc::RTLD_DEFAULT]
        .iter()
        .find_map(|&scope| {
            versions.iter().find_map(|version| {
                // SAFETY: a pseudo-handle and two C strings.
                Address::new(unsafe { libc::dlvsym(scope, name.as_ptr(), version.as_ptr()) })
            })
        })
}

/// A failure is left for `dlerror`.
///
/// # Safety
/// `handle` is a pseudo-handle or came from `dlopen`.
#[inline(never)]
pub unsafe fn raw_symbol(handle: *mut c_void, name: &CStr) -> Option<Address> {
    static DLSYM: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
    let dlsym = cached(&DLSYM, || from_libc(c"dlsym"))?;
    // SAFETY: this is `dlsym`, and the caller vouches for the handle.
    let found = unsafe { mem::transmute::<Address, Dlsym>(dlsym)(handle, name.as_ptr()) };
    // `RTLD_NEXT` goes by the return address, so the call must not become a jump.
    Address::new(std::hint::black_box(found))
}

/// Forgets a failure of ours, which the program's next `dlerror` would take for its own.
pub fn clear_error() {
    // SAFETY: a successful call frees the pending error, where `dlerror` would only mark it.
    unsafe { raw_symbol(libc::RTLD_DEFAULT, c"dlsym") };
}

/// The next definition after ours in the global scope.
pub fn next_symbol(name: &CStr) -> Option<Address> {
    // SAFETY: a pseudo-handle.
    unsafe { raw_symbol(libc::RTLD_NEXT, name) }
}

/// The first definition in the global scope.
pub fn global_symbol(name: &CStr) -> Option<Address> {
    // SAFETY: a pseudo-handle.
    unsafe { raw_symbol(libc::RTLD_DEFAULT, name) }
}

/// The `dlsym` that the program would call without us: another hook, or glibc's.
pub fn next_dlsym() -> Option<Address> {
    static NEXT: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
    cached(&NEXT, || {
        next_symbol(c"dlsym").or_else(|| from_libc(c"dlsym"))
    })
}

pub struct Library(Address);

// SAFETY: a `dlopen` handle is good on any thread.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

impl Library {
    fn open(name: &CStr, flags: c_int) -> Option<Self> {
        static DLOPEN: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
        let dlopen = cached(&DLOPEN, || from_libc(c"dlopen"))?;
        // SAFETY: this is `dlopen`, and the name is a C string.
        let handle = unsafe {
            mem::transmute::<Address, Dlopen>(dlopen)(name.as_ptr(), libc::RTLD_LAZY | flags)
        };
        Address::new(handle).map(Self)
    }

    /// Loads a library for good.
    pub fn load(name: &CStr) -> Option<Self> {
        Self::open(name, libc::RTLD_NODELETE)
    }

    /// A library that is in the process already, in any scope.
    pub fn loaded(name: &CStr) -> Option<Self> {
        Self::open(name, libc::RTLD_NOLOAD)
    }

    /// Searches the library and its dependencies.
    pub fn symbol(&self, name: &CStr) -> Option<Address> {
        // SAFETY: the handle is open.
        unsafe { raw_symbol(self.0.as_ptr(), name) }
    }

    pub fn has_handle(&self, handle: *mut c_void) -> bool {
        self.0.as_ptr() == handle
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        // SAFETY: the handle is open and ours.
        unsafe { libc::dlclose(self.0.as_ptr()) };
    }
}

/// Visits the loaded objects in load order until `visit` answers.
fn scan<R>(mut visit: impl FnMut(usize, &libc::dl_phdr_info) -> Option<R>) -> Option<R> {
    type Step<'a> = &'a mut dyn FnMut(&libc::dl_phdr_info) -> bool;
    unsafe extern "C" fn each(info: *mut libc::dl_phdr_info, _: usize, step: *mut c_void) -> c_int {
        // SAFETY: `step` is the closure below, and the loader passes a valid `info`.
        unsafe { (*step.cast::<Step>())(&*info).into() }
    }
    let (mut place, mut answer) = (0, None);
    let mut step: Step = &mut |info| {
        answer = visit(place, info);
        place += 1;
        answer.is_some()
    };
    // SAFETY: `step` outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut step).cast()) };
    answer
}

/// Changes whenever a library is loaded.
pub fn load_count() -> u64 {
    scan(|_, info| Some(info.dlpi_adds)).unwrap_or(0)
}

/// The program or one of its libraries.
pub struct Object {
    /// In load order; the program is 0.
    pub place: usize,
    /// A copy, as another thread may unload the object.
    path: [u8; libc::PATH_MAX as usize],
}

impl Object {
    fn new(place: usize, info: &libc::dl_phdr_info) -> Self {
        let mut path = [0; libc::PATH_MAX as usize];
        // SAFETY: the loader gives every object a name, empty for the program.
        let name = unsafe { CStr::from_ptr(info.dlpi_name) }.to_bytes();
        let len = name.len().min(path.len() - 1);
        path[..len].copy_from_slice(&name[..len]);
        Self { place, path }
    }

    pub fn at(place: usize) -> Option<Self> {
        scan(|at, info| (at == place).then(|| Self::new(at, info)))
    }

    pub fn containing(address: *const c_void) -> Option<Self> {
        scan(|place, info| {
            // SAFETY: the loader describes the object's own program headers.
            let headers = unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
            let offset = address.addr().wrapping_sub(info.dlpi_addr as usize);
            let mut segments = headers.iter().filter(|h| h.p_type == libc::PT_LOAD);
            segments
                .any(|h| offset.wrapping_sub(h.p_vaddr as usize) < h.p_memsz as usize)
                .then(|| Self::new(place, info))
        })
    }

    pub fn ours() -> Option<Self> {
        Self::containing(load_count as *const c_void)
    }

    fn path(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.path).unwrap_or_default()
    }

    pub fn library(&self) -> Option<Library> {
        Library::loaded(self.path())
    }

    pub fn holds(&self, address: Address) -> bool {
        Self::containing(address.as_ptr()).is_some_and(|other| other.place == self.place)
    }

    /// This object's own definition, not a dependency's.
    pub fn symbol(&self, name: &CStr) -> Option<Address> {
        self.library()?
            .symbol(name)
            .filter(|&found| self.holds(found))
    }

    /// Makes `dlclose` leave the object mapped, since we keep pointers into it.
    pub fn keep_loaded(&self) {
        Library::open(self.path(), libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
    }
}

impl fmt::Display for Object {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.path().to_bytes().escape_ascii().fmt(out)
    }
}

pub fn is_ours(address: Address) -> bool {
    Object::ours().is_some_and(|ours| ours.holds(address))
}
