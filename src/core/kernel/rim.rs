//! The positions that neighbouring patches must agree on: the grid points on a patch's four edges,
//! when the grid spans its whole domain.
//!
//! Such a position depends only on the edge's control points, the segment count and the index,
//! and has the same bits when the edge is taken backwards. It replaces what `sweep` gave.
//!
//! It needs the grid index and not just the parameter, since i/n and 1 - (n - i)/n round apart.
//! Every other point depends on its coordinates alone, whatever grid is in force. GLU's NURBS need
//! this: they stitch a mesh to its neighbours with coordinates sent before the mesh's grid is set.

use super::basis::{bernstein, edge_shares};
use super::lanes::{Row, load, store};
use super::{Kernel, Tile, unrolled};
use crate::base::Dim;
use crate::base::grid::{Grid, Span};
use crate::base::map::{Block, Domain, MapView, Point, Role};
use fearless_simd::{f32x4, prelude::*};

/// Along which axes a grid runs against the domain. `None` unless it spans the whole domain, with
/// points that a `float` can tell apart; only then is there a rim.
#[inline(always)]
pub fn directions(domains: [Domain; 2], grid: &Grid) -> Option<[bool; 2]> {
    let mut backwards = [false; 2];
    for (n, backwards) in backwards.iter_mut().enumerate().take(grid.dim.count()) {
        let (axis, domain) = (&grid.axes[n], domains[n]);
        let ends = (axis.from as f32, axis.to as f32);
        *backwards = ends == (domain.1, domain.0);
        let whole = *backwards || ends == (domain.0, domain.1);
        if !(whole && axis.has_distinct_floats()) {
            return None;
        }
    }
    Some(backwards)
}

/// Only such a point can lie on the rim. A curve is one edge.
#[inline(always)]
pub fn is_on_edge(dim: Dim, [us, vs]: [Domain; 2], [u, v]: [f32; 2]) -> bool {
    dim == Dim::One || (u == us.0) | (u == us.1) | (v == vs.0) | (v == vs.1)
}

/// Writes those of the points `at` that are grid points on the rim, if there is one.
#[inline(always)]
pub fn points(
    kernel: Kernel,
    map: &MapView,
    grid: Option<&Grid>,
    at: &[[f32; 2]],
    out: &mut [Block],
) {
    if let Some(grid) = grid.filter(|_| map.role != Role::Attribute)
        && at.iter().any(|&at| is_on_edge(grid.dim, map.domains, at))
        && let Some(backwards) = directions(map.domains, grid)
    {
        Rim {
            map,
            grid,
            backwards,
        }
        .points(kernel, at, out);
    }
}

/// A vertex map under a grid that spans its domain.
pub struct Rim<'a> {
    pub map: &'a MapView<'a>,
    pub grid: &'a Grid,
    /// From `directions`.
    pub backwards: [bool; 2],
}

impl Rim<'_> {
    /// Whether a tile has no point off the rim.
    #[inline]
    pub fn covers(&self, tile: &Tile) -> bool {
        self.grid.dim == Dim::One && self.is_within_grid_along_u(tile.spans[0])
    }

    #[inline(always)]
    fn is_within_grid_along_u(&self, span: Span) -> bool {
        span.first >= 0 && span.last <= self.grid.axes[0].segments
    }

    /// Writes the points of a tile that lie on the rim.
    #[inline(always)]
    pub fn tile(
        &self,
        kernel: Kernel,
        tile: &Tile,
        [across, down]: [&[Block]; 2],
        out: &mut [Block],
    ) {
        if self.grid.dim == Dim::One {
            return unrolled!(kernel, self.map.orders, [[4, 1]], |simd, orders, ROOM| {
                self.side::<_, ROOM, 0>(simd, orders, false, across, tile, out)
            });
        }
        unrolled!(
            kernel,
            self.map.orders,
            [[3, 3], [4, 4]],
            |simd, orders, ROOM| {
                for far in [false, true] {
                    self.side::<_, ROOM, 0>(simd, orders, far, across, tile, out);
                    self.side::<_, ROOM, 1>(simd, orders, far, down, tile, out);
                }
            }
        )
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
        let (order, pitch) = (orders[ALONG], tile.size[0]);
        let line = line.abs_diff(lines.first) as usize;
        let edge = self.edge::<S, ROOM, ALONG>(simd, orders, far);
        if ALONG == 0 && self.is_within_grid_along_u(span) {
            let groups = table.chunks_exact(order);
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
        // The corners belong to the edges along u.
        let inset = ALONG as i32;
        let segments = self.grid.axes[ALONG].segments;
        for index in Span::new(span.first.max(inset), span.last.min(segments - inset)).indices() {
            let place = index.abs_diff(span.first) as usize;
            let weights = &table[place / 4 * order..][..order];
            let [i, j] = if ALONG == 0 {
                [place, line]
            } else {
                [line, place]
            };
            out[j * pitch + i / 4].0[i % 4] = *edge.at(
                #[inline(always)]
                |k| f32x4::from_slice(simd, &weights[k].0[place % 4]),
            );
        }
    }

    #[inline(always)]
    fn points(&self, kernel: Kernel, at: &[[f32; 2]], out: &mut [Block]) {
        let [us, vs] = self
            .grid
            .axes
            .map(|axis| [axis.from as f32, axis.to as f32]);
        let curve = self.grid.dim == Dim::One;
        unrolled!(
            kernel,
            self.map.orders,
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
            edge_shares(axis.segments, index),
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
    ) -> EdgeCurve<S, ROOM> {
        let (order, pitch) = (orders[ALONG], orders[0].div_ceil(4));
        let blocks = &self.map.blocks[..pitch * orders[1]];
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
        EdgeCurve {
            order,
            points,
            range,
        }
    }
}

/// The curve along an edge, in the direction of the grid.
struct EdgeCurve<S: Simd, const ROOM: usize> {
    order: usize,
    points: Row<f32x4<S>, ROOM>,
    /// Zero in the lanes where all the control points are alike.
    range: f32x4<S>,
}

impl<S: Simd, const ROOM: usize> EdgeCurve<S, ROOM> {
    /// Evaluates one point or four, as `V` has room for.
    #[inline(always)]
    fn at<V>(&self, weight: impl Fn(usize) -> V) -> V
    where
        V: SimdFloat<S, Element = f32, Block = f32x4<S>>,
    {
        edge_point(
            self.order,
            V::block_splat(self.range),
            #[inline(always)]
            |k| V::block_splat(self.points[k]),
            weight,
        )
    }
}

/// Blends the control points of an edge. `range` is zero in the lanes where they are all alike.
///
/// Terms are added in pairs from both ends, and never fused, so the direction does not show.
/// Weights add up to 1 only roughly, so a value that all the control points share is copied.
/// Then a pole is one point, and a rational edge with w = 1 meets one that is not rational.
#[inline(always)]
pub fn edge_point<S: Simd, V: SimdFloat<S, Element = f32>>(
    order: usize,
    range: V,
    point: impl Fn(usize) -> V,
    weight: impl Fn(usize) -> V,
) -> V {
    let mut sum = V::splat(range.token(), -0.0);
    for k in 0..order.div_ceil(2) {
        let mirror = order - 1 - k;
        let mut pair = point(k) * weight(k);
        if mirror != k {
            pair += point(mirror) * weight(mirror);
        }
        sum += pair;
    }
    // Adding 0 turns -0, which mirroring leaves in a model, into 0.
    range.simd_eq(0.0).select(point(0), sum) + 0.0
}
