//! What we keep of a display list.

use crate::context::command::{Command, Event};
use crate::engine::current::Value;
use crate::eval::target::Channel;
use std::slice;
use triomphe::Arc;

/// What must happen before a segment is called.
#[derive(Clone, Copy, PartialEq)]
pub enum Prelude {
    Nothing,
    /// The segment leaves a batch open, whose points we may evaluate.
    Batch,
    /// The driver may evaluate, in the segment or in a batch that it leaves open.
    Mirror,
}

pub enum Step {
    /// Call this list of the driver's.
    Segment(u32, Prelude),
    /// Carry this out ourselves.
    Run(Command),
    /// The driver did this within the segment.
    Event(Event),
    /// The driver did this within the segment.
    Follow(Command),
    /// The segment's last setting of a current value.
    Current(Channel, Value),
    /// The same, in a batch that the segment begins and leaves open. Mesa drops such a setting
    /// unless a vertex follows, so we repeat it.
    Repeat(Channel, Value),
    /// The lists that the driver's next `glCallLists` calls, if the list base is as we expect.
    Pins(Vec<u32>),
    /// The base of the driver's next `glCallLists` is the caller's, so it may call any list.
    PinAll,
    /// The segment has a copy of this script, whose own segments therefore must stay.
    Keep(Arc<Script>),
}

/// The name of a script that plain lists share, and of its segment. No list has it.
pub const SHARED: u32 = 0;

pub struct Script {
    pub name: u32,
    /// The first is a segment.
    pub steps: Vec<Step>,
    /// The driver's list of the same name does all that the list does.
    pub whole: bool,
    /// Called outside a batch, it is no concern of ours, unless a list that it calls is.
    pub quiet: bool,
    pub calls: bool,
}

impl Script {
    pub fn new(name: u32, steps: Vec<Step>) -> Self {
        let whole = steps
            .iter()
            .all(|step| !matches!(*step, Step::Segment(other, _) if other != name));
        let is_call = |step: &Step| matches!(step, Step::Follow(command) if command.is_call());
        let is_quiet = |step: &Step| {
            is_call(step)
                || matches!(
                    step,
                    Step::Segment(..)
                        | Step::Event(Event::End)
                        | Step::Current(..)
                        | Step::Pins(_)
                        | Step::PinAll
                )
        };
        Self {
            name,
            whole,
            quiet: whole && steps.iter().all(is_quiet),
            calls: steps.iter().any(is_call),
            steps,
        }
    }

    /// Gives up its name, if that is all that tells it from the scripts of other plain lists.
    pub fn offer_to_share(&mut self) {
        if let [Step::Segment(name, Prelude::Nothing), rest @ ..] = &mut self.steps[..]
            && self.whole
            && matches!(rest, [] | [Step::Event(Event::End)])
        {
            (self.name, *name) = (SHARED, SHARED);
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = u32> {
        self.steps.iter().filter_map(|step| match *step {
            Step::Segment(name, _) => Some(name),
            _ => None,
        })
    }

    pub fn pins_all(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::PinAll))
    }

    /// The lists that the driver calls by name from this one.
    pub fn pins(&self) -> impl Iterator<Item = u32> {
        let names = self.steps.iter().flat_map(|step| match step {
            Step::Follow(Command::Call(name)) => slice::from_ref(name),
            Step::Pins(names) => names,
            Step::Keep(script) => slice::from_ref(&script.name),
            _ => &[],
        });
        names.copied()
    }
}
