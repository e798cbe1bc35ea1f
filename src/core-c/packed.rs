//! The calls that give values and normals a buffer each. They check everything, and only then write.

use crate::buffers::{Buffers, IndexBuffer, check_index_range};
use crate::mistake::{Mistake, Outcome, require};
use crate::patch::Patches;
use crate::pointers::{Buffer, array, read, usable};
use crate::types::{gl_eval_lengths, gl_eval_patch};
use gl_eval_core::internal::{Primitive, Totals, VertexFormat};
use std::ffi::c_void;

const PRIMITIVE: Primitive = Primitive::TrianglesCw;

/// The output arguments of a call, not yet checked.
pub struct Output {
    pub room: *const gl_eval_lengths,
    pub values: *mut f32,
    pub normals: *mut f32,
    pub indices: *mut c_void,
    pub index_size: usize,
}

#[inline(always)]
fn lengths(patches: Patches, totals: &Totals) -> Outcome<gl_eval_lengths> {
    let (size, has_normals) = patches.all().first().map_or((0, false), |patch| {
        (patch.size as usize, patch.has_normals())
    });
    match (
        totals.floats(size),
        totals.floats(3 * usize::from(has_normals)),
        totals.indices(PRIMITIVE),
    ) {
        (Some(values), Some(normals), Some(indices)) => Ok(gl_eval_lengths {
            values,
            normals,
            indices,
        }),
        _ => Err(Mistake::too_large(c"segments")),
    }
}

/// # Safety
/// Usable pointers point to what their types say.
pub unsafe fn measure(
    patches: *const gl_eval_patch,
    count: usize,
    answer: *mut gl_eval_lengths,
) -> Outcome {
    usable(answer, c"lengths")?;
    // SAFETY: the caller vouches for them, and the totals take no control points.
    let patches = unsafe { Patches::new(array(patches, count, c"patches")?) };
    let lengths = lengths(patches, &patches.check(false)?.totals()?)?;
    // SAFETY: the caller vouches for it.
    unsafe { answer.write(lengths) };
    Ok(())
}

/// What to write where.
#[inline(always)]
fn format<'a>(patches: Patches<'a>, output: &Output) -> VertexFormat<Patches<'a>> {
    let first = patches.all().first();
    let size = first
        .filter(|_| !output.values.is_null())
        .map(|patch| patch.size as usize);
    VertexFormat::packed(
        size,
        !output.normals.is_null() && first.is_some_and(gl_eval_patch::has_normals),
    )
}

/// # Safety
/// `output.room` points to lengths, if it is usable.
#[inline(always)]
unsafe fn check(patches: Patches, output: &Output) -> Outcome<(Totals, Buffers)> {
    // SAFETY: the caller vouches for it.
    let room = unsafe { read(output.room, c"room") }?;
    let totals = patches.check(true)?.totals()?;
    let needed = lengths(patches, &totals)?;
    if needed.indices > 0 && !output.indices.is_null() {
        check_index_range(&totals, output.index_size)?;
    }
    let buffers = Buffers::new(
        Buffer::new(output.values, room.values, needed.values, c"values")?,
        Buffer::new(output.normals, room.normals, needed.normals, c"normals")?,
        IndexBuffer::new(
            output.indices,
            output.index_size,
            room.indices,
            needed.indices,
        )?,
    )?;
    Ok((totals, buffers))
}

/// The mesh may be written over the patch or its control points, which are then copied first.
///
/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn tessellate_one(patch: *const gl_eval_patch, output: &Output) -> Outcome {
    // SAFETY: the caller vouches for all of it. When the buffers are filled, they overlap no input.
    unsafe {
        let (given, mut copy, repacked) = ([read(patch, c"patch")?], Vec::new(), &mut None);
        let mut patches = Patches::new(&given);
        let format = format(patches, output);
        let (totals, buffers) = check(patches, output)?;
        if buffers.overlap(given[0].extent(0, given[0].size as usize)) {
            patches = Patches::new(repacked.insert([given[0].repacked(&mut copy)?]));
        }
        buffers.fill((patches, &totals), &format, PRIMITIVE)
    }
}

/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn tessellate_many(
    patches: *const gl_eval_patch,
    count: usize,
    output: &Output,
) -> Outcome {
    require(
        matches!(output.index_size, 2 | 4),
        c"index_size",
        c"is not 2 or 4",
    )?;
    // SAFETY: the caller vouches for all of it. When the buffers are filled, they overlap no input.
    unsafe {
        let patches = Patches::new(array(patches, count, c"patches")?);
        let format = format(patches, output);
        let (totals, buffers) = check(patches, output)?;
        buffers.check_apart_from_patches(patches, c"patches")?;
        buffers.fill((patches, &totals), &format, PRIMITIVE)
    }
}
