//! Copies the caller's control points into blocks, where every point has four values.

use super::lanes::store;
use super::{Kernel, unrolled, vectorized};
use crate::base::map::Block;
use crate::input::Strided;
use fearless_simd::{f32x4, f32x16, prelude::*};

impl Strided<'_> {
    /// A point of `SIZE` floats. The values that it lacks are those of (0, 0, 0, 1).
    #[inline(always)]
    pub(super) fn point<S: Simd, const SIZE: usize>(
        &self,
        simd: S,
        i: usize,
        j: usize,
    ) -> f32x4<S> {
        let first = i * self.strides[0] + j * self.strides[1];
        let given = &self.floats[first..first + SIZE];
        let value = |k: usize, or: f32| given.get(k).copied().unwrap_or(or);
        f32x4::from_slice(
            simd,
            &[given[0], value(1, 0.0), value(2, 0.0), value(3, 1.0)],
        )
    }
}

/// Fills a net with points of `size` floats.
pub fn gather(kernel: Kernel, from: &Strided, size: usize, orders: [usize; 2], net: &mut [Block]) {
    match size {
        1 => vectorized!(kernel, simd => gather_as::<_, 1>(simd, from, orders, net)),
        2 => vectorized!(kernel, simd => gather_as::<_, 2>(simd, from, orders, net)),
        3 => unrolled!(kernel, orders, [[3, 3], [4, 4]], |simd, orders, _ROOM| {
            gather_as::<_, 3>(simd, from, orders, net)
        }),
        _ => vectorized!(kernel, simd => gather_as::<_, 4>(simd, from, orders, net)),
    }
}

#[inline(always)]
fn gather_as<S: Simd, const SIZE: usize>(
    simd: S,
    from: &Strided,
    [m, n]: [usize; 2],
    net: &mut [Block],
) {
    let (from, pitch) = (*from, m.div_ceil(4));
    for j in 0..n {
        for (b, block) in net[j * pitch..][..pitch].iter_mut().enumerate() {
            let mut four = [f32x4::splat(simd, 0.0); 4];
            for (k, point) in four.iter_mut().enumerate() {
                let i = 4 * b + k;
                if i < m {
                    *point = from.point::<S, SIZE>(simd, i, j);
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

/// Fills a block for each control point, in rows along u, with that point of each of four patches.
pub fn gather_four(
    kernel: Kernel,
    from: &[Strided; 4],
    size: usize,
    order: usize,
    net: &mut [Block],
) {
    vectorized!(kernel, simd => {
        match size {
            1 => gather_four_as::<_, 1>(simd, from, order, net),
            2 => gather_four_as::<_, 2>(simd, from, order, net),
            3 => gather_four_as::<_, 3>(simd, from, order, net),
            _ => gather_four_as::<_, 4>(simd, from, order, net),
        }
    })
}

#[inline(always)]
fn gather_four_as<S: Simd, const SIZE: usize>(
    simd: S,
    from: &[Strided; 4],
    order: usize,
    net: &mut [Block],
) {
    let mut place = [0, 0];
    for block in net {
        store(
            point_of_four::<S, SIZE>(simd, from, place[0], place[1]),
            block,
        );
        place = if place[0] + 1 < order {
            [place[0] + 1, place[1]]
        } else {
            [0, place[1] + 1]
        };
    }
}

/// The same control point of four patches.
#[inline(always)]
pub fn point_of_four<S: Simd, const SIZE: usize>(
    simd: S,
    [a, b, c, d]: &[Strided; 4],
    i: usize,
    j: usize,
) -> f32x16<S> {
    let low = a
        .point::<S, SIZE>(simd, i, j)
        .combine(b.point::<S, SIZE>(simd, i, j));
    low.combine(
        c.point::<S, SIZE>(simd, i, j)
            .combine(d.point::<S, SIZE>(simd, i, j)),
    )
}
