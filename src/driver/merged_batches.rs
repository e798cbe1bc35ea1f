//! Keeps what we evaluate within the 65,536 vertices that gl4es can merge into one draw: see
//! `Workarounds::overflows_merged_batches`.

use super::Driver;
use crate::eval::mesh::{Pass, Span};

/// The other half is left for the program's plain vertices, and for the batch that crosses this mark.
const MOST_VERTICES: u64 = 1 << 15;

/// Counts the evaluated vertices that the driver may still hold.
#[derive(Default)]
pub struct MergedBatches(u64);

impl MergedBatches {
    #[inline(always)]
    pub fn add(&mut self, vertices: u64) {
        self.0 = self.0.saturating_add(vertices);
    }

    /// Counts vertices that are about to be sent. If they might not fit, the driver first draws what
    /// it holds. Only outside a batch.
    pub fn reserve(&mut self, gl: Driver, vertices: u64) {
        self.add(vertices);
        if self.0 > MOST_VERTICES {
            gl.separate_calls();
            self.0 = vertices;
        }
    }
}

/// Cuts a mesh into bands that each fit, or are a single batch.
pub fn bands(pass: Pass, spans: [Span; 2]) -> impl Iterator<Item = [Span; 2]> {
    let lines = MOST_VERTICES / (2 * pass.lines(spans)[0]);
    pass.bands(
        spans,
        lines.max(1) as usize + usize::from(pass == Pass::Strips),
    )
}
