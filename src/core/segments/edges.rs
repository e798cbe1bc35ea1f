//! Finds the edges that have nearly the same control points, in either direction.
//!
//! Space is cut into cells. An edge is filed under the cell of its centroid, and is compared with
//! the edges that are filed in or next to it. Two rules keep the time linear when many lie at one
//! place. An edge is not filed if one that is very close can stand for it. And a full cell takes no
//! more: an edge that comes to it is joined to all of its edges, alike or not. Joining too much
//! costs triangles, but opens no crack.

use super::larger;
use crate::base::Dim;
use crate::base::map::{MAX_ORDER, Point};
use crate::base::memory::{Fallible, OutOfMemory, grow};
use crate::input::Model;

/// In units of the distance within which edges must be joined: a filed edge stands for those within
/// `STANDS_FOR`, and so is joined to all within `REACH`, which is over 1 more. A cell is much wider
/// than that, so that most edges need look in only one.
const STANDS_FOR: f64 = 0.5;
const REACH: f64 = 2.0;
const CELL_WIDTH: f64 = 64.0;

/// The edges in a full cell.
const FULL: u8 = 16;

const NONE: u32 = u32::MAX;

/// The control points of one edge of a patch, where the caller has them.
struct Edge<'a> {
    floats: &'a [f32],
    stride: usize,
    order: usize,
    size: usize,
    is_rational: bool,
}

impl<'a> Edge<'a> {
    /// Patch n has the edges 4n and 4n + 1 along u, and the next two along v.
    #[inline(always)]
    fn numbered(model: &'a impl Model, number: u32) -> Self {
        let (patch, along) = (number as usize / 4, number as usize / 2 % 2);
        let spec = model.spec(patch);
        let net = model.points(patch, 0, spec.size);
        let line = number as usize % 2 * (spec.orders[1 - along] - 1);
        Self {
            floats: &net.floats[line * net.strides[1 - along]..],
            stride: net.strides[along],
            order: spec.orders[along],
            size: spec.size,
            is_rational: spec.is_rational(),
        }
    }

    /// A control point's place in space. The values that it lacks are 0.
    #[inline(always)]
    fn point(&self, k: usize) -> Point {
        match self.floats[k * self.stride..][..self.size] {
            [x, y, z] => [x, y, z, 0.0],
            [x, y, z, w] if self.is_rational => [x / w, y / w, z / w, 0.0],
            [x, y, z, w] => [x, y, z, w],
            [x, y] => [x, y, 0.0, 0.0],
            ref one => [one[0], 0.0, 0.0, 0.0],
        }
    }

    /// The largest difference in any value from these control points, taken in the better direction.
    #[inline(always)]
    fn distance(&self, points: &[Point]) -> f64 {
        if self.order != points.len() {
            return f64::INFINITY;
        }
        let (mut forwards, mut backwards) = ([0.0; 4], [0.0; 4]);
        for (k, (first, last)) in points.iter().zip(points.iter().rev()).enumerate() {
            let point = self.point(k);
            for c in 0..4 {
                forwards[c] = larger(forwards[c], (point[c] - first[c]).abs());
                backwards[c] = larger(backwards[c], (point[c] - last[c]).abs());
            }
        }
        let largest = |[x, y, z, w]: Point| larger(larger(x, y), larger(z, w));
        largest(forwards).min(largest(backwards)).into()
    }
}

/// An edge in the hash table of cells.
#[derive(Clone, Copy)]
struct Filed {
    edge: u32,
    /// The hash of its cell.
    cell: u32,
    /// The entry before it in its bucket.
    earlier: u32,
    /// The number of edges in its cell, once it had come.
    rank: u8,
}

/// Disjoint sets of axes. Each has the index of another in its set, or its own if it is the root.
struct Groups(Vec<u32>);

impl Groups {
    #[inline]
    fn root(&mut self, mut axis: usize) -> usize {
        while self.0[axis] as usize != axis {
            // Halving the path keeps later searches short.
            self.0[axis] = self.0[self.0[axis] as usize];
            axis = self.0[axis] as usize;
        }
        axis
    }
}

/// The hash of the cell that holds a centroid, and then those of the other cells within `REACH`.
/// The centroid is in cell widths, and so below 2³¹.
#[inline(always)]
fn cells_near(centroid: [f64; 3]) -> impl Iterator<Item = u32> {
    const FACTORS: [u32; 3] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D];
    // Doubles near this are whole numbers, so adding it rounds.
    const WHOLE: f64 = (3u64 << 51) as f64;
    let (mut own, mut steps, mut axes) = (0u32, [0; 3], 0);
    for (k, factor) in FACTORS.into_iter().enumerate() {
        let rounded = centroid[k] + WHOLE;
        own = own.wrapping_add((rounded.to_bits() as u32).wrapping_mul(factor));
        let off_centre = centroid[k] - (rounded - WHOLE);
        if off_centre.abs() >= 0.5 - REACH / CELL_WIDTH {
            steps[axes] = if off_centre > 0.0 {
                factor
            } else {
                factor.wrapping_neg()
            };
            axes += 1;
        }
    }
    (0..1u32 << axes).map(move |taken| {
        (0..3).fold(own, |cell, k| {
            cell.wrapping_add((taken >> k & 1) * steps[k])
        })
    })
}

/// `counts` has each patch's along u and along v. Raises each to the largest that it must equal:
/// edges get the same count if their control points are `near` each other. That distance is at
/// least 2⁻²³ of any coordinate.
pub fn share_largest(model: impl Model, near: f64, counts: &mut [i32]) -> Fallible {
    let edges = u32::try_from(2 * counts.len()).map_err(|_| OutOfMemory)?;
    let (mut filed, mut buckets, mut groups) =
        (Vec::<Filed>::new(), Vec::new(), Groups(Vec::new()));
    filed.try_reserve_exact(edges as usize)?;
    grow(&mut buckets, counts.len().next_power_of_two(), NONE)?;
    groups.0.try_reserve_exact(counts.len())?;
    groups.0.extend(0..edges / 2);
    let (mut room, per_cell) = ([[0.0; 4]; MAX_ORDER], (CELL_WIDTH * near).recip());
    for number in 0..edges {
        if number % 4 > 0 && model.spec(number as usize / 4).grid.dim == Dim::One {
            continue;
        }
        let edge = Edge::numbered(&model, number);
        let (points, mut sum) = (&mut room[..edge.order], [0.0; 4]);
        for (k, point) in points.iter_mut().enumerate() {
            *point = edge.point(k);
            sum = std::array::from_fn(|c| sum[c] + f64::from(point[c]));
        }
        // On an edge that is collapsed to a point, no count can open a crack.
        if points.iter().all(|point| *point == points[0]) {
            continue;
        }
        let scale = per_cell / f64::from(edge.order as u8);
        let (mut own, mut is_stood_for) = (None, false);
        for cell in cells_near([0, 1, 2].map(|c| sum[c] * scale)) {
            let bucket = ((u64::from(cell) * buckets.len() as u64) >> 32) as usize;
            let (mut entry, mut rank) = (buckets[bucket], 0);
            while let Some(other) = filed.get(entry as usize) {
                entry = other.earlier;
                if other.cell != cell {
                    continue;
                }
                rank = other.rank.max(rank);
                if rank < FULL {
                    let distance = Edge::numbered(&model, other.edge).distance(points);
                    if distance > REACH * near {
                        continue;
                    }
                    is_stood_for |= distance <= STANDS_FOR * near;
                }
                let [a, b] = [other.edge, number].map(|edge| groups.root(edge as usize / 2));
                groups.0[b] = a as u32;
                counts[a] = counts[a].max(counts[b]);
            }
            own.get_or_insert((cell, bucket, rank));
        }
        if let Some((cell, bucket, rank @ ..FULL)) = own.filter(|_| !is_stood_for) {
            let earlier = std::mem::replace(&mut buckets[bucket], filed.len() as u32);
            filed.push(Filed {
                edge: number,
                cell,
                earlier,
                rank: rank + 1,
            });
        }
    }
    for axis in 0..counts.len() {
        counts[axis] = counts[groups.root(axis)];
    }
    Ok(())
}
