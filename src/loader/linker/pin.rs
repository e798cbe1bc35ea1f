//! Pins the libraries whose function addresses we keep, so that `dlclose` leaves them mapped.
//!
//! Pinning takes the loader's main lock, which a GL call must not wait for. So it is deferred until
//! the program is about to close a library, and takes that lock anyway.

use super::elf::Address;
use super::{dl, objects};
use std::ffi::{CStr, c_void};
use std::ptr::{self, null_mut};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

/// The first address of each library that is still to be pinned.
static PENDING: [AtomicPtr<c_void>; 16] = [const { AtomicPtr::new(null_mut()) }; 16];
/// We see every `dlclose`, and so can wait for one.
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);

pub fn pin_library_at(address: Address) {
    let initial = objects::initial_count();
    let start = objects::containing(address.as_ptr(), |object| {
        let start = object.segments(libc::PT_LOAD).next()?.addresses.start;
        (object.index >= initial).then(|| ptr::with_exposed_provenance_mut(start))
    });
    let Some(start) = start.flatten() else { return };
    let is_pending = PENDING.iter().any(|pending| {
        let was = pending.compare_exchange(null_mut(), start, SeqCst, SeqCst);
        was.is_ok() || was == Err(start)
    });
    if !is_pending {
        pin_now(start);
    } else if !IS_DEFERRED.load(SeqCst) {
        pin_pending_libraries();
    }
}

pub fn set_deferred(sees_every_dlclose: bool) {
    IS_DEFERRED.store(sees_every_dlclose, SeqCst);
}

/// Once the process exits, pinning a library would run its constructors again.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = forget_pending;

extern "C" fn forget_pending() {
    PENDING.iter().for_each(|it| it.store(null_mut(), SeqCst));
}

pub fn pin_pending_libraries() {
    for pending in &PENDING {
        let start = pending.load(SeqCst);
        if !start.is_null() {
            pin_now(start);
            pending.store(null_mut(), SeqCst);
        }
    }
}

#[inline(never)]
fn pin_now(address: *const c_void) {
    let mut path = [0; libc::PATH_MAX as usize];
    let is_copied = objects::find(objects::ALL, |object| {
        let name = object.contains(address).then(|| object.path().to_bytes())?;
        path.get_mut(..name.len())
            .map(|to| to.copy_from_slice(name))
    });
    if let Some(path) = is_copied.and(CStr::from_bytes_until_nul(&path).ok()) {
        dl::open(Some(path), libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
    }
}
