//! The second stage: how large a mesh is, and in which order its patches are evaluated.

mod batches;
mod totals;

pub use batches::{Placed, each_batch};
pub use totals::{MAX_VERTICES, Totals};
