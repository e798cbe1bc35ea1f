//! Keeps the libraries mapped whose functions we have found for good.
//!
//! That takes the loader's lock, which a GL call must not wait for. So it is put off until the
//! program is about to close a library, and takes the lock anyway.

use super::dl::{self, Address};
use super::objects;
use std::ffi::{CStr, c_void};
use std::ptr::{self, null_mut};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

/// An address in each library that is still to be kept.
static PENDING: [AtomicPtr<c_void>; 16] = [const { AtomicPtr::new(null_mut()) }; 16];
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);

/// Makes `dlclose` leave the object at an address mapped.
pub fn pin_library_at(address: Address) {
    let initial = objects::initial_count();
    let start = objects::containing(address.as_ptr(), |object| {
        let (start, ..) = object.segments(libc::PT_LOAD).next()?;
        (object.place >= initial).then(|| ptr::with_exposed_provenance_mut(start))
    });
    let Some(start) = start.flatten() else { return };
    let is_noted = PENDING.iter().any(|pending| {
        pending
            .compare_exchange(null_mut(), start, SeqCst, SeqCst)
            .unwrap_or_else(|other| if other == start { null_mut() } else { other })
            .is_null()
    });
    if !is_noted {
        pin_now(start);
    } else if !IS_DEFERRED.load(SeqCst) {
        pin_pending_libraries();
    }
}

/// Says whether `pin_pending_libraries` will be called before every `dlclose`.
pub fn set_deferred(always: bool) {
    IS_DEFERRED.store(always, SeqCst);
    if !always {
        pin_pending_libraries();
    }
}

/// Once the process exits, opening a library would run its constructors again.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = {
    extern "C" fn forget() {
        PENDING
            .iter()
            .for_each(|pending| pending.store(null_mut(), SeqCst));
    }
    forget
};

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
    objects::find(|object| {
        object.segment_flags(address)?;
        let name = object.path().to_bytes_with_nul();
        Some(
            path.get_mut(..name.len())
                .map(|room| room.copy_from_slice(name)),
        )
    });
    if let Some(path) = CStr::from_bytes_until_nul(&path)
        .ok()
        .filter(|path| !path.is_empty())
    {
        dl::keep_loaded(path);
    }
}
