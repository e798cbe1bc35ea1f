//! The `forward` engine: we walk the grid, and the driver evaluates the maps.

use super::current::Current;
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::grid::Grid;
use crate::eval::kernel::Patch;
use crate::eval::mesh::{Mesh, Pass, Visitor};

struct Expansion<'a> {
    gl: Driver,
    grid: &'a Grid,
}

impl Visitor for Expansion<'_> {
    fn begin(&mut self, primitive: u32) {
        self.gl.glBegin(primitive);
    }

    #[inline]
    fn point(&mut self, i: i32, j: i32) {
        self.gl.eval_coord(self.grid.coord(i, j));
    }

    fn end(&mut self) {
        self.gl.glEnd();
    }
}

pub fn draw(gl: Driver, caps: &Caps, patch: &Patch, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
    // Mesa's `glEvalCoord` loses a current value that was not set since its last flush.
    let saved = Current::read(gl, caps, |channel| patch.size(channel) > 0);
    for pass in passes {
        pass.walk(mesh.spans, &mut Expansion { gl, grid });
    }
    saved.restore(gl, patch);
}
