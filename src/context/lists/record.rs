//! Compiles a list: the driver records the calls that we never see, and we cut its list wherever
//! a command of ours comes between them.

use super::is_awake;
use super::play::{Nesting, callees};
use super::script::{Prelude, Script, Step};
use super::table::Found;
use crate::context::command::{Command, Event};
use crate::context::executor::Executor;
use crate::context::watch::Watch;
use crate::engine::current::{Current, Value};
use crate::eval::target::Channel;
use crate::gl;
use crate::sys::log::say;
use crate::sys::memory::{Fallible, TryVec, share};
use std::sync::atomic::Ordering::Relaxed;

/// The driver's list that is being compiled.
#[derive(Default)]
struct Segment {
    /// The place of its `Step::Segment`.
    place: usize,
    /// It may change current values or the shader in ways that we cannot follow.
    obscure: bool,
    /// The driver may evaluate in it.
    evaluates: bool,
    /// It has a `glBegin`.
    begins: bool,
    /// Settings that have no step yet.
    current: Current,
    /// Which of those were made since the last `glBegin`.
    since_begin: [bool; 4],
}

pub struct Recorder {
    pub name: u32,
    pub mode: u32,
    /// A list of the driver's calls this one by name, so it has to stay whole.
    pinned: bool,
    /// It has an evaluator command.
    evaluates: bool,
    steps: Vec<Step>,
    segment: Segment,
    /// Whether a batch is open here, if the list itself tells.
    in_batch: Option<bool>,
    /// `glNewList` is an error in a batch. So in `GL_COMPILE_AND_EXECUTE` mode, a batch that may
    /// need a cut is only compiled, and the steps from this one on are played when it ends.
    deferred: Option<usize>,
    _watch: Watch,
}

impl Recorder {
    pub(in crate::context) fn start(
        executor: &mut Executor,
        name: u32,
        mode: u32,
    ) -> Fallible<Self> {
        let mut steps = Vec::new();
        steps.try_reserve_exact(2)?;
        let old = executor.group.open(name)?;
        // A cut ends the first segment early, which must not replace a list that is still in use.
        let in_use = old.script.is_some_and(|script| is_awake() || !script.whole)
            && (mode == gl::COMPILE_AND_EXECUTE || executor.group.shared.load(Relaxed));
        let first = if old.hidden || in_use && !old.pinned {
            executor
                .group
                .hide(executor.gl)
                .or_else(|failure| executor.group.close(name, Err(failure)).map(|()| name))?
        } else {
            name
        };
        if old.pinned {
            executor.mirror();
        }
        let mut recorder = Self {
            name,
            mode,
            pinned: old.pinned,
            evaluates: false,
            steps,
            segment: Segment::default(),
            in_batch: None,
            deferred: None,
            _watch: Watch::start(),
        };
        recorder.open(executor, first);
        Ok(recorder)
    }

    pub(in crate::context) fn finish(mut self, executor: &mut Executor) {
        let gl = executor.gl;
        self.close(executor);
        if let Some(first) = self.deferred {
            executor.catch_up(&self.steps[first..]);
            if executor.in_batch {
                // The program's call was made in a batch, and has an error due.
                gl.glEndList();
            }
        }
        executor.mirror_pops();
        let script = Script::new(self.name, self.steps);
        let split = !script.whole;
        if split && !executor.in_batch {
            executor.group.settle(gl);
        }
        let closed = executor.group.close(self.name, share(script));
        executor.check(closed);
        if !executor.in_batch {
            if split && closed.is_err() {
                // No list is better than its first segment alone.
                executor.group.delete(gl, self.name..=self.name);
            }
            executor.group.sweep(gl);
            if split {
                executor.group.mark(gl);
            }
        }
    }

    /// Whether the driver carries out commands as it compiles them.
    fn is_live(&self) -> bool {
        self.mode == gl::COMPILE_AND_EXECUTE && self.deferred.is_none()
    }

    fn can_cut(&self, executor: &Executor) -> bool {
        !self.pinned && !executor.in_batch
    }

    /// There is room for the step.
    fn open(&mut self, executor: &Executor, name: u32) {
        self.segment = Segment {
            place: self.steps.len(),
            ..Segment::default()
        };
        self.steps.push(Step::Segment(name, Prelude::Nothing));
        executor.gl.glNewList(
            name,
            if self.is_live() {
                self.mode
            } else {
                gl::COMPILE
            },
        );
    }

    fn close(&mut self, executor: &mut Executor) {
        self.flush_current(executor, true);
        let Segment {
            place,
            obscure,
            evaluates,
            begins,
            ..
        } = self.segment;
        let leaves_batch = begins && self.in_batch != Some(false);
        if let Step::Segment(_, prelude) = &mut self.steps[place] {
            if evaluates || leaves_batch && obscure {
                *prelude = Prelude::Mirror;
            } else if leaves_batch {
                *prelude = Prelude::Batch;
            }
        }
        executor.gl.glEndList();
    }

    /// Ends a segment that is not the last. Returns the next one's name, with room for two steps.
    fn close_early(&mut self, executor: &mut Executor) -> Option<u32> {
        // Nothing may fail while the driver has no list open.
        let room = self.steps.try_reserve(Channel::ATTRIBUTES.len() + 2);
        let Ok(Ok(next)) = room.map(|()| executor.group.hide(executor.gl)) else {
            executor.out_of_memory = true;
            return None;
        };
        if matches!(self.steps[self.segment.place], Step::Segment(name, _) if name == self.name) {
            executor.group.store_early(executor.gl, self.name);
        }
        self.close(executor);
        Some(next)
    }

    /// Starts a new segment after `command`. `in_batch` tells whether a batch is then open.
    fn cut(&mut self, executor: &mut Executor, command: Option<Command>, in_batch: bool) {
        let Some(next) = self.close_early(executor) else {
            return;
        };
        let first = self.deferred.take().unwrap_or(self.steps.len());
        self.steps.extend(command.map(Step::Run));
        if self.is_live() && in_batch {
            self.deferred = Some(first);
        } else if self.is_live() {
            executor.catch_up(&self.steps[first..]);
            if executor.in_batch {
                // Another thread has changed a list since we looked. The compilation must go on.
                executor.perform(Event::End);
            }
        }
        self.open(executor, next);
    }

    fn note(&mut self, executor: &mut Executor, step: Step) {
        if self.is_live() {
            executor.follow(&step, &mut { Nesting::OUTERMOST });
        }
        // Only the last of a run of these has a lasting effect.
        let bounds_batch = |step: &Step| matches!(step, Step::Event(Event::Begin(_) | Event::End));
        if bounds_batch(&step) {
            self.steps.pop_if(|last| bounds_batch(last));
        }
        executor.check(self.steps.try_push(step));
    }

    /// Current values matter only to a batch that is open, since we cannot ask for them there.
    fn flush_current(&mut self, executor: &mut Executor, is_last: bool) {
        let current = std::mem::take(&mut self.segment.current);
        if self.in_batch == Some(false) {
            return;
        }
        for (channel, &value) in current.values() {
            let at_risk = self.segment.begins && self.segment.since_begin[channel as usize];
            let step = if at_risk && is_last {
                Step::Repeat
            } else {
                Step::Current
            };
            executor.check(self.steps.try_push(step(channel, value)));
        }
    }

    pub(in crate::context) fn note_current(&mut self, channel: Channel, value: Value) {
        self.segment.current.set(channel, value);
        self.segment.since_begin[channel as usize] = true;
    }

    pub(in crate::context) fn obscure(&mut self) {
        self.segment.obscure = true;
    }

    pub(in crate::context) fn mirror(&mut self, executor: &mut Executor) {
        if executor.is_ahead()
            && self.can_cut(executor)
            && let Some(next) = self.close_early(executor)
        {
            executor.mirror();
            self.open(executor, next);
        }
    }

    pub(in crate::context) fn event(&mut self, executor: &mut Executor, event: Event) {
        match event {
            Event::Begin(mode) if mode > executor.caps.last_primitive => {
                return event.send(executor.gl);
            }
            Event::Begin(_) => {
                let may_evaluate = self.evaluates || executor.state.switches.draws_any();
                if may_evaluate
                    && self.can_cut(executor)
                    && (self.is_live() || self.segment.obscure)
                {
                    self.cut(executor, None, true);
                }
                self.segment.begins = true;
                self.segment.since_begin = [false; 4];
                self.in_batch = Some(true);
            }
            Event::End => self.in_batch = Some(false),
            Event::Pop => self.obscure(),
            Event::Push(_) | Event::Base(_) => {}
        }
        event.send(executor.gl);
        self.note(executor, Step::Event(event));
        if event == Event::End && self.deferred.is_some() {
            self.cut(executor, None, false);
        }
    }

    pub(in crate::context) fn command(&mut self, executor: &mut Executor, command: Command) {
        let is_call = command.is_call();
        self.evaluates |= command.wakes();
        if self.can_cut(executor) && (is_awake() || !is_harmless(executor, &command)) {
            let open = self.deferred.is_some();
            let in_batch =
                self.mode == gl::COMPILE_AND_EXECUTE && executor.foresee_batch(&command, open);
            self.cut(executor, Some(command), in_batch);
        } else {
            if command.wakes() {
                say!(
                    Debug,
                    "list {} cannot be split, so the driver evaluates it",
                    self.name
                );
            }
            self.leave_to_driver(executor, &command, &mut { Nesting::OUTERMOST });
        }
        if is_call {
            self.in_batch = None;
        }
    }

    fn leave_to_driver(
        &mut self,
        executor: &mut Executor,
        command: &Command,
        nesting: &mut Nesting,
    ) {
        let base = self
            .steps
            .iter()
            .rev()
            .take(8)
            .find_map(|step| match *step {
                Step::Event(Event::Base(base)) => Some(base),
                _ => None,
            });
        let names = callees(command, base.unwrap_or(executor.state.list_base));
        let is_drivers = |found: Found| matches!(found, Found::Quiet | Found::Unknown);
        if executor
            .group
            .all(names.clone(), |script| !script.whole, is_drivers)
        {
            return self.send(executor, command);
        }
        // The driver cannot call a list that is split, so it gets a copy of that list's steps.
        for name in names {
            nesting.enter(
                |nesting| match executor.group.find(name, |script| !script.whole) {
                    Found::Script(script) => {
                        for step in &script.steps {
                            self.copy(executor, step, nesting);
                        }
                        self.note(executor, Step::Keep(script));
                    }
                    Found::Nothing => {}
                    Found::Quiet | Found::Unknown => self.send(executor, &Command::Call(name)),
                },
            );
        }
    }

    fn copy(&mut self, executor: &mut Executor, step: &Step, nesting: &mut Nesting) {
        match *step {
            Step::Segment(name, _) => executor.gl.glCallList(name),
            Step::Run(ref command) => self.leave_to_driver(executor, command, nesting),
            Step::Follow(ref command) => self.follow(executor, command),
            Step::Event(event) => self.note(executor, Step::Event(event)),
            Step::Current(channel, value) | Step::Repeat(channel, value) => {
                self.note_current(channel, value)
            }
            Step::Keep(_) => {}
        }
        self.segment.evaluates = true;
    }

    fn send(&mut self, executor: &mut Executor, command: &Command) {
        if executor.caps.evaluator || command.is_call() {
            command.send(executor.gl, &executor.caps);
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

/// Whether a process that has not evaluated yet can leave this command in the driver's list.
fn is_harmless(executor: &Executor, command: &Command) -> bool {
    match *command {
        Command::Call(name) => matches!(
            executor.group.find(name, |script| !script.whole),
            Found::Quiet
        ),
        Command::Switch(..) => true,
        _ => false,
    }
}
