//! Display lists. See docs/architecture.md for how one is split between us and the driver.

pub mod group;
mod play;
pub mod record;
mod script;
mod table;

use super::Context;
use super::command::Command;
use crate::gl;
use crate::sys::memory::try_collect;
use record::Recorder;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The process has made an evaluator call. Until then, lists that call lists stay the driver's.
static AWAKE: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn wake() {
    if !is_awake() {
        AWAKE.store(true, Relaxed);
    }
}

#[inline]
fn is_awake() -> bool {
    AWAKE.load(Relaxed)
}

/// Where a call is in error, the driver is given it as it came, and raises the error.
impl Context {
    pub fn new_list(&mut self, name: u32, mode: u32) {
        let executor = &mut self.executor;
        let is_mode = matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE);
        if name == 0 || !is_mode || executor.in_batch || self.recorder.is_some() {
            return executor.gl.glNewList(name, mode);
        }
        match Recorder::start(executor, name, mode) {
            Ok(recorder) => self.recorder = Some(recorder),
            Err(_) => {
                // The commands that follow must still be compiled, not drawn.
                executor.out_of_memory = true;
                executor.gl.glNewList(name, mode);
            }
        }
    }

    pub fn end_list(&mut self) {
        let executor = &mut self.executor;
        // In a batch this is an error, after which Mesa closes the list all the same.
        match self
            .recorder
            .take_if(|_| !executor.in_batch || executor.caps.mesa)
        {
            Some(recorder) => recorder.finish(executor),
            None => executor.gl.glEndList(),
        }
    }

    /// Whether any list can be left to the driver. Cannot panic.
    #[inline]
    pub fn calls_are_plain(&self) -> bool {
        self.recorder.is_none() && !self.executor.in_batch && self.executor.group.is_quiet()
    }

    #[inline]
    pub fn call_list(&mut self, name: u32) {
        if name == 0 && self.recorder.is_none() || self.calls_are_plain() {
            self.executor.gl.glCallList(name);
        } else {
            self.command(Command::Call(name));
        }
    }

    /// Returns false if it has left the call to the driver.
    pub fn call_lists(&mut self, offsets: impl Iterator<Item = u32>) -> bool {
        if self.calls_are_plain() {
            return false;
        }
        match try_collect(offsets) {
            Ok(offsets) => self.command(Command::CallMany(offsets)),
            Err(_) => self.executor.out_of_memory = true,
        }
        true
    }

    pub fn gen_lists(&mut self, range: i32) -> u32 {
        let executor = &mut self.executor;
        if range <= 0 || executor.in_batch {
            return executor.gl.glGenLists(range);
        }
        executor
            .group
            .generate(executor.gl, range as u32)
            .unwrap_or_else(|_| {
                executor.out_of_memory = true;
                0
            })
    }

    pub fn delete_lists(&mut self, first: u32, range: i32) {
        let executor = &mut self.executor;
        if range <= 0 || executor.in_batch {
            return executor.gl.glDeleteLists(first, range);
        }
        executor
            .group
            .delete(executor.gl, first..=first.saturating_add(range as u32 - 1));
        if self.recorder.is_none() {
            record::renew_stand_ins(executor);
        }
    }

    pub fn is_list(&self, name: u32) -> bool {
        let executor = &self.executor;
        if executor.in_batch {
            return executor.gl.glIsList(name) != 0;
        }
        executor.group.is_list(executor.gl, name)
    }

    /// The driver has defined these lists itself.
    pub fn note_font(&self, first: u32, count: u32) {
        if count > 0 {
            self.executor.group.has_font.store(true, Relaxed);
            self.executor
                .group
                .cede(first..=first.saturating_add(count - 1));
        }
    }
}
