//! Compiles a list. Each step is left to the driver's segment, held with its batch, or cut out.

use super::draft::Draft;
use super::group::Group;
use super::held::Held;
use super::script::{Callees, Nesting, Step};
use super::{play, stand_in};
use crate::driver::vertex_call::sets;
use crate::gl;
use crate::loader::usage;
use crate::state::Executor;
use crate::state::command::Command;
use crate::sys::log::say;
use crate::sys::memory::Fallible;

/// With its stand-in a plain list is two of the driver's, which nests only 64 deep. So a call of
/// lists that nest this deep is a cut.
const DEEP: u8 = 16;

pub struct Recorder {
    name: u32,
    mode: u32,
    /// The first segment has a hidden name.
    can_cut: bool,
    draft: Draft,
    depth: u8,
    held: Held,
    /// The last batch was ours, so the next one probably is.
    expects_points: bool,
    /// The segment to open when the steps that are being run have ended.
    next: Option<u32>,
}

impl Recorder {
    /// On failure the driver has no list open.
    pub fn start(executor: &mut Executor, group: &Group, name: u32, mode: u32) -> Fallible<Self> {
        let gl = executor.gl();
        let is_hidden = group.write(false, |t| {
            t.names.claim(name).map(|()| t.names.is_hidden(name))
        })?;
        let can_cut = is_hidden || usage().may_evaluate();
        if can_cut {
            group.mark(gl);
        }
        let first = if can_cut { group.hide(gl)? } else { name };
        let mut recorder = Self {
            name,
            mode,
            can_cut,
            draft: Draft::new(first)?,
            depth: 0,
            held: Held::default(),
            expects_points: false,
            next: Some(first),
        };
        recorder.resume(executor);
        Ok(recorder)
    }

    /// The list's name and mode.
    pub fn identity(&self) -> (u32, u32) {
        (self.name, self.mode)
    }

    fn executes(&self) -> bool {
        self.mode == gl::COMPILE_AND_EXECUTE
    }

    /// Opens the next segment, if the driver has none open.
    pub fn resume(&mut self, executor: &mut Executor) {
        if let Some(name) = self.next.take() {
            if executor.in_batch() {
                // Another thread has changed a list since we looked. The compilation must go on.
                executor.run(&Command::End);
            }
            // While the driver compiles, it cannot be given what it lacks.
            executor.yield_to_driver();
            executor.update_driver();
            executor.gl().glNewList(name, self.mode);
        }
    }

    /// Takes a `Step::Run` or a `Step::Call`.
    pub fn add(&mut self, executor: &mut Executor, group: &Group, mut step: Step) {
        let (is_ours, in_batch) = match &mut step {
            Step::Call(callees) => self.foresee(executor, group, callees),
            Step::Run(Command::Begin(mode)) if *mode <= executor.caps().last_primitive => {
                (false, Some(true))
            }
            Step::Run(Command::Begin(mode)) => return executor.gl().glBegin(*mode),
            Step::Run(Command::End) => (false, Some(false)),
            Step::Run(command) => (command.is_ours(), None),
            _ => unreachable!("only these come from the program"),
        };
        let is_vertex = matches!(&step, Step::Run(command) if command.is_vertex());
        let is_loose = self.held.is_loose()
            || self.held.steps.is_empty() && self.draft.in_batch() != Some(true);
        if is_vertex && is_ours && is_loose {
            usage().note_list_of_points();
        }
        let is_of_batch = is_vertex || matches!(step, Step::Run(Command::Vertex(_) | Command::End));
        if self.held.is_loose() && !is_of_batch {
            self.release(executor, group, None);
        }
        let is_outside =
            self.can_cut && self.draft.in_batch() != Some(true) && !executor.in_batch();
        let is_in_batch = is_vertex || in_batch == Some(true);
        let may_hold = !usage().may_make_unseen_vertex_calls() || !executor.caps().evaluator;
        if !self.held.steps.is_empty() || is_outside && is_in_batch && may_hold {
            self.hold(executor, group, step, is_ours, in_batch);
        } else if is_ours
            && is_outside
            && !is_in_batch
            && let Ok(next) = self.prepare_cut(executor, group, 1)
        {
            self.cut(executor, group, [step].into_iter(), in_batch, next);
        } else {
            if in_batch == Some(true) {
                self.repeat(executor, group, self.draft.lost());
            }
            self.leave(executor, group, step, in_batch);
        }
    }

    /// Whether a call is ours to make, and what it would now do to a batch.
    fn foresee(
        &mut self,
        executor: &mut Executor,
        group: &Group,
        callees: &mut Callees,
    ) -> (bool, Option<bool>) {
        callees.base = self.draft.base();
        let base = executor.attributes().list_base;
        let (depth, in_batch) = group.read(|table| {
            (
                table.plain_depth(callees).unwrap_or(DEEP),
                table.batch_after(callees, base, &mut Nesting::default()),
            )
        });
        let is_own = || {
            callees
                .fixed()
                .into_iter()
                .flatten()
                .any(|name| name == self.name)
        };
        let is_ours = depth >= DEEP || is_own();
        if !is_ours {
            self.depth = self.depth.max(depth + 1);
        }
        (is_ours, in_batch)
    }

    fn hold(
        &mut self,
        executor: &mut Executor,
        group: &Group,
        step: Step,
        is_ours: bool,
        in_batch: Option<bool>,
    ) {
        if self.held.steps.try_reserve(1).is_err() {
            self.spill(executor, group);
            return self.leave(executor, group, step, in_batch);
        }
        if let Step::Run(Command::Begin(mode)) = step
            && self.held.steps.is_empty()
            && !self.expects_points
        {
            executor.gl().glBegin(mode);
            self.held.is_begun = true;
        }
        self.held.push(step, is_ours);
        if in_batch == Some(false) {
            self.release(executor, group, in_batch);
        }
    }

    /// Settles whose the held batch is. `in_batch` is what it does to a batch.
    fn release(&mut self, executor: &mut Executor, group: &Group, in_batch: Option<bool>) {
        // Mesa's lists draw an unfinished primitive, and give the first vertices a later value,
        // unless they also have points: as the program's list may, and a segment never does.
        let is_irregular = || {
            self.held.late & !self.draft.known() != 0
                || executor
                    .caps()
                    .workarounds
                    .draws_incomplete_compiled_primitives
                    && self.held.is_ragged()
        };
        self.expects_points = self.held.is_ours
            || executor
                .caps()
                .workarounds
                .compiled_batches_lose_current_values
                && !self.held.is_loose()
                && is_irregular();
        if self.expects_points {
            if std::mem::take(&mut self.held.is_begun) {
                executor.gl().glEnd();
            }
            if let Ok(next) = self.prepare_cut(executor, group, self.held.steps.len()) {
                let mut steps = std::mem::take(&mut self.held.steps);
                self.held.clear();
                self.cut(executor, group, steps.drain(..), in_batch, next);
                return self.held.steps = steps;
            }
        }
        self.spill(executor, group);
    }

    /// Leaves what is held to the driver, and with it the rest of the batch.
    fn spill(&mut self, executor: &mut Executor, group: &Group) {
        let is_whole = matches!(self.held.steps.last(), Some(Step::Run(Command::End)));
        let mut steps = std::mem::take(&mut self.held.steps);
        // The values that are to be set before the first vertex, lest Mesa give it a later one.
        let mut late = Some(self.held.late | if is_whole { 0 } else { self.draft.lost() });
        for mut step in steps.drain(..) {
            let in_batch = match &mut step {
                Step::Run(Command::Begin(_)) => Some(true),
                Step::Run(Command::End) => Some(false),
                Step::Call(callees) => self.foresee(executor, group, callees).1,
                _ => None,
            };
            self.leave(executor, group, step, in_batch);
            if let Some(late) = late.take_if(|_| in_batch == Some(true)) {
                self.repeat(executor, group, late);
            }
        }
        self.held.clear();
        self.held.steps = steps;
    }

    /// The driver is about to compile a call that we cannot repeat.
    pub fn interrupt(&mut self, executor: &mut Executor, group: &Group) {
        self.spill(executor, group);
        self.draft.note_unknown();
    }

    /// Sets some of the list's values again, in the driver's segment.
    fn repeat(&mut self, executor: &mut Executor, group: &Group, among: u32) {
        let unheard = sets::TEXTURES * u32::from(usage().may_make_unseen_vertex_calls());
        for call in self.draft.repeats(among & !unheard) {
            self.leave(executor, group, Step::Run(Command::Vertex(call)), None);
        }
    }

    fn leave(
        &mut self,
        executor: &mut Executor,
        group: &Group,
        step: Step,
        in_batch: Option<bool>,
    ) {
        let step = match step {
            Step::Run(begin @ Command::Begin(_)) if std::mem::take(&mut self.held.is_begun) => {
                Step::Ran(begin)
            }
            Step::Run(command) => {
                if command.is_ours() && !self.draft.segment().evaluates {
                    say!(
                        Debug,
                        "list {}: the driver evaluates a part of it",
                        self.name
                    );
                }
                executor.compile(&command);
                Step::Ran(command)
            }
            Step::Call(callees) => {
                callees.send(executor.gl());
                Step::Called(callees)
            }
            _ => unreachable!("only these come from the program"),
        };
        if self.executes() {
            play::follow(executor, group, &step);
        }
        let noted = self.draft.note(step, in_batch);
        executor.check(noted);
    }

    /// Nothing may fail while the driver has no list open. Gives the next segment's name.
    fn prepare_cut(
        &mut self,
        executor: &mut Executor,
        group: &Group,
        count: usize,
    ) -> Fallible<u32> {
        // Mesa may forget a value that only a compiled batch has set.
        self.repeat(executor, group, self.draft.batched());
        self.draft.reserve(count)?;
        group.hide(executor.gl())
    }

    fn cut(
        &mut self,
        executor: &mut Executor,
        group: &Group,
        steps: impl ExactSizeIterator<Item = Step>,
        in_batch: Option<bool>,
        next: u32,
    ) {
        executor.gl().glEndList();
        self.next = Some(next);
        let count = steps.len();
        self.draft.cut(steps, in_batch, next);
        match self.draft.last_cut(count) {
            steps if self.executes() => play::run(executor, group, steps),
            // gl4es evaluates as it compiles, so a batch that is left to it needs the list's maps.
            [Step::Run(map @ Command::Map(..))]
                if executor.caps().workarounds.evaluates_while_compiling =>
            {
                executor.gl().glNewList(next, self.mode);
                self.next = None;
                executor.compile(map);
            }
            _ => {}
        }
        self.resume(executor);
    }

    /// Closes the segment until `resume`, if that is possible here.
    pub fn pause(&mut self, executor: &mut Executor, group: &Group) -> bool {
        let is_outside = self.draft.in_batch() != Some(true) && self.held.steps.is_empty();
        if self.can_cut
            && is_outside
            && !executor.in_batch()
            && let Ok(next) = self.prepare_cut(executor, group, 0)
        {
            executor.gl().glEndList();
            self.next = Some(next);
            self.draft.cut(std::iter::empty(), None, next);
        }
        self.next.is_some()
    }

    /// `glGenLists`, which is not compiled.
    pub fn generate(&mut self, executor: &mut Executor, group: &Group, count: u32) -> u32 {
        let is_paused = group.chooses_names() && self.pause(executor, group);
        let first = group.generate(executor.gl(), count, !is_paused);
        self.resume(executor);
        first
    }

    pub fn finish(mut self, executor: &mut Executor, group: &Group) {
        // A batch that is still open is ours, since points may follow. What is held runs only after
        // the stand-in is compiled, which cannot be done in a batch.
        let (executes, count) = (self.executes(), self.held.steps.len());
        let is_open = count > 0 && !self.held.is_loose();
        self.held.is_ours |= is_open;
        let is_owed = executes && self.held.is_ours;
        if self.held.is_ours {
            self.mode = gl::COMPILE;
        }
        if count > 0 {
            self.release(executor, group, None);
        }
        if self.draft.is_cut() && self.draft.in_batch() != Some(true) {
            self.repeat(executor, group, self.draft.batched());
        }
        executor.gl().glEndList();
        // Mesa has refused the call in a batch, and closed the list all the same.
        if executor.in_batch() && self.can_cut {
            executor.run(&Command::End);
        }
        let steps = self.draft.into_steps();
        let script = stand_in::finish(executor, group, self.name, steps, self.depth);
        if let Some(script) = script.filter(|_| is_owed) {
            let is_segment = |step: &Step| matches!(step, Step::Segment(_));
            let last_cut = script.steps.rsplit(is_segment).nth(1);
            play::run(executor, group, last_cut.unwrap_or_default());
            if is_open {
                // The program's call was made in a batch, and has an error due.
                executor.gl().glEndList();
            }
        }
    }
}
