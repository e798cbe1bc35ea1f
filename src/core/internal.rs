//! What gl-eval's shim and C library use of the stages. It may change in any release.

pub use crate::base::{Dim, grid, map, memory};
pub use crate::input::{MAX_ATTRIBUTES, Misfit, Model, PatchSpec, Source, Strided, VertexFormat};
pub use crate::output::{Integer, Primitive, Slot, VertexBuffers, write_indices};
pub use crate::pipeline::{write_points, write_vertices};
pub use crate::plan::Totals;
pub use crate::segments::{Refusal, choose};

pub mod kernel {
    pub use crate::kernel::{Evaluator, Kernel, row_stride};
}
