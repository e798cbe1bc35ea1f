//! Finds a thread's current context. All of this but the exit handler runs under the guard.
//!
//! `Local` is the thread's own data. A `Slot` holds our state for one GL context, and the registry
//! finds it by its `Key`: the window system and the context's handle.
//!
//! Usually we have seen the `MakeCurrent` call, and the context is cached in `Local`. If we have
//! not, or the program has a way to switch contexts unseen, we ask the window systems at each call.

use super::init::init_context;
use super::local::{Local, local};
use super::registry;
use super::slot::{Slot, SlotState};
use crate::context::Context;
use crate::driver::window::{Api, Key};
use crate::driver::{Driver, functions};
use crate::engine::Engine;
use crate::gl;
use crate::sys::{log::warn_once, memory::try_arc, settings, settings::Verbosity};
use crate::usage::{Bypass, usage};
use once_cell::sync::OnceCell;
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::atomic::Ordering::*;
use triomphe::Arc;

/// Arranges that, when this thread ends, its context is released and its last `dlopen` counts as
/// over. Until it does, every other thread looks for new libraries at each GL call.
pub fn release_at_exit() {
    extern "C" fn release(_: *mut c_void) {
        local().set_slot(None, false);
        local().loader.catch_up();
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

/// If the user has named an engine, we say that it no longer serves, whatever the log level.
#[cold]
fn report_bypass(Bypass(reason): Bypass) {
    if Engine::asked_for().is_some() || settings::get().log >= Verbosity::Info {
        warn_once!(
            "{reason}; from now on the driver evaluates, and only meshes outside lists are mended"
        );
    }
}

impl Local {
    /// Reads a field of the thread's slot. No reference leaves this, since `set_slot` may free the slot.
    #[inline(always)]
    fn peek<R>(&self, read: fn(&Slot) -> R) -> Option<R> {
        // SAFETY: the thread holds an `Arc`, and this file's readers only load a field.
        unsafe { self.slot.get().as_ref() }.map(read)
    }

    pub fn key(&self) -> Option<Key> {
        self.peek(|slot| slot.key)?
    }

    /// Whether the thread has a slot, and no other thread has since made that context current.
    #[inline(always)]
    pub fn owns_slot(&self) -> bool {
        self.peek(|slot| slot.owner.load(Acquire)) == Some(ptr::from_ref(self).addr())
    }

    /// The slot, if the thread owns it.
    pub fn own_slot(&self) -> Option<Arc<Slot>> {
        // SAFETY: the pointer came from `into_raw`, and the thread's own reference is not dropped.
        let held = || ManuallyDrop::new(unsafe { Arc::from_raw(self.slot.get()) });
        self.owns_slot().then(|| Arc::clone(&held()))
    }

    /// The context that the thread last had, if it is initialized.
    pub fn last_context(&self) -> Option<*mut Context> {
        // SAFETY: this thread owns the slot, and has no other reference into it.
        match unsafe { &mut *self.own_slot()?.state.get() } {
            SlotState::Ready(context) => Some(context),
            _ => None,
        }
    }

    /// Makes a slot this thread's, and releases the one that it had.
    pub fn set_slot(&self, slot: Option<Arc<Slot>>, saw_make_current: bool) {
        if let Some(slot) = &slot {
            slot.owner.store(ptr::from_ref(self).addr(), Release);
            release_at_exit();
        }
        let api = slot.as_ref().and_then(|slot| slot.key).map(|key| key.api);
        self.driver.set(api.map_or(Driver::System, Api::driver));
        self.send_vertex_calls_to_driver();
        self.cached_context.set(ptr::null_mut());
        self.idle_context.set(ptr::null_mut());
        self.saw_make_current.set(saw_make_current);
        self.is_pass_through.set(false);
        let old = self.slot.replace(slot.map_or(ptr::null(), Arc::into_raw));
        if !old.is_null() {
            // SAFETY: it came from `into_raw`, just above.
            drop(unsafe { Arc::from_raw(old) });
        }
    }

    fn send_vertex_calls_to_driver(&self) {
        for route in &self.routes {
            route.set(self.driver.get().into());
        }
    }

    /// The context of this key is now current.
    pub fn switch_to(&self, key: Key, saw_make_current: bool) {
        // A destroyed context has left the registry, but stays usable while it is current.
        let is_held = self.own_slot().is_some_and(|slot| slot.key == Some(key));
        if is_held && !registry::has(key) {
            return;
        }
        self.set_slot(registry::slot(key).ok(), saw_make_current);
    }

    /// Asks the window systems, since we may have missed a call that changed the context.
    fn poll(&self) {
        let slot = self.own_slot().filter(|slot| !slot.destroyed.load(Relaxed));
        let held = slot.as_ref().and_then(|slot| slot.key);
        let ask = |api: Api| Key::new(api, api.current()?);
        if held.is_some_and(|key| ask(key.api) == held) {
            return;
        }
        // GLVND's `glXGetCurrentContext` still gives a context that `glXMakeCurrentReadSGI` has
        // released, so we also ask GL.
        let is_bound = |key: &Key| !key.api.driver().glGetString(gl::VERSION).is_null();
        if let Some(key) = Api::ALL.into_iter().filter_map(ask).find(is_bound) {
            self.switch_to(key, false);
        } else if Api::ALL.iter().any(|api| api.current().is_some())
            || functions::glGetString.find(Driver::System).is_none()
        {
            // A window system is loaded and has no context bound, or the process has no GL at all.
            self.set_slot(None, false);
        } else if slot.is_none_or(|slot| slot.key.is_some()) {
            // A GL library with no window system that we know: the thread gets one context.
            // It can never switch, so we treat it as if we had seen it made current.
            self.set_slot(try_arc(Slot::default()).ok(), true);
        }
    }

    /// `may_query` is false for calls that may come in a batch, where GL queries are errors.
    #[inline(always)]
    pub fn context(&self, may_query: bool) -> Option<*mut Context> {
        let cached = self.cached_context.get();
        if !cached.is_null() && self.owns_slot() && !(may_query && self.loader.needs_catch_up()) {
            return Some(cached);
        }
        self.find_unless_bypassed(may_query)
    }

    /// Once the program bypasses us, this puts the context in pass-through and gives `None`. That has
    /// to wait for the end of a batch or a list, until which it still gives the context.
    #[inline(never)]
    fn find_unless_bypassed(&self, may_query: bool) -> Option<*mut Context> {
        if self.is_pass_through.get() {
            return None;
        }
        let context = self.find(may_query)?;
        if let Some(reason) = usage().bypass() {
            report_bypass(reason);
            // SAFETY: this thread owns the context, and has no other reference to it.
            self.is_pass_through
                .set(unsafe { &mut *context }.flush_to_driver());
            self.send_vertex_calls_to_driver();
            return Some(context).filter(|_| !self.is_pass_through.get());
        }
        Some(context)
    }

    /// The slow path: makes sure which context is current, and initializes it if need be.
    pub fn find(&self, may_query: bool) -> Option<*mut Context> {
        self.cached_context.set(ptr::null_mut());
        if self.loader.needs_catch_up() {
            self.loader.catch_up();
        }
        let is_bypassed = usage().bypass().is_some();
        let may_switch_unseen = usage().may_switch_contexts_unseen() || is_bypassed;
        let is_certain = self.saw_make_current.get() && !may_switch_unseen && self.owns_slot();
        // SAFETY: this thread owns the context, and has no other reference to it.
        let in_batch = self
            .last_context()
            .is_some_and(|context| unsafe { &*context }.in_batch());
        if may_query && !is_certain && !in_batch {
            self.poll();
        }
        let slot = self.own_slot()?;
        // SAFETY: this thread owns the slot, and has no other reference into it.
        let state = unsafe { &mut *slot.state.get() };
        if matches!(state, SlotState::Uninitialized) && may_query {
            *state = init_context(&slot, slot.saw_creation && !is_bypassed, self.driver.get());
        }
        let SlotState::Ready(context) = state else {
            return None;
        };
        // `glXCopyContext` has written to it.
        if slot.changed.load(Relaxed) {
            slot.changed.store(false, Relaxed);
            context.invalidate_all();
        }
        // While the context was not cached, its vertex calls may have gone straight to the driver.
        context.forget_current_values();
        let context = ptr::from_mut(context);
        if self.saw_make_current.get() && !may_switch_unseen {
            self.cached_context.set(context);
        }
        Some(context)
    }
}
