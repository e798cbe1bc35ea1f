//! Calls lists: plays their scripts, and tracks what the driver plays.

use super::group::Group;
use super::script::{Class, MAX_NESTING, Op, Step};
use super::table::Found;
use super::walk::{Tracker, Walk, list_base};
use crate::driver::callees::Callees;
use crate::state::command::Command;
use crate::state::{Executor, State};

/// `glCallList` or `glCallLists`. The driver is not compiling.
pub fn call(state: &mut State, group: &Group, callees: &Callees) {
    let executor = &mut state.executor();
    Walk::new(group).call(executor, callees);
    separate_calls(executor);
}

/// Executes the steps of a cut, for `GL_COMPILE_AND_EXECUTE`. No segment is open.
pub fn execute(state: &mut State, group: &Group, steps: &[Step]) {
    let executor = &mut state.executor();
    Walk::new(group).play(executor, steps, Class::StateNeutral);
    separate_calls(executor);
}

/// Tracks what the driver has executed as it compiled it.
pub fn track(state: &mut State, group: &Group, op: &Op) {
    Walk::new(group).track(state, op);
}

/// Keeps the driver's last `glCallList` from being merged with the next one, or put off.
#[inline]
fn separate_calls(state: &mut State) {
    let driver = state.caps().workarounds;
    if driver.defers_list_calls && !state.in_batch()
        || driver.merges_consecutive_list_calls && state.attributes().list_base != 0
    {
        state.gl().separate_calls();
    }
}

#[inline]
fn call_drivers_list(executor: &mut Executor, name: u32, sets_current: bool) {
    executor.delegate(sets_current);
    separate_calls(executor);
    executor.gl().glCallList(name);
}

impl Walk<'_> {
    fn call(&mut self, executor: &mut Executor, callees: &Callees) {
        let (group, base) = (self.group, list_base(&mut **executor, callees));
        // Text is drawn with `glCallLists`, and drivers have fast paths for it.
        if matches!(callees, Callees::Many(..))
            && !executor.in_batch()
            && self.depth <= MAX_NESTING
            && group.read(|table| callees.names(base).all(|name| table.is_state_neutral(name)))
        {
            executor.delegate(true);
            return callees.send(executor.gl());
        }
        self.nested(callees, base, |walk, name, found| match found {
            Found::Leaf(leaf) => {
                call_drivers_list(
                    executor,
                    group.segment_or_fallback(leaf.segment, name),
                    true,
                );
                if leaf.has_end {
                    executor.track(&Command::End);
                }
            }
            Found::Script(script, all)
                if all.class == Class::StateNeutral && !executor.in_batch() =>
            {
                let list = group.segment_or_fallback(script.first_hidden(), name);
                call_drivers_list(executor, list, true)
            }
            Found::Script(script, all) => {
                walk.play(executor, &script.steps, all.tracked);
                if !script.hidden.is_empty() && !executor.in_batch() {
                    group.wait_for_driver(executor.gl());
                }
            }
            Found::Hidden => {}
            Found::Undefined => call_drivers_list(executor, name, true),
            Found::Foreign => {
                call_drivers_list(executor, name, true);
                executor.invalidate_all();
            }
        });
    }

    /// `callees` is the class of the lists that the segments call.
    fn play(&mut self, executor: &mut Executor, steps: &[Step], callees: Class) {
        let (are_neutral, mut began_in_batch) = (callees == Class::StateNeutral, false);
        for step in steps {
            match step {
                Step::Segment(segment) => {
                    began_in_batch = executor.in_batch();
                    call_drivers_list(executor, segment.name, segment.sets_current);
                }
                // In a batch, even a state-neutral callee matters: it may have a `glEnd`.
                Step::Track(Op::Call(_))
                    if are_neutral && !began_in_batch && !executor.in_batch() => {}
                Step::Track(op) => self.track(&mut **executor, op),
                Step::Execute(Op::Command(command)) => executor.execute(command),
                Step::Execute(Op::Piece(piece)) => executor.draw_piece(piece),
                Step::Execute(Op::Call(callees)) => self.call(executor, callees),
            }
        }
    }
}

impl Tracker for State {
    fn list_base(&mut self) -> u32 {
        self.attributes().list_base
    }

    fn track(&mut self, command: &Command) {
        State::track(self, command);
    }

    fn enter(&mut self, callee: &Found) -> bool {
        if let Found::Foreign = callee {
            self.invalidate_all();
        }
        true
    }
}
