//! Which GL context this thread has, and the state that we keep for it.
#![deny(unsafe_code)]

pub mod command;
mod events;
mod executor;
pub mod lists;
mod meeting;
mod mirror;
mod points;
pub mod query;
pub mod registry;
mod stack;
#[allow(unsafe_code)]
pub mod thread;
pub mod watch;

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::fault::Fault;
use crate::engine::current::Value;
use crate::eval::map::{Map, Point};
use crate::eval::target::{Channel, Target};
use crate::gl;
use crate::sys::memory::Fallible;
use command::{Command, Event, MapCall};
use executor::Executor;
use lists::group::Group;
use lists::record::Recorder;
use triomphe::Arc;

/// A compatibility-profile context. Its commands go to the list being compiled, or else run.
pub struct Context {
    executor: Executor,
    recorder: Option<Recorder>,
}

impl Context {
    /// A context that is not `fresh` has been used without us.
    fn new(gl: Driver, caps: Caps, group: Arc<Group>, fresh: bool) -> Fallible<Self> {
        Ok(Self {
            executor: Executor::new(gl, caps, group, fresh)?,
            recorder: None,
        })
    }

    #[inline(always)]
    pub fn command(&mut self, command: Command) {
        if command.wakes() {
            lists::wake();
        }
        match &mut self.recorder {
            None => self.executor.run(&command),
            Some(recorder) => recorder.command(&mut self.executor, command),
        }
    }

    /// `point(i, j, size)` reads a control point. It is not called if the call is in error.
    /// Returns false if it has left the call to the driver.
    #[inline(always)]
    pub fn map(&mut self, call: &MapCall, point: impl Fn(usize, usize, usize) -> Point) -> bool {
        lists::wake();
        match call.check(self.executor.caps.max_order) {
            Ok((target, _)) if self.recorder.is_none() && self.executor.cede_map(target) => {
                return false;
            }
            Ok((target, orders)) => self.copy_map(call, target, orders, point),
            Err(reason) => self.command(Command::Fault(Fault(call.function(), reason))),
        }
        true
    }

    #[inline(always)]
    fn copy_map(
        &mut self,
        call: &MapCall,
        target: Target,
        orders: [usize; 2],
        point: impl Fn(usize, usize, usize) -> Point,
    ) {
        let fill = |map: &mut Map| {
            match target.size() {
                1 => map.net.fill(orders, |i, j| point(i, j, 1)),
                2 => map.net.fill(orders, |i, j| point(i, j, 2)),
                3 => map.net.fill(orders, |i, j| point(i, j, 3)),
                _ => map.net.fill(orders, |i, j| point(i, j, 4)),
            }
            .map(|()| map.domains = call.domains)
        };
        if self.recorder.is_none() {
            return self.executor.set_map(target, fill);
        }
        let mut map = Map::empty();
        match fill(&mut map) {
            Ok(()) => self.command(Command::Map(target, map)),
            Err(_) => self.executor.out_of_memory = true,
        }
    }

    /// Follows an event that needs no more than that, and says whether it was one. Cannot panic.
    #[inline(always)]
    pub fn follow_plain(&mut self, event: Event) -> bool {
        let is_plain = self.recorder.is_none() && self.executor.is_plain(event);
        if is_plain {
            self.executor.track(event);
        }
        is_plain
    }

    pub fn event(&mut self, event: Event) {
        match &mut self.recorder {
            None => self.executor.perform(event),
            Some(recorder) => recorder.event(&mut self.executor, event),
        }
    }

    /// The program is setting a current value.
    pub fn note_current(&mut self, channel: Channel, value: Value) {
        match &mut self.recorder {
            None => self.executor.note_current(channel, value),
            Some(recorder) => recorder.note_current(channel, value),
        }
    }

    /// The program is changing its vertex shader.
    pub fn note_shader(&mut self) {
        if let Some(recorder) = &mut self.recorder {
            recorder.obscure();
        }
    }

    /// The driver's error, or else ours, which is the one that we cannot make it raise.
    pub fn error(&mut self) -> u32 {
        let Executor {
            gl,
            in_batch,
            out_of_memory,
            ..
        } = &mut self.executor;
        match gl.glGetError() {
            gl::NO_ERROR if !*in_batch && std::mem::take(out_of_memory) => gl::OUT_OF_MEMORY,
            error => error,
        }
    }

    /// The program is about to read maps from the driver itself.
    pub fn expose_maps(&mut self) {
        match &mut self.recorder {
            None => self.executor.mirror(),
            Some(recorder) => recorder.mirror(&mut self.executor),
        }
    }
}
