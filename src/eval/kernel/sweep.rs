//! The value of a map: blend the net along v into a curve, then the curve along u.

use super::basis::{Tables, bernstein};
use super::lanes::{Curve, store, unrolled};
use super::{Kernel, vectorized};
use crate::eval::map::{Block, MAX_ORDER, Net, Point};
use fearless_simd::{f32x4, prelude::*};

pub fn tile(kernel: Kernel, net: &Net, tables: &Tables, out: &mut [Block]) {
    vectorized!(kernel, simd => unrolled!(net.orders(), [[2, 2], [3, 3], [4, 4], [4, 1]], |orders, ROOM| {
        rows::<_, ROOM>(simd, net, orders, tables, out)
    }))
}

#[inline(always)]
fn rows<S: Simd, const ROOM: usize>(
    simd: S,
    net: &Net,
    [m, n]: [usize; 2],
    tables: &Tables,
    out: &mut [Block],
) {
    let mut curve = Curve::<ROOM>::new();
    let groups = tables.across.len() / m;
    for (row, down) in tables.down.chunks_exact(n).enumerate() {
        curve.blend(simd, net, down);
        let out = &mut out[row * groups..][..groups];
        for (block, across) in out.iter_mut().zip(tables.across.chunks_exact(m)) {
            store(curve.at_four(simd, across), block);
        }
    }
}

pub fn point(kernel: Kernel, net: &Net, at: [f32; 2]) -> Point {
    vectorized!(kernel, simd => unrolled!(net.orders(), [[2, 2], [3, 3], [4, 4], [4, 1]], |orders, ROOM| {
        *value_at::<_, ROOM>(simd, net, orders, at)
    }))
}

#[inline(always)]
pub fn value_at<S: Simd, const ROOM: usize>(
    simd: S,
    net: &Net,
    [m, n]: [usize; 2],
    [u, v]: [f32; 2],
) -> f32x4<S> {
    let (mut across, mut down) = ([0.0; MAX_ORDER], [0.0; MAX_ORDER]);
    bernstein(u, &mut across[..m]);
    bernstein(v, &mut down[..n]);
    let mut curve = Curve::<ROOM>::new();
    curve.blend(simd, net, &down[..n]);
    curve.at_one(simd, &across[..m])
}
