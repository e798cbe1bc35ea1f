//! The hooks on `dlopen`, `dlmopen` and `dlclose`. They change nothing about the call.

use super::trampoline::Leave;
use crate::loader::inventory::{gl_libraries, scan};
use crate::loader::linker::{dl, elf::Object, objects, pin};
use crate::{abi::dispatch::flush_held_calls, current};
use std::ffi::{c_char, c_int, c_long, c_void};
use std::ptr::null_mut;

fn go_on_to(function: &dl::Hooked) -> Leave {
    let next = function.next().map(|next| Leave::JumpTo(next.as_ptr()));
    next.unwrap_or(Leave::Answer(null_mut()))
}

pub fn dlopen(path: *const c_char, flags: c_int, caller: *const c_void) -> Leave {
    before_open(path, flags, caller);
    go_on_to(&dl::DLOPEN)
}

/// A library in another namespace has a GL library of its own, which knows none of our contexts.
pub fn dlmopen(
    namespace: c_long,
    path: *const c_char,
    flags: c_int,
    caller: *const c_void,
) -> Leave {
    if namespace == libc::LM_ID_BASE {
        before_open(path, flags, caller);
    }
    go_on_to(&dl::DLMOPEN)
}

pub fn dlclose(_handle: *mut c_void, _caller: *const c_void) -> Leave {
    // What a library has done to a context outlasts it, so it must be read before it goes.
    scan::scan_new_libraries();
    pin::pin_pending_libraries();
    go_on_to(&dl::DLCLOSE)
}

/// An overlay that wraps `dlopen` calls ours only to pass on another's call.
fn opens_for_itself(caller: &Object) -> bool {
    gl_libraries::is_provider(caller)
        || gl_libraries::is_overlay(caller) && caller.function(c"dlopen").is_none()
}

/// If a new library cannot be patched, its constructors call GL past us before we know of it. So
/// the driver is first brought up to date.
fn before_open(path: *const c_char, flags: c_int, caller: *const c_void) {
    if path.is_null() || flags & libc::RTLD_NOLOAD != 0 {
        return;
    }
    // The initial objects must be counted before any other comes.
    objects::initial_count();
    flush_held_calls();
    let thread = current::loader_state();
    // A deep-bound `dlopen` that loaded nothing has run no `_init` to end it. Only another hook
    // could be calling us from the middle of one.
    if thread.is_opening_deepbound() && dl::DLOPEN.next() == dl::DLOPEN.real() {
        thread.end_every_open();
    }
    if flags & libc::RTLD_DEEPBIND != 0 {
        let is_programs = || objects::containing(caller, opens_for_itself) != Some(true);
        if current::without_reentry(is_programs) == Some(true) {
            current::flush_state();
            pin::pin_pending_libraries();
            thread.begin_deepbound_open();
        } else {
            scan::note_deepbound_driver();
        }
    }
    thread.begin_open();
    // The thread's next GL call, or else its exit, must see what has come.
    current::leave_fast_paths();
    current::release_at_exit();
}
