//! Our share of the attribute stack.

use crate::eval::Dim;
use crate::eval::grid::Grid;
use crate::eval::target::Switches;
use crate::gl;
use crate::sys::memory::Fallible;

/// The state that `glPushAttrib` saves.
#[derive(Clone, Copy)]
pub struct Attributes {
    pub grids: [Grid; 2],
    pub switches: Switches,
    pub list_base: u32,
}

impl Attributes {
    pub fn initial() -> Self {
        Self {
            grids: Dim::BOTH.map(Grid::initial),
            switches: Switches::default(),
            list_base: 0,
        }
    }
}

pub struct Stack {
    /// Each frame's mask and values; `None` where only the driver knows them.
    frames: Vec<Option<(u32, Attributes)>>,
    limit: usize,
}

impl Stack {
    pub fn new(limit: usize) -> Fallible<Self> {
        let mut frames = Vec::new();
        frames.try_reserve_exact(limit)?;
        Ok(Self { frames, limit })
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// Like the driver's, a full stack takes nothing.
    pub fn push(&mut self, frame: Option<(u32, Attributes)>) {
        if self.frames.len() < self.limit {
            self.frames.push(frame);
        }
    }

    /// Returns whether we knew what the frame held.
    pub fn pop_into(&mut self, state: &mut Attributes) -> bool {
        let Some(frame) = self.frames.pop() else {
            return true;
        };
        let Some((mask, saved)) = frame else {
            return false;
        };
        if mask & gl::EVAL_BIT != 0 {
            state.grids = saved.grids;
        }
        if mask & (gl::EVAL_BIT | gl::ENABLE_BIT) != 0 {
            state.switches = saved.switches;
        }
        if mask & gl::LIST_BIT != 0 {
            state.list_base = saved.list_base;
        }
        true
    }

    /// Takes the driver's depth. If ours differed, none of our frames can be trusted.
    pub fn align(&mut self, depth: usize) {
        if depth != self.frames.len() {
            self.frames.clear();
            self.frames.resize(depth.min(self.limit), None);
        }
    }
}
