//! The value of a map: blend the net along v into a curve, then the curve along u.

use super::basis::{bernstein, shares};
use super::lanes::{IsoCurve, Row, blend_apart, fractions, store};
use super::{Kernel, Tile, unrolled};
use crate::base::map::{Block, MapView, Point, net_len};
use crate::input::Strided;
use fearless_simd::{f32x4, f32x16, prelude::*};

#[inline(always)]
pub fn tile(kernel: Kernel, map: &MapView, tile: &Tile, tables: [&[Block]; 2], out: &mut [Block]) {
    let ([across, down], [groups, rows], blocks) = (tables, tile.size, map.blocks);
    unrolled!(
        kernel,
        map.orders,
        [[2, 2], [3, 3], [4, 4], [4, 1]],
        |simd, [m, n], ROOM| {
            let mut curve = IsoCurve::<ROOM>::new();
            for row in 0..rows {
                curve.blend(simd, blocks, [m, n], &down[row / 4 * n..], row);
                let out = &mut out[row * groups..][..groups];
                for (block, across) in out.iter_mut().zip(across.chunks_exact(m)) {
                    store(curve.at_four(simd, across), block);
                }
            }
        }
    )
}

#[inline]
pub fn points(kernel: Kernel, map: &MapView, at: &[[f32; 2]], out: &mut [Block]) {
    unrolled!(
        kernel,
        map.orders,
        [[2, 2], [3, 3], [4, 4], [4, 1]],
        small = 8,
        |simd, [m, n], ROOM| {
            let mut across = Row::<_, ROOM>::new(f32x16::splat(simd, 0.0));
            let mut down = Row::<_, ROOM>::new(f32x16::splat(simd, 0.0));
            let (net, domains) = (&map.blocks[..net_len([m, n])], map.domains);
            for (group, block) in out.iter_mut().enumerate() {
                let [u, v] = fractions(simd, domains, at, group);
                bernstein(shares(u), &mut across[..m]);
                bernstein(shares(v), &mut down[..n]);
                store(blend_apart(net, &across[..m], &down[..n]), block);
            }
        }
    )
}

/// One point with the bits that `points` gives it, straight from the caller's control points. No
/// order is above 4, and `[u, v]` are fractions of the domains.
#[inline(always)]
pub fn one_point<const SIZE: usize>(
    kernel: Kernel,
    from: &Strided,
    orders: [usize; 2],
    [u, v]: [f32; 2],
) -> Point {
    unrolled!(kernel, orders, [[4, 4]], |simd, [m, n], _ROOM| {
        let splat = |value| f32x4::splat(simd, value);
        let (mut across, mut down, mut sum) = ([splat(0.0); 4], [splat(0.0); 4], splat(-0.0));
        bernstein([splat(1.0 - u), splat(u)], &mut across[..m]);
        bernstein([splat(1.0 - v), splat(v)], &mut down[..n]);
        for (i, &weight) in across[..m].iter().enumerate() {
            let mut column = splat(-0.0);
            for (j, &weight) in down[..n].iter().enumerate() {
                column = from.point::<_, SIZE>(simd, i, j).mul_add(weight, column);
            }
            sum = column.mul_add(weight, sum);
        }
        *sum
    })
}
