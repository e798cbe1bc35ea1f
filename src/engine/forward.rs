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
    /// Each point is sent one step late, so that the driver never waits for our division.
    waiting: Option<[f64; 2]>,
}

impl<const SURFACE: bool, const DOUBLE: bool> Expansion<'_, SURFACE, DOUBLE> {
    fn run(gl: Driver, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
        let waiting = None;
        let mut expansion = Expansion::<SURFACE, DOUBLE> { gl, grid, waiting };
        for pass in passes {
            pass.walk(mesh.spans, &mut expansion);
        }
    }

    #[inline(always)]
    fn advance(&mut self, next: Option<[f64; 2]>) {
        if let Some(at) = std::mem::replace(&mut self.waiting, next) {
            self.gl.eval_coord(Coord {
                dim: if SURFACE { Dim::Two } else { Dim::One },
                double: DOUBLE,
                at,
            });
        }
    }
}

impl<const SURFACE: bool, const DOUBLE: bool> Visitor for Expansion<'_, SURFACE, DOUBLE> {
    fn begin(&mut self, primitive: u32) {
        self.gl.glBegin(primitive);
    }

    #[inline(always)]
    fn point(&mut self, i: i32, j: i32) {
        self.advance(Some(self.grid.coord(i, if SURFACE { j } else { 0 }).at));
    }

    fn end(&mut self) {
        self.advance(None);
        self.gl.glEnd();
    }
}

pub fn draw(gl: Driver, caps: &Caps, patch: &Patch, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
    let expand = match (grid.dim, grid.double) {
        (Dim::One, false) => Expansion::<false, false>::run,
        (Dim::One, true) => Expansion::<false, true>::run,
        (Dim::Two, false) => Expansion::<true, false>::run,
        (Dim::Two, true) => Expansion::<true, true>::run,
    };
    // Mesa's `glEvalCoord` loses a current value that was not set since its last flush.
    Current::keep(gl, caps, patch, || expand(gl, grid, mesh, passes));
}
