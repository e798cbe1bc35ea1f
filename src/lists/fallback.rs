//! Writes the fallback list: the script, spelled out for the driver. It calls each segment, and has
//! the commands that were cut out between them. For an uncut list it is a single `glCallList`.

use super::group::Group;
use super::script::{Class, Op, Script, Step};
use super::table::Found;
use crate::driver::callees::Callees;
use crate::gl;
use crate::state::State;
use crate::state::command::Command;
use crate::usage::usage;

/// Defines the script's fallback list, and adds any other lists that it needs to `script.hidden`.
pub fn write(state: &mut State, group: &Group, script: &mut Script) {
    let (steps, driver) = (&script.steps[..], state.caps().workarounds);
    let mut writer = Writer {
        state,
        group,
        follows_call: false,
    };
    // Mesa plays a list that has our batches call by call ("loopback"), and does the same to every list that
    // it calls. So we split the steps at each one that loopback would harm, and move each stretch that has a
    // batch into a sublist.
    let is_batch = |step: &Step| {
        matches!(
            step,
            Step::Execute(Op::Command(Command::Begin(_)) | Op::Piece(_))
        )
    };
    let stays_out = |step: &Step| is_harmed_by_loopback(group, step);
    let (mut sublists, mut start) = (Vec::new(), 0);
    let needs_sublists = || steps.iter().any(is_batch) && steps.iter().any(stays_out);
    if driver.loopback_spreads_to_called_lists && needs_sublists() {
        for stretch in steps.split(stays_out) {
            if stretch.iter().any(is_batch)
                && sublists.try_reserve(1).is_ok()
                && script.hidden.try_reserve(1).is_ok()
                && let Ok(name) = group.hide(writer.state.gl())
            {
                writer.list(name, |writer| writer.steps(stretch, script.class));
                script.hidden.push(name);
                sublists.push((name, start..start + stretch.len()));
            }
            start += stretch.len() + 1; // With the step that we split at.
        }
    }
    writer.list(script.fallback, |writer| {
        let mut next = 0;
        for (sublist, stretch) in sublists {
            writer.steps(&steps[next..stretch.start], script.class);
            writer.call(&Callees::One(sublist));
            next = stretch.end;
        }
        writer.steps(&steps[next..], script.class);
    });
}

/// Loopback garbles a list's vertices, and crashes on one that is undefined or calls itself. A call
/// of state-neutral lists that call no others may stay: the program's own list would do as much.
fn is_harmed_by_loopback(group: &Group, step: &Step) -> bool {
    match step {
        Step::Segment(segment) => segment.draws || usage().may_make_unseen_draws(),
        Step::Execute(Op::Call(callees)) => {
            let summary = group.summarize(callees);
            summary.class != Class::StateNeutral || summary.depth > 1
        }
        _ => false,
    }
}

struct Writer<'a> {
    state: &'a mut State,
    group: &'a Group,
    /// The last thing written was a call of a list.
    follows_call: bool,
}

impl Writer<'_> {
    fn list(&mut self, name: u32, contents: impl FnOnce(&mut Self)) {
        self.state.open_list(name, gl::COMPILE);
        self.follows_call = false;
        contents(self);
        self.state.gl().glEndList();
    }

    fn steps(&mut self, steps: &[Step], class: Class) {
        // Such a driver evaluates the meshes now, and so needs the grids that the segments set.
        let driver = self.state.caps().workarounds;
        let needs_grids = driver.evaluates_while_compiling && class == Class::MayEvaluate;
        for (place, step) in steps.iter().enumerate() {
            match step {
                Step::Segment(segment) => self.call(&Callees::One(segment.name)),
                // To the program, a hidden name is no list. If it has defined one under that name, the driver
                // has it under another.
                Step::Execute(Op::Call(one @ Callees::One(name))) => match self.group.find(*name) {
                    Found::Hidden => {}
                    Found::Script(own, _) => self.call(&Callees::One(own.fallback)),
                    _ => self.call(one),
                },
                Step::Execute(Op::Piece(piece)) => {
                    piece.for_each_command(|it| self.command(it, &[]))
                }
                Step::Execute(Op::Call(many)) => self.call(many),
                Step::Execute(Op::Command(command)) => self.command(command, &steps[place + 1..]),
                Step::Track(op @ Op::Command(Command::Grid(_))) if needs_grids => {
                    op.compile(self.state)
                }
                Step::Track(_) => {}
            }
        }
    }

    fn call(&mut self, callees: &Callees) {
        if self.follows_call && self.state.caps().workarounds.merges_consecutive_list_calls {
            self.state.gl().separate_calls();
        }
        callees.send(self.state.gl());
        self.follows_call = true;
    }

    /// On Mesa we call an empty list after `glBegin`, which keeps the batch out of a vertex buffer. That call
    /// would leave a `GL_LINE_LOOP` unclosed, so a loop with no evaluated points does not get it.
    fn command(&mut self, command: &Command, rest: &[Step]) {
        self.state.compile(command);
        self.follows_call = false;
        let driver = self.state.caps().workarounds;
        let mut rest = rest.iter().map(Step::executed);
        let is_other = |next: &Option<&Command>| !matches!(next, Some(Command::Vertex(_)));
        if let Command::Begin(mode) = *command
            && driver.list_call_in_batch_avoids_vertex_buffer
            && !(mode == gl::LINE_LOOP && matches!(rest.find(is_other), Some(Some(Command::End))))
            && let Some(empty_list) = self.group.marker()
        {
            self.call(&Callees::One(empty_list));
        }
    }
}
