//! Keeps the libraries mapped whose functions we have found for good.
//!
//! That takes the loader's lock, which a GL call must not wait for. So it is put off until the
//! program is about to close a library, and takes the lock anyway.

use super::loader::{self, Address};
use super::objects;
use std::ffi::{CStr, c_void};
use std::ptr::{self, null_mut};
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

/// An address in each library that is still to be kept.
static OWED: [AtomicPtr<c_void>; 16] = [const { AtomicPtr::new(null_mut()) }; 16];
static HEARS_OF_CLOSING: AtomicBool = AtomicBool::new(false);

/// Makes `dlclose` leave the object at an address mapped.
pub fn loaded(address: Address) {
    let initial = objects::initial_count();
    let start = objects::containing(address.as_ptr(), |object| {
        let (start, ..) = object.segments(libc::PT_LOAD).next()?;
        (object.place >= initial).then(|| ptr::with_exposed_provenance_mut(start))
    });
    let Some(start) = start.flatten() else { return };
    let is_noted = OWED.iter().any(|owed| {
        owed.compare_exchange(null_mut(), start, SeqCst, SeqCst)
            .unwrap_or_else(|other| if other == start { null_mut() } else { other })
            .is_null()
    });
    if !is_noted {
        at_once(start);
    } else if !HEARS_OF_CLOSING.load(SeqCst) {
        settle();
    }
}

/// Says whether `settle` will be called before every `dlclose`.
pub fn expect_settling(always: bool) {
    HEARS_OF_CLOSING.store(always, SeqCst);
    if !always {
        settle();
    }
}

/// Once the process exits, opening a library would run its constructors again.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = {
    extern "C" fn forget() {
        OWED.iter().for_each(|owed| owed.store(null_mut(), SeqCst));
    }
    forget
};

pub fn settle() {
    for owed in &OWED {
        let start = owed.load(SeqCst);
        if !start.is_null() {
            at_once(start);
            owed.store(null_mut(), SeqCst);
        }
    }
}

#[inline(never)]
fn at_once(address: *const c_void) {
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
        loader::keep_loaded(path);
    }
}
