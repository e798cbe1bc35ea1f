//! Bernstein weights, for one parameter or tabulated over a span of the grid.

use crate::eval::grid::{Axis, Grid};
use crate::eval::map::{Block, Domain, MAX_ORDER};
use crate::eval::mesh::Span;
use crate::sys::memory::{Fallible, TryVec};

/// The cap on a table, in points times order: 2 MiB along u and 0.5 MiB along v.
pub const MAX_WEIGHTS: u64 = 1 << 17;

/// Fills `weights` with the basis of that order, which is exact at 0 and 1.
#[inline(always)]
pub fn bernstein(t: f32, weights: &mut [f32]) {
    let s = 1.0 - t;
    weights[0] = 1.0;
    for degree in 1..weights.len() {
        weights[degree] = t * weights[degree - 1];
        for k in (1..degree).rev() {
            weights[k] = s * weights[k] + t * weights[k - 1];
        }
        weights[0] *= s;
    }
}

/// All that a table depends on.
#[derive(Clone, Copy, PartialEq)]
struct Key {
    axis: Axis,
    span: Span,
    domain: Domain,
    order: usize,
}

impl Key {
    /// Points past the span's end repeat its last.
    #[inline]
    fn fraction(&self, offset: usize) -> f32 {
        let index = (i64::from(self.span.first) + offset as i64).min(self.span.last.into());
        self.domain.fraction(self.axis.at(index as i32))
    }

    #[inline]
    fn weights(&self, offset: usize, weights: &mut [f32]) {
        let t = self.fraction(offset);
        // The same call, unrolled for the usual lengths.
        match weights.len() {
            3 => bernstein(t, &mut weights[..3]),
            4 => bernstein(t, &mut weights[..4]),
            _ => bernstein(t, weights),
        }
    }
}

/// The weights of one map over one tile. They are kept while only control points change.
#[derive(Default)]
pub struct Tables {
    keys: [Option<Key>; 2],
    /// For each four columns, one block a control point: each column's weight in all its lanes.
    pub across: Vec<Block>,
    /// For each row, one weight a control point.
    pub down: Vec<f32>,
}

impl Tables {
    #[inline]
    pub fn prepare(
        &mut self,
        grid: &Grid,
        spans: [Span; 2],
        domains: [Domain; 2],
        orders: [usize; 2],
    ) -> Fallible {
        let key = |n: usize| Key {
            axis: grid.axes[n],
            span: spans[n],
            domain: domains[n],
            order: orders[n],
        };
        if self.keys[0] != Some(key(0)) {
            self.fill_across(key(0))?;
        }
        if self.keys[1] != Some(key(1)) {
            self.fill_down(key(1))?;
        }
        Ok(())
    }

    fn fill_across(&mut self, key: Key) -> Fallible {
        let groups = (key.span.len() as usize).div_ceil(4);
        self.across.try_resize(groups * key.order, Block::ZERO)?;
        let weights = &mut [0.0; MAX_ORDER][..key.order];
        for (group, blocks) in self.across.chunks_exact_mut(key.order).enumerate() {
            for column in 0..4 {
                key.weights(4 * group + column, weights);
                for (block, &weight) in blocks.iter_mut().zip(&*weights) {
                    block.0[column] = [weight; 4];
                }
            }
        }
        self.keys[0] = Some(key);
        Ok(())
    }

    fn fill_down(&mut self, key: Key) -> Fallible {
        self.down
            .try_resize(key.span.len() as usize * key.order, 0.0)?;
        for (row, weights) in self.down.chunks_exact_mut(key.order).enumerate() {
            key.weights(row, weights);
        }
        self.keys[1] = Some(key);
        Ok(())
    }

    /// The map's parameters at a column and a row of the tile.
    pub fn fractions(&self, offsets: [usize; 2]) -> [f32; 2] {
        [0, 1].map(|n| self.keys[n].map_or(0.0, |key| key.fraction(offsets[n])))
    }
}
