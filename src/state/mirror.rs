//! Our copy of the evaluator state, kept in step with the driver's.
//!
//! A change goes to the driver at once, so that a call that misses us finds it there. The one
//! exception is a map or grid in place of one that the native engine has drawn with: such a program
//! sets one for each mesh, and Mesa would draw each mesh apart. It is sent when the driver needs it.
//!
//! Nothing here may be sent while the driver compiles, nor sent or read in a batch.

use super::ledger::{Ledger, Parts};
use super::stack::{Attributes, Frame, Stack};
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::Dim;
use crate::eval::grid::Grid;
use crate::eval::map::{Map, Maps};
use crate::eval::target::{Switch, Target};
use crate::gl;
use crate::sys::memory::Fallible;

pub struct Mirror {
    gl: Driver,
    caps: Caps,
    attributes: Attributes,
    maps: Maps,
    stack: Stack,
    ledger: Ledger,
    /// What the native engine has drawn with since it was set.
    drawn: Parts,
}

/// Whether the driver's grid, in floats, is ours.
fn same_in_floats(a: &Grid, b: &Grid) -> bool {
    let rounded = |grid: &Grid| grid.axes.map(|a| (a.segments, a.from as f32, a.to as f32));
    rounded(a) == rounded(b)
}

impl Mirror {
    pub fn new(gl: Driver, caps: Caps) -> Fallible<Self> {
        Ok(Self {
            gl,
            caps,
            attributes: Attributes::initial(),
            maps: Maps::initial()?,
            stack: Stack::new(caps.attrib_depth)?,
            ledger: Ledger::default(),
            drawn: Parts::NONE,
        })
    }

    #[inline]
    pub fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    #[inline]
    pub fn maps(&self) -> &Maps {
        &self.maps
    }

    /// Whether `attributes` may be out of date.
    #[inline]
    pub fn is_behind(&self) -> bool {
        self.ledger.unread().meets(Parts::ATTRIBUTES)
    }

    /// Whether the driver lacks something.
    pub fn is_ahead(&self) -> bool {
        !self.ledger.unsent().is_empty()
    }

    /// The driver may have changed these without us.
    pub fn doubt(&mut self, parts: Parts) {
        let readable = match self.caps {
            Caps { workarounds, .. } if workarounds.lacks_evaluator_and_list_queries => Parts::NONE,
            Caps {
                evaluator: false, ..
            } => Parts::LIST_BASE | Parts::DEPTH,
            _ => Parts::ALL,
        };
        self.ledger.doubt(parts & readable);
    }

    /// The driver has changed these when it should not have.
    pub fn overrule(&mut self, parts: Parts) {
        self.ledger.only_we_have(parts);
    }

    #[inline]
    pub fn note_native_drawing(&mut self, dim: Dim) {
        self.drawn = self.drawn | Parts::grid(dim) | Parts::enabled_maps(self.attributes.switches);
    }

    /// Enters a change of ours. Returns whether the driver is to be given it now.
    #[inline]
    fn enter(&mut self, part: Parts) -> bool {
        let waits = self.drawn.meets(part);
        self.drawn = self.drawn - part;
        if waits {
            self.ledger.only_we_have(part)
        } else {
            self.ledger.both_have(part)
        }
        !waits && self.caps.evaluator
    }

    #[inline]
    pub fn set_grid(&mut self, grid: &Grid) {
        self.attributes.grids[grid.dim as usize] = *grid;
        if self.enter(Parts::grid(grid.dim)) {
            self.gl.set_grid(grid);
        }
    }

    pub fn set_switch(&mut self, switch: Switch, on: bool) {
        self.attributes.switches.set(switch, on);
        if self.enter(Parts::switch(switch)) {
            self.gl.set_switch(switch, on);
        }
    }

    /// The first texture unit is active.
    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) -> Fallible {
        fill(self.maps.edit(target))?;
        if self.enter(Parts::map(target)) {
            self.gl.set_map(target, self.maps.get(target));
        }
        Ok(())
    }

    /// Whether a `glMap` may go to the driver uncopied. It may refuse, so it must have the old one.
    #[inline]
    pub fn cede_map(&mut self, target: Target) -> bool {
        let part = Parts::map(target);
        self.ledger.doubt(part);
        self.ledger.unread().meets(part)
    }

    pub fn follow_grid(&mut self, grid: &Grid) {
        self.attributes.grids[grid.dim as usize] = *grid;
        self.ledger.both_have(Parts::grid(grid.dim));
    }

    pub fn follow_switch(&mut self, switch: Switch, on: bool) {
        self.attributes.switches.set(switch, on);
        self.ledger.both_have(Parts::switch(switch));
    }

    pub fn follow_list_base(&mut self, base: u32) {
        self.attributes.list_base = base;
        self.ledger.both_have(Parts::LIST_BASE);
    }

    pub fn follow_push(&mut self, mask: u32) {
        let frame = Frame {
            mask,
            saved: self.attributes,
            unsent: self.ledger.unsent(),
        };
        self.stack.push(Some(frame).filter(|_| !self.is_behind()));
    }

    /// Returns the mask of what may have been restored.
    pub fn follow_pop(&mut self) -> u32 {
        match self.stack.pop() {
            None if !self.is_behind() => 0,
            Some(Some(frame)) if !self.is_behind() => {
                self.ledger
                    .only_we_have(frame.restore(&mut self.attributes));
                frame.mask
            }
            _ => {
                self.doubt(Parts::ATTRIBUTES);
                u32::MAX
            }
        }
    }

    /// Gives the driver those of these parts that it lacks.
    #[inline]
    pub fn send(&mut self, among: Parts) {
        if self.ledger.unsent().meets(among) {
            self.send_unsent(among);
        }
    }

    fn send_unsent(&mut self, among: Parts) {
        let (gl, parts, ours) = (self.gl, self.ledger.take_unsent(among), &self.attributes);
        if parts.meets(Parts::LIST_BASE) {
            gl.glListBase(ours.list_base);
        }
        if !self.caps.evaluator {
            return;
        }
        for switch in Switch::all().filter(|&switch| parts.meets(Parts::switch(switch))) {
            gl.set_switch(switch, ours.switches.has(switch));
        }
        for grid in ours
            .grids
            .iter()
            .filter(|grid| parts.meets(Parts::grid(grid.dim)))
        {
            gl.set_grid(grid);
        }
        if parts.meets(Parts::MAPS) {
            gl.on_first_unit(&self.caps, || {
                for target in Target::all().filter(|&target| parts.meets(Parts::map(target))) {
                    gl.set_map(target, self.maps.get(target));
                }
            });
        }
    }

    /// Brings `attributes` up to date.
    #[inline]
    pub fn read_attributes(&mut self) {
        if self.is_behind() {
            self.read_unread_attributes();
        }
    }

    #[cold]
    fn read_unread_attributes(&mut self) {
        let (gl, parts) = (self.gl, self.ledger.take_unread(Parts::ATTRIBUTES));
        let ours = &mut self.attributes;
        if parts.meets(Parts::DEPTH) {
            self.stack
                .align(gl.integer(gl::ATTRIB_STACK_DEPTH) as usize);
        }
        if parts.meets(Parts::LIST_BASE) {
            ours.list_base = gl.integer(gl::LIST_BASE) as u32;
        }
        for grid in ours
            .grids
            .iter_mut()
            .filter(|grid| parts.meets(Parts::grid(grid.dim)))
        {
            let theirs = gl
                .grid(grid.dim)
                .filter(|theirs| !same_in_floats(theirs, grid));
            *grid = theirs.unwrap_or(*grid);
        }
        for switch in Switch::all().filter(|&switch| parts.meets(Parts::switch(switch))) {
            ours.switches.set(switch, gl.is_enabled(switch.code()));
        }
    }

    /// Brings these of `maps` up to date.
    #[inline]
    pub fn read_maps(&mut self, among: Parts) -> Fallible {
        if self.ledger.unread().meets(among) {
            self.read_unread_maps(among)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn read_unread_maps(&mut self, among: Parts) -> Fallible {
        let parts = self.ledger.take_unread(among);
        Target::all()
            .filter(|&target| parts.meets(Parts::map(target)))
            .try_for_each(|target| self.gl.read_map(target, self.maps.edit(target)))
    }
}
