//! Keeps the driver's evaluator state and ours in step.
//!
//! Ours is the truth. Grids and enables go to the driver at once. A map goes to whichever side
//! evaluates, and to the other only when that needs it.

use super::executor::Executor;
use super::lists;
use super::stack::Attributes;
use crate::engine::Engine;
use crate::eval::grid::Grid;
use crate::eval::target::{Switch, Switches, Target};
use crate::gl;
use crate::sys::settings::{self, Verbosity};

/// Parts of the state that the attribute stack saves.
#[derive(Clone, Copy, Default, PartialEq)]
struct Parts {
    switches: Switches,
    grids: [bool; 2],
    list_base: bool,
}

impl Parts {
    fn differing(a: &Attributes, b: &Attributes) -> Self {
        Self {
            switches: a.switches.differences(b.switches),
            grids: [0, 1].map(|n| a.grids[n] != b.grids[n]),
            list_base: a.list_base != b.list_base,
        }
    }

    fn add(&mut self, other: Self) {
        self.switches.add(other.switches);
        self.grids = [0, 1].map(|n| self.grids[n] || other.grids[n]);
        self.list_base |= other.list_base;
    }
}

/// What the driver may hold wrongly.
#[derive(Default)]
pub struct Unsent {
    pub maps: Switches,
    /// What pops have changed. gl4es does not restore it, nor does Mesa 22.3 if it was set under a
    /// later push with another mask.
    popped: Parts,
    /// What a list has pushed again before we could put it right.
    pushed: Parts,
}

impl Unsent {
    pub fn note_push(&mut self) {
        self.pushed.add(self.popped);
    }

    pub fn note_pop(&mut self, before: &Attributes, after: &Attributes, is_last: bool) {
        self.popped.add(Parts::differing(before, after));
        self.popped.add(self.pushed);
        if is_last {
            self.pushed = Parts::default();
        }
    }

    #[inline]
    fn has_popped(&self) -> bool {
        self.popped != Parts::default()
    }
}

/// Whether the driver's grid, in floats, is ours.
fn same_in_floats(a: &Grid, b: &Grid) -> bool {
    let rounded = |grid: &Grid| grid.axes.map(|a| (a.segments, a.from as f32, a.to as f32));
    rounded(a) == rounded(b)
}

impl Executor {
    /// Brings the driver up to date, before it evaluates. It must not be compiling.
    #[inline]
    pub fn mirror(&mut self) {
        if self.is_ahead() && !self.in_batch {
            self.send_popped();
            self.send_maps();
        }
    }

    /// The cheap part of `mirror`.
    #[inline]
    pub fn mirror_pops(&mut self) {
        if self.unsent.has_popped() && !self.in_batch {
            self.send_popped();
        }
    }

    #[inline]
    pub fn is_ahead(&self) -> bool {
        (self.unsent.has_popped() || !self.unsent.maps.is_empty()) && self.caps.evaluator
    }

    fn send_maps(&mut self) {
        let (gl, maps) = (self.gl, std::mem::take(&mut self.unsent.maps));
        gl.on_first_unit(&self.caps, || {
            for target in Target::all().filter(|&target| maps.has(target.into())) {
                gl.set_map(target, self.maps.get(target));
            }
        });
    }

    fn send_popped(&mut self) {
        let (gl, unsent) = (self.gl, std::mem::take(&mut self.unsent.popped));
        if unsent.list_base {
            gl.glListBase(self.state.list_base);
        }
        if !self.caps.evaluator {
            return;
        }
        for switch in Switch::all().filter(|&switch| unsent.switches.has(switch)) {
            gl.set_switch(switch, self.state.switches.has(switch));
        }
        for grid in self
            .state
            .grids
            .iter()
            .filter(|grid| unsent.grids[grid.dim as usize])
        {
            gl.set_grid(grid);
        }
    }

    /// Lets a valid `glMap` go to the driver uncopied, where we may never need the map.
    #[inline]
    pub fn cede_map(&mut self, target: Target) -> bool {
        // The driver may yet refuse the call, so it must have the present map, and we cannot explain.
        let ceded = self.caps.mesa
            && self.engine() == Engine::Forward
            && !self.unsent.maps.has(target.into())
            && settings::get().log < Verbosity::Debug;
        if ceded {
            self.unread.set(target.into(), true);
        }
        ceded
    }

    /// Fetches the maps that only the driver has. Only outside a batch.
    #[inline]
    pub fn fetch_maps(&mut self) {
        if !self.unread.is_empty() {
            self.read_maps();
        }
    }

    #[cold]
    fn read_maps(&mut self) {
        let unread = std::mem::take(&mut self.unread);
        for target in Target::all().filter(|&target| unread.has(target.into())) {
            let read = self.gl.read_map(target, self.maps.edit(target));
            self.check(read);
        }
    }

    /// Brings us up to date, if the driver has changed without us.
    #[inline]
    pub fn freshen(&mut self) {
        if self.stale && !self.in_batch {
            self.read_driver();
        }
    }

    #[cold]
    fn read_driver(&mut self) {
        let gl = self.gl;
        self.stale = false;
        self.stack
            .align(gl.integer(gl::ATTRIB_STACK_DEPTH) as usize);
        if !self.unsent.popped.list_base {
            self.state.list_base = gl.integer(gl::LIST_BASE) as u32;
        }
        if !self.caps.evaluator {
            return;
        }
        for ours in &mut self.state.grids {
            if let Some(theirs) = gl.grid(ours.dim).filter(|theirs| {
                !self.unsent.popped.grids[ours.dim as usize] && !same_in_floats(theirs, ours)
            }) {
                *ours = theirs;
            }
        }
        for switch in Switch::all().filter(|&switch| !self.unsent.popped.switches.has(switch)) {
            self.state
                .switches
                .set(switch, gl.is_enabled(switch.code()));
        }
        for target in Target::all() {
            self.unread
                .set(target.into(), !self.unsent.maps.has(target.into()));
        }
        if self.state.switches.draws_any() {
            lists::wake();
        }
    }
}
