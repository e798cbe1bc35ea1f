//! Our shadow copy of the evaluator state, and the calls that keep the driver's in step with it.
//!
//! A change goes to the driver at once, so that a call that misses us finds it there. The exception
//! is a map or grid that replaces one that the native engine has drawn with. Such a program sets one
//! for each mesh, and each would make Mesa flush its vertices. So it stays unsent until the driver
//! is about to evaluate.
//!
//! The `set_` methods change both copies. The `track_` methods change ours, after the driver has
//! changed its own. Nothing may be sent while the driver compiles, nor sent or read in a batch.

use super::dirty::{DirtyFlags, StateBits};
use super::stack::{Attributes, Frame, Popped, Stack};
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::Dim;
use crate::eval::grid::Grid;
use crate::eval::map::{Map, Maps};
use crate::eval::target::{Switch, Target};
use crate::gl;
use crate::sys::memory::Fallible;

pub struct ShadowState {
    gl: Driver,
    caps: Caps,
    /// What `glPushAttrib` saves: the grids, the enables and the list base.
    attributes: Attributes,
    maps: Maps,
    stack: Stack,
    /// A part is *unsent* if ours is newer than the driver's, and *stale* if it may be older.
    dirty: DirtyFlags,
    /// What the native engine has drawn with since it was set.
    drawn: StateBits,
}

/// Whether the driver's grid, in floats, is ours.
fn same_in_floats(a: &Grid, b: &Grid) -> bool {
    let rounded = |grid: &Grid| grid.axes.map(|a| (a.segments, a.from as f32, a.to as f32));
    rounded(a) == rounded(b)
}

impl ShadowState {
    pub fn new(gl: Driver, caps: Caps) -> Fallible<Self> {
        Ok(Self {
            gl,
            caps,
            attributes: Attributes::initial(),
            maps: Maps::initial()?,
            stack: Stack::new(caps.attrib_depth)?,
            dirty: DirtyFlags::default(),
            drawn: StateBits::empty(),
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
    pub fn attributes_are_stale(&self) -> bool {
        self.dirty.stale().intersects(StateBits::ATTRIBUTES)
    }

    /// Whether the driver lacks something.
    pub fn has_unsent(&self) -> bool {
        !self.dirty.unsent().is_empty()
    }

    /// The driver may have changed these without us. Those that it can be asked for become stale.
    pub fn invalidate(&mut self, parts: StateBits) {
        let readable = match self.caps.evaluator {
            _ if self.caps.workarounds.lacks_evaluator_and_list_queries => StateBits::empty(),
            true => StateBits::all(),
            false => StateBits::LIST_BASE | StateBits::STACK_DEPTH,
        };
        self.dirty.invalidate(parts & readable);
    }

    /// The driver has changed these when it should not have, as gl4es does while it compiles.
    pub fn resend_later(&mut self, parts: StateBits) {
        self.dirty.mark_unsent(parts);
    }

    #[inline]
    pub fn note_native_drawing(&mut self, dim: Dim) {
        self.drawn |= StateBits::grid(dim) | StateBits::enabled_maps(self.attributes.switches);
    }

    /// We have changed our copy of a part. Returns whether the driver is to be given it now.
    #[inline]
    fn note_change(&mut self, part: StateBits) -> bool {
        let waits = self.drawn.intersects(part);
        self.drawn -= part;
        if waits {
            self.dirty.mark_unsent(part)
        } else {
            self.dirty.mark_clean(part)
        }
        !waits && self.caps.evaluator
    }

    #[inline]
    pub fn set_grid(&mut self, grid: &Grid) {
        self.attributes.grids[grid.dim as usize] = *grid;
        if self.note_change(StateBits::grid(grid.dim)) {
            self.gl.set_grid(grid);
        }
    }

    pub fn set_switch(&mut self, switch: Switch, on: bool) {
        self.attributes.switches.set(switch, on);
        if self.note_change(StateBits::switch(switch)) {
            self.gl.set_switch(switch, on);
        }
    }

    /// The caller has checked that the first texture unit is active.
    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) -> Fallible {
        fill(self.maps.edit(target))?;
        if self.note_change(StateBits::map(target)) {
            self.gl.set_map(target, self.maps.get(target));
        }
        Ok(())
    }

    /// Prepares for a `glMap` that goes to the driver uncopied. Returns false if the old map is
    /// unsent: should the driver refuse the call, that map would be lost.
    #[inline]
    pub fn invalidate_map_if_sent(&mut self, target: Target) -> bool {
        let part = StateBits::map(target);
        // This leaves an unsent part as it is.
        self.dirty.invalidate(part);
        self.dirty.stale().intersects(part)
    }

    pub fn track_grid(&mut self, grid: &Grid) {
        self.attributes.grids[grid.dim as usize] = *grid;
        self.dirty.mark_clean(StateBits::grid(grid.dim));
    }

    pub fn track_switch(&mut self, switch: Switch, on: bool) {
        self.attributes.switches.set(switch, on);
        self.dirty.mark_clean(StateBits::switch(switch));
    }

    pub fn track_list_base(&mut self, base: u32) {
        self.attributes.list_base = base;
        self.dirty.mark_clean(StateBits::LIST_BASE);
    }

    pub fn track_push(&mut self, mask: u32) {
        let frame = Frame {
            unsent: self.dirty.unsent(),
            ..Frame::new(mask, self.attributes)
        };
        self.stack
            .push(Some(frame).filter(|_| !self.attributes_are_stale()));
    }

    /// Returns the mask of what may have been restored.
    pub fn track_pop(&mut self) -> u32 {
        match self.stack.pop() {
            // The stack was empty, which is an error and restores nothing.
            Popped::Nothing if !self.attributes_are_stale() => 0,
            // The driver may have missed a part, or have restored an older value of it.
            Popped::Known(frame) if !self.attributes_are_stale() => {
                self.dirty.mark_unsent(frame.restore(&mut self.attributes));
                frame.mask
            }
            _ => {
                self.invalidate(StateBits::ATTRIBUTES);
                u32::MAX
            }
        }
    }

    /// Gives the driver those of these parts that it lacks.
    #[inline]
    pub fn send(&mut self, among: StateBits) {
        if self.dirty.unsent().intersects(among) {
            self.send_unsent(among);
        }
    }

    fn send_unsent(&mut self, among: StateBits) {
        let (gl, parts, ours) = (self.gl, self.dirty.take_unsent(among), &self.attributes);
        if parts.intersects(StateBits::LIST_BASE) {
            gl.glListBase(ours.list_base);
        }
        if !self.caps.evaluator {
            return;
        }
        for switch in Switch::all().filter(|&switch| parts.intersects(StateBits::switch(switch))) {
            gl.set_switch(switch, ours.switches.has(switch));
        }
        for grid in ours
            .grids
            .iter()
            .filter(|grid| parts.intersects(StateBits::grid(grid.dim)))
        {
            gl.set_grid(grid);
        }
        if parts.intersects(StateBits::MAPS) {
            gl.on_first_texture_unit(&self.caps, || {
                for target in
                    Target::all().filter(|&target| parts.intersects(StateBits::map(target)))
                {
                    gl.set_map(target, self.maps.get(target));
                }
            });
        }
    }

    /// Brings `attributes` up to date.
    #[inline]
    pub fn read_attributes(&mut self) {
        if self.attributes_are_stale() {
            self.read_stale_attributes();
        }
    }

    #[cold]
    fn read_stale_attributes(&mut self) {
        let (gl, parts) = (self.gl, self.dirty.take_stale(StateBits::ATTRIBUTES));
        let ours = &mut self.attributes;
        if parts.intersects(StateBits::STACK_DEPTH) {
            self.stack
                .align(gl.integer(gl::ATTRIB_STACK_DEPTH) as usize);
        }
        if parts.intersects(StateBits::LIST_BASE) {
            ours.list_base = gl.integer(gl::LIST_BASE) as u32;
        }
        for grid in ours
            .grids
            .iter_mut()
            .filter(|grid| parts.intersects(StateBits::grid(grid.dim)))
        {
            // The driver answers in floats, so ours is kept if it only has more precision.
            let theirs = gl
                .grid(grid.dim)
                .filter(|theirs| !same_in_floats(theirs, grid));
            *grid = theirs.unwrap_or(*grid);
        }
        for switch in Switch::all().filter(|&switch| parts.intersects(StateBits::switch(switch))) {
            ours.switches.set(switch, gl.is_enabled(switch.code()));
        }
    }

    /// Brings these of `maps` up to date.
    #[inline]
    pub fn read_maps(&mut self, among: StateBits) -> Fallible {
        if self.dirty.stale().intersects(among) {
            self.read_stale_maps(among)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn read_stale_maps(&mut self, among: StateBits) -> Fallible {
        let parts = self.dirty.take_stale(among);
        Target::all()
            .filter(|&target| parts.intersects(StateBits::map(target)))
            .try_for_each(|target| self.gl.read_map(target, self.maps.edit(target)))
    }
}
