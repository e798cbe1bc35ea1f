//! The functions of display lists. One that returns false or `None` has left its call to the driver,
//! as it does with every call in error, so that the driver raises that error.

use super::Context;
use crate::driver::callees::{Callees, Offsets};
use crate::gl;
use crate::lists::{self, Group, Op, Recorder};
use crate::usage::usage;
use std::ops::RangeInclusive;

fn range(first: u32, count: i32) -> Option<RangeInclusive<u32>> {
    (count > 0).then(|| first..=first.saturating_add(count as u32 - 1))
}

impl Context {
    pub fn new_list(&mut self, name: u32, mode: u32) -> bool {
        let is_mode = matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE);
        if name == 0 || !is_mode || self.state.in_batch() || self.recorder.is_some() {
            return false;
        }
        // Without memory the driver opens the list, so that what follows is compiled and not drawn.
        let started = Recorder::start(&mut self.state, &self.group, name, mode);
        self.state
            .report_oom(started.map(|recorder| self.recorder = Some(recorder)));
        self.recorder.is_some()
    }

    pub fn end_list(&mut self) -> bool {
        let state = &mut self.state;
        let recorder = self.recorder.take_if(|recorder| {
            recorder.before_end_list(state);
            !state.in_batch() || state.caps().workarounds.end_list_in_batch_closes_list
        });
        recorder.map(|recorder| recorder.finish(state)).is_some()
    }

    fn call(&mut self, callees: Callees) {
        match &mut self.recorder {
            None => lists::call(&mut self.state, &self.group, &callees),
            Some(recorder) => recorder.add(&mut self.state, Op::Call(callees)),
        }
    }

    pub fn call_list(&mut self, name: u32) -> bool {
        let is_ours = name != 0 || self.recorder.is_some();
        if is_ours {
            self.call(Callees::One(name));
        }
        is_ours
    }

    /// `kind` is a type that `glCallLists` takes.
    pub fn call_lists(&mut self, kind: u32, offsets: &[u8]) {
        let called =
            Offsets::copy(kind, offsets).map(|offsets| self.call(Callees::Many(offsets, None)));
        self.state.report_oom(called);
    }

    /// The driver's list to call for this one, if the call needs nothing more. Only while the
    /// context `is_idle`. Calls nothing and cannot panic.
    #[inline]
    pub fn direct_call(&self, name: u32) -> Option<u32> {
        self.group
            .direct_call(name)
            .filter(|_| !self.state.in_batch())
    }

    /// Whether `direct_call` holds for every name, since no list needs more. The name 0 is no list's.
    #[inline]
    pub fn calls_any_list_directly(&self) -> bool {
        self.direct_call(0).is_some()
    }

    pub fn gen_lists(&mut self, count: i32) -> Option<u32> {
        let gl = self.state.gl();
        let first =
            (count > 0 && !self.state.in_batch()).then(|| self.group.generate(gl, count as u32))?;
        if self.recorder.is_none() {
            self.group.define_generated_names(gl);
        }
        Some(first)
    }

    pub fn delete_lists(&mut self, first: u32, count: i32) -> bool {
        let names = range(first, count).filter(|_| !self.state.in_batch());
        names
            .map(|names| self.group.delete(self.state.gl(), names))
            .is_some()
    }

    pub fn is_list(&self, name: u32) -> Option<bool> {
        (!self.state.in_batch()).then(|| self.group.is_list(self.state.gl(), name))
    }

    /// The driver has made lists of glyphs.
    pub fn note_font(&mut self, first: u32, count: i32) {
        if let Some(names) = range(first, count) {
            self.state.report_oom(self.group.note_font(names));
        }
    }

    /// The share group, if the next list will be its first with a hidden name.
    pub fn unmarked_group(&self) -> Option<&Group> {
        let may_compile = self.recorder.is_none() && !self.state.in_batch();
        (may_compile && usage().may_evaluate() && self.group.marker().is_none())
            .then_some(&*self.group)
    }
}
