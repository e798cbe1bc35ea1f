//! The crate's documented types. Each checks its arguments, and hands them to `pipeline`.

mod control;
pub mod curve;
pub mod error;
pub mod indexed_mesh;
pub mod layout;
pub mod patch;
pub mod surface;
