//! Our shadow copy of the evaluator state, and the calls that keep the driver's in step with it.
//!
//! A change goes to the driver immediately, so that a call that misses us finds it there. Only a map whose
//! order is too high for the driver is withheld from it.
//!
//! The `set_` methods change both copies. The `track_` methods change ours, after the driver has
//! changed its own. Nothing may be sent while the driver compiles, nor sent or read in a batch.

use super::dirty::{DirtyFlags, StateBits};
use super::stack::{Attributes, Frame, Popped, Stack};
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::Dim;
use crate::eval::enabled_maps::EnabledMaps;
use crate::eval::grid::Grid;
use crate::eval::map::{Map, Maps, initial_maps};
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
    /// The maps whose order is too high for the driver. They are neither sent nor read back.
    withheld: StateBits,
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
            maps: initial_maps()?,
            stack: Stack::new(caps.attrib_depth)?,
            dirty: DirtyFlags::default(),
            withheld: StateBits::empty(),
        })
    }

    #[inline]
    pub fn attributes(&self) -> &Attributes {
        &self.attributes
    }

    #[inline]
    pub fn map(&self, target: Target) -> &Map {
        &self.maps[target.index()]
    }

    /// The maps that an evaluation would now use. `None` if no vertex map is enabled.
    #[inline]
    pub fn enabled_maps(&self, dim: Dim) -> Option<EnabledMaps<'_>> {
        EnabledMaps::new(self.attributes.switches, dim, |target| self.map(target))
    }

    #[inline]
    pub fn withheld_maps(&self) -> StateBits {
        self.withheld
    }

    #[inline]
    pub fn is_stale(&self, parts: StateBits) -> bool {
        self.dirty.stale().intersects(parts)
    }

    /// Whether `attributes` may be out of date.
    #[inline]
    pub fn attributes_are_stale(&self) -> bool {
        self.is_stale(StateBits::ATTRIBUTES)
    }

    /// Whether the driver lacks something.
    #[inline]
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
        self.dirty.invalidate((parts & readable) - self.withheld);
    }

    /// The driver has changed these when it should not have, as gl4es does while it compiles.
    pub fn resend_later(&mut self, parts: StateBits) {
        self.dirty.mark_unsent(parts);
    }

    #[inline]
    pub fn set_grid(&mut self, grid: &Grid) {
        self.track_grid(grid);
        if self.caps.evaluator {
            self.gl.set_grid(grid);
        }
    }

    pub fn set_switch(&mut self, switch: Switch, on: bool) {
        self.track_switch(switch, on);
        if self.caps.evaluator {
            self.gl.set_switch(switch, on);
        }
    }

    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) -> Fallible {
        let (map, part) = (&mut self.maps[target.index()], StateBits::map(target));
        fill(map)?;
        self.dirty.mark_clean(part);
        self.withheld
            .set(part, map.has_order_above(self.caps.max_order));
        if self.caps.evaluator && !self.withheld.contains(part) {
            self.gl.set_map(target, map);
        }
        Ok(())
    }

    /// The driver has been given a `glMap`, and only it knows whether it has taken the map.
    #[inline]
    pub fn track_map(&mut self, target: Target) {
        self.withheld -= StateBits::map(target);
        self.invalidate(StateBits::map(target));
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

    /// The bits of all the frames on the attribute stack.
    pub fn saved_bits(&self) -> u32 {
        self.stack.saved_bits()
    }

    /// Gives the driver the parts that it lacks.
    #[cold]
    pub fn send_unsent(&mut self) {
        let (gl, ours) = (self.gl, &self.attributes);
        let parts = self.dirty.take_unsent() - self.withheld;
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
                    gl.set_map(target, self.map(target));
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
        if self.is_stale(among) {
            self.read_stale_maps(among)
        } else {
            Ok(())
        }
    }

    /// A map that cannot be read for want of memory stays stale.
    #[cold]
    fn read_stale_maps(&mut self, among: StateBits) -> Fallible {
        for target in Target::all() {
            let part = StateBits::map(target);
            if self.is_stale(part & among) {
                self.gl.read_map(target, &mut self.maps[target.index()])?;
                self.dirty.mark_clean(part);
            }
        }
        Ok(())
    }
}
