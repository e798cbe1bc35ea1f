//! Brings together the patches that have the same spec, wherever they stand in a model.
//!
//! These share their basis tables, and can be evaluated four at once. With segments chosen from a
//! tolerance, neighbours in a file seldom have the same spec.

use crate::base::memory::Fallible;
use crate::input::{Model, PatchSpec};
use smallvec::SmallVec;

/// The number of consecutive patches that are sorted into batches at a time.
const WINDOW: usize = 512;

/// A batch has about this many vertices, which stay in the processor's cache while they get one
/// attribute after another.
const BATCH_VERTICES: usize = 256;

/// A patch, and where its vertices start in the mesh.
#[derive(Clone, Copy)]
pub struct Placed {
    pub patch: usize,
    pub first_vertex: usize,
}

/// A patch of the window, in a linked list of those with its spec.
struct Link {
    first_vertex: u32,
    /// The next patch's place in the window, or 0 at the end of the list.
    next: u16,
    is_first: bool,
}

/// Gives `visit` each patch once, in batches of one spec. The mesh has at most `MAX_VERTICES`.
#[inline(always)]
pub fn each_batch(
    model: impl Model,
    mut visit: impl FnMut(&PatchSpec, &[Placed]) -> Fallible,
) -> Fallible {
    if model.count() == 1 {
        let alone = Placed {
            patch: 0,
            first_vertex: 0,
        };
        return visit(&model.spec(0), &[alone]);
    }
    let mut links = SmallVec::<[Link; WINDOW]>::new();
    // A patch has at least two vertices.
    let mut batch = SmallVec::<[Placed; BATCH_VERTICES / 2]>::new();
    let (mut start, mut first_vertex) = (0, 0u32);
    while start < model.count() {
        // This maps a spec's hash to the place of the last patch in its list. Specs that collide
        // only cut each other's lists short.
        let mut lasts = [u16::MAX; 256];
        links.clear();
        for place in 0..WINDOW.min(model.count() - start) {
            let spec = model.spec(start + place);
            let [across, down] = spec.grid_size().map(|points| points as u32);
            let orders = (spec.orders[0] * 37 + spec.orders[1] * 101) as u32;
            let hash = (across << 4).wrapping_add(down).wrapping_add(orders) as u8;
            let last = usize::from(std::mem::replace(
                &mut lasts[usize::from(hash)],
                place as u16,
            ));
            let is_first = last >= place || !model.are_alike(start + last, start + place);
            if !is_first {
                links[last].next = place as u16;
            }
            links.push(Link {
                first_vertex,
                next: 0,
                is_first,
            });
            first_vertex = first_vertex.wrapping_add(across.wrapping_mul(down));
        }
        let links = &links[..];
        for mut place in (0..links.len()).filter(|&place| links[place].is_first) {
            let spec = model.spec(start + place);
            let [across, down] = spec.grid_size();
            loop {
                batch.push(Placed {
                    patch: start + place,
                    first_vertex: links[place].first_vertex as usize,
                });
                place = links[place].next.into();
                let is_full =
                    batch.len().is_multiple_of(4) && batch.len() * across * down >= BATCH_VERTICES;
                if is_full || place == 0 {
                    visit(&spec, &batch)?;
                    batch.clear();
                }
                if place == 0 {
                    break;
                }
            }
        }
        start += links.len();
    }
    Ok(())
}
