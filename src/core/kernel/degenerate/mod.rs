//! Normals where the cross product of the derivatives is zero, or too short to trust in floats.
//!
//! Such a normal is the limit along a ray that leaves the point diagonally, towards the middle of
//! the patch. It has the direction of the first derivative of the cross product, along that ray,
//! that does not vanish.
//!
//! Control points are rounded, so a cross product *vanishes* if it is no longer than rounding them
//! could make it. That length is its *sensitivity* times the rounding, where the sensitivity of
//! a × b is |a| + |b|, less the term for a factor that is exactly zero. So points that coincide add
//! no error, and a product that is tiny only because it is near a pole does not vanish.
//!
//! The kernels mark these normals with NaN. `biquadratic` replaces most of those of biquadratic
//! patches, four at a time, and `Limits` the rest: by `pole` if it can, and else by `taylor`.
//! Each depends on nothing but the control points and the parameters, so a normal has the same bits
//! in a tile and on its own.

pub mod biquadratic;
mod differences;
mod limits;
mod pole;
mod taylor;

use crate::base::map::MAX_ORDER;
pub use differences::Term;
pub use limits::Limits;
pub use taylor::scratch_len;

/// The rounding of control points is taken to lie between these shares of the longest step from one
/// to the next. Above that, a difference shapes the patch, however far it is from the origin.
pub const ROUNDING: (f32, f32) = (16.0 * f32::EPSILON, 1.0 / 128.0);

/// Points that were meant to coincide differ by up to this share of their distance from the origin.
pub const ROUNDING_OF_DISTANCE: f32 = 8.0 * f32::EPSILON;

/// A cross product above this share of its sensitivity never vanishes, and floats give it well.
pub const TRUSTED: f32 = 1.0 / 2048.0;

/// 1 / (k + 1), for binomials, where a division at each step would be the slowest part.
static RECIPROCALS: [f64; MAX_ORDER] = {
    let (mut all, mut k) = ([0.0; MAX_ORDER], 0);
    while k < MAX_ORDER {
        all[k] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    all
};
