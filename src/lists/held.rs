//! A batch that is held back from the driver's list until we know whose it is. Calls no GL.

use super::script::Step;
use crate::state::command::Command;

#[derive(Default)]
pub struct Held {
    pub steps: Vec<Step>,
    /// It has a point, or something else that the driver's list should not have.
    pub is_ours: bool,
    /// The driver has been given its `glBegin`, so that it refuses the calls that no batch may have.
    pub is_begun: bool,
    /// The values that it sets.
    pub sets: u32,
}

impl Held {
    /// Whether it began with a point, in a list that is meant to be called in a batch. Where that
    /// batch ends is not known, so only points and plain calls are held.
    pub fn is_loose(&self) -> bool {
        matches!(self.steps.first(), Some(Step::Run(command)) if command.is_point())
    }

    /// There is room for the step.
    pub fn push(&mut self, step: Step, is_ours: bool) {
        self.is_ours |= match step {
            Step::Run(Command::Plain(call)) => {
                self.sets |= call.sets;
                false
            }
            Step::Run(Command::Begin(_)) => !self.steps.is_empty(),
            Step::Run(Command::End) => false,
            Step::Call(_) => is_ours,
            _ => true,
        };
        self.steps.push(step);
    }

    /// Starts afresh, and keeps the memory.
    pub fn clear(&mut self) {
        self.steps.clear();
        (self.is_ours, self.is_begun, self.sets) = (false, false, 0);
    }
}
