//! The script of a list while it is being compiled. Calls no GL.

use super::script::{Op, Segment, Step};
use crate::driver::vertex_call::Sets;
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec};

pub struct Draft {
    steps: Vec<Step>,
    /// The segment that is open, and its place among the steps.
    segment: Segment,
    place: usize,
    /// The list has had no `glBegin` or `glEnd` yet, so it may be meant to be called inside a batch.
    may_be_in_callers_batch: bool,
}

impl Draft {
    pub fn new(first_segment: u32) -> Fallible<Self> {
        let mut draft = Self {
            steps: Vec::new(),
            segment: Segment::default(),
            place: 0,
            may_be_in_callers_batch: true,
        };
        draft.reserve_cut(0)?;
        draft.start_segment(first_segment);
        Ok(draft)
    }

    fn start_segment(&mut self, name: u32) {
        self.segment = Segment {
            name,
            ..Segment::default()
        };
        self.place = self.steps.len();
        self.steps.push(Step::Segment(self.segment));
    }

    pub fn reserve_cut(&mut self, count: usize) -> Fallible {
        Ok(self.steps.try_reserve(count + 1)?)
    }

    /// Ends the segment, adds `ops` for us to execute, and starts another. Returns their steps.
    pub fn cut(&mut self, ops: impl Iterator<Item = Op>, next_segment: u32) -> &[Step] {
        self.steps[self.place] = Step::Segment(self.segment);
        let first = self.steps.len();
        self.steps.extend(ops.map(Step::Execute));
        match self.steps.last() {
            // The callee may be redefined to leave a batch open.
            Some(Step::Execute(Op::Call(_))) => self.may_be_in_callers_batch = true,
            Some(Step::Execute(Op::Command(Command::End))) => self.may_be_in_callers_batch = false,
            _ => {}
        }
        self.start_segment(next_segment);
        &self.steps[first..self.place]
    }

    /// The driver has compiled something that may draw, and may set any current value.
    pub fn note_unknown(&mut self) {
        (self.segment.sets_current, self.segment.draws) = (true, true);
    }

    /// The driver has compiled `op` into the segment. It is kept if it will need to be tracked.
    #[inline]
    pub fn note(&mut self, op: Op) -> Fallible {
        let Op::Command(command) = &op else {
            self.note_unknown();
            return self.steps.try_push(Step::Track(op));
        };
        match command {
            Command::Vertex(call) => {
                self.segment.sets_current |= call.sets != Sets::VERTEX;
                // Outside a batch we can query a current value, and need not track it.
                if call.channel().is_none() || !self.may_be_in_callers_batch {
                    return Ok(());
                }
                // Of the values set since the last other step, only the latest of each is kept.
                let earlier = self.steps.iter().rev();
                let mut run = earlier.map_while(|step| step.tracked()?.vertex_call());
                if let Some(back) = run.position(|other| other.sets == call.sets) {
                    self.steps.remove(self.steps.len() - 1 - back);
                }
            }
            Command::Begin(_) | Command::End => {
                (self.segment.draws, self.may_be_in_callers_batch) = (true, false);
                // A list that begins a batch is not called inside one, so the values before its
                // `glBegin` need no tracking. And of several batches in a row, only the last
                // `glBegin` or `glEnd` has a lasting effect.
                let is_needless = |step: &mut Step| match step.tracked() {
                    Some(Command::Vertex(_)) => matches!(command, Command::Begin(_)),
                    other => matches!(other, Some(Command::Begin(_) | Command::End)),
                };
                while self.steps.pop_if(is_needless).is_some() {}
            }
            Command::Point(..) | Command::Coord(_) | Command::Mesh(_) => {
                self.segment.sets_current = true;
                return Ok(());
            }
            Command::Invalid(_) => return Ok(()),
            _ => {}
        }
        self.steps.try_push(Step::Track(op))
    }

    pub fn finish(mut self) -> Vec<Step> {
        self.steps[self.place] = Step::Segment(self.segment);
        self.steps
    }
}
