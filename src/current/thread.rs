//! Finds a thread's context. Only under the guard.

use super::local::{Local, local};
use super::meeting::meet;
use super::slot::{Slot, State};
use super::{loading, registry};
use crate::context::Context;
use crate::driver::window::{Api, Key};
use crate::driver::{Driver, functions};
use crate::gl;
use crate::loader::usage::Habit;
use crate::sys::memory::share;
use once_cell::sync::OnceCell;
use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::Ordering::*;
use triomphe::Arc;

/// Lets go of the thread's context, and ends its `dlopen`, when the thread ends.
pub fn release_at_exit() {
    extern "C" fn release(_: *mut c_void) {
        local().hold(None, false);
        loading::ended();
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

impl Local {
    #[inline(always)]
    pub fn slot(&self) -> Option<&Slot> {
        // SAFETY: the thread holds a count until `hold`, across which no caller keeps this.
        unsafe { self.slot.get().as_ref() }
    }

    /// The slot, unless another thread has since made it current.
    #[inline(always)]
    pub fn own_slot(&self) -> Option<&Slot> {
        self.slot()
            .filter(|slot| slot.owner.load(Acquire) == ptr::from_ref(self).addr())
    }

    /// The context that the thread last had, if we have met it.
    pub fn last_context(&self) -> Option<*mut Context> {
        // SAFETY: this thread owns the slot, and has no other reference into it.
        match unsafe { &mut *self.own_slot()?.state.get() } {
            State::Ours(context) => Some(context),
            _ => None,
        }
    }

    pub fn hold(&self, slot: Option<Arc<Slot>>, told: bool) {
        if let Some(slot) = &slot {
            slot.owner.store(ptr::from_ref(self).addr(), Release);
            release_at_exit();
        }
        let api = slot.as_ref().and_then(|slot| slot.key).map(|key| key.api);
        self.driver.set(api.map_or(Driver::System, Api::driver));
        self.routes
            .iter()
            .for_each(|route| route.set(self.driver.get().into()));
        self.ready.set(ptr::null_mut());
        self.idle.set(ptr::null_mut());
        self.told.set(told);
        self.handed_over.set(false);
        let old = self.slot.replace(slot.map_or(ptr::null(), Arc::into_raw));
        if !old.is_null() {
            // SAFETY: it came from `into_raw`, just above.
            drop(unsafe { Arc::from_raw(old) });
        }
    }

    pub fn switch_to(&self, key: Key, told: bool) {
        // A destroyed context has left the registry, but stays usable while it is current.
        let is_held = self.own_slot().is_some_and(|slot| slot.key == Some(key));
        if !is_held || registry::has(key) {
            self.hold(registry::slot(key).ok(), told);
        }
    }

    /// Asks the window systems, since we may have missed a call that changed the context.
    fn poll(&self) {
        let slot = self.own_slot().filter(|slot| !slot.destroyed.load(Relaxed));
        let held = slot.and_then(|slot| slot.key);
        let ask = |api: Api| Key::new(api, api.current()?);
        if held.is_some_and(|key| ask(key.api) == held) {
            return;
        }
        // GLVND goes on naming a context that `glXMakeCurrentReadSGI` has released.
        let is_bound = |key: &Key| !key.api.driver().glGetString(gl::VERSION).is_null();
        if let Some(key) = Api::ALL.into_iter().filter_map(ask).find(is_bound) {
            self.switch_to(key, false);
        } else if Api::ALL.iter().any(|api| api.current().is_some())
            || functions::glGetString.find(Driver::System).is_none()
        {
            self.hold(None, false);
        } else if slot.is_none_or(|slot| slot.key.is_some()) {
            self.hold(share(Slot::new(None, false)).ok(), true);
        }
    }

    /// `may_ask` is false for calls that belong in a batch, where queries are errors.
    #[inline(always)]
    pub fn context(&self, may_ask: bool) -> Option<*mut Context> {
        let ready = self.ready.get();
        if !ready.is_null() && self.own_slot().is_some() && !(may_ask && loading::has_news(self)) {
            return Some(ready);
        }
        self.find_unless_bypassed(may_ask)
    }

    #[inline(never)]
    fn find_unless_bypassed(&self, may_ask: bool) -> Option<*mut Context> {
        if self.handed_over.get() {
            return None;
        }
        let context = self.find(may_ask)?;
        if Habit::Bypasses.is_possible() {
            // SAFETY: this thread owns the context, and has no other reference to it.
            self.handed_over.set(unsafe { &mut *context }.hand_over());
            self.routes
                .iter()
                .for_each(|route| route.set(self.driver.get().into()));
            return Some(context).filter(|_| !self.handed_over.get());
        }
        Some(context)
    }

    pub fn find(&self, may_ask: bool) -> Option<*mut Context> {
        self.ready.set(ptr::null_mut());
        if may_ask && loading::has_news(self) {
            loading::hear(self);
        }
        let is_doubtful = Habit::UnheardSwitches.is_possible() || Habit::Bypasses.is_possible();
        let told = self.told.get() && !is_doubtful && self.own_slot().is_some();
        // SAFETY: as above.
        let in_batch = self
            .last_context()
            .is_some_and(|context| unsafe { &*context }.in_batch());
        if may_ask && !told && !in_batch {
            self.poll();
        }
        let slot = self.own_slot()?;
        // SAFETY: this thread owns the slot, and has no other reference into it.
        let state = unsafe { &mut *slot.state.get() };
        if matches!(state, State::Unmet) && may_ask {
            *state = meet(
                slot.key,
                slot.fresh && !Habit::Bypasses.is_possible(),
                self.driver.get(),
            );
        }
        let State::Ours(context) = state else {
            return None;
        };
        if slot.changed.load(Relaxed) {
            slot.changed.store(false, Relaxed);
            context.doubt_all();
        }
        context.forget_current();
        let context = ptr::from_mut(context);
        if self.told.get() && !is_doubtful {
            self.ready.set(context);
        }
        Some(context)
    }
}
