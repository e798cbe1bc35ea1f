//! The shadow copy of the attribute stack: only what `GL_EVAL_BIT`, `GL_ENABLE_BIT` and
//! `GL_LIST_BIT` save of our state. Calls no GL.

use super::dirty::StateBits;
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

#[derive(Clone, Copy)]
pub struct Frame {
    pub mask: u32,
    pub saved: Attributes,
    /// The driver's frame has older values for these.
    pub unsent: StateBits,
}

impl Frame {
    pub fn new(mask: u32, saved: Attributes) -> Self {
        let unsent = StateBits::empty();
        Self {
            mask,
            saved,
            unsent,
        }
    }

    /// Pops this frame into `state`. Returns the parts that changed, which are sent to every driver
    /// again: gl4es restores none of them, and Mesa 22.3 misses one that was set under a later push.
    pub fn restore(&self, state: &mut Attributes) -> StateBits {
        let (saved, mut parts) = (&self.saved, StateBits::empty());
        if self.mask & gl::EVAL_BIT != 0 {
            for dim in Dim::BOTH {
                let differs = state.grids[dim as usize] != saved.grids[dim as usize];
                parts |= StateBits::grid(dim).only_if(differs) | self.unsent & StateBits::grid(dim);
            }
            state.grids = saved.grids;
        }
        if self.mask & (gl::EVAL_BIT | gl::ENABLE_BIT) != 0 {
            let differing = StateBits::switches_differing(state.switches, saved.switches);
            parts |= differing | self.unsent & StateBits::SWITCHES;
            state.switches = saved.switches;
        }
        if self.mask & gl::LIST_BIT != 0 {
            let differs = state.list_base != saved.list_base;
            parts |= StateBits::LIST_BASE.only_if(differs) | self.unsent & StateBits::LIST_BASE;
            state.list_base = saved.list_base;
        }
        parts
    }
}

pub enum Popped {
    Nothing,
    /// It was pushed where we did not see it.
    Unknown,
    Known(Frame),
}

pub struct Stack {
    /// `None` where only the driver knows the frame.
    frames: Vec<Option<Frame>>,
    limit: usize,
}

impl Stack {
    pub fn new(limit: usize) -> Fallible<Self> {
        let mut frames = Vec::new();
        frames.try_reserve_exact(limit)?;
        Ok(Self { frames, limit })
    }

    /// Like the driver's, a full stack takes nothing.
    pub fn push(&mut self, frame: Option<Frame>) {
        if self.frames.len() < self.limit {
            self.frames.push(frame);
        }
    }

    pub fn pop(&mut self) -> Popped {
        match self.frames.pop() {
            None => Popped::Nothing,
            Some(frame) => frame.map_or(Popped::Unknown, Popped::Known),
        }
    }

    /// The masks of all the frames together. A frame that we do not know may have any bit.
    pub fn saved_bits(&self) -> u32 {
        let masks = self
            .frames
            .iter()
            .map(|it| it.as_ref().map_or(u32::MAX, |it| it.mask));
        masks.fold(0, |all, mask| all | mask)
    }

    /// Takes the driver's depth. If ours differed, none of our frames can be trusted.
    pub fn align(&mut self, depth: usize) {
        if depth != self.frames.len() {
            self.frames.clear();
            self.frames.resize(depth.min(self.limit), None);
        }
    }
}
