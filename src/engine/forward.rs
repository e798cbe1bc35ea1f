//! The `forward` engine: we walk the grid, and the driver evaluates the maps.

use crate::driver::Driver;
use crate::eval::grid::Grid;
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

pub fn draw(gl: Driver, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
    for pass in passes {
        pass.walk(mesh.spans, &mut Expansion { gl, grid });
    }
}
