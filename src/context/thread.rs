//! The thread-local way to the current context, and the guard that every call passes.

use super::Context;
use super::meeting::{State, meet};
use super::registry::{self, Api, Key};
use super::watch::Watch;
use crate::driver::Driver;
use crate::driver::functions::{self, Handle};
use crate::sys::memory::share;
use once_cell::sync::OnceCell;
use std::cell::{Cell, UnsafeCell};
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::*};
use triomphe::Arc;

/// A context, as threads pass it among themselves.
pub struct Slot {
    /// `None` for a GL library without a window system, which gets one context a thread.
    key: Option<Key>,
    /// We saw it created, so at first it has the initial state.
    fresh: bool,
    pub(super) changed: AtomicBool,
    /// Its handle may come to name another context.
    pub(super) destroyed: AtomicBool,
    /// The address of the `Thread` that last made it current.
    owner: AtomicUsize,
    state: UnsafeCell<State>,
    /// Makes `glColor` and its kin pick this context's driver.
    _watch: Option<Watch>,
}

// SAFETY: only the owner touches `state`, and GL lets one thread at a time use a context.
unsafe impl Sync for Slot {}

impl Slot {
    pub(super) fn new(key: Option<Key>, fresh: bool) -> Self {
        Self {
            key,
            fresh,
            changed: AtomicBool::new(false),
            destroyed: AtomicBool::new(false),
            owner: AtomicUsize::new(0),
            state: UnsafeCell::new(State::Unmet),
            _watch: key
                .filter(|key| key.api == Api::OsMesa)
                .map(|_| Watch::start()),
        }
    }
}

/// Has no destructor, so that it still works in exit handlers.
struct Thread {
    /// Null, or an `Arc` that this thread holds.
    slot: Cell<*const Slot>,
    /// The context in `slot`, if it is ours and we are told when it stops being current.
    ready: Cell<*mut Context>,
    /// We saw the call that made `slot` current, and trust that we will see the next.
    told: Cell<bool>,
    driver: Cell<Driver>,
    /// One of our calls is under way; any other comes from the driver or a debug callback.
    busy: Cell<bool>,
}

thread_local! {
    static THREAD: Thread = const {
        Thread {
            slot: Cell::new(ptr::null()),
            ready: Cell::new(ptr::null_mut()),
            told: Cell::new(false),
            driver: Cell::new(Driver::System),
            busy: Cell::new(false),
        }
    };
}

/// Lets go of the thread's context when the thread ends.
fn release_at_exit() {
    extern "C" fn release(_: *mut c_void) {
        guarded(|thread| thread.hold(None, false));
    }
    static KEY: OnceCell<Option<libc::pthread_key_t>> = OnceCell::new();
    let key = KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: the destructor is never unloaded.
        (unsafe { libc::pthread_key_create(&raw mut key, Some(release)) } == 0).then_some(key)
    });
    if let Some(key) = *key {
        // SAFETY: the value only has to be other than null.
        unsafe { libc::pthread_setspecific(key, ptr::dangling()) };
    }
}

impl Thread {
    fn slot(&self) -> Option<&Slot> {
        // SAFETY: the thread holds a count until `hold`, across which no caller keeps this.
        unsafe { self.slot.get().as_ref() }
    }

    fn owns(&self, slot: &Slot) -> bool {
        slot.owner.load(Acquire) == ptr::from_ref(self).addr()
    }

    fn hold(&self, slot: Option<Arc<Slot>>, told: bool) {
        if let Some(slot) = &slot {
            slot.owner.store(ptr::from_ref(self).addr(), Release);
            release_at_exit();
        }
        let api = slot.as_ref().and_then(|slot| slot.key).map(|key| key.api);
        self.driver.set(api.map_or(Driver::System, Api::driver));
        self.ready.set(ptr::null_mut());
        self.told.set(told);
        let old = self.slot.replace(slot.map_or(ptr::null(), Arc::into_raw));
        if !old.is_null() {
            // SAFETY: it came from `into_raw`, just above.
            drop(unsafe { Arc::from_raw(old) });
        }
    }

    fn switch_to(&self, key: Key, told: bool) {
        // A destroyed context has left the registry, but stays usable while it is current.
        let is_held = self
            .slot()
            .is_some_and(|slot| slot.key == Some(key) && self.owns(slot));
        if !is_held || registry::has(key) {
            self.hold(registry::slot(key).ok(), told);
        }
    }

    /// Asks the window systems, since we may have missed a call that changed the context.
    fn poll(&self) {
        let is_sound = |slot: &&Slot| self.owns(slot) && !slot.destroyed.load(Relaxed);
        let held = self.slot().filter(is_sound).and_then(|slot| slot.key);
        let ask = |api: Api| Key::new(api, api.current()?);
        if held.is_some_and(|key| ask(key.api) == held) {
            return;
        }
        if let Some(key) = Api::ALL.into_iter().find_map(ask) {
            self.switch_to(key, false);
        } else if Api::ALL.iter().all(|api| api.current().is_none())
            && functions::glGetString.find(Driver::System).is_some()
        {
            self.hold(share(Slot::new(None, false)).ok(), true);
        } else {
            self.hold(None, false);
        }
    }

    #[inline(always)]
    fn ready(&self) -> Option<*mut Context> {
        let ready = self.ready.get();
        (!ready.is_null() && self.slot().is_some_and(|slot| self.owns(slot))).then_some(ready)
    }

    #[inline(always)]
    fn context(&self, may_ask: bool) -> Option<*mut Context> {
        self.ready().or_else(|| self.find_context(may_ask))
    }

    #[inline(never)]
    fn find_context(&self, may_ask: bool) -> Option<*mut Context> {
        let is_current = self.slot().is_some_and(|slot| {
            // SAFETY: this thread owns the slot, and has no other reference into it.
            let state = || unsafe { &*slot.state.get() };
            self.owns(slot)
                && (self.told.get() || matches!(state(), State::Ours(c) if c.executor.in_batch))
        });
        if !is_current && may_ask {
            self.poll();
        }
        let slot = self.slot().filter(|slot| self.owns(slot))?;
        // SAFETY: as above.
        let state = unsafe { &mut *slot.state.get() };
        if matches!(state, State::Unmet) && may_ask {
            *state = meet(slot.key, slot.fresh, self.driver.get());
        }
        let State::Ours(context) = state else {
            return None;
        };
        if slot.changed.load(Relaxed) {
            slot.changed.store(false, Relaxed);
            context.executor.stale = true;
        }
        let context = ptr::from_mut(context);
        if self.told.get() {
            self.ready.set(context);
        }
        Some(context)
    }
}

/// Runs `action` unless another of our calls is under way. Stops a panic.
#[inline(always)]
fn guarded<R>(action: impl FnOnce(&Thread) -> R) -> Option<R> {
    // SAFETY: without a destructor, the value lasts as long as the thread. Taking its address once
    // keeps `action` from being compiled out of line.
    let thread = unsafe { &*THREAD.with(ptr::from_ref) };
    if thread.busy.replace(true) {
        return None;
    }
    let result = catch_unwind(AssertUnwindSafe(|| action(thread)));
    thread.busy.set(false);
    result.ok()
}

/// `action` is borrowed, not moved: copying a closure that was just built stalls the processor.
#[inline(always)]
fn enter<R>(may_ask: bool, mut action: impl FnMut(&mut Context) -> R) -> Option<R> {
    // SAFETY: this thread owns the context, and `guarded` lets no second reference be made.
    guarded(|thread| Some(action(unsafe { &mut *thread.context(may_ask)? }))).flatten()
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

/// The short way for the most frequent calls, past the guard: `test` calls nothing and cannot panic.
/// Gives the driver if the context is at hand and passes the test.
#[inline(always)]
pub fn driver_if(test: impl FnOnce(&mut Context) -> bool) -> Option<Driver> {
    THREAD.with(|thread| {
        let context = thread.ready().filter(|_| !thread.busy.get())?;
        // SAFETY: this thread owns the context, and no other call of ours is under way.
        test(unsafe { &mut *context }).then(|| thread.driver.get())
    })
}

/// Runs `action`, during which the driver's own calls to our exports go straight back to it.
pub fn shielded<R>(action: impl FnOnce() -> R) -> Option<R> {
    guarded(|_| action())
}

#[inline]
pub fn driver() -> Driver {
    THREAD.with(|thread| thread.driver.get())
}

/// A window system has changed this thread's context; a null handle releases its own.
pub fn made_current(api: Api, handle: Handle) {
    guarded(|thread| match Key::new(api, handle) {
        Some(key) => {
            thread.switch_to(key, true);
            if thread.slot().is_some_and(|slot| slot.fresh) {
                thread.context(true);
            }
        }
        None if thread
            .slot()
            .and_then(|slot| slot.key)
            .is_some_and(|key| key.api == api) =>
        {
            thread.hold(None, false);
        }
        None => {}
    });
}
