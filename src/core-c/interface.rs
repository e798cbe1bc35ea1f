//! The types and functions of `gl_eval_core.h`. The documentation comments here become the header's.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

use crate::call::{self, Buffers, guarded};
use std::ffi::{c_int, c_void};

/// The result of a call that worked. After any other, nothing has been written.
pub const GL_EVAL_OK: c_int = 0;

/// A number is out of range, a pointer is null or misaligned, or buffers overlap.
pub const GL_EVAL_BAD_ARGUMENT: c_int = 1;

/// The mesh has more vertices than its indices can name, 2^16 or 2^32, or an array would not fit in
/// the address space.
pub const GL_EVAL_OVERFLOW: c_int = 2;

/// A buffer is shorter than gl_eval_measure says.
pub const GL_EVAL_SHORT_BUFFER: c_int = 3;

/// The working memory, which is under 2 MiB, could not be had.
pub const GL_EVAL_NO_MEMORY: c_int = 4;

/// The arguments of glMap and then of glMapGrid, along u or along v. The ends are finite.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_axis {
    /// The start of the map's domain.
    pub map_from: f32,
    /// Its end, which differs from its start.
    pub map_to: f32,
    /// Floats from one control point to the next: the patch's size, or more.
    pub stride: c_int,
    /// The number of control points, from 1 to 64.
    pub order: c_int,
    /// The number of the grid's steps, from 1.
    pub segments: c_int,
    /// The start of the grid.
    pub grid_from: f32,
    /// Its end.
    pub grid_to: f32,
}

/// A Bezier curve or surface, and its grid.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_patch {
    /// 1 for a curve, which does not use v, or 2 for a surface.
    pub dimensions: c_int,
    /// Floats in a control point and in a value, from 1 to 4. A position's fourth is its w.
    pub size: c_int,
    /// 0 for positions. 1 for any other map, such as one of colours or texture coordinates.
    pub is_attribute: c_int,
    pub u: gl_eval_axis,
    pub v: gl_eval_axis,
    /// The control points.
    pub points: *const f32,
}

/// The lengths of a mesh's buffers, in floats and in indices.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gl_eval_lengths {
    /// The patch's size for each vertex. Grid point (i, j) is vertex j * (u.segments + 1) + i.
    pub values: usize,
    /// 3 for each vertex, of length 1, as from GL_AUTO_NORMAL. None for a curve or an attribute.
    pub normals: usize,
    /// 3 for each triangle, wound as by glEvalMesh2. None for a curve.
    pub indices: usize,
}

/// Tells how long the buffers of gl_eval_tessellate must be. It does not use the control points.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_measure(
    patch: *const gl_eval_patch,
    lengths: *mut gl_eval_lengths,
) -> c_int {
    // SAFETY: the caller gives a patch, and room for the answer.
    guarded(|| unsafe { call::measure(patch, 1, lengths) })
}

/// Evaluates a patch over its whole grid, with the bits of gl-eval's native engine. The buffers
/// have at least the lengths in `room`; pass NULL for one that you do not want.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_tessellate(
    patch: *const gl_eval_patch,
    room: *const gl_eval_lengths,
    values: *mut f32,
    normals: *mut f32,
    indices: *mut u32,
) -> c_int {
    let buffers = Buffers {
        room,
        values,
        normals,
        indices: indices.cast(),
        index_size: size_of::<u32>(),
    };
    // SAFETY: the caller gives a patch, and buffers of these lengths.
    guarded(|| unsafe { call::tessellate_one(patch, &buffers) })
}

/// Tells how long the buffers of gl_eval_tessellate_many must be: the sums of those of `count`
/// patches. These must agree in dimensions, size and is_attribute, and may differ in all else.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_measure_many(
    patches: *const gl_eval_patch,
    count: usize,
    lengths: *mut gl_eval_lengths,
) -> c_int {
    // SAFETY: the caller gives so many patches, and room for the answer.
    guarded(|| unsafe { call::measure(patches, count, lengths) })
}

/// Evaluates `count` patches into one mesh. Each patch's vertices are those of gl_eval_tessellate,
/// and follow those of the patch before; the indices count from the first vertex of all.
/// `index_size` is 2 for indices of uint16_t, or 4 for uint32_t. No buffer may overlap the patches
/// or their control points.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_tessellate_many(
    patches: *const gl_eval_patch,
    count: usize,
    room: *const gl_eval_lengths,
    values: *mut f32,
    normals: *mut f32,
    indices: *mut c_void,
    index_size: usize,
) -> c_int {
    let buffers = Buffers {
        room,
        values,
        normals,
        indices,
        index_size,
    };
    // SAFETY: the caller gives so many patches, and buffers of these lengths.
    guarded(|| unsafe { call::tessellate_many(patches, count, &buffers) })
}
