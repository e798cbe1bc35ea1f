//! Stands in for `dl_iterate_phdr` in the child of a process with threads.
//!
//! If another thread was inside that function at the `fork`, the child inherits its lock held for
//! good, and we cannot ask whether it did. But glibc needs the same lock to add or remove an object.
//! So we do without the lock while the list is as it was at the `fork`: any change proves it free.

use super::{elf::FileHeader, glibc, glibc::Link, glibc::links};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};
use std::{mem, ptr::null_mut};

/// The fingerprint of the list at the `fork`, or 0 if the lock is known to be free.
static FINGERPRINT: AtomicUsize = AtomicUsize::new(0);
/// The file headers of that list's objects, since `dladdr` is slow. They cannot lie in newly mapped
/// memory: if the fork has cut a `dlopen` short, the next one unmaps a range that is already free.
static HEADERS: [AtomicPtr<FileHeader>; 8192] = [const { AtomicPtr::new(null_mut()) }; 8192];
// SAFETY: the struct has only integers.
static EMPTY_HEADER: FileHeader = unsafe { mem::zeroed() };

fn fingerprint_and_length() -> (usize, usize) {
    // SAFETY: only a child's first unloading, on another thread, could overlap with this.
    let places = unsafe { links() }.map(|link| link.dynamic_section.addr());
    let add = |(hash, length): (usize, usize), place| (hash.rotate_left(5) ^ place, length + 1);
    let (hash, length) = places.fold((0, 0), add);
    (hash | 1, length)
}

/// Call this in a new child, under glibc.
pub fn freeze() {
    let (fingerprint, length) = fingerprint_and_length();
    // SAFETY: the child has no other thread, and `mincore` writes one byte for the one page.
    let gone = glibc::is_changing().then(|| unsafe {
        // `dlclose` unmaps an object before it takes it off the list, and the fork may come between.
        let page = |at: usize| (at - at % libc::getauxval(libc::AT_PAGESZ) as usize) as *mut _;
        links().position(|link| libc::mincore(page(link.dynamic_section.addr()), 1, &mut 0) != 0)
    });
    for (index, slot) in HEADERS.iter().take(length).enumerate() {
        let is_gone = gone.flatten() == Some(index);
        slot.store(
            if is_gone {
                (&raw const EMPTY_HEADER).cast_mut()
            } else {
                null_mut()
            },
            Relaxed,
        );
    }
    // A longer list is left to `dl_iterate_phdr`.
    FINGERPRINT.store(
        if length <= HEADERS.len() {
            fingerprint
        } else {
            0
        },
        Relaxed,
    );
}

/// Whether the fork has cut a `dlopen` or `dlclose` short. glibc then aborts at any `dlopen`.
pub fn forbids_dlopen() -> bool {
    FINGERPRINT.load(Relaxed) != 0 && glibc::is_changing()
}

/// Call this when the list is known to have changed.
pub fn thaw() {
    FINGERPRINT.store(0, Relaxed);
}

/// Gives what `dl_iterate_phdr` would, or `None` if that can be called. The count of added objects is
/// 0. The count of removed ones is the fingerprint, so that a grandchild's differs if its list does.
pub fn objects() -> Option<impl Iterator<Item = libc::dl_phdr_info>> {
    let at_fork = FINGERPRINT.load(Relaxed);
    let (fingerprint, length) = (at_fork != 0).then(fingerprint_and_length)?;
    if fingerprint != at_fork {
        thaw();
        return None;
    }
    // SAFETY: the list is that of the fork, so each link has a slot. Both structs may be all zeros.
    // An object starts with its file header, which leads to its program headers.
    let describe = move |(index, link): (usize, &Link)| unsafe {
        let (slot, mut place) = (&HEADERS[index], mem::zeroed());
        if slot.load(Relaxed).is_null() && libc::dladdr(link.dynamic_section, &raw mut place) != 0 {
            slot.store(place.dli_fbase.cast(), Relaxed);
        }
        let header = slot.load(Relaxed).as_ref().unwrap_or(&EMPTY_HEADER);
        // Linkers put the program headers straight after it. Elsewhere they may not be mapped.
        let are_adjacent = header.e_phoff as usize == size_of::<FileHeader>();
        libc::dl_phdr_info {
            dlpi_addr: link.base as _,
            dlpi_name: link.path,
            dlpi_phnum: if are_adjacent { header.e_phnum } else { 0 },
            dlpi_phdr: slot.load(Relaxed).wrapping_add(1).cast(),
            dlpi_subs: at_fork as _,
            ..mem::zeroed()
        }
    };
    // SAFETY: as in `fingerprint_and_length`.
    Some((0..length).zip(unsafe { links() }).map(describe))
}
