//! Segment counts from a tolerance, which neighbouring patches agree on.
//!
//! `bound` gives the counts that each patch needs by itself. A count belongs to an axis of a patch,
//! and so to two opposite edges. `neighbours` joins the axes that share an edge into groups, and the
//! largest need in a group wins. More segments never break the bound.

mod bound;
mod crowd;
mod edge;
mod groups;
mod neighbours;

use crate::base::map::net_len;
use crate::base::memory::{Inline, OutOfMemory, Storage, grow};
use crate::input::Model;
use crate::kernel::{Kernel, gather};
use crate::plan::MAX_VERTICES;

/// Edges whose control points lie within this share of the tolerance may be meant to be one.
const NEAR: f32 = 0.01;

/// Why no counts can be chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// A control value is not finite, a weight is not positive, or a grid leaves its domain.
    Unbounded,
    /// Rounding alone may exceed the tolerance, or the mesh would have too many vertices.
    TooFine,
    OutOfMemory,
}

impl From<OutOfMemory> for Refusal {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// The segments along u and along v for each patch, whose present ones are not used.
/// `tolerance` is above zero.
pub fn choose(model: impl Model, tolerance: f32) -> Result<Vec<[i32; 2]>, Refusal> {
    let mut counts = Vec::new();
    grow(&mut counts, model.count(), [1; 2])?;
    let (kernel, mut net) = (Kernel::best(), Inline::<4>::new());
    let mut rounding = f64::from(f32::MIN_POSITIVE);
    for (patch, counts) in counts.iter_mut().enumerate() {
        let spec = model.spec(patch);
        net.grow_to(net_len(spec.orders))?;
        gather(
            kernel,
            &model.points(patch, 0, spec.size),
            spec.size,
            spec.orders,
            &mut net,
        );
        let need = bound::need(&spec, &net, tolerance.into())?;
        (*counts, rounding) = (need.segments, larger(rounding, need.rounding));
    }
    let (least, most) = (rounding as f32, larger(rounding as f32, NEAR * tolerance));
    neighbours::share_largest(
        model,
        edge::Reach { least, most },
        counts.as_flattened_mut(),
    )?;
    let vertices = counts
        .iter()
        .enumerate()
        .fold(0u64, |sum, (patch, counts)| {
            let axes = &counts[..model.spec(patch).grid.dim.count()];
            sum.saturating_add(axes.iter().map(|&count| count as u64 + 1).product())
        });
    (vertices <= MAX_VERTICES)
        .then_some(counts)
        .ok_or(Refusal::TooFine)
}

/// This is quicker than `max`, which has to mind NaNs.
#[inline(always)]
fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
