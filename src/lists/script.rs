//! What we keep of a list: its script, which says when to call each segment and what to execute between.

use crate::driver::callees::Callees;
use crate::gl;
use crate::state::State;
use crate::state::command::Command;
use crate::state::piece::Piece;
use crate::sys::memory::try_collect;
use std::num::NonZeroU32;
use std::sync::atomic::AtomicU64;
use triomphe::Arc;

/// As in Mesa, a list may call others this deep.
pub const MAX_NESTING: u8 = 64;

/// One of the program's calls that we see and a list can hold.
pub enum Op {
    Command(Command),
    Call(Callees),
    /// All the calls for one NURBS surface or curve.
    Piece(Arc<Piece>),
}

impl Op {
    pub fn command(&self) -> Option<&Command> {
        match self {
            Self::Command(command) => Some(command),
            _ => None,
        }
    }

    /// Gives it to the list that the driver is compiling.
    pub fn compile(&self, state: &mut State) {
        match self {
            Self::Command(command) => state.compile(command),
            Self::Call(callees) => callees.send(state.gl()),
            Self::Piece(piece) => piece.for_each_command(|command| state.compile(command)),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Segment {
    pub name: u32,
    /// It may change the current colour, index, normal or texture coordinates.
    pub sets_current: bool,
    /// It may have a batch, or call a list that does.
    pub draws: bool,
}

pub enum Step {
    /// Have the driver play a segment.
    Segment(Segment),
    /// The last segment has done this, and our shadow state must track it.
    Track(Op),
    /// Do this ourselves: it was cut out from between two segments.
    Execute(Op),
}

impl Step {
    pub fn op(&self) -> Option<&Op> {
        match self {
            Self::Segment(_) => None,
            Self::Track(op) | Self::Execute(op) => Some(op),
        }
    }

    pub fn tracked(&self) -> Option<&Command> {
        match self {
            Self::Track(Op::Command(command)) => Some(command),
            _ => None,
        }
    }

    pub fn executed(&self) -> Option<&Command> {
        match self {
            Self::Execute(Op::Command(command)) => Some(command),
            _ => None,
        }
    }
}

/// How much a call of a list needs from us. Each class needs more than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// Evaluator-free, and leaves our shadow state as it was: the driver can play it alone.
    #[default]
    StateNeutral,
    /// Evaluator-free, but its script must be played: it may change a grid or an enable, say.
    Stateful,
    /// It evaluates, or calls a list that does or that we do not know.
    MayEvaluate,
}

pub struct Script {
    /// The first is a segment.
    pub steps: Vec<Step>,
    /// The hidden lists that are deleted with this one.
    pub hidden: Vec<u32>,
    /// The fallback list's name: the program's, unless that was one of our hidden names.
    pub fallback: u32,
    /// Its class, leaving its callees aside.
    pub class: Class,
    /// The list's latest `table::Summary`, with the table's generation at that time.
    pub cache: AtomicU64,
}

impl Script {
    /// The first hidden list. For an uncut list that is its one segment, unless that has the program's name.
    pub fn first_hidden(&self) -> Option<NonZeroU32> {
        self.hidden.first().copied().and_then(NonZeroU32::new)
    }

    pub fn has_callees(&self) -> bool {
        (self.steps.iter()).any(|step| matches!(step.op(), Some(Op::Call(_))))
    }

    /// Visits the names that it calls whatever the list base. A run of calls of one name counts once.
    pub fn visit_callees(&self, mut visit: impl FnMut(u32)) {
        let mut last = None;
        for step in &self.steps {
            if let Some(Op::Call(call)) = step.op()
                && let Some(base) = call.known_base()
            {
                call.names(base)
                    .filter(|&name| last.replace(name) != Some(name))
                    .for_each(&mut visit);
            }
        }
    }

    /// `evaluates` says that the list has a map, a mesh or an evaluated point.
    pub fn new(name: u32, steps: Vec<Step>, evaluates: bool) -> Self {
        let class = match evaluates {
            true => Class::MayEvaluate,
            false if are_state_neutral(&steps) => Class::StateNeutral,
            false => Class::Stateful,
        };
        let segments = steps.iter().filter_map(|step| match step {
            Step::Segment(segment) if segment.name != name => Some(segment.name),
            _ => None,
        });
        // Without memory for this, the segments stay in the driver for good.
        let hidden = try_collect(segments).unwrap_or_default();
        Self {
            steps,
            hidden,
            fallback: name,
            class,
            cache: u64::MAX.into(),
        }
    }
}

/// Whether steps have no cut and, when played outside a batch, leave our shadow state as it was.
fn are_state_neutral(steps: &[Step]) -> bool {
    // For each open push, the bits that it and the pushes around it have saved.
    let (mut saved, mut depth) = ([0; 16], 0);
    for step in &steps[1..] {
        let Step::Track(op) = step else { return false };
        let Op::Command(command) = op else { continue };
        match *command {
            Command::End | Command::Vertex(_) => {}
            Command::Grid(_) if saved[depth] & gl::EVAL_BIT != 0 => {}
            Command::Switch(..) if saved[depth] & (gl::EVAL_BIT | gl::ENABLE_BIT) != 0 => {}
            Command::ListBase(_) if saved[depth] & gl::LIST_BIT != 0 => {}
            Command::Push(mask) if depth + 1 < saved.len() => {
                saved[depth + 1] = saved[depth] | mask;
                depth += 1;
            }
            Command::Pop if depth > 0 => depth -= 1,
            _ => return false,
        }
    }
    depth == 0
}
