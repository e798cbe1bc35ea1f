//! Stands in for `dl_iterate_phdr` in the child of a process with threads.
//!
//! If another thread was inside that function at the `fork`, the child inherits its lock held for
//! good, and we cannot ask whether it did. But glibc needs the same lock to add or remove an object.
//! So we do without the lock while the list is as it was at the `fork`: any change proves it free.

use super::{elf::FileHeader, glibc, musl};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};
use std::{ffi::c_char, ffi::c_void, hint::black_box, mem, ptr::null_mut};

/// That of the list at the `fork`, or 0 if the lock is known to be free.
static FINGERPRINT: AtomicUsize = AtomicUsize::new(0);
/// The objects' file headers, by index, since `dladdr` is slow.
static HEADERS: [AtomicPtr<FileHeader>; 256] = [const { AtomicPtr::new(null_mut()) }; 256];
/// `dlclose` unmaps an object before it takes it off the list, and the fork may come in between.
static UNMAPPED: AtomicUsize = AtomicUsize::new(usize::MAX);

fn fingerprint() -> usize {
    // SAFETY: only a child's first unloading, on another thread, could overlap with this.
    let places = unsafe { glibc::links() }.map(|link| link.dynamic_section.addr());
    places.fold(0, |hash: usize, place| hash.rotate_left(5) ^ place) | 1
}

/// Call this in a new child.
pub fn freeze() {
    unsafe extern "C" {
        /// Null before glibc 2.32.
        static __libc_single_threaded: c_char;
    }
    // SAFETY: the child has no other thread to write to it.
    let was_alone = unsafe { black_box(&raw const __libc_single_threaded).as_ref() };
    if musl::is_glibc() && was_alone.is_none_or(|&it| it == 0) {
        HEADERS.iter().for_each(|it| it.store(null_mut(), Relaxed));
        FINGERPRINT.store(fingerprint(), Relaxed);
        if glibc::is_changing() {
            // SAFETY: as above.
            let gone = unsafe { glibc::links() }.position(|link| !is_mapped(link.dynamic_section));
            UNMAPPED.store(gone.unwrap_or(usize::MAX), Relaxed);
        }
    }
}

fn is_mapped(address: *const c_void) -> bool {
    // SAFETY: this reads no memory, and writes one byte for the one page.
    unsafe {
        let page = address.map_addr(|it| it - it % libc::getauxval(libc::AT_PAGESZ) as usize);
        libc::mincore(page.cast_mut(), 1, &mut 0) == 0
    }
}

/// Whether the fork has cut a `dlopen` or `dlclose` short. glibc then aborts at any `dlopen`.
pub fn forbids_dlopen() -> bool {
    FINGERPRINT.load(Relaxed) != 0 && glibc::is_changing()
}

/// The list has changed.
pub fn thaw() {
    UNMAPPED.store(usize::MAX, Relaxed);
    FINGERPRINT.store(0, Relaxed);
}

/// What `dl_iterate_phdr` would give. `None` if it can be called. The count of added objects is 0, and
/// that of removed ones is the fingerprint, so that a grandchild's counts differ if its list does.
pub fn objects() -> Option<impl Iterator<Item = libc::dl_phdr_info>> {
    let at_fork = FINGERPRINT.load(Relaxed);
    if at_fork == 0 || fingerprint() != at_fork {
        thaw();
        return None;
    }
    // SAFETY: both structs may be all zeros. An object starts with its file header, which leads to
    // its program headers.
    let describe = move |(index, link): (usize, &glibc::Link)| unsafe {
        let (cache, mut place) = (HEADERS.get(index), mem::zeroed::<libc::Dl_info>());
        let mut header = cache.map_or(null_mut(), |it| it.load(Relaxed));
        let is_unknown = header.is_null() && index != UNMAPPED.load(Relaxed);
        if is_unknown && libc::dladdr(link.dynamic_section, &raw mut place) != 0 {
            header = place.dli_fbase.cast();
            cache.inspect(|it| it.store(header, Relaxed));
        }
        // Linkers put them straight after it. Elsewhere they may not be mapped, and count as none.
        let file = header
            .as_ref()
            .filter(|it| it.e_phoff as usize == size_of_val(*it));
        libc::dl_phdr_info {
            dlpi_addr: link.base as _,
            dlpi_name: link.path,
            dlpi_phnum: file.map_or(0, |it| it.e_phnum),
            dlpi_phdr: header.wrapping_add(1).cast(),
            dlpi_subs: at_fork as _,
            ..mem::zeroed()
        }
    };
    // SAFETY: as in `fingerprint`.
    Some(unsafe { glibc::links() }.enumerate().map(describe))
}
