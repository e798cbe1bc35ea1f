//! Bernstein weights, for a few parameters or tabulated over a span of the grid.

use super::lanes::{Row, spread, store};
use super::{Kernel, unrolled};
use crate::eval::grid::Axis;
use crate::eval::map::{Block, Domain};
use crate::eval::mesh::Span;
use crate::sys::memory::{Fallible, TryVec};
use fearless_simd::{f32x16, prelude::*};

/// The cap on a table, in points times order: 2 MiB.
pub const MAX_WEIGHTS: u64 = 1 << 17;

/// Fills `weights` with the basis of that order at `t`, where `s` stands for 1 − `t`.
///
/// It is exact at 0 and 1. Nothing is fused, so swapping `s` and `t` gives the same bits backwards.
#[inline(always)]
pub fn bernstein<S: Simd, V: SimdFloat<S, Element = f32>>([s, t]: [V; 2], weights: &mut [V]) {
    weights[0] = V::splat(t.token(), 1.0);
    for degree in 1..weights.len() {
        weights[degree] = t * weights[degree - 1];
        for k in (1..degree).rev() {
            weights[k] = s * weights[k] + t * weights[k - 1];
        }
        weights[0] *= s;
    }
}

/// `t` with its complement, for `bernstein`.
#[inline(always)]
pub fn shares<S: Simd>(t: f32x16<S>) -> [f32x16<S>; 2] {
    [f32x16::splat(t.token(), 1.0) - t, t]
}

/// Where the points of a table lie.
pub trait Spacing: Copy + PartialEq {
    /// The `s` and `t` of four grid points, each in all the lanes of its point.
    fn shares<S: Simd>(&self, simd: S, indices: [i32; 4]) -> [f32x16<S>; 2];
}

/// An axis of the grid, laid over a map's domain.
#[derive(Clone, Copy, PartialEq)]
pub struct Over(pub Axis, pub Domain);

impl Over {
    #[inline(always)]
    pub fn fraction(&self, index: i32) -> f32 {
        self.1.fraction(self.0.at(index) as f32)
    }
}

impl Spacing for Over {
    #[inline(always)]
    fn shares<S: Simd>(&self, simd: S, [a, b, c, d]: [i32; 4]) -> [f32x16<S>; 2] {
        let t = [
            self.fraction(a),
            self.fraction(b),
            self.fraction(c),
            self.fraction(d),
        ];
        shares(spread(simd, t))
    }
}

/// The weights along one side of a tile. They are kept while only control points change.
pub struct Table<P> {
    /// All that the weights depend on.
    key: Option<(P, Span, usize)>,
    /// For each four points, one block a control point: each point's weight in all its lanes.
    /// Points past the span's end repeat its last.
    blocks: Vec<Block>,
}

impl<P> Default for Table<P> {
    fn default() -> Self {
        Self {
            key: None,
            blocks: Vec::new(),
        }
    }
}

impl<P: Spacing> Table<P> {
    #[inline(always)]
    pub fn get(
        &mut self,
        kernel: Kernel,
        spacing: P,
        span: Span,
        order: usize,
    ) -> Fallible<&[Block]> {
        if self.key != Some((spacing, span, order)) {
            self.refill(kernel, spacing, span, order)?;
        }
        Ok(&self.blocks)
    }

    #[inline(never)]
    fn refill(&mut self, kernel: Kernel, spacing: P, span: Span, order: usize) -> Fallible {
        let groups = (span.len() as usize).div_ceil(4);
        self.blocks.try_resize(groups * order, Block::ZERO)?;
        unrolled!(kernel, [order], [[2], [3], [4]], |simd, [order], ROOM| {
            let mut weights = Row::<_, ROOM>::new(f32x16::splat(simd, 0.0));
            for (group, blocks) in self.blocks.chunks_exact_mut(order).enumerate() {
                let first = span.first.wrapping_add(4 * group as i32);
                let indices = [0, 1, 2, 3].map(|k| first.saturating_add(k).min(span.last));
                bernstein(spacing.shares(simd, indices), &mut weights[..order]);
                for (block, &weight) in blocks.iter_mut().zip(&weights[..order]) {
                    store(weight, block);
                }
            }
        });
        self.key = Some((spacing, span, order));
        Ok(())
    }
}
