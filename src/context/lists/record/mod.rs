//! Compiles a list: the driver records the calls that we never see, and we cut its list wherever
//! a command of ours comes between them.

mod whole;

pub use whole::renew_stand_ins;

use super::is_awake;
use super::play::Nesting;
use super::script::{Prelude, Script, Step};
use crate::context::command::{Command, Event};
use crate::context::executor::Executor;
use crate::context::watch::Watch;
use crate::engine::current::{Current, Value};
use crate::eval::target::Channel;
use crate::gl;
use crate::sys::log::say;
use crate::sys::memory::{Fallible, TryVec, share};
use std::sync::atomic::Ordering::Relaxed;

/// Each cut costs a list of the driver's, and Mesa takes quadratic time to store many small ones. So
/// after this many cuts that turn out idle, with no evaluator command since, we stop guessing.
const IDLE_CUTS: u32 = 256;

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
    whole: bool,
    /// The same, but it may be split, and gets a stand-in.
    needs_stand_in: bool,
    idle_cuts: u32,
    /// The list base, if the list itself has set it.
    base: Option<u32>,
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
        let whole = old.pinned && !is_awake() && !old.any_split;
        let first = if old.hidden || !whole && (in_use || old.pinned) {
            executor
                .group
                .hide(executor.gl)
                .or_else(|failure| executor.group.close(name, Err(failure)).map(|()| name))?
        } else {
            name
        };
        if whole {
            executor.mirror();
        }
        let mut recorder = Self::new(name, mode, whole, steps);
        recorder.needs_stand_in = old.pinned && !whole && !old.hidden;
        recorder.open(executor, first);
        Ok(recorder)
    }

    fn new(name: u32, mode: u32, whole: bool, steps: Vec<Step>) -> Self {
        Self {
            name,
            mode,
            whole,
            needs_stand_in: false,
            idle_cuts: 0,
            base: None,
            evaluates: false,
            steps,
            segment: Segment::default(),
            in_batch: None,
            deferred: None,
            _watch: Watch::start(),
        }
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
        let mut script = Script::new(self.name, self.steps);
        script.offer_to_share();
        let split = !script.whole;
        if split && !executor.in_batch {
            executor.group.settle(gl);
        }
        let script = share(script);
        let pinned = script.clone().ok().filter(|_| self.needs_stand_in);
        let closed = executor.group.close(self.name, script);
        executor.check(closed);
        if !executor.in_batch {
            if split && closed.is_err() {
                // No list is better than its first segment alone.
                executor.group.delete(gl, self.name..=self.name);
            } else if let Some(script) = pinned {
                whole::make_stand_in(executor, &script);
            }
            renew_stand_ins(executor);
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
        !self.whole && !executor.in_batch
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
            executor.follow(&step, &mut Nesting::default());
        }
        match step {
            Step::Event(Event::Base(base)) => self.base = Some(base),
            Step::Event(Event::Pop) => self.base = None,
            _ => {}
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
                    && self.idle_cuts < IDLE_CUTS
                    && self.can_cut(executor)
                    && (self.is_live() || self.segment.obscure)
                {
                    self.idle_cuts += 1;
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
        if command.wakes() {
            (self.evaluates, self.idle_cuts) = (true, 0);
        }
        let may_leave =
            !is_awake() || is_call && self.idle_cuts >= IDLE_CUTS && self.deferred.is_none();
        if self.can_cut(executor) && !(may_leave && self.is_harmless(executor, &command)) {
            self.idle_cuts = self.idle_cuts.saturating_add(is_call.into());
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
            self.leave_to_driver(executor, &command, &mut Nesting::default());
        }
        if is_call {
            self.in_batch = None;
        }
    }
}
