//! Where a vertex call goes.

use crate::current::{self, Route, with_known_context};
use crate::driver::Entry;
use crate::driver::vertex_call::{VertexCall, sets};
use crate::loader::{Address, usage};
use std::ffi::c_void;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// One function's target for each `Route`. All start as the slow way, through `offer`.
pub struct Routes {
    targets: [AtomicPtr<c_void>; 3],
    pub entry: Entry,
}

impl Routes {
    pub const fn new(name: &'static str, slowly: *mut c_void) -> Self {
        let targets = [
            AtomicPtr::new(slowly),
            AtomicPtr::new(slowly),
            AtomicPtr::new(slowly),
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
}

/// Tells the context of a call; `None` is one that cannot be repeated. Returns whether it is taken.
#[inline(always)]
pub fn is_taken(call: Option<&VertexCall>) -> bool {
    match call {
        Some(call) => with_known_context(|context| context.vertex_call(call)) == Some(true),
        None => interrupt::<()>().is_some(),
    }
}

/// Gives the driver's function, unless the context has taken the call.
#[inline(never)]
pub fn offer(routes: &Routes, call: Option<&VertexCall>) -> Option<Address> {
    if call.is_some_and(|call| call.sets == sets::EDGE_FLAG) {
        usage().note_edge_flag();
    }
    if is_taken(call) {
        return None;
    }
    let gl = current::driver();
    let Some(known) = routes.entry.known(gl) else {
        // We may not have seen the context made.
        with_known_context(|_| routes.entry.pin(gl));
        return routes.entry.require(gl);
    };
    let target = &routes.targets[Route::from(gl) as usize];
    if target.load(Relaxed) != known.as_ptr() {
        target.store(known.as_ptr(), Relaxed);
    }
    Some(known)
}

/// Lets a call go to the driver in its turn, after any that the context is holding back.
#[inline]
pub fn interrupt<T>() -> Option<T> {
    #[inline(never)]
    fn tell() {
        with_known_context(|context| context.interrupt());
    }
    if current::route(false) == Route::Context {
        tell();
    }
    None
}
