//! The functions of `gl_eval_core.h`. The documentation comments here become the header's.
#![allow(clippy::missing_safety_doc)]

use crate::guard::guarded;
use crate::packed::{self, Output};
use crate::types::*;
use crate::{interleaved, points, segments};
use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;

/// Checks `count` patches and a layout, and tells the size of their mesh. The patches must agree in
/// dimensions, size and is_attribute, and may differ in all else. With a NULL layout it checks only
/// the patches, and so tells which of them gave another function GL_EVAL_BAD_ARGUMENT. It names
/// patches that disagree, and then unset segments, only if nothing else is wrong with any patch,
/// since gl_eval_choose_segments minds neither. It reads no control point, and so cannot tell the
/// cause of GL_EVAL_UNBOUNDED or GL_EVAL_TOLERANCE_TOO_SMALL; nor does it see another call's buffers.
/// Returns GL_EVAL_OK or an error, which it describes in `error` unless that is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_measure_mesh(
    patches: *const gl_eval_patch,
    count: usize,
    layout: *const gl_eval_layout,
    counts: *mut gl_eval_counts,
    error: *mut gl_eval_error,
) -> c_int {
    // SAFETY: the caller gives so many patches, a layout, and room for the answers.
    unsafe {
        guarded(error, || {
            interleaved::measure(patches, count, layout, counts)
        })
    }
}

/// Evaluates `count` patches into whole vertices and their indices, ready to upload. The buffers
/// hold at least the counts in `room`, and overlap no input; pass NULL for one that you do not want.
/// Returns GL_EVAL_OK or an error, which it describes in `error` unless that is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_tessellate_mesh(
    patches: *const gl_eval_patch,
    count: usize,
    layout: *const gl_eval_layout,
    room: *const gl_eval_counts,
    vertices: *mut c_void,
    indices: *mut c_void,
    error: *mut gl_eval_error,
) -> c_int {
    // SAFETY: the caller gives so many patches, a layout, and buffers for these counts.
    unsafe {
        guarded(error, || {
            interleaved::tessellate(patches, count, layout, room, [vertices, indices])
        })
    }
}

/// Sets each patch's segments, whatever they were, so that its mesh stays within `tolerance` of it.
/// An axis whose segments, grid_from and grid_to are all 0 also gets its whole domain as its grid.
/// Two edges get the same number if their control points, in either direction, lie within a
/// rounding of each other, or within both a hundredth of the tolerance and a quarter of the longer
/// edge's extent. The patches may be curves and surfaces of any sizes. Weights must be positive.
/// Time and memory are near linear in `count`.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_choose_segments(
    patches: *mut gl_eval_patch,
    count: usize,
    tolerance: f32,
) -> c_int {
    // SAFETY: the caller gives so many patches.
    unsafe { guarded(null_mut(), || segments::choose(patches, count, tolerance)) }
}

/// Evaluates a patch at `count` points, as glEvalCoord does, with the bits of gl-eval's native engine.
/// `parameters` has each point's u, and for a surface then its v. `values` gets the patch's size in
/// floats for each point, and `normals`, which only a surface of positions has, gets 3; pass NULL
/// for one that you do not want. They overlap no input. The patch needs no grid. If it has one, a
/// point of that grid gets the bits that it has in a mesh.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_evaluate(
    patch: *const gl_eval_patch,
    parameters: *const f32,
    count: usize,
    values: *mut f32,
    normals: *mut f32,
) -> c_int {
    // SAFETY: the caller gives a patch, and parameters and room for so many points.
    unsafe {
        guarded(null_mut(), || {
            points::evaluate(patch, parameters, count, [values, normals])
        })
    }
}

/// A text for any result of these functions, which lasts for ever. It is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn gl_eval_result_text(result: c_int) -> *const c_char {
    let text = match result {
        GL_EVAL_OK => c"no error",
        GL_EVAL_BAD_ARGUMENT => c"an argument is out of range, null, misaligned or overlapping",
        GL_EVAL_OVERFLOW => c"the mesh is too large for its indices or for memory",
        GL_EVAL_SHORT_BUFFER => c"a buffer is too short",
        GL_EVAL_NO_MEMORY => c"out of memory",
        GL_EVAL_UNBOUNDED => c"a patch's distance from its mesh has no bound",
        GL_EVAL_TOLERANCE_TOO_SMALL => c"the tolerance is too small to meet",
        GL_EVAL_INTERNAL_ERROR => c"a fault in gl-eval itself",
        _ => c"not a result of gl-eval",
    };
    text.as_ptr()
}

/// Tells how long the buffers of gl_eval_tessellate must be. It does not use the control points.
/// Returns GL_EVAL_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gl_eval_measure(
    patch: *const gl_eval_patch,
    lengths: *mut gl_eval_lengths,
) -> c_int {
    // SAFETY: the caller gives a patch, and room for the answer.
    unsafe { guarded(null_mut(), || packed::measure(patch, 1, lengths)) }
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
    let output = Output {
        room,
        values,
        normals,
        indices: indices.cast(),
        index_size: size_of::<u32>(),
    };
    // SAFETY: the caller gives a patch, and buffers of these lengths.
    unsafe { guarded(null_mut(), || packed::tessellate_one(patch, &output)) }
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
    unsafe { guarded(null_mut(), || packed::measure(patches, count, lengths)) }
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
    let output = Output {
        room,
        values,
        normals,
        indices,
        index_size,
    };
    // SAFETY: the caller gives so many patches, and buffers of these lengths.
    unsafe {
        guarded(null_mut(), || {
            packed::tessellate_many(patches, count, &output)
        })
    }
}
