//! Limit normals of biquadratic patches without weights, of which Quake 3's maps have thousands.
//!
//! The cross product of such a patch's derivatives is a bicubic polynomial. We set those of its
//! coefficients that are only rounding to zero, and evaluate it a tiny step inside the patch. The
//! lowest term that is left then outweighs the others, and gives the direction of the limit. So one
//! formula serves edges, corners and the inside.

use crate::base::block::Block;
use crate::kernel::lanes::{TURN, is_fourth, largest, load, store, swizzle};
use crate::kernel::tangents::SlopesOfFour;
use fearless_simd::{f32x16, prelude::*};

/// The step into the patch, 2⁻²⁴. The next term is then too small to show beside the lowest.
const INSET: f32 = f32::EPSILON / 2.0;

/// A coefficient under this share of its sensitivity is rounding error, and counts as zero.
const ARITHMETIC: f32 = 4.0 * f32::EPSILON;

/// 2¹⁰⁰, so that the sixth power of `INSET` times a coefficient does not underflow.
const HEADROOM: f32 = (1u128 << 100) as f32;

/// The cross products of four patches. Coefficient `[j][i]` is that of uⁱ(1 − u)³⁻ⁱ vʲ(1 − v)³⁻ʲ,
/// and has its sensitivity as its fourth value.
pub struct CrossNet<S: Simd> {
    coefficients: [[f32x16<S>; 4]; 4],
    /// The square of the share of its sensitivity that a product must exceed.
    least: f32x16<S>,
}

/// Prepares a control point of a derivative for a cross product. Returns it as (x, y, z), and
/// rotated to (y, z, x). For two such pairs, `a[0] * b[1] - a[1] * b[0]` is then a × b, as (z, x, y).
///
/// The spare fourth lanes work out the product's sensitivity, |a| + |b|, in the same instructions.
/// The first vector has the length there, and the second has `sign`, or 0 for a zero vector. Give
/// `a` the sign -1 and `b` 1, so that the subtraction adds.
#[inline(always)]
fn factor<S: Simd>(slope: f32x16<S>, binomial: f32, sign: f32) -> [f32x16<S>; 2] {
    let (simd, slope) = (slope.token(), slope * binomial);
    let (length, zero) = (largest(slope), f32x16::splat(simd, 0.0));
    let sign = length
        .simd_eq(0.0)
        .select(zero, f32x16::splat(simd, sign * binomial));
    [
        is_fourth(simd).select(length, slope),
        is_fourth(simd).select(sign, swizzle(slope, TURN)),
    ]
}

impl<S: Simd> CrossNet<S> {
    #[inline(always)]
    pub fn new(slopes: &SlopesOfFour<S, 3, 2>) -> Self {
        const BINOMIALS: [f32; 3] = [1.0, 2.0, 1.0];
        let zero = f32x16::splat(slopes.noise.token(), 0.0);
        let mut along_v = [[[zero; 2]; 3]; 2];
        for (factors, row) in along_v.iter_mut().zip(&slopes.along_v) {
            for i in 0..3 {
                factors[i] = factor(row[i], BINOMIALS[i], 1.0);
            }
        }
        let mut coefficients = [[zero; 4]; 4];
        for j in 0..3 {
            for i in 0..2 {
                let a = factor(slopes.along_u[j][i], BINOMIALS[j] * HEADROOM, -1.0);
                for (l, row) in along_v.iter().enumerate() {
                    for (k, b) in row.iter().enumerate() {
                        let sum = &mut coefficients[j + l][i + k];
                        *sum = (-a[1]).mul_add(b[0], a[0].mul_add(b[1], *sum));
                    }
                }
            }
        }
        for sum in coefficients.as_flattened_mut() {
            let vanishes = largest(*sum).simd_le(swizzle(*sum, [3; 4]) * ARITHMETIC);
            *sum = vanishes.select(zero, *sum);
        }
        Self {
            coefficients,
            least: slopes.noise * slopes.noise * 0.25,
        }
    }

    /// The coefficients of the cross product along u, at these fractions along v.
    #[inline(always)]
    pub fn row(&self, v: f32x16<S>) -> [f32x16<S>; 4] {
        let (powers, net) = (powers(v), &self.coefficients);
        let mut row = [v; 4];
        for (i, sum) in row.iter_mut().enumerate() {
            *sum = blend([net[0][i], net[1][i], net[2][i], net[3][i]], powers);
        }
        row
    }

    /// Replaces the NaNs among four normals, at these fractions along a `row`, with unit normals.
    /// Returns false if any is left, because its lowest term may be rounding.
    #[inline(always)]
    pub fn mend(&self, row: [f32x16<S>; 4], u: f32x16<S>, normals: &mut Block) -> bool {
        let product = swizzle(blend(row, powers(u)), TURN);
        let share = product / swizzle(product, [3; 4]);
        let squares = share * share;
        let length2 =
            swizzle(squares, [0; 4]) + swizzle(squares, [1; 4]) + swizzle(squares, [2; 4]);
        let (before, sound) = (load(u.token(), normals), length2.simd_gt(self.least));
        let unsound = before.is_nan();
        store(
            (unsound & sound).select(share / length2.sqrt(), before),
            normals,
        );
        !(unsound & !sound).any_true()
    }
}

/// The cubic basis without its binomials. It is NaN outside the patch, where terms would cancel.
#[inline(always)]
fn powers<S: Simd>(t: f32x16<S>) -> [f32x16<S>; 4] {
    let [one, nan] = [1.0, f32::NAN].map(
        #[inline(always)]
        |value| f32x16::splat(t.token(), value),
    );
    let inside = t.simd_ge(0.0) & t.simd_le(1.0);
    let (s, t) = ((one - t).max(INSET), inside.select(t.max(INSET), nan));
    [s * s * s, s * s * t, t * t * s, t * t * t]
}

#[inline(always)]
fn blend<S: Simd>([a, b, c, d]: [f32x16<S>; 4], weights: [f32x16<S>; 4]) -> f32x16<S> {
    b.mul_add(weights[1], a * weights[0]) + d.mul_add(weights[3], c * weights[2])
}
