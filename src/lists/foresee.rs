//! Foresees whether a call of lists leaves a batch open, where that depends on the list base. A
//! `table::Summary` cannot tell, since it serves every base. So this walks the callees as GL would.

use super::group::Group;
use super::script::Class;
use super::table::Found;
use super::walk::{Tracker, Walk};
use crate::driver::callees::Callees;
use crate::state::command::Command;
use crate::state::stack::{Attributes, Frame, Popped, Stack};

/// Bounds the walk: 40 levels of lists that each make two calls would otherwise never finish compiling.
const MOST_STEPS: usize = 1 << 16;
/// The least depth of the attribute stack that GL allows.
const STACK_DEPTH: usize = 16;

/// Whether the call leaves a batch open, or `None` if it reaches no `glBegin` or `glEnd`. `base` is the
/// list base when it is made, and `in_batch` says whether a batch is open then.
pub fn in_batch_after(group: &Group, callees: &Callees, base: u32, in_batch: bool) -> Option<bool> {
    let mut forecast = Forecast {
        attributes: Attributes::initial(),
        stack: Stack::new(STACK_DEPTH).ok()?,
        began_in_batch: in_batch,
        in_batch: None,
        steps: 0,
    };
    forecast.attributes.list_base = base;
    Walk::new(group).track_call(&mut forecast, callees);
    forecast.in_batch
}

struct Forecast {
    /// Only the list base is followed.
    attributes: Attributes,
    stack: Stack,
    began_in_batch: bool,
    in_batch: Option<bool>,
    steps: usize,
}

impl Tracker for Forecast {
    fn list_base(&mut self) -> u32 {
        self.attributes.list_base
    }

    fn track(&mut self, command: &Command) {
        self.steps += 1;
        match *command {
            Command::Begin(_) => self.in_batch = Some(true),
            Command::End => self.in_batch = Some(false),
            // The remaining commands are errors inside a batch, and have no effect there.
            _ if self.in_batch.unwrap_or(self.began_in_batch) => {}
            Command::ListBase(base) => self.attributes.list_base = base,
            Command::Push(mask) => self.stack.push(Some(Frame::new(mask, self.attributes))),
            Command::Pop => {
                if let Popped::Known(frame) = self.stack.pop() {
                    frame.restore(&mut self.attributes);
                }
            }
            _ => {}
        }
    }

    fn enter(&mut self, callee: &Found) -> bool {
        self.steps += 1;
        match callee {
            // The callee leaves the list base as it was, so its summary tells all.
            Found::Script(_, all) if all.class == Class::StateNeutral => {
                self.in_batch = all.in_batch.or(self.in_batch);
                false
            }
            _ => self.steps <= MOST_STEPS,
        }
    }
}
