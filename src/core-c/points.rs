//! `gl_eval_evaluate`. It checks everything, and only then writes.

use crate::buffers::OVERLAPS;
use crate::mistake::{Mistake, Outcome, require};
use crate::pointers::{Buffer, apart, array, extent, usable};
use crate::types::gl_eval_patch;
use gl_eval_core::internal::{VertexBuffers, write_points};

/// # Safety
/// Usable pointers point to what the header says.
#[inline(always)]
pub unsafe fn evaluate(
    patch: *const gl_eval_patch,
    parameters: *const f32,
    count: usize,
    [values, normals]: [*mut f32; 2],
) -> Outcome {
    usable(patch, c"patch")?;
    // SAFETY: the caller vouches for it. It is not written, since no buffer may overlap it.
    let patch = unsafe { &*patch };
    patch.check(true)?;
    let problem = c"are asked of a curve or an attribute";
    require(
        normals.is_null() || patch.has_normals(),
        c"normals",
        problem,
    )?;
    if count > isize::MAX as usize / size_of::<[f32; 4]>() {
        return Err(Mistake::too_large(c"count"));
    }
    let spec = patch.spec();
    // SAFETY: the caller vouches for them.
    let parameters = unsafe { array(parameters, count * spec.grid.dim.count(), c"parameters") }?;
    let values = Buffer::new(values, usize::MAX, count * spec.size, c"values")?;
    let normals = Buffer::new(normals, usize::MAX, count * 3, c"normals")?;
    let inputs = [
        extent(patch, 1),
        patch.extent(0, spec.size),
        extent(parameters.as_ptr(), parameters.len()),
    ];
    let is_free = |buffer: &Buffer<f32>| inputs.iter().all(|input| apart(&buffer.extent(), input));
    require(is_free(&values), c"values", OVERLAPS)?;
    require(
        is_free(&normals) && apart(&values.extent(), &normals.extent()),
        c"normals",
        OVERLAPS,
    )?;
    // SAFETY: the caller vouches for the buffers and the control points, which are all apart.
    unsafe {
        let buffers = VertexBuffers {
            floats: values.slice(),
            normals_apart: normals.slice(),
        };
        Ok(write_points(
            &spec,
            &patch.control_points(0, spec.size),
            parameters,
            buffers,
        )?)
    }
}
