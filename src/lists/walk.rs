//! Goes through the lists that a call reaches, in the order in which GL executes them. Calls no GL.

use super::group::Group;
use super::script::{MAX_NESTING, Op, Step};
use super::table::Found;
use crate::driver::callees::Callees;
use crate::state::command::Command;

const MAX_REFUSALS: u32 = 1 << 16;

/// Follows the commands of a call that it does not execute: the shadow state, or a forecast of it.
pub trait Tracker {
    fn list_base(&mut self) -> u32;
    fn track(&mut self, command: &Command);
    /// A callee comes next. Returns whether its commands are wanted.
    fn enter(&mut self, callee: &Found) -> bool;
}

/// One outermost call.
pub struct Walk<'a> {
    pub group: &'a Group,
    pub depth: u8,
    /// Calls that were too deep. After `MAX_REFUSALS` all are refused, or a list that calls itself
    /// twice would take 2^64 calls to end.
    refusals: u32,
}

impl<'a> Walk<'a> {
    pub fn new(group: &'a Group) -> Self {
        Self {
            group,
            depth: 0,
            refusals: 0,
        }
    }

    /// Visits each callee, one level deeper.
    pub fn nested(
        &mut self,
        callees: &Callees,
        base: u32,
        mut visit: impl FnMut(&mut Self, u32, Found),
    ) {
        for name in callees.names(base).filter(|&name| name != 0) {
            if self.depth > MAX_NESTING || self.refusals >= MAX_REFUSALS {
                self.refusals = MAX_REFUSALS.min(self.refusals + 1);
                continue;
            }
            self.depth += 1;
            visit(self, name, self.group.find(name));
            self.depth -= 1;
        }
    }

    /// The driver plays a callee's fallback list, and so does all the steps of its script.
    pub fn track(&mut self, tracker: &mut impl Tracker, op: &Op) {
        match op {
            Op::Command(command) => tracker.track(command),
            Op::Piece(piece) => piece.for_each_command(|command| tracker.track(command)),
            Op::Call(callees) => self.track_call(tracker, callees),
        }
    }

    pub fn track_call(&mut self, tracker: &mut impl Tracker, callees: &Callees) {
        let base = list_base(tracker, callees);
        self.nested(callees, base, |walk, _, found| match found {
            _ if !tracker.enter(&found) => {}
            Found::Script(script, _) => {
                for op in script.steps.iter().filter_map(Step::op) {
                    walk.track(tracker, op);
                }
            }
            Found::Leaf(leaf) if leaf.has_end => tracker.track(&Command::End),
            _ => {}
        });
    }
}

/// `glCallList` has no use for the list base, which may cost a query.
pub fn list_base(tracker: &mut impl Tracker, callees: &Callees) -> u32 {
    match callees {
        Callees::One(_) => 0,
        Callees::Many(..) => tracker.list_base(),
    }
}
