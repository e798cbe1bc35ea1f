//! Reads each late library once, for what our init hook cannot tell us: whether it came with
//! `RTLD_DEEPBIND`, and what it imports if it is not patched.
//!
//! We see a `dlopen` only as it starts. It has mapped all its libraries by the time that the same
//! thread next calls us. Until then, other threads look at the loader's list at each GL call.

use super::{crti, gl_functions, gl_libraries};
use crate::loader::linker::{elf::Object, objects, pin};
use crate::usage::{Bypass, usage};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::*};

/// Counts the events after which every thread must call `catch_up`.
static EVENTS: AtomicU32 = AtomicU32::new(0);
/// How many threads have `is_opening` set.
static OPENING: AtomicU32 = AtomicU32::new(0);
/// How many threads have `is_opening_deepbound` set.
static OPENING_DEEPBOUND: AtomicU32 = AtomicU32::new(0);
/// The program has used `RTLD_DEEPBIND` for a library that has a way to GL.
static HAS_DEEPBOUND_GL: AtomicBool = AtomicBool::new(false);
/// A GL library or an overlay has used it: gl4es for its driver, MangoHud for its drawing.
static HAS_DEEPBOUND_DRIVER: AtomicBool = AtomicBool::new(false);

/// All zeros is a thread that has done nothing yet.
pub struct ThreadState {
    /// It has called `dlopen`, which may still be mapping libraries.
    is_opening: Cell<bool>,
    /// The same with `RTLD_DEEPBIND`. A call of `dlsym` does not end this one, since
    /// another preloaded library's `dlopen` may make such a call before it calls the real one.
    is_opening_deepbound: Cell<bool>,
    /// The value of `EVENTS` that it has caught up with.
    events_seen: Cell<u32>,
}

impl ThreadState {
    pub fn begin_open(&self) {
        if !self.is_opening.replace(true) {
            OPENING.fetch_add(1, SeqCst);
        }
        EVENTS.fetch_add(1, SeqCst);
    }

    pub fn begin_deepbound_open(&self) {
        // The libraries that are already there must not be taken for part of this one.
        scan_new_libraries();
        if !self.is_opening_deepbound.replace(true) {
            OPENING_DEEPBOUND.fetch_add(1, SeqCst);
        }
    }

    pub fn is_opening_deepbound(&self) -> bool {
        self.is_opening_deepbound.get()
    }

    /// This thread has called `dlsym`, so its `dlopen` has most likely returned.
    #[inline]
    pub fn end_open(&self) {
        if self.is_opening.replace(false) {
            OPENING.fetch_sub(1, SeqCst);
            EVENTS.fetch_add(1, SeqCst);
        }
    }

    /// This thread is certainly not in the middle of mapping libraries.
    pub fn end_every_open(&self) {
        if self.is_opening_deepbound.replace(false) {
            scan_new_libraries();
            OPENING_DEEPBOUND.fetch_sub(1, SeqCst);
        }
        self.end_open();
    }

    /// Whether there may be libraries to read, or a bypass to act on, since its last `catch_up`.
    #[inline(always)]
    pub fn needs_catch_up(&self) -> bool {
        EVENTS.load(Relaxed) != self.events_seen.get()
    }

    /// Brings `usage()` up to date with the libraries that are loaded. Call it from a GL call.
    #[cold]
    pub fn catch_up(&self) {
        self.end_every_open();
        let events = EVENTS.load(SeqCst);
        if OPENING.load(SeqCst) == 0 {
            self.events_seen.set(events);
        }
        scan_new_libraries();
    }
}

/// From now on the driver keeps all the state. Each context enters pass-through at its next call.
#[cold]
pub fn note_bypass(reason: Bypass) {
    if reason == Bypass::DEEPBIND {
        pin::set_deferred(false);
    }
    usage().set_bypass(reason);
    EVENTS.fetch_add(1, SeqCst);
}

/// Whether the program may have opened a library with `RTLD_DEEPBIND`, so that it is bound past us.
/// The loader does not tell which libraries those are. So this holds for every late library, once
/// one that has a way to GL has been opened so.
pub fn may_be_deepbound(library: &Object) -> bool {
    HAS_DEEPBOUND_GL.load(SeqCst) && !objects::is_initial(library)
}

pub fn note_deepbound_gl() {
    HAS_DEEPBOUND_GL.store(true, SeqCst);
}

/// What a GL library or an overlay opens is not the program's, and is meant to be bound past us.
pub fn note_deepbound_driver() {
    HAS_DEEPBOUND_DRIVER.store(true, SeqCst);
}

/// Whether the loader may search a library's local scope before the global one.
pub fn may_prefer_local_scope(library: &Object) -> bool {
    may_be_deepbound(library) || HAS_DEEPBOUND_DRIVER.load(SeqCst) && !objects::is_initial(library)
}

pub fn scan_new_libraries() {
    static CURSOR: objects::Cursor = objects::Cursor::new();
    CURSOR.advance(Some(&mut scan));
}

fn scan(library: &Object) {
    let is_deepbound = OPENING_DEEPBOUND.load(SeqCst) != 0;
    let is_patched = crti::is_patched_in_time(library);
    if is_patched && !is_deepbound || gl_libraries::is_part_of_system(library) {
        return;
    }
    let is_provider = gl_libraries::is_provider(library);
    for name in gl_functions::imports(library).map(|import| import.name) {
        if is_deepbound && gl_functions::is_way_to_gl(name) {
            note_deepbound_gl();
            // We patch no GL library, and have no hook for `dlvsym`.
            if !is_patched || is_provider || name == c"dlvsym" {
                note_bypass(Bypass::DEEPBIND);
            }
        }
        if !is_patched && !is_provider {
            gl_functions::import_feature(library, name).inspect(|feature| feature.note());
        }
    }
}
