//! Four points in an `f32x16`, and the sums that blend them.
//!
//! `IsoCurve` serves a row of a tile, and `blend_apart` four points anywhere. They do the same
//! operations in the same order for each value, so they give the same bits.

use crate::base::map::{Block, Domain, Point};
use fearless_simd::{f32x4, f32x16, mask32x16, prelude::*, u8x64, u32x4, u32x16};
use std::ops::{Deref, DerefMut};

#[inline(always)]
pub fn load<S: Simd>(simd: S, block: &Block) -> f32x16<S> {
    f32x16::from_slice(simd, block.0.as_flattened())
}

#[inline(always)]
pub fn store<S: Simd>(value: f32x16<S>, block: &mut Block) {
    value.store_slice(block.0.as_flattened_mut());
}

/// One point, four times.
#[inline(always)]
pub fn repeat<S: Simd>(simd: S, point: &Point) -> f32x16<S> {
    f32x16::block_splat(f32x4::from_slice(simd, point))
}

/// Each value in all the lanes of one point.
#[inline(always)]
pub fn spread<S: Simd>(simd: S, [a, b, c, d]: [f32; 4]) -> f32x16<S> {
    load(simd, &Block([[a; 4], [b; 4], [c; 4], [d; 4]]))
}

/// Rearranges the four values of each point.
#[inline(always)]
pub fn swizzle<S: Simd>(value: f32x16<S>, order: [u8; 4]) -> f32x16<S> {
    let (simd, [a, b, c, d]) = (value.token(), order);
    // SSE2 and scalar code have no shuffle of bytes. They would move all 64 one by one, and the
    // compiler takes long to see floats in that.
    if const { !shuffles_bytes::<S>() } {
        let (v, [a, b, c, d]) = (*value, [a as usize, b as usize, c as usize, d as usize]);
        let points = [
            [v[a], v[b], v[c], v[d]],
            [v[4 + a], v[4 + b], v[4 + c], v[4 + d]],
            [v[8 + a], v[8 + b], v[8 + c], v[8 + d]],
            [v[12 + a], v[12 + b], v[12 + c], v[12 + d]],
        ];
        load(simd, &Block(points))
    } else {
        let floats = u32x4::from_slice(simd, &[a.into(), b.into(), c.into(), d.into()]);
        let bytes: u8x64<S> = u32x16::block_splat(floats * 0x0404_0404 + 0x0302_0100).bitcast();
        value.swizzle_dyn_within_blocks(bytes)
    }
}

const fn shuffles_bytes<S: Simd>() -> bool {
    <S::f32s as SimdBase<S>>::LEN > 4
        || cfg!(any(target_arch = "aarch64", target_feature = "simd128"))
}

/// For `swizzle`: x, y and z each move down one place, as in a cross product.
pub const TURN: [u8; 4] = [1, 2, 0, 3];

/// True for the fourth value of each point.
#[inline(always)]
pub fn is_fourth<S: Simd>(simd: S) -> mask32x16<S> {
    repeat(simd, &[0.0, 0.0, 0.0, 1.0]).simd_eq(1.0)
}

/// The largest magnitude among x, y and z, in all the lanes of each point.
#[inline(always)]
pub fn largest<S: Simd>(points: f32x16<S>) -> f32x16<S> {
    let sizes = points.abs();
    swizzle(sizes, [0, 1, 2, 0])
        .max(swizzle(sizes, [1, 2, 0, 1]))
        .max(swizzle(sizes, [2, 0, 1, 2]))
}

/// Sorts 16 points by component. Point k of `blocks[b]` goes to lane 4k + b.
#[inline(always)]
pub fn transpose<S: Simd>([a, b, c, d]: [f32x16<S>; 4]) -> [f32x16<S>; 4] {
    let [xy0, zw0] = [mix(a, b, [0, 1]), mix(a, b, [2, 3])];
    let [xy1, zw1] = [mix(c, d, [0, 1]), mix(c, d, [2, 3])];
    [
        mix(xy0, xy1, [0, 2]),
        mix(xy0, xy1, [1, 3]),
        mix(zw0, zw1, [0, 2]),
        mix(zw0, zw1, [1, 3]),
    ]
}

/// For each point, these two values of `a` and then the same two of `b`.
#[inline(always)]
fn mix<S: Simd>(a: f32x16<S>, b: f32x16<S>, [i, j]: [u8; 2]) -> f32x16<S> {
    // With a mask that it can see, the compiler makes one shuffle of all this.
    let first_two = u32x16::block_splat(u32x4::from_slice(a.token(), &[!0, !0, 0, 0]));
    let (a, b): (u32x16<S>, u32x16<S>) = (
        swizzle(a, [i, j, i, j]).bitcast(),
        swizzle(b, [i, j, i, j]).bitcast(),
    );
    (a & first_two | b & !first_two).bitcast()
}

/// The fractions of their domains, along u and along v, of a group of four of the points `at`.
/// Points past the end repeat the last. These are the bits of `Domain::fraction`.
#[inline(always)]
pub fn fractions<S: Simd>(
    simd: S,
    [u, v]: [Domain; 2],
    at: &[[f32; 2]],
    group: usize,
) -> [f32x16<S>; 2] {
    use fearless_simd::{f32x8, f64x2, f64x4};
    let point = |k: usize| at[(4 * group + k).min(at.len() - 1)];
    let four = [point(0), point(1), point(2), point(3)];
    let mut t = f32x8::from_slice(simd, four.as_flattened());
    if !(u.is_unit() && v.is_unit()) {
        let (low, high) = t.widen();
        let from = f64x4::block_splat(f64x2::from_slice(simd, &[u.0.into(), v.0.into()]));
        let width = f64x4::block_splat(f64x2::from_slice(simd, &[u.1.into(), v.1.into()])) - from;
        t = ((low - from) / width).narrow((high - from) / width);
    }
    [
        spread(simd, [t[0], t[2], t[4], t[6]]),
        spread(simd, [t[1], t[3], t[5], t[7]]),
    ]
}

/// A value for each control point along one axis, with room for `4 * ROOM`.
pub struct Row<T, const ROOM: usize>([[T; 4]; ROOM]);

impl<T: Copy, const ROOM: usize> Row<T, ROOM> {
    #[inline(always)]
    pub fn new(filler: T) -> Self {
        Self([[filler; 4]; ROOM])
    }
}

impl<T, const ROOM: usize> Deref for Row<T, ROOM> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0.as_flattened()
    }
}

impl<T, const ROOM: usize> DerefMut for Row<T, ROOM> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0.as_flattened_mut()
    }
}

/// The control points of an isoparametric curve: the one that a surface traces at one v.
pub struct IsoCurve<const ROOM: usize>([Block; ROOM]);

impl<const ROOM: usize> IsoCurve<ROOM> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([Block::ZERO; ROOM])
    }

    /// Blends the rows of `net`, of these orders, by the weights of one point in a table's group.
    #[inline(always)]
    pub fn blend<S: Simd>(
        &mut self,
        simd: S,
        net: &[Block],
        [m, n]: [usize; 2],
        group: &[Block],
        row: usize,
    ) {
        let pitch = m.div_ceil(4);
        let (blocks, weights) = (&net[..pitch * n], &group[..n]);
        for (b, out) in self.0[..pitch].iter_mut().enumerate() {
            let mut sum = load(simd, &blocks[b]) * weights[0].0[row % 4][0];
            for (j, weight) in weights.iter().enumerate().skip(1) {
                sum = load(simd, &blocks[j * pitch + b]).mul_add(weight.0[row % 4][0], sum);
            }
            store(sum, out);
        }
    }

    /// Four points of the curve, from a group of a table.
    #[inline(always)]
    pub fn at_four<S: Simd>(&self, simd: S, weights: &[Block]) -> f32x16<S> {
        let mut sum = repeat(simd, &self.0[0].0[0]) * load(simd, &weights[0]);
        for (i, weight) in weights.iter().enumerate().skip(1) {
            sum = repeat(simd, &self.0[i / 4].0[i % 4]).mul_add(load(simd, weight), sum);
        }
        sum
    }
}

/// Four points of a surface, each with weights of its own along u and along v.
#[inline(always)]
pub fn blend_apart<S: Simd>(net: &[Block], across: &[f32x16<S>], down: &[f32x16<S>]) -> f32x16<S> {
    let pitch = across.len().div_ceil(4);
    let blocks = &net[..pitch * down.len()];
    let mut sum = blend_column(blocks, pitch, 0, down) * across[0];
    for (i, &weight) in across.iter().enumerate().skip(1) {
        sum = blend_column(blocks, pitch, i, down).mul_add(weight, sum);
    }
    sum
}

#[inline(always)]
fn blend_column<S: Simd>(
    blocks: &[Block],
    pitch: usize,
    i: usize,
    down: &[f32x16<S>],
) -> f32x16<S> {
    let simd = down[0].token();
    let mut sum = repeat(simd, &blocks[i / 4].0[i % 4]) * down[0];
    for (j, &weight) in down.iter().enumerate().skip(1) {
        sum = repeat(simd, &blocks[j * pitch + i / 4].0[i % 4]).mul_add(weight, sum);
    }
    sum
}
