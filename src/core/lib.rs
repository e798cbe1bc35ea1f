//! Bézier curves and surfaces as vertices, normals and triangles: OpenGL's evaluators (`glMap2f`,
//! `glEvalMesh2`), without OpenGL.
//!
//! ```
//! use gl_eval_core::{Attribute, Layout, Patch, Primitive, Surface};
//! use std::mem::offset_of;
//!
//! #[repr(C)]
//! struct Vertex {
//!     position: [f32; 3],
//!     normal: [f32; 3],
//! }
//!
//! // A layout counts floats, where `offset_of!` and `size_of` count bytes.
//! const FLOAT: usize = size_of::<f32>();
//! let attributes = [
//!     (offset_of!(Vertex, position) / FLOAT, Attribute::Position),
//!     (offset_of!(Vertex, normal) / FLOAT, Attribute::Normal),
//! ];
//! let layout = Layout::new(size_of::<Vertex>() / FLOAT, &attributes, Primitive::TrianglesCcw);
//!
//! // Three rows along u, of three control points each.
//! let points = [
//!     [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [2.0, 0.0, 0.0],
//!     [0.0, 1.0, 0.0], [1.0, 1.0, 4.0], [2.0, 1.0, 0.0],
//!     [0.0, 2.0, 0.0], [1.0, 2.0, 0.0], [2.0, 2.0, 0.0],
//! ];
//! let hill = Patch::from(Surface::new(&points, [3, 3])?).with_segments([2, 2]);
//! let (floats, indices) = layout.tessellate(&[hill])?;
//!
//! // Nine vertices, of which the middle one is the hill's top, and eight triangles.
//! assert_eq!((floats.len(), indices.len()), (9 * 6, 8 * 3));
//! assert_eq!(floats[4 * 6..][..6], [1.0, 1.0, 1.0, 0.0, 0.0, 1.0]);
//! # Ok::<(), gl_eval_core::Error>(())
//! ```
//!
//! | to get | in new vectors | in your buffers |
//! |---|---|---|
//! | whole vertices, interleaved, with triangles or lines | [`Layout::tessellate`] | [`Layout::fill`], after [`Layout::measure`] |
//! | positions and normals apart, under one grid | [`Mesh::new`] | [`MeshBuffers::fill`], after [`MeshSize::of`] |
//! | a surface at any parameters | [`Surface::evaluate`], [`Surface::normals`] | [`Surface::evaluate_into`] |
//! | a curve at equal steps | [`Curve::tessellate`] | [`Curve::tessellate_into`] |
//! | a curve at any parameters | [`Curve::evaluate`] | [`Curve::evaluate_into`] |
//!
//! [`choose_segments`] finds each [`Patch`]'s grid from a tolerance.
//!
//! # Control points
//!
//! A control point is an `[f32; N]`, with `N` from 1 to 4, and each value that is evaluated has the
//! same type. A position of four floats is rational: `[x * w, y * w, z * w, w]`. The results are
//! not divided by w, so give a shader all four. Parameters run from 0 to 1, and may lie outside.
//!
//! # What holds
//!
//! - Surfaces that share an edge's control points and segment count get the same positions along
//!   it, bit for bit, whichever way each runs. So does a tessellated curve with those points.
//! - Normals have length 1. On a collapsed edge, such as a sphere's pole, they are the limit.
//! - A value's error is at most (m + n) · 2⁻²³ of the largest control value, at orders m and n.
//! - A call that fails has written nothing. A lack of memory is an [`Error`] too.
//! - The working memory is under 2 MiB, but for that of [`choose_segments`]. Nothing is kept between
//!   calls.
//!
//! AVX2 or AVX-512 is chosen at run time, and the last bit of a result may depend on which. For
//! WebAssembly's vector instructions, build with `-C target-feature=+simd128`.
#![forbid(unsafe_code)]

// A call goes from `api` to `pipeline`, which takes it through the stages `input`, `plan`, `kernel`
// and `output`. `segments` is a step of its own before those. All of them use `base`.
#[warn(missing_docs)]
mod api;
mod base;
mod input;
#[doc(hidden)]
pub mod internal;
mod kernel;
mod output;
mod pipeline;
mod plan;
mod segments;

pub use api::curve::Curve;
pub use api::error::Error;
pub use api::indexed_mesh::{Index, Mesh, MeshBuffers, MeshSize};
pub use api::layout::{Attribute, Counts, Layout};
pub use api::patch::{Patch, choose_segments};
pub use api::surface::Surface;
pub use output::Primitive;
