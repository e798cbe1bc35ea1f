//! Bernstein weights, for a few parameters or tabulated over a span of the grid.

use super::lanes::{Row, spread, store};
use super::{Kernel, Tile, unrolled};
use crate::base::grid::{Axis, Span};
use crate::base::map::{Block, Domain, Point};
use fearless_simd::{f32x16, prelude::*};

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

/// The order of the derivative. A constant's derivative is zero, and has order 1.
#[inline(always)]
pub fn slope_order(order: usize) -> usize {
    order.max(2) - 1
}

/// Fills `values` with a basis, and `slopes` with the one of its `slope_order`.
#[inline(always)]
pub fn with_slopes<S: Simd>(t: f32x16<S>, values: &mut [f32x16<S>], slopes: &mut [f32x16<S>]) {
    let ([s, t], degree) = (shares(t), values.len() - 1);
    bernstein([s, t], slopes);
    if degree == 0 {
        values[0] = slopes[0];
        return;
    }
    // The last step of `bernstein`, from the one into the other.
    values[0] = slopes[0] * s;
    for k in 1..degree {
        values[k] = s * slopes[k] + t * slopes[k - 1];
    }
    values[degree] = t * slopes[degree - 1];
}

/// `t` with its complement, for `bernstein`.
#[inline(always)]
pub fn shares<S: Simd>(t: f32x16<S>) -> [f32x16<S>; 2] {
    [f32x16::splat(t.token(), 1.0) - t, t]
}

/// The `s` and `t` of a point of an edge that is cut into equal segments. They swap exactly when
/// the index is counted from the other end.
#[inline(always)]
pub fn edge_shares<S: Simd, V: SimdFloat<S, Element = f32>>(segments: i32, index: V) -> [V; 2] {
    let parts = V::splat(index.token(), segments as f32);
    [(parts - index) / parts, index / parts]
}

/// One side of a tile: all that its weights depend on, given the map's order and role.
#[derive(Clone, Copy, PartialEq)]
pub struct Side {
    pub axis: Axis,
    pub domain: Domain,
    pub span: Span,
}

impl Side {
    /// The side along u, or with `axis` 1 along v.
    #[inline(always)]
    pub fn new(tile: &Tile, domains: &[Domain; 2], axis: usize) -> Self {
        Self {
            axis: tile.grid.axes[axis],
            domain: domains[axis],
            span: tile.spans[axis],
        }
    }

    #[inline(always)]
    fn fraction(&self, index: i32) -> f32 {
        self.domain.fraction(self.axis.at(index) as f32)
    }

    /// Fills a table of `table_len` blocks.
    #[inline(never)]
    pub fn tabulate(&self, kernel: Kernel, order: usize, is_vertex: bool, table: &mut [Block]) {
        let (span, groups) = (self.span, (self.span.len() as usize).div_ceil(4));
        let (values, rest) = table.split_at_mut(groups * order);
        let (edges, slopes) = rest.split_at_mut(rest.len() / 2);
        let (slopes, fractions) = slopes.split_at_mut(slopes_len(slopes.len(), groups, order));
        unrolled!(
            kernel,
            [order],
            [[2], [3], [4]],
            small = 8,
            |simd, [order], ROOM| {
                let mut weights = Row::<_, ROOM>::new(f32x16::splat(simd, 0.0));
                let mut lower = Row::<_, ROOM>::new(f32x16::splat(simd, 0.0));
                let (weights, lower) = (&mut weights[..order], &mut lower[..slope_order(order)]);
                for group in 0..groups {
                    let first = span.first.wrapping_add(4 * group as i32);
                    let (mut indices, mut t) = ([0.0; 4], [0.0; 4]);
                    for k in 0..4 {
                        let index = first + (k as u32).min(span.last.abs_diff(first)) as i32;
                        (indices[k], t[k]) = (index as f32, self.fraction(index));
                    }
                    with_slopes(spread(simd, t), weights, lower);
                    store_group(weights, group, values);
                    if let Some(block) = fractions.get_mut(group) {
                        store(spread(simd, t), block);
                    }
                    if is_vertex {
                        store_group(lower, group, slopes);
                        bernstein(
                            edge_shares(self.axis.segments, spread(simd, indices)),
                            weights,
                        );
                        store_group(weights, group, edges);
                    }
                }
            }
        )
    }
}

#[inline(always)]
fn store_group<S: Simd>(weights: &[f32x16<S>], group: usize, table: &mut [Block]) {
    let blocks = &mut table[group * weights.len()..][..weights.len()];
    for (block, &weight) in blocks.iter_mut().zip(weights) {
        store(weight, block);
    }
}

/// A vertex map's slopes and fractions share `room` blocks. This returns the slopes' share.
#[inline(always)]
fn slopes_len(room: usize, groups: usize, order: usize) -> usize {
    room.min(groups * slope_order(order))
}

/// The number of blocks in the table of a side of so many points.
#[inline(always)]
pub fn table_len(points: usize, order: usize, is_vertex: bool) -> usize {
    points.div_ceil(4) * order * if is_vertex { 3 } else { 1 }
}

/// The weights along one side of a tile.
///
/// For each group of four points, a part has one block a control point: each point's weight, in all
/// its lanes. Points past the side's end repeat its last. An attribute's table has only `values`.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub values: &'a [Block],
    /// The weights for positions on the rim, from `edge_shares`.
    pub edges: &'a [Block],
    /// The weights of the derivative.
    pub slopes: &'a [Block],
    /// One block a group: its points' fractions of the domain. A table of order 1 has none.
    pub fractions: &'a [Block],
}

impl<'a> Table<'a> {
    #[inline(always)]
    pub fn new(blocks: &'a [Block], points: usize, order: usize) -> Self {
        let (values, rest) = blocks.split_at(points.div_ceil(4) * order);
        let (edges, slopes) = rest.split_at(rest.len() / 2);
        let (slopes, fractions) =
            slopes.split_at(slopes_len(slopes.len(), points.div_ceil(4), order));
        Self {
            values,
            edges,
            slopes,
            fractions,
        }
    }

    /// A point's fraction of the domain, four times. At order 1, where it has no effect, it is 0.
    #[inline(always)]
    pub fn fraction(&self, point: usize) -> &'a Point {
        self.fractions
            .get(point / 4)
            .map_or(&[0.0; 4], |block| &block.0[point % 4])
    }
}
