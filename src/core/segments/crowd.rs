//! Matches edges that lie too densely for the hash table of `neighbours`, as a k-d tree would.

use super::edge::{Edge, Reach, distance};
use super::groups::Groups;
use crate::base::map::{MAX_ORDER, Point};
use crate::base::memory::Fallible;
use crate::{input::Model, kernel::Kernel};
use fearless_simd::{f32x4, prelude::*};

/// An edge's number, its reach, and a copy of its control points.
#[derive(Clone, Copy)]
struct Member<'a>(u32, f32, &'a [Point]);

/// Joins all the pairs among the edges of these `numbers` that match.
pub fn join_matches(
    model: &impl Model,
    reach: Reach,
    numbers: &mut [u32],
    groups: &mut Groups,
) -> Fallible {
    let edge = |&number: &u32| Edge::numbered(model, number);
    numbers.sort_unstable_by_key(|it| edge(it).order);
    for alike in numbers.chunk_by(|a, b| edge(a).order == edge(b).order) {
        let (order, mut points, mut members) = (edge(&alike[0]).order, Vec::new(), Vec::new());
        points.try_reserve_exact(alike.len().saturating_mul(order))?;
        members.try_reserve_exact(2 * alike.len())?;
        fearless_simd::dispatch!(Kernel::baseline().0, simd => {
            points.extend(alike.iter().flat_map(|it| (0..order).map(|k| *edge(it).point(simd, k))));
            let member = |(&it, points)| Member(it, edge(&it).reach(simd, reach), points);
            members.extend(alike.iter().zip(points.chunks(order)).map(member));
            members.extend_from_within(..);
            let (edges, candidates) = members.split_at_mut(alike.len());
            let boxes = &mut [[f32x4::splat(simd, 0.0); 2]; MAX_ORDER][..order];
            join(simd, [edges, candidates], boxes, groups)
        });
    }
    Ok(())
}

/// Joins each of the edges to the candidates that reach it. `boxes` is working memory.
///
/// The edges are halved until they are all alike. Each half keeps only the candidates that reach
/// the bounding boxes of its control points, and that are not yet in one group with all of it.
fn join<S: Simd>(
    simd: S,
    [edges, candidates]: [&mut [Member]; 2],
    boxes: &mut [[f32x4<S>; 2]],
    groups: &mut Groups,
) {
    let point = |member: &Member, k: usize| f32x4::from_slice(simd, &member.2[k]);
    for (k, corners) in boxes.iter_mut().enumerate() {
        let widen =
            |[low, high]: [f32x4<S>; 2], it| [low.min(point(it, k)), high.max(point(it, k))];
        *corners = edges.iter().fold([point(&edges[0], k); 2], widen);
    }
    let (group, mut kept) = (groups.root(edges[0].0), 0);
    let is_one_group = edges.iter().all(|it| groups.root(it.0) == group);
    for n in 0..candidates.len() {
        let it = candidates[n];
        let is_known = is_one_group && groups.root(it.0) == group;
        let is_kept =
            !is_known && distance(simd, boxes.len(), |k| point(&it, k), |k| boxes[k]) <= it.1;
        candidates.swap(kept, n);
        kept += usize::from(is_kept);
    }
    let width = |n: usize| (boxes[n / 4][1][n % 4] - boxes[n / 4][0][n % 4]).abs();
    let widest = (0..4 * boxes.len()).max_by_key(|&n| width(n).to_bits());
    let Some(n) = widest.filter(|&n| kept > 0 && width(n) > 0.0) else {
        return candidates[..kept]
            .iter()
            .for_each(|it| groups.join(edges[0].0, it.0));
    };
    let (middle, value) = (edges.len() / 2, |it: &Member| it.2[n / 4][n % 4]);
    edges.select_nth_unstable_by(middle, |a, b| value(a).total_cmp(&value(b)));
    join(
        simd,
        [&mut edges[..middle], &mut candidates[..kept]],
        boxes,
        groups,
    );
    join(
        simd,
        [&mut edges[middle..], &mut candidates[..kept]],
        boxes,
        groups,
    );
}
