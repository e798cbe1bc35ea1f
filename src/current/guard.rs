//! The guard that every call passes if it does any work.
//!
//! It catches our panics, and it refuses re-entry: when the driver, or a callback that the driver
//! runs, calls one of our exports, that call goes straight to the driver.
//!
//! A program may leave a callback by a C++ exception, by thread cancellation or by `longjmp`, and
//! so abandon our call half-way. None of our destructors run then. The guard finds that out as the
//! exception passes, or else at the next call, and has the context recover.

use super::local::{Local, Route, driver, leave_fast_paths, local};
use super::unwinding;
use crate::context::Context;
use crate::driver::Driver;
use crate::driver::functions::Handle;
use crate::driver::window::{Api, Key};
use crate::gl;
use crate::sys::settings;
use crate::usage::usage;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;

/// Runs `action` unless this thread is already inside one of our calls.
#[inline(always)]
fn guarded<R>(action: impl FnOnce(&Local) -> R) -> Option<R> {
    let (thread, here) = (local(), 0);
    if thread.active_call.get() != 0 && !was_abandoned(thread) {
        return None;
    }
    thread.active_call.set(unwinding::mark(&here));
    thread.idle_context.set(null_mut());
    let result = catch_unwind(AssertUnwindSafe(|| action(thread)));
    if result.is_err() {
        recover(thread);
    }
    thread.active_call.set(0);
    thread.reentered.set(false);
    result.ok()
}

/// Tells an abandoned `active_call` from a re-entrant call, and recovers from the former.
#[cold]
fn was_abandoned(thread: &Local) -> bool {
    let was_abandoned = !unwinding::is_on_stack(thread.active_call.get());
    thread.reentered.set(!was_abandoned);
    if was_abandoned {
        recover(thread);
    }
    was_abandoned
}

/// Puts the context right after a call of ours that did not run to its end.
#[cold]
#[inline(never)]
fn recover(thread: &Local) {
    let here = 0;
    thread.active_call.set(unwinding::mark(&here));
    if let Some(context) = thread.last_context() {
        // SAFETY: this thread owns the context, and the call that had a reference is gone.
        let _ = catch_unwind(AssertUnwindSafe(|| unsafe { &mut *context }.recover()));
    }
    thread.active_call.set(0);
}

/// Rust's personality routine calls this, by the linker's `--wrap`, to get the table of a frame's
/// destructors. We link a private copy of the unwinder, which would abort on an exception that
/// another copy has thrown. So for all but our own panics we answer "no table", and the exception
/// passes through our frames.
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
    // The program must have its arrays back before it catches the exception. But after a
    // re-entrant call this frame may belong to that call, and the callback may catch the exception
    // itself, so that the outer call goes on.
    let thread = local();
    if thread.active_call.get() != 0 && !thread.reentered.get() {
        recover(thread);
    }
    null_mut()
}

#[cfg(not(test))]
std::arch::global_asm!(".hidden __wrap__Unwind_GetLanguageSpecificData");

/// Runs `action` on the current context, and then sets the thread's short cuts for its next calls.
/// `action` is borrowed, not moved: copying a closure that was just built stalls the processor.
#[inline(always)]
fn enter<R>(may_query: bool, mut action: impl FnMut(&mut Context) -> R) -> Option<R> {
    guarded(|thread| {
        // SAFETY: this thread owns the context, and `guarded` lets no second reference be made.
        let context = unsafe { &mut *thread.context(may_query)? };
        let result = action(context);
        for (route, intercepts) in thread.routes.iter().zip(context.intercepts_vertex_calls()) {
            route.set(if intercepts {
                Route::Context
            } else {
                thread.driver.get().into()
            });
        }
        if context.is_idle() {
            thread.idle_context.set(thread.cached_context.get());
        }
        Some(result)
    })
    .flatten()
}

/// Runs `action` on the current context. On `None` the caller passes its call to the driver.
#[inline(always)]
pub fn with_context<R>(action: impl FnMut(&mut Context) -> R) -> Option<R> {
    enter(true, action)
}

/// The same for calls that are legal between `glBegin` and `glEnd`. A query would be an error
/// there, so this does not look for a context that we have not yet initialized.
#[inline(always)]
pub fn with_known_context<R>(action: impl FnMut(&mut Context) -> R) -> Option<R> {
    enter(false, action)
}

/// Runs `action` on a context that is in pass-through.
#[cold]
pub fn with_bypassed_context<R>(action: impl FnOnce(&mut Context) -> R) -> Option<R> {
    guarded(|thread| {
        // SAFETY: as in `enter`.
        let context = unsafe { &mut *usage().bypass().and_then(|_| thread.find(true))? };
        context.flush_to_driver().then(|| action(context))
    })
    .flatten()
}

/// Gives the driver the state of the current context that it lacks, as far as it can take it now.
/// If the program bypasses us, this also puts the context in pass-through.
#[cold]
pub fn flush_state() {
    // A process that has not touched GL has no context, and must not be made to look for one.
    if settings::were_read() {
        leave_fast_paths();
        with_context(|context| !context.in_batch() && context.flush_to_driver());
    }
}

/// The fast path of the most frequent calls, with no guard: `test` must call nothing and not panic.
/// Gives the driver if the context is idle and passes the test.
#[inline(always)]
pub fn driver_if(test: impl FnOnce(&mut Context) -> bool) -> Option<Driver> {
    let thread = local();
    // SAFETY: this thread owns the context, and no other call of ours is under way.
    let passes = |context: *mut Context| thread.owns_slot() && test(unsafe { &mut *context });
    let context = thread.idle_context.get();
    (!context.is_null() && passes(context)).then(|| thread.driver.get())
}

/// Like `driver_if`, but the context need not be idle. Returns whether it passes the test.
#[inline(always)]
pub fn passes(test: impl FnOnce(&mut Context) -> bool) -> bool {
    let (thread, context) = (local(), local().cached_context.get());
    let is_free = !context.is_null() && thread.active_call.get() == 0 && thread.owns_slot();
    // SAFETY: as above.
    is_free && test(unsafe { &mut *context })
}

/// Runs `action` under the guard, with no context. `None` if this call is itself re-entrant.
pub fn without_reentry<R>(action: impl FnOnce() -> R) -> Option<R> {
    guarded(|_| action())
}

/// A window system has made a context current on this thread, or with a null handle has released it.
pub fn made_current(api: Api, handle: Handle) {
    let is_known = guarded(|thread| {
        let held = thread.key();
        match Key::new(api, handle) {
            Some(key) => thread.switch_to(key, true),
            None if held.is_some_and(|key| key.api == api) => thread.set_slot(None, false),
            None => {}
        }
        thread.own_slot().is_some_and(|slot| slot.saw_creation) || thread.last_context().is_some()
    });
    // A new context is initialized now, while it still has its initial state and no pending error.
    if is_known == Some(true) {
        with_context(|_| {});
    }
}

/// A `MakeCurrent` call has failed, and may have released the old context before it did: GLVND
/// does so between vendors. We ask GL, since asking EGL would clear the program's error.
pub fn failed_to_make_current() {
    let is_released = with_known_context(|context| !context.in_batch()) == Some(true)
        && driver().glGetString(gl::VERSION).is_null();
    if is_released {
        guarded(|thread| thread.set_slot(None, false));
    }
}
