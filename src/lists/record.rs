//! Compiles a list. One of three things happens to each of the program's calls:
//!
//! - It is *passed* to the driver, into the segment that is open. Most are.
//! - It is *cut* out, for us to execute between two segments: a map, a mesh, a piece, or a call of a list
//!   that may evaluate. So are the enables, grids, pushes and pops that directly follow one.
//! - It is *held*, if it belongs to a batch. At `glEnd` we know whether the batch has anything to be
//!   cut out, and the whole of it is then cut or passed.
//!
//! Until the list's first map, mesh or point, the segment gets the program's calls and no others.
//! From then on we also work around the driver faults that cutting would expose: see
//! `driver::compiled_batch`.

use super::draft::Draft;
use super::group::Group;
use super::script::{Class, Op, Script, Step};
use super::table::List;
use super::{fallback, foresee, play};
use crate::driver::callees::Callees;
use crate::driver::compiled_batch::{self, ListValues};
use crate::driver::vertex_call::Sets;
use crate::gl;
use crate::state::State;
use crate::state::command::Command;
use crate::sys::log::say;
use crate::sys::memory::{Fallible, TryVec};
use crate::usage::usage;
use Position::*;
use triomphe::Arc;

/// With its fallback, an uncut list takes two of the driver's 64 levels of nesting. So a call of
/// lists that nest deeper than this is cut, even if they are evaluator-free.
const MAX_UNCUT_DEPTH: u8 = 16;

/// On a driver that `stores_short_lists_slowly`, the commands that follow an evaluation are cut out too,
/// so that the segments stay empty. There is a limit because calls that we do not see may lie between
/// them, and would each make a short list.
const MAX_COMMANDS_AFTER_CUT: u8 = 16;

/// Where in the list we are. A *fragment* is a run of vertices with no `glBegin` before it, in a
/// list that is meant to be called inside a batch. It ends at the first call that no batch may have.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Outside,
    /// `is_begun`: we sent its `glBegin` at once, so that the driver rejects any illegal call that we
    /// do not see. If the batch is cut out, the driver's is closed empty.
    HeldBatch {
        is_begun: bool,
    },
    HeldFragment,
    PassedBatch,
    PassedFragment,
}

/// What a call means for batches.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// `glBegin`, or a call of a list that leaves a batch open.
    Begins,
    Ends,
    Vertex,
    /// `glColor` and the like.
    Value,
    Other,
}

/// A call, and what we have found out about it.
struct Item {
    op: Op,
    role: Role,
    wants_cut: bool,
}

pub struct Recorder {
    group: Arc<Group>,
    pub name: u32,
    pub mode: u32,
    /// False if the process cannot evaluate: the driver then compiles under the program's name.
    can_cut: bool,
    /// There has been a map, a mesh or an evaluated point.
    evaluates: bool,
    position: Position,
    held: Vec<Item>,
    /// The last batch was cut out. The next most likely will be too, so we also hold back its `glBegin`: an
    /// empty batch in each segment would make GLU's NURBS slow to compile and to call.
    last_batch_was_cut: bool,
    /// How many more commands are cut out, unless the segment gets a batch or a call of a list first.
    commands_to_cut: u8,
    /// The list base, if the list has set it outside a batch, and has not popped or called a list since.
    known_base: Option<u32>,
    /// A bit for each `glPushAttrib` that the list has yet to pop, with the latest in bit 0. The bit is set
    /// if that push has `GL_CURRENT_BIT`.
    saves_current: u32,
    /// The colour, normal and so on that the list last set.
    values: ListValues,
    draft: Draft,
    /// The segment that is still to be opened, while we execute a cut.
    next_segment: Option<u32>,
}

impl Recorder {
    /// `glNewList`. On failure the driver has no list open.
    pub fn start(state: &mut State, group: &Arc<Group>, name: u32, mode: u32) -> Fallible<Self> {
        let name_is_hidden = group.claim(name)?;
        let can_cut = name_is_hidden || usage().may_evaluate();
        let mut first = name;
        if can_cut {
            group.define_marker(state.gl());
            first = group.hide(state.gl())?;
        }
        let draft = Draft::new(first)?;
        state.open_list(first, mode);
        Ok(Self {
            group: group.clone(),
            name,
            mode,
            can_cut,
            evaluates: false,
            position: Outside,
            held: Vec::new(),
            last_batch_was_cut: false,
            commands_to_cut: 0,
            known_base: None,
            saves_current: 0,
            values: ListValues::default(),
            draft,
            next_segment: None,
        })
    }

    pub fn can_cut_here(&self) -> bool {
        self.can_cut && self.position == Outside
    }

    /// Takes the program's next call.
    pub fn add(&mut self, state: &mut State, mut op: Op) {
        let (role, wants_cut) = match &mut op {
            Op::Command(command) => self.examine(state, command),
            Op::Call(callees) => self.examine_call(state, callees),
            Op::Piece(_) => {
                self.evaluates = true;
                (Role::Other, true)
            }
        };
        let item = Item {
            op,
            role,
            wants_cut,
        };
        if matches!(item.role, Role::Begins | Role::Other) {
            match self.position {
                HeldFragment => self.release(state),
                PassedFragment => self.position = Outside,
                _ => {}
            }
        }
        // A call that we do not see would overtake those that we hold. But if the driver has no evaluator, we
        // must hold them anyway.
        let can_hold = || !usage().may_make_unseen_vertex_calls() || !state.caps().evaluator;
        match (self.position, item.role) {
            (HeldBatch { .. } | HeldFragment, _) => self.hold(state, item),
            (PassedBatch | PassedFragment, _) => self.pass(state, item),
            // Under `GL_COMPILE_AND_EXECUTE`, a callee may have left a batch open unforeseen.
            (Outside, _) if !self.can_cut || state.in_batch() => self.pass(state, item),
            (Outside, Role::Begins) if can_hold() => self.hold_batch(state, item),
            // No `glEnd` tells us when a fragment is over. While we hold it, a call that we do not see would
            // get into the list before it. Rule 3 of `lists` forbids that until the list evaluates.
            (Outside, Role::Vertex) if self.evaluates && can_hold() => {
                self.position = HeldFragment;
                self.hold(state, item);
            }
            (Outside, Role::Ends | Role::Other) if item.wants_cut || self.cuts_too(&item) => {
                match self.prepare_cut(state, 1) {
                    Ok(next) => self.cut(state, [item].into_iter(), next),
                    Err(_) => self.pass(state, item),
                }
            }
            (Outside, _) => self.pass(state, item),
        }
    }

    /// Whether a command that only sets state is cut out; see `MAX_COMMANDS_AFTER_CUT`.
    fn cuts_too(&self, item: &Item) -> bool {
        let sets_state = !matches!(
            item.op.command(),
            None | Some(Command::Begin(_) | Command::End)
        );
        self.commands_to_cut > 0 && sets_state
    }

    /// A command's role, and whether it is to be cut out. Notes what it tells of the list.
    #[inline]
    fn examine(&mut self, state: &State, command: &Command) -> (Role, bool) {
        match *command {
            Command::ListBase(base) => {
                self.known_base = Some(base).filter(|_| self.position == Outside)
            }
            Command::Push(mask) => {
                self.saves_current = self.saves_current << 1 | mask & gl::CURRENT_BIT
            }
            Command::Pop => {
                // This pop restores the current values, so we need not set ours again. If we did so just
                // before it, Mesa 22 would fail to restore them.
                if self.saves_current & 1 != 0 {
                    self.values = ListValues::default();
                }
                (self.known_base, self.saves_current) = (None, self.saves_current >> 1);
            }
            _ => {}
        }
        self.evaluates |= command.is_evaluation_or_map();
        let role = match *command {
            Command::Begin(mode) if state.caps().is_primitive(mode) => Role::Begins,
            Command::End => Role::Ends,
            Command::Vertex(ref call) if call.sets != Sets::VERTEX => Role::Value,
            Command::Vertex(_) | Command::Point(..) | Command::Coord(_) => Role::Vertex,
            _ => Role::Other,
        };
        (role, command.is_evaluation_or_map())
    }

    /// Like `examine`, for a call of lists as they are now defined. Gives `callees` the list base.
    fn examine_call(&mut self, state: &mut State, callees: &mut Callees) -> (Role, bool) {
        if let Callees::Many(_, base) = callees {
            *base = self.known_base;
        }
        let likely_base = self.known_base.unwrap_or(state.attributes().list_base);
        let summary = self.group.summarize(callees);
        let mut in_batch = summary.in_batch;
        if summary.needs_base {
            let is_open = self.position != Outside;
            in_batch = foresee::in_batch_after(&self.group, callees, likely_base, is_open);
        }
        self.known_base = self
            .known_base
            .filter(|_| summary.class == Class::StateNeutral);
        let role = match in_batch {
            Some(true) => Role::Begins,
            Some(false) => Role::Ends,
            None => Role::Other,
        };
        // The summary is of the list that this one replaces.
        let calls_itself = callees.names(likely_base).any(|name| name == self.name);
        let may_evaluate = summary.class == Class::MayEvaluate || calls_itself;
        (role, may_evaluate || summary.depth > MAX_UNCUT_DEPTH)
    }

    fn hold_batch(&mut self, state: &mut State, begin: Item) {
        let is_begun = matches!(begin.op, Op::Command(_)) && !self.last_batch_was_cut;
        if is_begun {
            begin.op.compile(state);
        }
        self.position = HeldBatch { is_begun };
        self.hold(state, begin);
    }

    #[inline]
    fn hold(&mut self, state: &mut State, item: Item) {
        if self.held.try_reserve(1).is_err() {
            self.pass_held(state);
            return self.pass(state, item);
        }
        let ends = item.role == Role::Ends;
        self.held.push(item);
        if ends {
            self.release(state);
        }
    }

    /// Cuts out or passes the batch or fragment that is held.
    fn release(&mut self, state: &mut State) {
        let must_cut = self.held.iter().any(|item| item.wants_cut)
            || self.evaluates && self.driver_may_spoil_held(state);
        self.last_batch_was_cut = must_cut;
        if !must_cut {
            return self.pass_held(state);
        }
        if self.position == (HeldBatch { is_begun: true }) {
            state.compile(&Command::End); // For the `glBegin` that `hold_batch` sent.
        }
        self.position = Outside;
        match self.prepare_cut(state, self.held.len()) {
            Ok(next) => self.drain_held(|recorder, items| recorder.cut(state, items, next)),
            Err(_) => self.pass_held(state),
        }
    }

    /// Whether the driver may misdraw the held batch, or would evaluate points that follow in it.
    fn driver_may_spoil_held(&self, state: &State) -> bool {
        let commands = || self.held.iter().filter_map(|item| item.op.command());
        let calls = commands().filter_map(Command::vertex_call);
        let (Some(&Command::Begin(mode)), Some(Role::Ends)) =
            (commands().next(), self.held.last().map(|last| last.role))
        else {
            return true;
        };
        compiled_batch::may_misdraw(&state.caps().workarounds, mode, calls)
    }

    /// Leaves what is held to the driver, and with it the rest of its batch.
    fn pass_held(&mut self, state: &mut State) {
        self.drain_held(|recorder, items| items.for_each(|item| recorder.pass(state, item)));
    }

    /// Empties `held`, and keeps its memory for the next batch.
    fn drain_held(&mut self, action: impl FnOnce(&mut Self, std::vec::Drain<Item>)) {
        let mut held = std::mem::take(&mut self.held);
        action(self, held.drain(..));
        self.held = held;
    }

    /// The driver is about to compile a vertex call or a draw that we cannot hold or repeat.
    pub fn before_opaque_call(&mut self, state: &mut State) {
        self.pass_held(state);
        if self.position == Outside {
            self.repeat_values(state, self.values.from_batches);
        }
        (self.values, self.commands_to_cut) = (ListValues::default(), 0);
        self.draft.note_unknown();
    }

    /// Gives a call to the segment. Values that the driver may have lost are set again before it if
    /// it is outside a batch, and after it if it begins one.
    #[inline]
    fn pass(&mut self, state: &mut State, item: Item) {
        let (op, role, wants_cut) = (item.op, item.role, item.wants_cut);
        let was = self.position;
        if role != Role::Value {
            self.commands_to_cut = 0;
        }
        if was == Outside && role != Role::Begins {
            self.repeat_values(state, self.values.from_batches);
        }
        self.position = match (was, role) {
            (_, Role::Begins) => PassedBatch,
            (_, Role::Ends) => Outside,
            (Outside | HeldFragment, Role::Vertex) => PassedFragment,
            _ => was,
        };
        // Only a `glBegin` comes here in that position, and the driver has it already.
        if was != (HeldBatch { is_begun: true }) {
            op.compile(state);
        }
        if wants_cut {
            say!(Debug, "list {}: a part could not be cut out", self.name);
        }
        // A `glBegin` with a bad mode has no effect to track.
        if !(role == Role::Other && matches!(op, Op::Command(Command::Begin(_)))) {
            self.note_passed(state, op);
        }
        if was != PassedBatch && self.position == PassedBatch {
            let at_risk = self.values.from_batches | self.values.from_earlier_segments;
            self.repeat_values(state, at_risk);
        }
    }

    #[inline]
    fn note_passed(&mut self, state: &mut State, op: Op) {
        if self.mode == gl::COMPILE_AND_EXECUTE {
            play::track(state, &self.group, &op);
        }
        note_values(&mut self.values, &op, self.position == PassedBatch);
        let noted = self.draft.note(op);
        state.report_oom(noted);
    }

    /// Sets these of the list's current values again in the segment, if the driver may lose them.
    #[inline]
    fn repeat_values(&mut self, state: &mut State, mut among: Sets) {
        let driver = &state.caps().workarounds;
        if !self.evaluates || !driver.compiled_batches_lose_current_values {
            return;
        }
        // An unseen `glMultiTexCoord` may have set later ones.
        if usage().may_make_unseen_vertex_calls() {
            among -= Sets::TEXTURES;
        }
        for call in self.values.calls(among) {
            call.send(state.gl());
            self.note_passed(state, Op::Command(Command::Vertex(call)));
        }
    }

    /// Does all that may fail in a cut of `count` calls, and names the next segment.
    fn prepare_cut(&mut self, state: &mut State, count: usize) -> Fallible<u32> {
        self.repeat_values(state, self.values.from_batches);
        self.draft.reserve_cut(count)?;
        self.group.hide(state.gl())
    }

    /// Closes the segment, keeps `items` for our script, and opens the `next`.
    fn cut(&mut self, state: &mut State, items: impl Iterator<Item = Item>, next: u32) {
        state.gl().glEndList();
        self.next_segment = Some(next);
        self.group.define_generated_names(state.gl());
        self.commands_to_cut = self.commands_to_cut.saturating_sub(1);
        let cuts_commands = state.caps().workarounds.stores_short_lists_slowly;
        let ops = items.map(|item| {
            if item.wants_cut && self.evaluates && cuts_commands {
                self.commands_to_cut = MAX_COMMANDS_AFTER_CUT;
            }
            note_values(&mut self.values, &item.op, false);
            item.op
        });
        let steps = self.draft.cut(ops, next);
        self.values.note_cut();
        if self.mode == gl::COMPILE_AND_EXECUTE {
            play::execute(state, &self.group, steps);
        } else if let [Step::Execute(Op::Command(map @ Command::Map(..)))] = steps
            && state.caps().workarounds.evaluates_while_compiling
        {
            // A later batch whose points are passed to such a driver needs the list's maps now.
            state.gl().glNewList(next, self.mode);
            state.compile(map);
            self.next_segment = None;
        }
        self.open_next_segment(state);
    }

    /// Also called if the program has jumped out of a cut: the compilation must go on.
    pub fn open_next_segment(&mut self, state: &mut State) {
        if let Some(name) = self.next_segment.take() {
            // Another thread may have redefined a callee, to leave a batch open, since we looked.
            if state.in_batch() {
                state.executor().execute(&Command::End);
            }
            state.open_list(name, self.mode);
        }
    }

    /// The list ends, perhaps in a batch or a fragment. Under `GL_COMPILE_AND_EXECUTE` an open batch cannot
    /// be cut out, because no list can be opened inside a batch that is being executed.
    pub fn before_end_list(&mut self, state: &mut State) {
        match self.position {
            HeldBatch { .. } if self.mode == gl::COMPILE_AND_EXECUTE => self.pass_held(state),
            Outside => self.repeat_values(state, self.values.from_batches),
            PassedBatch | PassedFragment => {}
            _ => self.release(state),
        }
    }

    /// `glEndList`, after `before_end_list`.
    pub fn finish(self, state: &mut State) {
        state.gl().glEndList();
        let (group, gl) = (&*self.group, state.gl());
        let steps = self.draft.finish();
        let mut script = Script::new(self.name, steps, self.evaluates);
        let mut has_fallback = self.can_cut;
        // If the program has picked one of our hidden names, its list is reached only through us.
        if group.read(|table| table.names.is_hidden(self.name)) {
            (script.fallback, script.class) = (group.hide(gl).unwrap_or(0), Class::MayEvaluate);
            has_fallback = script.fallback != 0 && script.hidden.try_push(script.fallback).is_ok();
        }
        if has_fallback {
            let errs_falsely = self.evaluates && state.caps().workarounds.evaluates_while_compiling;
            state.outside_batch(|state| {
                group.define_generated_names(gl);
                state.ignoring_errors_if(errs_falsely, |state| {
                    fallback::write(state, group, &mut script)
                });
                group.wait_for_driver(gl);
            });
        }
        state.report_oom(group.define(self.name..=self.name, List::new(script)));
        if !state.in_batch() {
            group.delete_unused(gl);
        }
    }
}

#[inline]
fn note_values(values: &mut ListValues, op: &Op, in_batch: bool) {
    match op {
        Op::Command(Command::Vertex(call)) => values.note(call, in_batch),
        Op::Command(Command::Pop) | Op::Call(_) => *values = ListValues::default(),
        _ => {}
    }
}
