//! Evaluates a coarse grid on four bicubic patches at once, with positions and unit normals.
//!
//! Here a vector holds the same point of each patch, not four points of one. A row of a coarse grid
//! is too short to fill vectors, and one small patch is a single chain of steps that each wait for
//! the last. Every value goes through the same operations as in a tile, and gets the same bits.

use super::basis::Table;
use super::lanes::{store, swizzle};
use super::normals::{cross, scale};
use super::packing::Strided;
use super::rim::edge_point;
use super::tangents::Scales;
use super::{Kernel, vectorized};
use crate::internal::map::Block;
use fearless_simd::{f32x4, f32x16, prelude::*};

/// Finer grids gain too little from this. Without vector instructions none gains, and the kernel,
/// which is then slow to compile, is left out.
pub const MOST_VERTICES: usize = if cfg!(any(
    target_feature = "sse2",
    target_arch = "aarch64",
    target_feature = "simd128"
)) {
    81
} else {
    0
};

/// The control points of four patches, by their place along v and then along u.
type Nets<S> = [[f32x16<S>; 4]; 4];

/// Fills a block of `positions` and of `normals` for each point of a grid that runs forwards over
/// the whole domain. Returns false if a normal needs its limit, which only a tile can find.
pub fn evaluate(
    kernel: Kernel,
    patches: &[Strided; 4],
    [width, height]: [usize; 2],
    [across, down]: [Table; 2],
    positions: &mut [Block],
    normals: &mut [Block],
) -> bool {
    if const { MOST_VERTICES == 0 } {
        return false;
    }
    vectorized!(kernel, simd => {
        let net = gather(simd, patches);
        let (along_u, along_v) = (slopes::<_, 3, 4>(&net), slopes::<_, 4, 3>(&net));
        for j in 0..height {
            let (values_v, slopes_v) = (weights(down.values, j), weights(down.slopes, j));
            let curve = blend_rows(&net, values_v);
            let (du, dv) = (blend_rows(&along_u, values_v), blend_rows(&along_v, slopes_v));
            let row = positions[j * width..][..width].iter_mut().zip(&mut normals[j * width..]);
            for (i, (position, normal)) in row.enumerate() {
                let (values_u, slopes_u) = (weights(across.values, i), weights(across.slopes, i));
                store(blend(curve, values_u), position);
                store(cross([blend(du, slopes_u), blend(dv, values_u)], None), normal);
            }
        }
        for end in [0, 1] {
            let row = &mut positions[end * (height - 1) * width..];
            write_edge(net[3 * end], across.edges, 0..width, 1, row);
            let column = [net[0][3 * end], net[1][3 * end], net[2][3 * end], net[3][3 * end]];
            write_edge(column, down.edges, 1..height - 1, width, &mut positions[end * (width - 1)..]);
        }
        scale(simd, &Scales::CAUTIOUS, false, true, normals)
    })
}

#[inline(always)]
fn gather<S: Simd>(simd: S, patches: &[Strided; 4]) -> Nets<S> {
    let mut net = [[f32x16::splat(simd, 0.0); 4]; 4];
    for (j, row) in net.iter_mut().enumerate() {
        for (i, point) in row.iter_mut().enumerate() {
            let mut four = [f32x4::splat(simd, 0.0); 4];
            for (one, patch) in four.iter_mut().zip(patches) {
                *one = patch.point::<S, 3>(simd, i, j);
            }
            *point = four[0].combine(four[1]).combine(four[2].combine(four[3]));
        }
    }
    net
}

/// The differences along the axis whose order is 3, scaled as by `tangents::derive`.
#[inline(always)]
fn slopes<S: Simd, const M: usize, const N: usize>(net: &Nets<S>) -> [[f32x16<S>; M]; N] {
    let mut most = f32x16::splat(net[0][0].token(), f32::MIN_POSITIVE);
    let mut slopes = [[most; M]; N];
    for (j, row) in slopes.iter_mut().enumerate() {
        for (i, slope) in row.iter_mut().enumerate() {
            *slope = net[j + 4 - N][i + 4 - M] - net[j][i];
            most = most.max(slope.abs());
        }
    }
    most = most.max(swizzle(most, [1, 0, 3, 2]));
    most = most.max(swizzle(most, [2, 3, 0, 1]));
    let factor = f32x16::splat(most.token(), 1.0) / most;
    for slope in slopes.as_flattened_mut() {
        *slope *= factor;
    }
    slopes
}

/// The weights of one point of a table.
#[inline(always)]
fn weights<const ORDER: usize>(table: &[Block], index: usize) -> [f32; ORDER] {
    let group = &table[index / 4 * ORDER..][..ORDER];
    std::array::from_fn(|k| group[k].0[index % 4][0])
}

#[inline(always)]
fn blend<S: Simd, const ORDER: usize>(
    points: [f32x16<S>; ORDER],
    weights: [f32; ORDER],
) -> f32x16<S> {
    let mut sum = points[0] * weights[0];
    for k in 1..ORDER {
        sum = points[k].mul_add(weights[k], sum);
    }
    sum
}

/// The control points of the curve that a net traces at one v.
#[inline(always)]
fn blend_rows<S: Simd, const M: usize, const N: usize>(
    net: &[[f32x16<S>; M]; N],
    weights: [f32; N],
) -> [f32x16<S>; M] {
    let mut curve = net[0];
    for (i, point) in curve.iter_mut().enumerate() {
        *point = blend(std::array::from_fn(|j| net[j][i]), weights);
    }
    curve
}

/// Overwrites the positions at these indices along an edge, which lie `step` blocks apart.
#[inline(always)]
fn write_edge<S: Simd>(
    points: [f32x16<S>; 4],
    table: &[Block],
    indices: std::ops::Range<usize>,
    step: usize,
    out: &mut [Block],
) {
    let first = points[0];
    let range = (points[1] - first).abs() + (points[2] - first).abs() + (points[3] - first).abs();
    for index in indices {
        let weights = weights::<4>(table, index);
        let position = edge_point(
            4,
            range,
            #[inline(always)]
            |k| points[k],
            #[inline(always)]
            |k| f32x16::splat(first.token(), weights[k]),
        );
        store(position, &mut out[index * step]);
    }
}

/// Writes three floats for each point of the first patch, then for each of the second, and so on.
pub fn scatter(blocks: &[Block], out: &mut [f32]) {
    let Some((last, others)) = blocks.split_last() else {
        return;
    };
    for patch in 0..4 {
        let out = &mut out[patch * 3 * blocks.len()..][..3 * blocks.len()];
        for (n, block) in others.iter().enumerate() {
            // Four floats are quicker to copy than three. The next point overwrites the fourth.
            out[3 * n..3 * n + 4].copy_from_slice(&block.0[patch]);
        }
        out[3 * others.len()..].copy_from_slice(&last.0[patch][..3]);
    }
}
