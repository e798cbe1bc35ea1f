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

/// A grid point along one axis, rounded to a float unless the grid is `double`.
///
/// Like all our arithmetic it ignores the program's rounding mode. But that mode is back before we
/// call the driver, since a debug callback may jump out of any such call.
#[inline]
pub fn grid_point(axis: &Axis, double: bool, index: i32) -> f64 {
    let _env = DefaultFloatEnv::enter();
    // The compiler does not know of the mode, and could move the arithmetic out of it.
    let exact = axis.at(black_box(index));
    black_box(if double { exact } else { (exact as f32).into() })
}

/// The argument of `glEvalCoord` for a grid point. It is in floats unless `double`.
#[inline]
pub fn grid_coord(grid: &Grid, double: bool, indices: [i32; 2]) -> Coord {
    let (dim, at) = (
        grid.dim,
        [0, 1].map(|n| grid_point(&grid.axes[n], double, indices[n])),
    );
    Coord { dim, double, at }
}
