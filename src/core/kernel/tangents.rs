//! The nets of a vertex map's two derivatives, scaled so that normals neither overflow nor vanish.

use super::basis::slope_order;
use super::degenerate::{ROUNDING, ROUNDING_OF_DISTANCE, TRUSTED};
use super::lanes::{self, load, spread, store};
use super::{Kernel, unrolled};
use crate::base::map::{Block, MapView, Point, net_len};
use fearless_simd::{f32x4, f32x16, f64x4, prelude::*};

/// What it takes to turn a cross product of the scaled derivatives into a normal.
#[derive(Clone, Copy, Default)]
pub struct Scales {
    /// Undoes the scaling of a cross product.
    pub true_length: f32,
    /// From `noise`.
    pub noise: f32,
}

/// The length up to which a scaled cross product may be mostly rounding: ours, or that of control
/// points at this distance from the origin. `scale` is the lesser of the derivatives' scales.
#[inline(always)]
fn noise<S: Simd, V: SimdFloat<S, Element = f32>>(distance: V, scale: V) -> V {
    let rounding = distance * ROUNDING_OF_DISTANCE / scale.max(f32::MIN_POSITIVE);
    rounding.max(TRUSTED).min(ROUNDING.1) * 2.0
}

/// The nets that `derive` has made.
#[derive(Clone, Copy)]
pub struct Tangents<'a> {
    /// Differences of control points along u and along v, each scaled to a largest value of 1.
    /// On a collapsed edge these are exactly zero, which differences of sums would not be.
    pub slopes: [&'a [Block]; 2],
    /// A rational map's net, moved to the origin and scaled to a size and weights of 1.
    pub centred: &'a [Block],
}

impl<'a> Tangents<'a> {
    /// The number of blocks that they take. None of the nets is larger than the map's.
    #[inline(always)]
    pub fn len(orders: [usize; 2]) -> usize {
        3 * net_len(orders)
    }

    #[inline(always)]
    pub fn new(blocks: &'a [Block], orders: [usize; 2]) -> Self {
        let (along_u, rest) = blocks.split_at(net_len(orders));
        let (along_v, centred) = rest.split_at(net_len(orders));
        Self {
            slopes: [along_u, along_v],
            centred,
        }
    }

    /// Cuts each net to its exact length, so that a loop over it needs no bounds checks.
    #[inline(always)]
    pub fn trimmed(&self, [m, n]: [usize; 2]) -> Self {
        let [low_m, low_n] = lower([m, n]);
        Self {
            slopes: [
                &self.slopes[0][..net_len([low_m, n])],
                &self.slopes[1][..net_len([m, low_n])],
            ],
            centred: &self.centred[..net_len([m, n])],
        }
    }
}

/// Fills `Tangents::len` blocks with the map's tangents.
#[inline(always)]
pub fn derive(kernel: Kernel, map: &MapView, rational: bool, blocks: &mut [Block]) -> Scales {
    unrolled!(
        kernel,
        map.orders,
        [[3, 3], [4, 4]],
        |simd, orders, _ROOM| {
            let (along_u, rest) = blocks.split_at_mut(net_len(orders));
            let (along_v, centred) = rest.split_at_mut(net_len(orders));
            let net = &map.blocks[..net_len(orders)];
            let (net, size, distance) = if rational {
                let (size, distance) = centre(simd, net, centred);
                (&*centred, size, distance)
            } else {
                (net, 1.0, largest(&net[0].0[0][..3]))
            };
            let u = differences::<_, 0>(simd, net, orders, along_u);
            let v = differences::<_, 1>(simd, net, orders, along_v);
            let degrees = ((orders[0] - 1) * (orders[1] - 1)) as f64;
            Scales {
                true_length: (degrees * f64::from(u) * f64::from(v) * size * size) as f32,
                noise: noise(f32x4::splat(simd, distance), f32x4::splat(simd, u.min(v)))[0],
            }
        }
    )
}

/// The slopes of four patches without weights, scaled as by `derive`. A vector has the same slope of
/// each patch. Both orders are `ORDER`, which is `LOW` + 1.
pub struct SlopesOfFour<S: Simd, const ORDER: usize, const LOW: usize> {
    pub along_u: [[f32x16<S>; LOW]; ORDER],
    pub along_v: [[f32x16<S>; ORDER]; LOW],
    /// Each patch's `Scales::noise`.
    pub noise: f32x16<S>,
}

impl<S: Simd, const ORDER: usize, const LOW: usize> SlopesOfFour<S, ORDER, LOW> {
    /// `net` has the control points by their place along v and then along u.
    #[inline(always)]
    pub fn new(net: &[[f32x16<S>; ORDER]; ORDER]) -> Self {
        let ((along_u, u), (along_v, v)) = (Self::slopes(net), Self::slopes(net));
        Self {
            along_u,
            along_v,
            noise: noise(lanes::largest(net[0][0]), u.min(v)),
        }
    }

    /// The scaled differences along the axis that has `LOW` of them, and the scale taken out.
    #[inline(always)]
    fn slopes<const M: usize, const N: usize>(
        net: &[[f32x16<S>; ORDER]; ORDER],
    ) -> ([[f32x16<S>; M]; N], f32x16<S>) {
        let mut most = f32x16::splat(net[0][0].token(), f32::MIN_POSITIVE);
        let mut slopes = [[most; M]; N];
        for (j, row) in slopes.iter_mut().enumerate() {
            for (i, slope) in row.iter_mut().enumerate() {
                *slope = net[j + ORDER - N][i + ORDER - M] - net[j][i];
                most = most.max(slope.abs());
            }
        }
        most = lanes::largest(most);
        let factor = f32x16::splat(most.token(), 1.0) / most;
        for slope in slopes.as_flattened_mut() {
            *slope *= factor;
        }
        (slopes, most)
    }
}

/// The orders of the derivatives.
#[inline(always)]
pub fn lower([m, n]: [usize; 2]) -> [usize; 2] {
    [slope_order(m), slope_order(n)]
}

#[inline(always)]
fn largest(values: &[f32]) -> f32 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Fills `out` with the scaled differences along an axis, and returns the scale taken out.
#[inline(always)]
fn differences<S: Simd, const AXIS: usize>(
    simd: S,
    net: &[Block],
    orders: [usize; 2],
    out: &mut [Block],
) -> f32 {
    let mut size = orders;
    size[AXIS] -= 1;
    if size[AXIS] == 0 {
        out.fill(Block::ZERO);
        return 0.0;
    }
    let (pitch, out_pitch) = (orders[0].div_ceil(4), size[0].div_ceil(4));
    let blocks = &net[..pitch * orders[1]];
    let out = &mut out[..out_pitch * size[1]];
    let (zero, places) = (f32x16::splat(simd, 0.0), spread(simd, [0.0, 1.0, 2.0, 3.0]));
    let mut most = zero;
    for j in 0..size[1] {
        for b in 0..out_pitch {
            let here = load(simd, &blocks[j * pitch + b]);
            let next = if AXIS == 0 {
                here.slide::<4>(load(simd, &blocks[j * pitch + (b + 1).min(pitch - 1)]))
            } else {
                load(simd, &blocks[(j + 1) * pitch + b])
            };
            let in_row = places.simd_lt((size[0] - 4 * b) as f32);
            let difference = in_row.select(next - here, zero);
            most = most.max(difference.abs());
            store(difference, &mut out[j * out_pitch + b]);
        }
    }
    let most = most.reduce_max();
    let scale = most.max(f32::MIN_POSITIVE);
    for block in out {
        store(load(simd, block) * scale.recip(), block);
    }
    if most == 0.0 { 0.0 } else { scale }
}

/// Moves and scales a rational net, which turns none of its normals and keeps the quotient rule
/// from cancelling. Returns the size taken out, and how many sizes away the net was.
#[inline(always)]
fn centre<S: Simd>(simd: S, net: &[Block], out: &mut [Block]) -> (f64, f32) {
    // The zeros that pad a row are never the heaviest, and stay zeros.
    let mut heaviest: &Point = &[0.0, 0.0, 0.0, f32::MIN_POSITIVE];
    for point in net.iter().flat_map(|block| &block.0) {
        if point[3].abs() > heaviest[3].abs() {
            heaviest = point;
        }
    }
    let per_weight = f64::from(heaviest[3]).recip();
    let [x, y, z, _] = heaviest.map(|value| f64::from(value) * per_weight);
    let origin = f64x4::from_slice(simd, &[x, y, z, 0.0]);
    let mut most = f64x4::splat(simd, 0.0);
    for point in net.iter().flat_map(|block| &block.0) {
        most = most.max((moved(point, origin) * per_weight).abs());
    }
    let size = most[0].max(most[1]).max(most[2]).max(f64::MIN_POSITIVE);
    let per_size = size.recip();
    let scale = f64x4::from_slice(simd, &[per_size, per_size, per_size, 1.0]);
    for (block, out) in net.iter().zip(out) {
        for (point, out) in block.0.iter().zip(&mut out.0) {
            *out = (*(moved(point, origin) * per_weight * scale)).map(|value| value as f32);
        }
    }
    (size, largest(&[x, y, z].map(|x| (x * per_size) as f32)))
}

#[inline(always)]
fn moved<S: Simd>(point: &Point, origin: f64x4<S>) -> f64x4<S> {
    f64x4::from_slice(origin.token(), &point.map(f64::from)) - origin * f64::from(point[3])
}
