//! The slot that holds our state for one GL context, and which thread may use it.

use crate::context::Context;
use crate::driver::window::Key;
use crate::lists::Group;
use once_cell::sync::OnceCell;
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use triomphe::Arc;

#[derive(Default)]
#[allow(clippy::large_enum_variant)]
pub enum SlotState {
    /// `init_context` has not yet run, or has to be tried again.
    #[default]
    Uninitialized,
    /// Core profile or ES, or we ran out of memory: every call goes straight to the driver.
    LeftToDriver,
    Ready(Context),
}

#[derive(Default)]
pub struct Slot {
    /// `None` for a GL library without a window system, which gets one context a thread.
    pub key: Option<Key>,
    /// We saw it created, so it has GL's initial state when it is first made current.
    pub saw_creation: bool,
    /// `glXCopyContext` may have changed its state since it was last current.
    pub changed: AtomicBool,
    /// The program has destroyed it, so the window system may reuse its handle.
    pub destroyed: AtomicBool,
    /// The address of the `Local` of the thread that last made it current.
    pub owner: AtomicUsize,
    /// Unknown until we have seen the context created, shared or used.
    pub group: OnceCell<Arc<Group>>,
    pub state: UnsafeCell<SlotState>,
}

// SAFETY: only the owner touches `state`, and GL lets one thread at a time use a context.
unsafe impl Sync for Slot {}
