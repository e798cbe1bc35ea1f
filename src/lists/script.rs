//! What we keep of a list. Calls no GL.

use crate::driver::Driver;
use crate::gl;
use crate::state::command::Command;
use std::slice;
use std::sync::atomic::AtomicU64;

/// The arguments of `glCallList` or `glCallLists`.
pub enum Named {
    One(u32),
    /// Offsets from the list base.
    Many(Vec<u32>),
}

pub struct Callees {
    pub named: Named,
    /// The list base, if the list being compiled has set it.
    pub base: Option<u32>,
}

impl From<Named> for Callees {
    fn from(named: Named) -> Self {
        Self { named, base: None }
    }
}

impl Callees {
    pub fn are_offsets(&self) -> bool {
        matches!(self.named, Named::Many(_))
    }

    /// The base is read once for all of them, as in Mesa.
    pub fn names(&self, base: u32) -> impl DoubleEndedIterator<Item = u32> {
        let (base, offsets) = match &self.named {
            Named::One(name) => (0, slice::from_ref(name)),
            Named::Many(offsets) => (base, &offsets[..]),
        };
        offsets.iter().map(move |offset| base.wrapping_add(*offset))
    }

    /// The names, if they are the same whenever the list is called.
    pub fn fixed(&self) -> Option<impl Iterator<Item = u32>> {
        let base = if self.are_offsets() { self.base? } else { 0 };
        Some(self.names(base))
    }

    pub fn send(&self, gl: Driver) {
        match &self.named {
            Named::One(name) => gl.glCallList(*name),
            Named::Many(offsets) => gl.call_lists(offsets),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Segment {
    pub name: u32,
    /// The driver may evaluate in it, or in a batch that it leaves open.
    pub evaluates: bool,
    pub sets_current: bool,
    /// It may have vertices, or call a list that does.
    pub draws: bool,
}

pub enum Step {
    Segment(Segment),
    /// We do this, between two segments.
    Run(Command),
    Call(Callees),
    /// The driver did this in the last segment, and we only follow.
    Ran(Command),
    Called(Callees),
}

pub struct Script {
    /// The first is a segment.
    pub steps: Vec<Step>,
    /// The names of the driver's lists that go when this one does.
    pub hidden: Vec<u32>,
    /// The stand-in's name: the program's, unless that was a hidden one.
    pub stand_in: u32,
    /// How deep its calls nested when it was compiled.
    pub depth: u8,
    /// It is plain if its callees are.
    pub is_plain: bool,
    /// When they last were; see `Table::epoch`.
    pub checked: AtomicU64,
    /// When, and under which list base, it last reached no `glBegin` or `glEnd`.
    pub batchless: AtomicU64,
}

/// Whether steps have no cut and, outside a batch, leave our state as it was.
pub fn are_plain(steps: &[Step]) -> bool {
    // For each open push, its mask and those of the pushes around it.
    let (mut saved, mut depth) = ([0; 16], 0);
    let is_harmless = |step: &Step| match *step {
        Step::Called(_) | Step::Ran(Command::End | Command::Vertex(_)) => true,
        Step::Ran(Command::Grid(_)) => saved[depth] & gl::EVAL_BIT != 0,
        Step::Ran(Command::Switch(..)) => saved[depth] & (gl::EVAL_BIT | gl::ENABLE_BIT) != 0,
        Step::Ran(Command::Base(_)) => saved[depth] & gl::LIST_BIT != 0,
        Step::Ran(Command::Push(mask)) if depth + 1 < saved.len() => {
            saved[depth + 1] = saved[depth] | mask;
            depth += 1;
            true
        }
        Step::Ran(Command::Pop) if depth > 0 => {
            depth -= 1;
            true
        }
        _ => false,
    };
    matches!(
        steps[0],
        Step::Segment(Segment {
            evaluates: false,
            ..
        })
    ) && steps[1..].iter().all(is_harmless)
        && depth == 0
}

/// As in Mesa, a list may call others 64 deep.
const NESTING: u32 = 64;
/// A list that calls itself twice would take 2^64 calls to reach that limit everywhere. After this
/// many refusals, no further list is called until the outermost returns.
const REFUSALS: u32 = 1 << 16;

/// Bounds one outermost call.
#[derive(Default)]
pub struct Nesting {
    depth: u32,
    refusals: u32,
}

impl Nesting {
    pub fn enter<R>(&mut self, list: impl FnOnce(&mut Self) -> R) -> Option<R> {
        self.refusals = self.refusals.saturating_add((self.depth > NESTING).into());
        (self.depth <= NESTING && self.refusals < REFUSALS).then(|| {
            self.depth += 1;
            let result = list(self);
            self.depth -= 1;
            result
        })
    }
}
