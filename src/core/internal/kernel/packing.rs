//! Copies between the caller's floats and the kernels' blocks, where every point has four values.

use super::lanes::{load, store};
use super::{Kernel, unrolled, vectorized};
use crate::internal::map::Block;
use fearless_simd::{f32x4, prelude::*};

/// Control points as the caller has them.
#[derive(Clone, Copy)]
pub struct Strided<'a> {
    pub floats: &'a [f32],
    /// Floats from one point to the next, along u and along v.
    pub strides: [usize; 2],
}

/// Fills a net with points of `size` floats. The values that they lack are those of (0, 0, 0, 1).
pub fn gather(kernel: Kernel, from: &Strided, size: usize, orders: [usize; 2], net: &mut [Block]) {
    unrolled!(kernel, orders, [[4, 4]], |simd, orders, _ROOM| match size {
        1 => gather_as::<_, 1>(simd, from, orders, net),
        2 => gather_as::<_, 2>(simd, from, orders, net),
        3 => gather_as::<_, 3>(simd, from, orders, net),
        _ => gather_as::<_, 4>(simd, from, orders, net),
    })
}

#[inline(always)]
fn gather_as<S: Simd, const SIZE: usize>(
    simd: S,
    from: &Strided,
    [m, n]: [usize; 2],
    net: &mut [Block],
) {
    let (Strided { floats, strides }, pitch) = (*from, m.div_ceil(4));
    for j in 0..n {
        for (b, block) in net[j * pitch..][..pitch].iter_mut().enumerate() {
            let mut four = [f32x4::splat(simd, 0.0); 4];
            for (k, point) in four.iter_mut().enumerate() {
                let i = 4 * b + k;
                if i < m {
                    let given = &floats[i * strides[0] + j * strides[1]..][..SIZE];
                    let value = |k: usize, or: f32| given.get(k).copied().unwrap_or(or);
                    let values = [given[0], value(1, 0.0), value(2, 0.0), value(3, 1.0)];
                    *point = f32x4::from_slice(simd, &values);
                }
            }
            // One store, since a load that spans several recent stores has to wait for them.
            store(
                four[0].combine(four[1]).combine(four[2].combine(four[3])),
                block,
            );
        }
    }
}

/// Where the points of a tile go among those of a whole grid.
#[derive(Clone, Copy)]
pub struct Window {
    /// The place of the tile's first point.
    pub first: usize,
    /// The points in a row of the tile.
    pub width: usize,
    pub height: usize,
    /// The points in a row of the grid.
    pub stride: usize,
}

/// Writes the first `size` values of each point of a tile.
pub fn scatter(kernel: Kernel, tile: &[Block], window: &Window, size: usize, out: &mut [f32]) {
    vectorized!(kernel, simd => match size {
        1 => scatter_as::<_, 1>(simd, tile, window, out),
        2 => scatter_as::<_, 2>(simd, tile, window, out),
        3 => scatter_as::<_, 3>(simd, tile, window, out),
        _ => scatter_as::<_, 4>(simd, tile, window, out),
    })
}

#[inline(always)]
fn scatter_as<S: Simd, const SIZE: usize>(
    simd: S,
    tile: &[Block],
    window: &Window,
    out: &mut [f32],
) {
    let Window {
        first,
        width,
        height,
        stride,
    } = *window;
    let (groups, out) = (
        width.div_ceil(4),
        &mut out.as_chunks_mut::<SIZE>().0[first..],
    );
    for row in 0..height {
        let blocks = &tile[row * groups..][..groups];
        let (fours, rest) = out[row * stride..][..width].as_chunks_mut::<4>();
        for (four, block) in fours.iter_mut().zip(blocks) {
            let values = load(simd, block);
            for (n, slot) in four.as_flattened_mut().iter_mut().enumerate() {
                *slot = values[n / SIZE * 4 + n % SIZE];
            }
        }
        for (slot, point) in rest.iter_mut().zip(&blocks[groups - 1].0) {
            slot.copy_from_slice(&point[..SIZE]);
        }
    }
}
