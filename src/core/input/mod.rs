//! The first stage: what a call is given, in one form for the Rust and the C interface.
//!
//! A `Model` is the caller's patches, read where they lie. A `VertexFormat` says what to make of them.

mod format;
mod model;

pub use format::{MAX_ATTRIBUTES, Misfit, Source, VertexFormat};
pub use model::{Model, PatchSpec, Strided};
