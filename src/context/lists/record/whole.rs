//! Commands that stay in the driver's list, and the stand-ins that let it call a split list.

use super::Recorder;
use crate::context::command::Command;
use crate::context::executor::Executor;
use crate::context::lists::is_awake;
use crate::context::lists::play::{Nesting, callees};
use crate::context::lists::script::{Script, Step};
use crate::context::lists::table::Found;
use crate::gl;
use crate::sys::memory::{TryVec, share, try_collect};
use std::sync::atomic::Ordering::Relaxed;

/// Compiles, under the name of a split list, one that does it all with the driver's evaluator.
pub(super) fn make_stand_in(executor: &mut Executor, script: &Script) {
    let mut steps = Vec::new();
    if steps.try_reserve(1).is_err() {
        return executor.out_of_memory = true;
    }
    let mut recorder = Recorder::new(script.name, gl::COMPILE, true, steps);
    recorder.open(executor, script.name);
    recorder.copy(executor, script, &mut Nesting::default());
    recorder.close(executor);
    let stand_in = share(Script::new(script.name, recorder.steps));
    let stored = stand_in.and_then(|stand_in| executor.group.set_stand_in(stand_in));
    executor.check(stored);
}

/// Makes afresh those that have a copy of a list that has changed. The driver must not be compiling.
pub fn renew_stand_ins(executor: &mut Executor) {
    match executor.group.take_outdated() {
        Ok(scripts) => scripts
            .iter()
            .for_each(|script| make_stand_in(executor, script)),
        Err(_) => executor.out_of_memory = true,
    }
}

impl Recorder {
    /// Whether a command can stay with the driver, at no loss unless a list is redefined.
    pub(super) fn is_harmless(&self, executor: &Executor, command: &Command) -> bool {
        let group = &executor.group;
        let matters = |script: &Script| !script.whole || is_awake() && !script.quiet;
        match (command, self.base) {
            _ if callees(command, self.base.unwrap_or(0)).any(|name| name == self.name) => false,
            (&Command::Call(name), _) => matches!(group.find(name, matters), Found::Quiet),
            // Text, some of whose glyphs may have no list.
            (Command::CallMany(_), Some(base)) => {
                let names = callees(command, base);
                let is_undefined = |found| matches!(found, Found::Empty | Found::Unknown);
                let is_plain = |found| !matches!(found, Found::Script(_) | Found::Hidden);
                group.all(names.clone(), matters, is_plain)
                    && (group.has_font.load(Relaxed) || !group.all(names, matters, is_undefined))
            }
            (command, _) => matches!(command, Command::Switch(..)),
        }
    }

    pub(super) fn leave_to_driver(
        &mut self,
        executor: &mut Executor,
        command: &Command,
        nesting: &mut Nesting,
    ) {
        let names = callees(command, self.base.unwrap_or(executor.state.list_base));
        let (own, has_points) = (self.whole.then_some(self.name), self.evaluates);
        let find = |executor: &Executor, name| match executor
            .group
            .find_drivers(name, |script| !script.whole)
        {
            Found::Script(_) if own == Some(name) => Found::Quiet,
            // Mesa crashes if an undefined list follows `glEvalCoord` in a batch.
            Found::Empty if executor.in_batch && has_points => Found::Hidden,
            found => found,
        };
        let is_callable = |found| !matches!(found, Found::Script(_) | Found::Hidden);
        if names.clone().all(|name| is_callable(find(executor, name))) {
            if matches!(command, Command::CallMany(_)) {
                let pins = self
                    .base
                    .map_or(Ok(Step::PinAll), |_| try_collect(names).map(Step::Pins));
                executor.check(pins.and_then(|pins| self.steps.try_push(pins)));
            }
            return self.send(executor, command);
        }
        for name in names {
            nesting.enter(|nesting| match find(executor, name) {
                Found::Script(script) => {
                    self.copy(executor, &script, nesting);
                    self.note(executor, Step::Keep(script));
                }
                Found::Hidden => {}
                _ => self.send(executor, &Command::Call(name)),
            });
        }
    }

    /// The driver cannot call a list that is split, so it gets a copy of that list's steps.
    fn copy(&mut self, executor: &mut Executor, script: &Script, nesting: &mut Nesting) {
        for step in &script.steps {
            match *step {
                Step::Segment(name, _) => executor.gl.glCallList(name),
                Step::Run(ref command) => self.leave_to_driver(executor, command, nesting),
                Step::Follow(ref command) => self.follow(executor, command),
                Step::Event(event) => self.note(executor, Step::Event(event)),
                Step::Current(channel, value) | Step::Repeat(channel, value) => {
                    self.note_current(channel, value)
                }
                Step::Pins(_) | Step::PinAll | Step::Keep(_) => {}
            }
        }
        self.segment.evaluates = true;
    }

    fn send(&mut self, executor: &mut Executor, command: &Command) {
        if executor.caps.evaluator || command.is_call() {
            command.send(executor.gl);
        }
        self.follow(executor, command);
    }

    fn follow(&mut self, executor: &mut Executor, command: &Command) {
        self.flush_current(executor, false);
        self.segment.evaluates = true;
        match command.try_clone() {
            Ok(command) => self.note(executor, Step::Follow(command)),
            Err(_) => executor.out_of_memory = true,
        }
    }
}
