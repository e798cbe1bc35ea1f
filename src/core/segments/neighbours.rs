//! Finds the edges that have nearly the same control points, in either direction.
//!
//! Space is cut into cells. An edge is filed under the cell of its centroid, and is compared with
//! the edges that are filed in or next to that cell. A full cell takes no more edges, which keeps
//! the time linear. Its edges, and those that come to it later, are compared in `crowd` instead.
//! The result is exactly that of comparing all pairs.

use super::edge::{Edge, Reach, distance};
use super::{crowd, groups::Groups};
use crate::base::Dim;
use crate::base::memory::{Fallible, OutOfMemory, grow};
use crate::input::Model;
use crate::kernel::Kernel;
use fearless_simd::Simd;

/// A cell is this many times as wide as the longest reach, so that most edges look in only one.
const CELL_WIDTH: f64 = 32.0;
/// That reach in cell widths, with a margin for rounding.
const BORDER: f64 = 1.01 / CELL_WIDTH;
/// The number of edges in a full cell.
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
    /// A bit for each of x, y and z along which the centroid is within `BORDER` of another cell.
    borders: u8,
    /// A bit for each of them along which the nearer cell is the next one up.
    upper_half: u8,
    /// Once it is filed: the edge before it in its bucket, and the number of edges in its cell.
    earlier: u32,
    rank: u8,
    /// It is in a full cell or has met one, so `crowd` must look for its matches.
    is_crowded: bool,
}

impl Entry {
    /// The entry of an edge that is not yet filed. In cell widths, no coordinate reaches 2³¹.
    #[inline(always)]
    fn of<S: Simd>(simd: S, model: &impl Model, number: u32, per_cell: f64) -> Self {
        // Doubles near this are whole numbers, so adding it rounds.
        const WHOLE: f64 = (3u64 << 51) as f64;
        let mut entry = Self::default();
        if !number.is_multiple_of(4) && model.spec(number as usize / 4).grid.dim == Dim::One {
            return entry;
        }
        let edge = Edge::numbered(model, number);
        let ((sum, extent), scale) = (edge.measure(simd), per_cell / f64::from(edge.order as u8));
        entry.can_crack = extent > 0.0;
        for (k, factor) in HASH_FACTORS.into_iter().enumerate() {
            let rounded = sum[k] * scale + WHOLE;
            let off_centre = sum[k] * scale - (rounded - WHOLE);
            let term = (rounded.to_bits() as u32).wrapping_mul(factor);
            entry.cell = entry.cell.wrapping_add(term);
            entry.borders |= u8::from(off_centre.abs() >= 0.5 - BORDER) << k;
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

/// `counts` has each patch's segments along u and along v. Raises each count to the largest among
/// the axes that it is joined to by matching edges.
pub fn share_largest(model: impl Model, reach: Reach, counts: &mut [i32]) -> Fallible {
    let edges = u32::try_from(2 * counts.len()).map_err(|_| OutOfMemory)?;
    let (mut entries, mut buckets, mut groups) = (Vec::new(), Vec::new(), Groups(Vec::new()));
    entries.try_reserve_exact(edges as usize)?;
    grow(&mut buckets, edges as usize, NONE)?;
    groups.0.try_reserve_exact(counts.len())?;
    groups.0.extend(0..edges / 2);
    let edge = |number| Edge::numbered(&model, number);
    fearless_simd::dispatch!(Kernel::baseline().0, simd => {
        // All cells are found first: in the search below, each would wait for mispredicted branches.
        let per_cell = (CELL_WIDTH * f64::from(reach.most)).recip();
        entries.extend((0..edges).map(|number| Entry::of(simd, &model, number, per_cell)));
        'edges: for number in 0..edges {
            let mut entry = entries[number as usize];
            if !entry.can_crack {
                continue;
            }
            // This goes through each subset of the borders, and ends in the edge's own cell.
            let mut borders = entry.borders;
            let (bucket, filled) = loop {
                let cell = if borders == 0 { entry.cell } else { entry.cell_across(borders) };
                let bucket = ((u64::from(cell) * u64::from(edges)) >> 32) as usize;
                let (mut next, mut filled) = (buckets[bucket], 0);
                while let Some(filed) = entries.get(next as usize) {
                    let other = std::mem::replace(&mut next, filed.earlier);
                    if filed.cell != cell {
                        continue;
                    }
                    filled = filed.rank.max(filled);
                    if filled == FULL {
                        (entries[other as usize].is_crowded, entry.is_crowded) = (true, true);
                        continue;
                    }
                    let (ours, theirs) = (edge(number), edge(other));
                    if ours.order != theirs.order {
                        continue;
                    }
                    let boxes = |k| [theirs.point(simd, k); 2];
                    let gap = distance(simd, ours.order, |k| ours.point(simd, k), boxes);
                    let reaches = |it: Edge| gap <= it.reach(simd, reach);
                    if gap <= reach.least || gap <= reach.most && (reaches(ours) || reaches(theirs)) {
                        groups.join(other, number);
                    }
                    // A copy of a filed edge has that edge's matches.
                    if gap == 0.0 {
                        continue 'edges;
                    }
                }
                if borders == 0 {
                    break (bucket, filled);
                }
                borders = (borders - 1) & entry.borders;
            };
            if filled < FULL {
                entry.earlier = std::mem::replace(&mut buckets[bucket], number);
                entry.rank = filled + 1;
            }
            entries[number as usize] = entry;
        }
    });
    let mut crowded = buckets;
    crowded.clear();
    crowded.extend(
        (0..)
            .zip(entries)
            .filter_map(|(n, it)| it.is_crowded.then_some(n)),
    );
    crowd::join_matches(&model, reach, &mut crowded, &mut groups)?;
    for axis in 0..counts.len() {
        let root = groups.root(2 * axis as u32);
        counts[root] = counts[root].max(counts[axis]);
    }
    for axis in 0..counts.len() {
        counts[axis] = counts[groups.root(2 * axis as u32)];
    }
    Ok(())
}
