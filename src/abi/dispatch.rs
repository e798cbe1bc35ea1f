//! Dispatch of vertex calls, such as `glVertex3f` and `glColor4ubv`.
//!
//! Programs make millions of them, and mostly we need not see them. So each function has a small
//! dispatch table, indexed by the thread's `Route`, and its export only jumps through that. An entry
//! is either the driver's function or the function's slow path, which asks the context.

use crate::context::Context;
use crate::current::{self, Route, with_known_context};
use crate::driver::Entry;
use crate::driver::vertex_call::VertexCall;
use crate::loader::Address;
use std::ffi::c_void;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// One function's target for each `Route`. All start as its slow path, which fills in the drivers'
/// entries at the first call. That of `Route::Context` stays the slow path.
pub struct DispatchTable {
    targets: [AtomicPtr<c_void>; 3],
    pub entry: Entry,
}

impl DispatchTable {
    pub const fn new(name: &'static str, slow_path: *mut c_void) -> Self {
        let targets = [
            AtomicPtr::new(slow_path),
            AtomicPtr::new(slow_path),
            AtomicPtr::new(slow_path),
        ];
        Self {
            targets,
            entry: Entry::new(name),
        }
    }

    #[inline(always)]
    pub fn target(&self, is_vertex: bool) -> *mut c_void {
        self.targets[current::route(is_vertex) as usize].load(Relaxed)
    }

    /// The slow path. Gives the driver's function to call, unless the context has taken the call.
    ///
    /// A program that leaves its maps enabled comes here for every normal of its plain geometry. Such
    /// a call only has to be tracked, which needs no guard.
    #[inline(always)]
    pub fn resolve(&self, call: impl Fn() -> Option<VertexCall>) -> Option<Address> {
        let gl = current::driver();
        let direct = Address::new(self.targets[Route::from(gl) as usize].load(Relaxed));
        let track =
            |context: &mut Context| call().is_some_and(|it| context.try_track_vertex_call(&it));
        let is_tracked = direct == self.entry.known(gl) && current::passes(track);
        if is_tracked {
            direct
        } else {
            self.ask_context(call().as_ref())
        }
    }

    #[inline(never)]
    fn ask_context(&self, call: Option<&VertexCall>) -> Option<Address> {
        let gl = current::driver();
        // Threads share the table, so it is not written to without need.
        let target = &self.targets[Route::from(gl) as usize];
        match self.entry.known(gl).map(Address::as_ptr) {
            Some(known) if target.load(Relaxed) != known => target.store(known, Relaxed),
            Some(_) => {}
            // The functions are pinned as a context is created, but we may not have seen that.
            None => _ = with_known_context(|_| self.entry.pin(gl)),
        }
        (!context_takes(call)).then(|| self.entry.require(gl))?
    }
}

/// Shows the context a call. Returns whether the context has dealt with it, so that the caller
/// must not pass it on. `None` is a call whose arguments we cannot keep, such as a null pointer.
#[inline(always)]
pub fn context_takes(call: Option<&VertexCall>) -> bool {
    let Some(call) = call else {
        flush_held_calls();
        return false;
    };
    with_known_context(|context| context.vertex_call(call)).is_some()
}

/// To be called before the driver gets a call that is legal in a batch and that the context does
/// not see. That call must not overtake those that the context holds back.
#[inline]
pub fn flush_held_calls() {
    #[inline(never)]
    fn flush() {
        with_known_context(|context| context.before_opaque_call());
    }
    if current::route(false) == Route::Context {
        flush();
    }
}
