//! The guard that every call passes if it does any work.
//!
//! It stops our panics, and sends calls that come back from within the driver straight to it. It
//! does not stop a program that leaves a callback by an exception, by cancellation or by `longjmp`.
//! Those run none of our destructors, so the guard notices afterwards, and the context recovers.

use super::local::{Local, Route, local};
use crate::context::Context;
use crate::driver::Driver;
use crate::driver::functions::Handle;
use crate::driver::window::{Api, Key};
use crate::loader::usage::Habit;
use crate::sys::unwinding;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

/// Runs `action` unless another of our calls is under way.
#[inline(always)]
fn guarded<R>(action: impl FnOnce(&Local) -> R) -> Option<R> {
    let (thread, here) = (local(), 0);
    if thread.busy.get() != 0 && !has_left(thread) {
        return None;
    }
    thread.busy.set(unwinding::mark(&here));
    thread.idle.set(null_mut());
    let result = catch_unwind(AssertUnwindSafe(|| action(thread)));
    if result.is_err() {
        recover(thread);
    }
    thread.busy.set(0);
    thread.reentered.set(false);
    result.ok()
}

#[cold]
fn has_left(thread: &Local) -> bool {
    let has_left = !unwinding::is_under_way(thread.busy.get());
    thread.reentered.set(!has_left);
    if has_left {
        recover(thread);
    }
    has_left
}

#[cold]
#[inline(never)]
fn recover(thread: &Local) {
    let here = 0;
    thread.busy.set(unwinding::mark(&here));
    if let Some(context) = thread.last_context() {
        // SAFETY: this thread owns the context, and the call that had a reference is gone.
        let _ = catch_unwind(AssertUnwindSafe(|| unsafe { &mut *context }.recover()));
    }
    thread.busy.set(0);
}

/// The linker sends Rust's unwinding routine here for the table of a frame's destructors. We are
/// linked with an unwinder of our own, which aborts on another's exception; with no table, that
/// passes through our frames untouched.
#[cfg(not(test))]
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap__Unwind_GetLanguageSpecificData(frame: Handle) -> Handle {
    unsafe extern "C" {
        fn __real__Unwind_GetLanguageSpecificData(frame: Handle) -> Handle;
    }
    if std::thread::panicking() {
        // SAFETY: the frame is one of our own unwinder's.
        return unsafe { __real__Unwind_GetLanguageSpecificData(frame) };
    }
    // The program's arrays must be back before it catches this. After a call from a callback, the
    // frame may be of that call, and the exception may stop short of the one that we guard.
    let thread = local();
    if thread.busy.get() != 0 && !thread.reentered.get() {
        recover(thread);
    }
    null_mut()
}

#[cfg(not(test))]
std::arch::global_asm!(".hidden __wrap__Unwind_GetLanguageSpecificData");

/// `action` is borrowed, not moved: copying a closure that was just built stalls the processor.
#[inline(always)]
fn enter<R>(may_ask: bool, mut action: impl FnMut(&mut Context) -> R) -> Option<R> {
    guarded(|thread| {
        // SAFETY: this thread owns the context, and `guarded` lets no second reference be made.
        let context = unsafe { &mut *thread.context(may_ask)? };
        let result = action(context);
        for (route, listens) in thread.routes.iter().zip(context.listens()) {
            route.set(if listens {
                Route::Context
            } else {
                thread.driver.get().into()
            });
        }
        if context.is_idle() {
            thread.idle.set(thread.ready.get());
        }
        Some(result)
    })
    .flatten()
}

/// Runs `action` on the current context. On `None` the call is the driver's.
#[inline(always)]
pub fn with_context<R>(action: impl FnMut(&mut Context) -> R) -> Option<R> {
    enter(true, action)
}

/// For calls that belong in a batch, where the queries that find a context are errors.
#[inline(always)]
pub fn with_known_context<R>(action: impl FnMut(&mut Context) -> R) -> Option<R> {
    enter(false, action)
}

/// Runs `action` on a context whose state has been handed over to the driver.
#[cold]
pub fn with_bypassed_context<R>(action: impl FnOnce(&mut Context) -> R) -> Option<R> {
    guarded(|thread| {
        // SAFETY: as in `enter`.
        let context = unsafe { &mut *Habit::Bypasses.is_possible().then(|| thread.find(true))?? };
        context.hand_over().then(|| action(context))
    })
    .flatten()
}

/// The short way for the most frequent calls, past the guard: `test` calls nothing and cannot panic.
/// Gives the driver if the context is idle and passes the test.
#[inline(always)]
pub fn driver_if(test: impl FnOnce(&mut Context) -> bool) -> Option<Driver> {
    let thread = local();
    // SAFETY: this thread owns the context, and no other call of ours is under way.
    let passes =
        |context: *mut Context| thread.own_slot().is_some() && test(unsafe { &mut *context });
    let context = thread.idle.get();
    (!context.is_null() && passes(context)).then(|| thread.driver.get())
}

/// Whether the context passes such a test, be it idle or not.
#[inline(always)]
pub fn passes(test: impl FnOnce(&mut Context) -> bool) -> bool {
    let (thread, context) = (local(), local().ready.get());
    let is_free = !context.is_null() && thread.busy.get() == 0 && thread.own_slot().is_some();
    // SAFETY: as above.
    is_free && test(unsafe { &mut *context })
}

/// Runs `action`, during which the driver's own calls to our exports go straight back to it.
pub fn shielded<R>(action: impl FnOnce() -> R) -> Option<R> {
    guarded(|_| action())
}

/// A window system has changed this thread's context; a null handle releases its own.
pub fn made_current(api: Api, handle: Handle) {
    let is_known = guarded(|thread| {
        let held = thread.slot().and_then(|slot| slot.key);
        match Key::new(api, handle) {
            Some(key) => thread.switch_to(key, true),
            None if held.is_some_and(|key| key.api == api) => thread.hold(None, false),
            None => {}
        }
        thread.own_slot().is_some_and(|slot| slot.fresh) || thread.last_context().is_some()
    });
    if is_known == Some(true) {
        with_context(|_| {});
    }
}
