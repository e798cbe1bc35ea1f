//! The script of a list that is being compiled, and what the list is known to have set. Calls no GL.

use super::script::{Segment, Step};
use crate::driver::vertex_call::{VertexCall, sets};
use crate::gl;
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec};

/// The values that can be set again without harm. A material cannot: a colour may have changed it.
const REPEATABLE: usize = sets::MATERIAL.trailing_zeros() as usize;

pub struct Draft {
    steps: Vec<Step>,
    /// The place of the last `Step::Segment`.
    segment: usize,
    /// Whether a batch is open here, if the list itself tells.
    in_batch: Option<bool>,
    base: Option<u32>,
    /// For each open push, from the lowest bit up: whether it leaves the current values out.
    pushes_without_current: u32,
    values: [Option<VertexCall>; REPEATABLE],
    /// The values that the list has set, and those among them that this segment has not.
    set: u32,
    lost: u32,
    /// Those that this segment last set in a batch.
    batched: u32,
}

impl Draft {
    pub fn new(first_segment: u32) -> Fallible<Self> {
        let mut steps = Vec::new();
        steps.try_push(Step::Segment(Segment {
            name: first_segment,
            ..Segment::default()
        }))?;
        Ok(Self {
            steps,
            segment: 0,
            in_batch: None,
            base: None,
            pushes_without_current: 0,
            values: [None; REPEATABLE],
            set: 0,
            lost: 0,
            batched: 0,
        })
    }

    pub fn in_batch(&self) -> Option<bool> {
        self.in_batch
    }

    pub fn base(&self) -> Option<u32> {
        self.base
    }

    pub fn segment(&mut self) -> &mut Segment {
        match &mut self.steps[self.segment] {
            Step::Segment(segment) => segment,
            _ => unreachable!("this is the place of a segment"),
        }
    }

    /// The steps that the last cut was made for.
    pub fn last_cut(&self, count: usize) -> &[Step] {
        &self.steps[self.segment - count..self.segment]
    }

    /// Makes room for a `cut`.
    pub fn reserve(&mut self, count: usize) -> Fallible {
        Ok(self.steps.try_reserve(count + 1)?)
    }

    /// `in_batch` is what the steps do to a batch.
    pub fn cut(&mut self, steps: impl Iterator<Item = Step>, in_batch: Option<bool>, next: u32) {
        for step in steps {
            self.observe(&step);
            self.steps.push(step);
        }
        (self.segment, self.lost, self.batched) = (self.steps.len(), self.set, 0);
        // A callee may be redefined to leave a batch open.
        let is_call = matches!(self.steps.last(), Some(Step::Call(_)));
        self.in_batch = in_batch.or(self.in_batch).filter(|&open| open || !is_call);
        self.steps.push(Step::Segment(Segment {
            name: next,
            ..Segment::default()
        }));
    }

    /// Adds what the driver has compiled into the segment, if we will have to follow it.
    pub fn note(&mut self, step: Step, in_batch: Option<bool>) -> Fallible {
        self.observe(&step);
        let was_unknown = self.in_batch.is_none();
        self.in_batch = in_batch.or(self.in_batch);
        let is_value = |step: &Step| matches!(step, Step::Ran(Command::Vertex(_)));
        match step {
            Step::Ran(Command::Vertex(call)) => {
                self.segment().sets_current |= call.sets != sets::VERTEX;
                self.batched &= !call.sets;
                self.batched |= call.sets * u32::from(self.in_batch == Some(true));
                // A value matters only if the list is called in a batch, where we cannot ask for it.
                if call.channel().is_none() || self.in_batch == Some(false) || !was_unknown {
                    return Ok(());
                }
                let same = |step: &&mut Step| matches!(step, Step::Ran(Command::Vertex(other)) if other.sets == call.sets);
                let mut latest = self
                    .steps
                    .iter_mut()
                    .rev()
                    .take_while(|step| is_value(step));
                if let Some(earlier) = latest.find(same) {
                    *earlier = step;
                    return Ok(());
                }
            }
            Step::Ran(Command::Begin(_) | Command::End) => {
                let begins = matches!(step, Step::Ran(Command::Begin(_)));
                self.segment().draws = true;
                while self.steps.pop_if(|last| begins && is_value(last)).is_some() {}
                // Only the last of a run of these has a lasting effect.
                self.steps
                    .pop_if(|last| matches!(last, Step::Ran(Command::Begin(_) | Command::End)));
            }
            Step::Ran(Command::Point(..) | Command::Coord(_) | Command::Mesh(_)) => {
                (self.segment().evaluates, self.segment().sets_current) = (true, true);
                return Ok(());
            }
            Step::Ran(Command::Map(..)) => self.segment().evaluates = true,
            Step::Ran(Command::Fault(_)) => return Ok(()),
            Step::Called(_) => self.note_unknown(),
            _ => {}
        }
        self.steps.try_push(step)
    }

    fn observe(&mut self, step: &Step) {
        match *step {
            Step::Run(Command::Vertex(call)) | Step::Ran(Command::Vertex(call)) => {
                (self.set, self.lost) = (self.set | call.sets, self.lost & !call.sets);
                if let Some(value) = self.values.get_mut(call.sets.trailing_zeros() as usize) {
                    *value = Some(call);
                }
            }
            Step::Ran(Command::Base(base)) => self.base = Some(base),
            Step::Ran(Command::Push(mask)) => {
                self.pushes_without_current <<= 1;
                self.pushes_without_current |= u32::from(mask & gl::CURRENT_BIT == 0);
            }
            Step::Ran(Command::Pop) => {
                if self.pushes_without_current & 1 == 0 {
                    self.forget_values();
                }
                (self.base, self.pushes_without_current) = (None, self.pushes_without_current >> 1);
            }
            Step::Call(_) => {
                (self.base, self.pushes_without_current) = (None, 0);
                self.forget_values();
            }
            _ => {}
        }
    }

    /// The driver has compiled something that may draw, and may set any current value.
    pub fn note_unknown(&mut self) {
        self.forget_values();
        (self.segment().sets_current, self.segment().draws) = (true, true);
    }

    fn forget_values(&mut self) {
        (self.set, self.lost) = (0, 0);
    }

    pub fn is_cut(&self) -> bool {
        self.segment > 0
    }

    pub fn lost(&self) -> u32 {
        self.lost
    }

    pub fn batched(&self) -> u32 {
        self.batched
    }

    /// The values that this segment has set, or that `repeats` can set in it.
    pub fn known(&self) -> u32 {
        self.set & !(self.lost & sets::MATERIAL)
    }

    /// Calls that set the list's values `among` these again.
    pub fn repeats(&self, among: u32) -> impl Iterator<Item = VertexCall> + use<> {
        let wanted = self.set & among;
        let values = (wanted != 0).then_some(self.values).into_iter().flatten();
        values.flatten().filter(move |call| call.sets & wanted != 0)
    }

    pub fn into_steps(mut self) -> Vec<Step> {
        self.segment().evaluates |= self.in_batch == Some(true);
        self.steps
    }
}
