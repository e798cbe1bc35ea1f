//! The positions that neighbouring patches must agree on: the grid points on a patch's four edges,
//! when the grid spans its whole domain.
//!
//! Such a position depends only on the edge's control points, the segment count and the index,
//! and has the same bits when the edge is taken backwards. It replaces what `sweep` gave.
//!
//! That takes the index, which only the grid knows, since i/n and 1 - (n - i)/n round apart.
//! Every other point depends on its coordinates alone, whatever grid is in force. GLU's NURBS need
//! this: they stitch a mesh to its neighbours with coordinates sent before the mesh's grid is set.

use super::basis::{Spacing, Table, bernstein};
use super::lanes::{Row, load, spread, store};
use super::{Kernel, Tile, unrolled};
use crate::eval::Dim;
use crate::eval::grid::Grid;
use crate::eval::map::{Block, Map, Point};
use crate::eval::mesh::Span;
use crate::sys::memory::Fallible;
use fearless_simd::{f32x4, f32x16, prelude::*};

/// Points that cut an edge into this many equal parts.
#[derive(Clone, Copy, PartialEq)]
pub struct Evenly(i32);

impl Evenly {
    /// The `s` and `t` of an index, which swap when it is counted from the other end.
    #[inline(always)]
    fn at<S: Simd, V: SimdFloat<S, Element = f32>>(self, index: V) -> [V; 2] {
        let parts = V::splat(index.token(), self.0 as f32);
        [(parts - index) / parts, index / parts]
    }
}

impl Spacing for Evenly {
    #[inline(always)]
    fn shares<S: Simd>(&self, simd: S, indices: [i32; 4]) -> [f32x16<S>; 2] {
        self.at(spread(simd, indices.map(|index| index as f32)))
    }
}

/// A vertex map under a grid that spans its domain.
pub struct Rim<'a> {
    map: &'a Map,
    grid: &'a Grid,
    /// Along which axes the grid runs against the domain.
    backwards: [bool; 2],
}

impl<'a> Rim<'a> {
    /// `None` unless the grid spans the domain, with points that a `float` can tell apart.
    #[inline(always)]
    pub fn new(map: &'a Map, grid: &'a Grid) -> Option<Self> {
        let mut backwards = [false; 2];
        for (n, backwards) in backwards.iter_mut().enumerate().take(grid.dim.count()) {
            let (axis, domain) = (&grid.axes[n], map.domains[n]);
            let ends = (axis.from as f32, axis.to as f32);
            *backwards = ends == (domain.1, domain.0);
            let whole = *backwards || ends == (domain.0, domain.1);
            if !(whole && axis.has_distinct_floats()) {
                return None;
            }
        }
        Some(Self {
            map,
            grid,
            backwards,
        })
    }

    /// Whether a tile has no point off the rim.
    #[inline]
    pub fn covers(&self, tile: &Tile) -> bool {
        self.grid.dim == Dim::One && self.within(0, tile.spans[0]) == tile.spans[0]
    }

    #[inline(always)]
    fn within(&self, along: usize, span: Span) -> Span {
        let segments = self.grid.axes[along].segments;
        Span::new(span.first.max(0), span.last.min(segments))
    }

    /// Writes the points of a tile that lie on the rim.
    #[inline(always)]
    pub fn tile(
        &self,
        kernel: Kernel,
        [across, down]: &mut [Table<Evenly>; 2],
        tile: &Tile,
        out: &mut [Block],
    ) -> Fallible {
        let (orders, axes) = (self.map.net.orders(), &self.grid.axes);
        let runs = [self.within(0, tile.spans[0]), self.within(1, tile.spans[1])];
        if runs[0].len() == 0 || runs[1].len() == 0 {
            return Ok(());
        }
        let across = across.get(kernel, Evenly(axes[0].segments), runs[0], orders[0])?;
        if self.grid.dim == Dim::One {
            unrolled!(kernel, orders, [[4, 1]], |simd, orders, ROOM| {
                self.side::<_, ROOM, 0>(simd, orders, false, across, tile, out)
            });
            return Ok(());
        }
        let down = down.get(kernel, Evenly(axes[1].segments), runs[1], orders[1])?;
        unrolled!(kernel, orders, [[4, 4]], |simd, orders, ROOM| {
            for far in [false, true] {
                self.side::<_, ROOM, 0>(simd, orders, far, across, tile, out);
                self.side::<_, ROOM, 1>(simd, orders, far, down, tile, out);
            }
        });
        Ok(())
    }

    /// Writes a tile's part of the edge along one axis, at the start or the `far` end of the other.
    #[inline(always)]
    fn side<S: Simd, const ROOM: usize, const ALONG: usize>(
        &self,
        simd: S,
        orders: [usize; 2],
        far: bool,
        table: &[Block],
        tile: &Tile,
        out: &mut [Block],
    ) {
        let (span, lines) = (tile.spans[ALONG], tile.spans[1 - ALONG]);
        let line = i32::from(far) * self.grid.axes[1 - ALONG].segments;
        if line < lines.first || line > lines.last {
            return;
        }
        let (run, pitch) = (self.within(ALONG, span), tile.size()[0]);
        let line = line.abs_diff(lines.first) as usize;
        let edge = self.edge::<S, ROOM, ALONG>(simd, orders, far);
        let groups = table.chunks_exact(orders[ALONG]);
        if ALONG == 0 && run == span {
            for (block, weights) in out[line * pitch..][..pitch].iter_mut().zip(groups) {
                store(
                    edge.at(
                        #[inline(always)]
                        |k| load(simd, &weights[k]),
                    ),
                    block,
                );
            }
            return;
        }
        let mut place = run.first.abs_diff(span.first) as usize;
        let (end, mut four) = (place + run.len() as usize, Block::ZERO);
        for weights in groups {
            store(
                edge.at(
                    #[inline(always)]
                    |k| load(simd, &weights[k]),
                ),
                &mut four,
            );
            for point in four.0 {
                if place == end {
                    return;
                }
                let [i, j] = if ALONG == 0 {
                    [place, line]
                } else {
                    [line, place]
                };
                out[j * pitch + i / 4].0[i % 4] = point;
                place += 1;
            }
        }
    }

    /// Writes those of the points `at` that are grid points on the rim.
    #[inline(always)]
    pub fn points(&self, kernel: Kernel, at: &[[f32; 2]], out: &mut [Block]) {
        let [us, vs] = self
            .grid
            .axes
            .map(|axis| [axis.from as f32, axis.to as f32]);
        let curve = self.grid.dim == Dim::One;
        unrolled!(
            kernel,
            self.map.net.orders(),
            [[4, 4], [4, 1]],
            |simd, orders, ROOM| {
                for (place, &[u, v]) in at.iter().enumerate() {
                    let position = if curve || v == vs[0] || v == vs[1] {
                        self.point::<_, ROOM, 0>(simd, orders, !curve && v == vs[1], u)
                    } else if u == us[0] || u == us[1] {
                        self.point::<_, ROOM, 1>(simd, orders, u == us[1], v)
                    } else {
                        None
                    };
                    if let Some(position) = position {
                        out[place / 4].0[place % 4] = position;
                    }
                }
            }
        )
    }

    /// The position on an edge, if `coordinate` is that of a grid point.
    #[inline(always)]
    fn point<S: Simd, const ROOM: usize, const ALONG: usize>(
        &self,
        simd: S,
        orders: [usize; 2],
        far: bool,
        coordinate: f32,
    ) -> Option<Point> {
        let axis = &self.grid.axes[ALONG];
        let index = f32x4::splat(simd, axis.index_of(coordinate)? as f32);
        let mut weights = Row::<_, ROOM>::new(index);
        bernstein(
            Evenly(axis.segments).at(index),
            &mut weights[..orders[ALONG]],
        );
        let edge = self.edge::<S, ROOM, ALONG>(simd, orders, far);
        Some(*edge.at(
            #[inline(always)]
            |k| weights[k],
        ))
    }

    #[inline(always)]
    fn edge<S: Simd, const ROOM: usize, const ALONG: usize>(
        &self,
        simd: S,
        orders: [usize; 2],
        far: bool,
    ) -> Edge<S, ROOM> {
        let (order, pitch) = (orders[ALONG], orders[0].div_ceil(4));
        let blocks = &self.map.net.blocks()[..pitch * orders[1]];
        let at_end = far != self.backwards[1 - ALONG];
        let line = if at_end { orders[1 - ALONG] - 1 } else { 0 };
        let mut points = Row::new(f32x4::splat(simd, 0.0));
        let mut range = f32x4::splat(simd, 0.0);
        for n in 0..order {
            let k = if self.backwards[ALONG] {
                order - 1 - n
            } else {
                n
            };
            let [i, j] = if ALONG == 0 { [k, line] } else { [line, k] };
            points[n] = f32x4::from_slice(simd, &blocks[j * pitch + i / 4].0[i % 4]);
            range += (points[n] - points[0]).abs();
        }
        Edge {
            order,
            points,
            range,
        }
    }
}

/// The curve along an edge, in the direction of the grid.
struct Edge<S: Simd, const ROOM: usize> {
    order: usize,
    points: Row<f32x4<S>, ROOM>,
    /// Zero in the lanes where all the control points are alike.
    range: f32x4<S>,
}

impl<S: Simd, const ROOM: usize> Edge<S, ROOM> {
    /// One point or four. Terms are added in pairs from both ends, and never fused, so the
    /// direction does not show.
    ///
    /// Weights add up to 1 only roughly, so a value that all the control points share is copied.
    /// Then a pole is one point, and a rational edge with w = 1 meets one that is not rational.
    #[inline(always)]
    fn at<V>(&self, weight: impl Fn(usize) -> V) -> V
    where
        V: SimdFloat<S, Element = f32, Block = f32x4<S>>,
    {
        let mut sum = V::splat(self.range.token(), -0.0);
        for k in 0..self.order.div_ceil(2) {
            let mirror = self.order - 1 - k;
            let mut pair = V::block_splat(self.points[k]) * weight(k);
            if mirror != k {
                pair += V::block_splat(self.points[mirror]) * weight(mirror);
            }
            sum += pair;
        }
        let alike = V::block_splat(self.range).simd_eq(0.0);
        // Adding 0 turns -0, which mirroring leaves in a model, into 0.
        alike.select(V::block_splat(self.points[0]), sum) + 0.0
    }
}
