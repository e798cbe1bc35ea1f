//! A batch that is held back from the driver's list until we know whose it is. Calls no GL.

use super::script::Step;
use crate::driver::vertex_call::sets;
use crate::gl;
use crate::state::command::Command;

#[derive(Default)]
pub struct Held {
    pub steps: Vec<Step>,
    /// It has a point, or something else that the driver's list should not have.
    pub is_ours: bool,
    /// The driver has been given its `glBegin`, so that it refuses the calls that no batch may have.
    pub is_begun: bool,
    vertices: usize,
    /// The values that it sets before its first vertex, and those that it first sets later.
    early: u32,
    pub late: u32,
}

impl Held {
    /// Whether it began with a vertex, in a list that is meant to be called in a batch. Where that
    /// batch ends is not known, so only points and vertex calls are held.
    pub fn is_loose(&self) -> bool {
        matches!(self.steps.first(), Some(Step::Run(command)) if command.is_vertex())
    }

    /// Whether its last primitive is unfinished.
    pub fn is_ragged(&self) -> bool {
        let (least, step) = match self.steps.first() {
            Some(Step::Run(Command::Begin(mode))) => match *mode {
                gl::LINES => (2, 2),
                gl::TRIANGLES => (3, 3),
                gl::TRIANGLE_STRIP | gl::TRIANGLE_FAN | gl::POLYGON => (3, 1),
                gl::QUADS => (4, 4),
                gl::QUAD_STRIP => (4, 1),
                _ => return false,
            },
            _ => return false,
        };
        (1..least).contains(&self.vertices) || !self.vertices.is_multiple_of(step)
    }

    /// There is room for the step.
    pub fn push(&mut self, step: Step, is_ours: bool) {
        self.is_ours |= match step {
            Step::Run(Command::Vertex(call)) => {
                if self.vertices == 0 {
                    self.early |= call.sets;
                }
                self.late |= call.sets & !self.early;
                self.vertices += usize::from(call.sets == sets::VERTEX);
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
        *self = Self {
            steps: std::mem::take(&mut self.steps),
            ..Self::default()
        };
    }
}
