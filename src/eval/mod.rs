//! The GL side of section 5.1 of the OpenGL 2.1 specification: targets, enables and mesh modes.
//! The mathematics is in the crate `gl-eval-core`. Calls no GL.
#![forbid(unsafe_code)]

pub mod enabled_maps;
pub mod map;
pub mod mesh;
pub mod target;

pub use gl_eval_core::internal::{Dim, grid};
