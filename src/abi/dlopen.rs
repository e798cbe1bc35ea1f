//! `dlopen`, `dlmopen` and `dlclose`, which we only hear of.

use super::routes::interrupt;
use crate::current::{loading, release_at_exit, with_context, without_reentry};
use crate::driver::search;
use crate::loader::dl::Next;
use crate::loader::trampoline::{Leave, trampoline};
use crate::loader::usage::{self as census, Habit};
use crate::loader::{objects, pin};
use crate::sys::log::say;
use crate::sys::settings;
use std::ffi::{c_char, c_int, c_long, c_void};
use std::ptr::null_mut;

trampoline!(fn dlopen(path: *const c_char, flags: c_int) => open);
trampoline!(fn dlmopen(namespace: c_long, path: *const c_char, flags: c_int) => open_in);
trampoline!(fn dlclose(handle: *mut c_void) => close);

fn leave(next: &Next) -> Leave {
    next.get().map_or(Leave::Answer(null_mut()), |next| {
        Leave::JumpTo(next.as_ptr())
    })
}

fn open(path: *const c_char, flags: c_int, caller: *const c_void) -> Leave {
    static NEXT: Next = Next::new(c"dlopen");
    if !path.is_null() {
        opening(flags, caller);
    }
    leave(&NEXT)
}

/// A library in another namespace has a GL library of its own, which knows none of our contexts.
fn open_in(namespace: c_long, _: *const c_char, flags: c_int, caller: *const c_void) -> Leave {
    static NEXT: Next = Next::new(c"dlmopen");
    if namespace == libc::LM_ID_BASE {
        opening(flags, caller);
    }
    leave(&NEXT)
}

fn close(_: *mut c_void, _: *const c_void) -> Leave {
    static NEXT: Next = Next::new(c"dlclose");
    // What the library has done to a context outlasts it.
    census::read_opened();
    pin::pin_pending_libraries();
    leave(&NEXT)
}

fn opening(flags: c_int, caller: *const c_void) {
    objects::initial_count();
    interrupt::<()>();
    // gl4es opens its own driver this way.
    let is_programs = || objects::containing(caller, search::is_provider) != Some(true);
    if flags & libc::RTLD_DEEPBIND != 0 && without_reentry(is_programs) == Some(true) {
        pin::set_deferred(false);
        step_aside("a library is opened with RTLD_DEEPBIND, and may call GL past us");
    }
    loading::started();
    release_at_exit();
}

/// From now on the driver keeps all the state. This thread's context is handed over at once.
#[cold]
pub fn step_aside(why: &str) {
    Habit::Bypasses.note();
    loading::announce();
    // A process that has not touched GL stays untouched.
    if settings::were_read() {
        say!(
            Info,
            "{why}; from now on only meshes outside lists are mended"
        );
        with_context(|_| {});
    }
}
