//! The `forward` engine: we walk the grid, and the driver evaluates the maps.

use super::current::Current;
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::eval::Dim;
use crate::eval::grid::{Coord, Grid};
use crate::eval::kernel::Patch;
use crate::eval::mesh::{Mesh, Pass, Visitor};

/// The form of `glEvalCoord` is a constant, so that no vertex pays for choosing it.
struct Expansion<'a, const SURFACE: bool, const DOUBLE: bool> {
    gl: Driver,
    grid: &'a Grid,
}

impl<const SURFACE: bool, const DOUBLE: bool> Visitor for Expansion<'_, SURFACE, DOUBLE> {
    fn begin(&mut self, primitive: u32) {
        self.gl.glBegin(primitive);
    }

    #[inline(always)]
    fn point(&mut self, i: i32, j: i32) {
        self.gl.eval_coord(Coord {
            dim: if SURFACE { Dim::Two } else { Dim::One },
            double: DOUBLE,
            ..self.grid.coord(i, j)
        });
    }

    fn end(&mut self) {
        self.gl.glEnd();
    }
}

pub fn draw(gl: Driver, caps: &Caps, patch: &Patch, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
    let expand = || {
        for pass in passes {
            match (grid.dim, grid.double) {
                (Dim::One, false) => {
                    pass.walk(mesh.spans, &mut Expansion::<false, false> { gl, grid })
                }
                (Dim::One, true) => {
                    pass.walk(mesh.spans, &mut Expansion::<false, true> { gl, grid })
                }
                (Dim::Two, false) => {
                    pass.walk(mesh.spans, &mut Expansion::<true, false> { gl, grid })
                }
                (Dim::Two, true) => {
                    pass.walk(mesh.spans, &mut Expansion::<true, true> { gl, grid })
                }
            }
        }
    };
    // Mesa's `glEvalCoord` loses a current value that was not set since its last flush.
    Current::keep(gl, caps, patch, expand);
}
