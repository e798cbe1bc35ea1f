//! Finds the edges that have nearly the same control points, in either direction.
//!
//! Space is cut into cells. An edge is filed under the cell of its centroid, and is compared with
//! the edges that are filed in or next to it. Two rules keep the time linear when many lie at one
//! place. An edge is not filed if one that is very close can stand for it. And a full cell takes no
//! more: an edge that comes to it is joined to all of its edges, alike or not. Joining too much
//! costs triangles, but opens no crack.

use super::edge::Edge;
use crate::base::Dim;
use crate::base::memory::{Fallible, OutOfMemory, grow};
use crate::input::Model;
use crate::kernel::Kernel;
use fearless_simd::Simd;

/// These are multiples of the distance within which edges must be joined. An edge within
/// `STANDS_FOR` of a filed one is not filed itself. Its neighbours then find the filed one, since
/// `REACH` exceeds `STANDS_FOR` + 1. A cell is much wider, so that most edges look in only one.
const STANDS_FOR: f64 = 0.5;
const REACH: f64 = 2.0;
const CELL_WIDTH: f64 = 64.0;

/// The edges in a full cell.
const FULL: u8 = 16;

const NONE: u32 = u32::MAX;

/// A cell's hash is the sum of its coordinates times these.
const HASH_FACTORS: [u32; 3] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D];

/// An edge's place in the hash table of cells.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// No count opens a crack on an edge that is collapsed to a point. A curve has only one edge.
    can_crack: bool,
    /// The hash of the cell that holds its centroid.
    cell: u32,
    /// A bit for each of x, y and z along which another cell is within `REACH` of the centroid.
    borders: u8,
    /// Likewise, where the nearer neighbour is the next cell up.
    upper_half: u8,
    /// Once it is filed: the edge before it in its bucket, and the number of edges in its cell.
    earlier: u32,
    rank: u8,
}

impl Entry {
    /// An edge's, not yet filed. In cell widths, no coordinate reaches 2³¹.
    #[inline(always)]
    fn of<S: Simd>(simd: S, model: &impl Model, number: usize, per_cell: f64) -> Self {
        // Doubles near this are whole numbers, so adding it rounds.
        const WHOLE: f64 = (3u64 << 51) as f64;
        let mut entry = Self::default();
        if !number.is_multiple_of(4) && model.spec(number / 4).grid.dim == Dim::One {
            return entry;
        }
        let centroid;
        (centroid, entry.can_crack) = Edge::numbered(model, number).centroid(simd, per_cell);
        for (k, factor) in HASH_FACTORS.into_iter().enumerate() {
            let rounded = centroid[k] + WHOLE;
            let off_centre = centroid[k] - (rounded - WHOLE);
            let term = (rounded.to_bits() as u32).wrapping_mul(factor);
            entry.cell = entry.cell.wrapping_add(term);
            entry.borders |= u8::from(off_centre.abs() >= 0.5 - REACH / CELL_WIDTH) << k;
            entry.upper_half |= u8::from(off_centre > 0.0) << k;
        }
        entry
    }

    /// The hash of the cell across some of its `borders`.
    #[inline(always)]
    fn cell_across(&self, borders: u8) -> u32 {
        let mut cell = self.cell;
        for (k, factor) in HASH_FACTORS.into_iter().enumerate() {
            let step = if self.upper_half >> k & 1 == 1 {
                factor
            } else {
                factor.wrapping_neg()
            };
            cell = cell.wrapping_add(u32::from(borders >> k & 1) * step);
        }
        cell
    }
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

/// `counts` has each patch's along u and along v. Raises each to the largest that it must equal:
/// edges get the same count if their control points are `near` each other. That distance is at
/// least 2⁻²³ of any coordinate.
pub fn share_largest(model: impl Model, near: f64, counts: &mut [i32]) -> Fallible {
    let edges = u32::try_from(2 * counts.len()).map_err(|_| OutOfMemory)?;
    let (mut entries, mut buckets, mut groups) = (Vec::new(), Vec::new(), Groups(Vec::new()));
    entries.try_reserve_exact(edges as usize)?;
    grow(&mut buckets, edges as usize, NONE)?;
    groups.0.try_reserve_exact(counts.len())?;
    groups.0.extend(0..edges / 2);
    fearless_simd::dispatch!(Kernel::baseline().0, simd => {
        // All cells are found first: in the search below, each would wait for mispredicted branches.
        let per_cell = (CELL_WIDTH * near).recip();
        entries.extend((0..edges as usize).map(|number| Entry::of(simd, &model, number, per_cell)));
        for number in 0..entries.len() {
            let entry = entries[number];
            if !entry.can_crack {
                continue;
            }
            let (mut borders, mut is_stood_for) = (entry.borders, false);
            // Through each subset of the borders, ending in the edge's own cell.
            let (bucket, rank) = loop {
                let cell = if borders == 0 { entry.cell } else { entry.cell_across(borders) };
                let bucket = ((u64::from(cell) * buckets.len() as u64) >> 32) as usize;
                let (mut next, mut rank) = (buckets[bucket] as usize, 0);
                while let Some(filed) = entries.get(next) {
                    let other = std::mem::replace(&mut next, filed.earlier as usize);
                    if filed.cell != cell {
                        continue;
                    }
                    rank = filed.rank.max(rank);
                    if rank < FULL {
                        let theirs = Edge::numbered(&model, other);
                        let distance = Edge::numbered(&model, number).distance(simd, &theirs);
                        if distance > REACH * near {
                            continue;
                        }
                        is_stood_for |= distance <= STANDS_FOR * near;
                    }
                    let [a, b] = [groups.root(other / 2), groups.root(number / 2)];
                    groups.0[b] = a as u32;
                    counts[a] = counts[a].max(counts[b]);
                }
                if borders == 0 {
                    break (bucket, rank);
                }
                borders = (borders - 1) & entry.borders;
            };
            if rank < FULL && !is_stood_for {
                entries[number].earlier = std::mem::replace(&mut buckets[bucket], number as u32);
                entries[number].rank = rank + 1;
            }
        }
    });
    for axis in 0..counts.len() {
        counts[axis] = counts[groups.root(axis)];
    }
    Ok(())
}
