//! The calls that make whole vertices. They check everything, and only then write.

use crate::buffers::{Buffers, IndexBuffer, check_index_range};
use crate::mistake::{Mistake, Outcome, require};
use crate::patch::Patches;
use crate::pointers::{Buffer, array, read, usable};
use crate::types::*;
use gl_eval_core::internal::{MAX_ATTRIBUTES, Primitive, Totals, VertexFormat};
use std::ffi::c_void;

/// Stands for a null layout.
const NOTHING: gl_eval_layout = gl_eval_layout {
    attributes: std::ptr::null(),
    attribute_count: 0,
    vertex_size: 0,
    primitive: GL_EVAL_TRIANGLES_CW,
    index_size: 0,
};

/// The input of a call, checked.
struct Request<'a> {
    patches: Patches<'a>,
    attributes: &'a [gl_eval_attribute],
    format: VertexFormat<Patches<'a>>,
    /// The floats in a vertex.
    stride: usize,
    primitive: Primitive,
    totals: Totals,
}

impl Request<'_> {
    /// # Safety
    /// Usable pointers point to what the header says.
    unsafe fn new(
        patches: *const gl_eval_patch,
        count: usize,
        given: &gl_eval_layout,
    ) -> Outcome<Self> {
        // SAFETY: the caller vouches for them.
        let patches = unsafe { Patches::new(array(patches, count, c"patches")?) };
        let checked = patches.check(true)?;
        let primitive = match given.primitive {
            GL_EVAL_TRIANGLES_CW => Primitive::TrianglesCw,
            GL_EVAL_TRIANGLES_CCW => Primitive::TrianglesCcw,
            other => {
                require(
                    other == GL_EVAL_LINES,
                    c"primitive",
                    c"is none of the three primitives",
                )?;
                Primitive::Lines
            }
        };
        require(
            matches!(given.index_size, 0 | 2 | 4),
            c"index_size",
            c"is not 0, 2 or 4",
        )?;
        let stride = given.vertex_size / size_of::<f32>();
        require(
            stride * size_of::<f32>() == given.vertex_size,
            c"vertex_size",
            c"is not a multiple of 4",
        )?;
        require(
            given.attribute_count <= MAX_ATTRIBUTES,
            c"attribute_count",
            c"is over 16",
        )?;
        // SAFETY: the caller vouches for them.
        let attributes = unsafe { array(given.attributes, given.attribute_count, c"attributes") }?;
        let mut format = VertexFormat::empty();
        for (n, attribute) in attributes.iter().enumerate() {
            // SAFETY: likewise.
            unsafe { attribute.add_to(&mut format, stride, patches) }
                .map_err(|mistake| mistake.in_attribute(n))?;
        }
        Ok(Self {
            patches,
            attributes,
            format,
            stride,
            primitive,
            totals: checked.totals()?,
        })
    }

    /// The counts for vertices of `stride` floats, and indices of so many bytes. Either may be 0.
    fn counts(&self, stride: usize, index_size: usize) -> Outcome<gl_eval_counts> {
        let totals = &self.totals;
        let indices = if index_size == 0 {
            Some(0)
        } else {
            totals.indices(self.primitive)
        };
        let (Some(_), Some(vertices), Some(indices)) =
            (totals.floats(stride), totals.floats(1), indices)
        else {
            return Err(Mistake::too_large(c"segments"));
        };
        if indices > 0 {
            check_index_range(totals, index_size)?;
        }
        Ok(gl_eval_counts { vertices, indices })
    }
}

/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn measure(
    patches: *const gl_eval_patch,
    count: usize,
    layout: *const gl_eval_layout,
    counts: *mut gl_eval_counts,
) -> Outcome {
    usable(counts, c"counts")?;
    // SAFETY: the caller vouches for all of it.
    unsafe {
        let layout = if layout.is_null() {
            NOTHING
        } else {
            read(layout, c"layout")?
        };
        let request = Request::new(patches, count, &layout)?;
        counts.write(request.counts(request.stride, layout.index_size)?);
    }
    Ok(())
}

/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn tessellate(
    patches: *const gl_eval_patch,
    count: usize,
    layout: *const gl_eval_layout,
    room: *const gl_eval_counts,
    [vertices, indices]: [*mut c_void; 2],
) -> Outcome {
    // SAFETY: the caller vouches for them.
    let (given, room) = unsafe { (read(layout, c"layout")?, read(room, c"room")?) };
    // SAFETY: likewise.
    let request = unsafe { Request::new(patches, count, &given) }?;
    // A buffer that is not wanted cannot be too large.
    let wanted = |buffer: *mut c_void, size| if buffer.is_null() { 0 } else { size };
    let counts = request.counts(
        wanted(vertices, request.stride),
        wanted(indices, given.index_size),
    )?;
    let [has, needs] = [room, counts].map(|counts| counts.vertices.saturating_mul(request.stride));
    let buffers = Buffers::new(
        Buffer::new(vertices.cast(), has, needs, c"vertices")?,
        Buffer::NONE,
        IndexBuffer::new(indices, given.index_size, room.indices, counts.indices)?,
    )?;
    buffers.check_apart_from_patches(request.patches, c"patches")?;
    buffers.check_apart_from(request.attributes, c"attributes")?;
    for (n, attribute) in request.attributes.iter().enumerate() {
        // SAFETY: it has been added to the format.
        unsafe { attribute.check_apart_from(&buffers, request.patches) }
            .map_err(|mistake| mistake.in_attribute(n))?;
    }
    let format = if vertices.is_null() {
        &VertexFormat::empty()
    } else {
        &request.format
    };
    // SAFETY: the caller vouches for the buffers, which are long enough and overlap no input.
    unsafe {
        buffers.fill(
            (request.patches, &request.totals),
            format,
            request.primitive,
        )
    }
}
