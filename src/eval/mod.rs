//! The GL side of section 5.1 of the OpenGL 2.1 specification: targets, enables and mesh modes.
//! The mathematics is in the crate `gl-eval-core`. Calls no GL.
#![forbid(unsafe_code)]

pub mod enabled_maps;
pub mod map;
pub mod mesh;
pub mod target;

pub use gl_eval_core::internal::{Dim, grid};

use crate::sys::float_env::DefaultFloatEnv;
use grid::{Axis, Coord, Grid};
use std::hint::black_box;

/// Fills `out` with the grid points from an index on, rounded to floats unless the grid is `double`.
///
/// Like all our arithmetic it ignores the program's rounding mode. But that mode is back before we
/// call the driver, since a debug callback may jump out of any such call.
#[inline]
pub fn grid_points(axis: &Axis, double: bool, first: i32, out: &mut [f64]) {
    let _env = DefaultFloatEnv::enter();
    // The compiler does not know of the mode, and could move the arithmetic out of it.
    let first = black_box(first);
    for (n, value) in out.iter_mut().enumerate() {
        let exact = axis.at(first.wrapping_add(n as i32));
        *value = if double { exact } else { (exact as f32).into() };
    }
    black_box(out);
}

/// The argument of `glEvalCoord` for a grid point, on the same terms.
#[inline]
pub fn grid_coord(grid: &Grid, double: bool, [i, j]: [i32; 2]) -> Coord {
    let _env = DefaultFloatEnv::enter();
    let exact = grid.coord(black_box(i), black_box(j)).at;
    let at = black_box(if double {
        exact
    } else {
        exact.map(|t| (t as f32).into())
    });
    Coord {
        dim: grid.dim,
        double,
        at,
    }
}
