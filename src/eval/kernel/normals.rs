//! `GL_AUTO_NORMAL`: the cross product of the two derivatives, and its limit where it vanishes.

use super::basis::Tables;
use super::lanes::{Curve, store, swizzle, unrolled};
use super::sweep::value_at;
use super::tangents::{Tangents, lower};
use super::{Kernel, vectorized};
use crate::eval::map::{Block, Point};
use fearless_simd::{f32x4, f32x16, prelude::*};

/// How far into the patch to look for the limit normal, nearest first. The nearest is far above
/// the rounding of control points and far below what shading can show.
const NUDGES: [f32; 3] = [1.0 / 4096.0, 1.0 / 256.0, 1.0 / 16.0];

/// A cross product for each point of `V`, its scalars repeated in all four lanes.
struct Cross<V> {
    product: V,
    length2: V,
    /// The value of `length2` up to which `product` may be nothing but rounding.
    noise2: V,
    /// Turns `product` into the specification's unnormalised normal.
    true_length: V,
}

impl<V> Cross<V> {
    /// `point` is given for a rational map.
    #[inline(always)]
    fn new<S: Simd>(tangents: &Tangents, mut du: V, mut dv: V, point: Option<V>) -> Self
    where
        V: SimdFloat<S, Element = f32>,
    {
        let simd = du.token();
        let mut noise2 = V::splat(simd, tangents.noise * tangents.noise);
        let mut true_length = V::splat(simd, tangents.true_length);
        if let Some(point) = point {
            // The quotient rule without its division by w², which would fail at infinity.
            let w = swizzle(point, [3; 4]);
            du = du * w - swizzle(du, [3; 4]) * point;
            dv = dv * w - swizzle(dv, [3; 4]) * point;
            let w4 = (w * w) * (w * w);
            noise2 *= w4;
            true_length /= w4;
        }
        const TURN: [u8; 4] = [1, 2, 0, 3];
        let product = swizzle(du * swizzle(dv, TURN) - swizzle(du, TURN) * dv, TURN);
        let squares = product * product;
        let pairs = squares + swizzle(squares, [1, 0, 3, 2]);
        let length2 = pairs + swizzle(pairs, [2, 3, 0, 1]);
        Self {
            product,
            length2,
            noise2,
            true_length,
        }
    }

    /// Where `normal` can be trusted.
    #[inline(always)]
    fn sound<S: Simd>(&self) -> V::Mask
    where
        V: SimdFloat<S, Element = f32>,
    {
        self.length2.simd_gt(self.noise2) & self.length2.simd_lt(f32::INFINITY)
    }

    #[inline(always)]
    fn normal<S: Simd>(&self, unit: bool) -> V
    where
        V: SimdFloat<S, Element = f32>,
    {
        if unit {
            self.product / self.length2.sqrt()
        } else {
            self.product * self.true_length
        }
    }
}

/// Stands in the output for a normal that `limit` has yet to find.
const PENDING: f32 = f32::MAX;

/// `tables` are those of the vertex map and of its derivatives.
pub fn tile(
    kernel: Kernel,
    tangents: &Tangents,
    unit: bool,
    tables: [&Tables; 2],
    out: &mut [Block],
) {
    if tangents.flat {
        return out.fill(Block::ZERO);
    }
    let sound = vectorized!(kernel, simd => unrolled!(tangents.orders, [[3, 3], [4, 4]], |orders, ROOM| {
        if tangents.rational {
            rows::<_, ROOM, true>(simd, tangents, orders, unit, tables, out)
        } else {
            rows::<_, ROOM, false>(simd, tangents, orders, unit, tables, out)
        }
    }));
    if sound {
        return;
    }
    let groups = tables[0].across.len() / tangents.orders[0];
    for (row, blocks) in out.chunks_exact_mut(groups).enumerate() {
        for (group, block) in blocks.iter_mut().enumerate() {
            for (k, normal) in block.0.iter_mut().enumerate() {
                if normal[3] == PENDING {
                    let at = tables[0].fractions([4 * group + k, row]);
                    *normal = limit(kernel, tangents, unit, at);
                }
            }
        }
    }
}

/// Returns whether all the normals were sound.
#[inline(always)]
fn rows<S: Simd, const ROOM: usize, const RATIONAL: bool>(
    simd: S,
    tangents: &Tangents,
    [m, n]: [usize; 2],
    unit: bool,
    [values, slopes]: [&Tables; 2],
    out: &mut [Block],
) -> bool {
    let [low_m, low_n] = lower([m, n]);
    let [mut du, mut dv, mut point] = [Curve::<ROOM>::new(), Curve::new(), Curve::new()];
    let groups = values.across.len() / m;
    let mut all_sound = true;
    let downs = values
        .down
        .chunks_exact(n)
        .zip(slopes.down.chunks_exact(low_n));
    for (row, (down, slope_down)) in downs.enumerate() {
        du.blend(simd, &tangents.slopes[0], down);
        dv.blend(simd, &tangents.slopes[1], slope_down);
        if RATIONAL {
            point.blend(simd, &tangents.centred, down);
        }
        let columns = values
            .across
            .chunks_exact(m)
            .zip(slopes.across.chunks_exact(low_m));
        for (block, (across, slope_across)) in out[row * groups..][..groups].iter_mut().zip(columns)
        {
            let point = if RATIONAL {
                Some(point.at_four(simd, across))
            } else {
                None
            };
            let cross = Cross::new(
                tangents,
                du.at_four(simd, slope_across),
                dv.at_four(simd, across),
                point,
            );
            let (mut normal, sound) = (cross.normal(unit), cross.sound());
            if !sound.all_true() {
                all_sound = false;
                normal = sound.select(normal, f32x16::splat(simd, PENDING));
            }
            store(normal, block);
        }
    }
    all_sound
}

pub fn point(kernel: Kernel, tangents: &Tangents, unit: bool, at: [f32; 2]) -> Point {
    if tangents.flat {
        return [0.0; 4];
    }
    attempt(kernel, tangents, unit, at).unwrap_or_else(|_| limit(kernel, tangents, unit, at))
}

/// The normal at one point, or its bare cross product if that is not sound.
fn attempt(kernel: Kernel, tangents: &Tangents, unit: bool, at: [f32; 2]) -> Result<Point, Point> {
    vectorized!(kernel, simd => unrolled!(tangents.orders, [[3, 3], [4, 4]], |orders, ROOM| {
        let cross = cross_at::<_, ROOM>(simd, tangents, orders, at);
        if cross.sound().all_true() { Ok(*cross.normal(unit)) } else { Err(*cross.product) }
    }))
}

#[inline(always)]
fn cross_at<S: Simd, const ROOM: usize>(
    simd: S,
    tangents: &Tangents,
    [m, n]: [usize; 2],
    at: [f32; 2],
) -> Cross<f32x4<S>> {
    let [low_m, low_n] = lower([m, n]);
    let du = value_at::<S, ROOM>(simd, &tangents.slopes[0], [low_m, n], at);
    let dv = value_at::<S, ROOM>(simd, &tangents.slopes[1], [m, low_n], at);
    let point = if tangents.rational {
        Some(value_at::<S, ROOM>(simd, &tangents.centred, [m, n], at))
    } else {
        None
    };
    Cross::new(tangents, du, dv, point)
}

/// The normal where the cross product is not sound: that of a point just inside the patch.
fn limit(kernel: Kernel, tangents: &Tangents, unit: bool, at: [f32; 2]) -> Point {
    for nudge in NUDGES {
        let inside = at.map(|t| if t < 0.5 { t + nudge } else { t - nudge });
        if let Ok(normal) = attempt(kernel, tangents, unit, inside) {
            return normal;
        }
    }
    // Nothing nearby is sound either: the patch is a sliver, or the square overflowed.
    attempt(kernel, tangents, unit, at).unwrap_or_else(|product| {
        let length = product
            .iter()
            .map(|&x| f64::from(x).powi(2))
            .sum::<f64>()
            .sqrt();
        let scale = if unit {
            length.max(f64::MIN_POSITIVE).recip()
        } else {
            tangents.true_length.into()
        };
        product.map(|x| (f64::from(x) * scale) as f32)
    })
}
