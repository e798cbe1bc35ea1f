//! Keeps the driver's evaluator state and ours in step.
//!
//! Ours is the truth. Grids and enables go to the driver at once, maps only when it needs them.

use super::executor::Executor;
use super::lists;
use crate::eval::grid::Grid;
use crate::eval::target::{Switch, Switches, Target};
use crate::gl;

/// What the driver may hold wrongly.
#[derive(Default)]
pub struct Unsent {
    pub maps: Switches,
    pub switches: Switches,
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
            self.send_unsent();
        }
    }

    #[inline]
    pub fn is_ahead(&self) -> bool {
        !(self.unsent.maps.is_empty() && self.unsent.switches.is_empty()) && self.caps.evaluator
    }

    fn send_unsent(&mut self) {
        let (gl, Unsent { maps, switches }) = (self.gl, std::mem::take(&mut self.unsent));
        gl.on_first_unit(&self.caps, || {
            for target in Target::all().filter(|&target| maps.has(target.into())) {
                gl.set_map(target, self.maps.get(target));
            }
        });
        for switch in Switch::all().filter(|&switch| switches.has(switch)) {
            gl.set_switch(switch, self.state.switches.has(switch));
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
        self.state.list_base = gl.integer(gl::LIST_BASE) as u32;
        if !self.caps.evaluator {
            return;
        }
        for ours in &mut self.state.grids {
            if let Some(theirs) = gl
                .grid(ours.dim)
                .filter(|theirs| !same_in_floats(theirs, ours))
            {
                *ours = theirs;
            }
        }
        for switch in Switch::all().filter(|&switch| !self.unsent.switches.has(switch)) {
            self.state
                .switches
                .set(switch, gl.is_enabled(switch.code()));
        }
        for target in Target::all() {
            if !self.unsent.maps.has(target.into()) {
                let read = gl.read_map(target, self.maps.edit(target));
                self.check(read);
            }
        }
        if self.state.switches.draws_any() {
            lists::wake();
        }
    }
}
