//! A context, as threads pass it among themselves.

use crate::context::Context;
use crate::driver::window::Key;
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, AtomicUsize};

#[allow(clippy::large_enum_variant)]
pub enum State {
    Unmet,
    /// Core profile or ES: every call goes straight to the driver.
    Drivers,
    Ours(Context),
}

pub struct Slot {
    /// `None` for a GL library without a window system, which gets one context a thread.
    pub key: Option<Key>,
    /// We saw it created, so at first it has the initial state.
    pub fresh: bool,
    /// The driver has changed its state without us.
    pub changed: AtomicBool,
    /// Its handle may come to name another context.
    pub destroyed: AtomicBool,
    /// The address of the `Local` of the thread that last made it current.
    pub owner: AtomicUsize,
    pub state: UnsafeCell<State>,
}

// SAFETY: only the owner touches `state`, and GL lets one thread at a time use a context.
unsafe impl Sync for Slot {}

impl Slot {
    pub fn new(key: Option<Key>, fresh: bool) -> Self {
        Self {
            key,
            fresh,
            changed: AtomicBool::new(false),
            destroyed: AtomicBool::new(false),
            owner: AtomicUsize::new(0),
            state: UnsafeCell::new(State::Unmet),
        }
    }
}
