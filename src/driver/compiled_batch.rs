//! What a driver may get wrong in a compiled batch of vertex calls. Calls no GL.
//!
//! Mesa plays a list that has evaluated points call by call, but a segment from vertex buffers,
//! where it has faults. So a list that was right as a whole could go wrong because we cut it.

use super::vertex_call::{Sets, VertexCall};
use super::workarounds::Workarounds;
use crate::gl;

/// Whether the driver may misdraw this batch of vertex calls.
pub fn may_misdraw<'a>(
    driver: &Workarounds,
    mode: u32,
    calls: impl Iterator<Item = &'a VertexCall>,
) -> bool {
    // The values set before the first vertex, those set at all, and those since the last vertex.
    let [mut early, mut all, mut trailing] = [Sets::empty(); 3];
    let mut vertices = 0;
    for call in calls {
        (all, trailing) = (all | call.sets, trailing | call.sets);
        if call.sets == Sets::VERTEX {
            early = if vertices == 0 { all } else { early };
            (vertices, trailing) = (vertices + 1, Sets::empty());
        }
    }
    driver.compiled_batches_lose_current_values && (all != early || !trailing.is_empty())
        || driver.draws_incomplete_compiled_primitives
            && gl::has_incomplete_primitive(mode, vertices)
}

/// The last calls by which a list has set its current values, to be made again where the driver
/// may have lost them. Materials are left out: a colour may have changed one since.
#[derive(Default)]
pub struct ListValues {
    calls: [Option<VertexCall>; Sets::MATERIAL.index()],
    /// The values that this segment last set in a batch. They may not stay current after it.
    pub from_batches: Sets,
    /// The values that only earlier segments have set. A batch here does not start with them.
    pub from_earlier_segments: Sets,
}

impl ListValues {
    #[inline]
    pub fn note(&mut self, call: &VertexCall, in_batch: bool) {
        if let Some(slot) = self.calls.get_mut(call.sets.index()) {
            *slot = Some(*call);
            self.from_earlier_segments -= call.sets;
            self.from_batches.set(call.sets, in_batch);
        }
    }

    pub fn note_cut(&mut self) {
        self.from_earlier_segments = self.calls(Sets::all()).map(|call| call.sets).collect();
        self.from_batches = Sets::empty();
    }

    pub fn calls(&self, among: Sets) -> impl Iterator<Item = VertexCall> + use<> {
        let calls = (!among.is_empty())
            .then_some(self.calls)
            .into_iter()
            .flatten();
        calls
            .flatten()
            .filter(move |call| call.sets.intersects(among))
    }
}
