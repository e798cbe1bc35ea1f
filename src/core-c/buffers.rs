//! The buffers that a call fills, once they are known to be long enough and apart.

use crate::mistake::{Mistake, Outcome, require};
use crate::patch::Patches;
use crate::pointers::{Buffer, apart, extent};
use crate::types::GL_EVAL_OVERFLOW;
use gl_eval_core::internal::{
    Integer, Primitive, Totals, VertexBuffers, VertexFormat, write_indices, write_vertices,
};
use std::ffi::{CStr, c_void};
use std::ops::Range;

pub const OVERLAPS: &CStr = c"overlaps a buffer";

/// Whether indices of so many bytes can name all the vertices of a mesh.
#[inline]
pub fn check_index_range(totals: &Totals, index_size: usize) -> Outcome {
    if index_size == size_of::<u16>() && totals.vertices > u16::LIMIT {
        let problem = c"is too small for over 65536 vertices";
        return Err(Mistake::new(GL_EVAL_OVERFLOW, c"index_size", problem));
    }
    Ok(())
}

pub enum IndexBuffer {
    Short(Buffer<u16>),
    Long(Buffer<u32>),
}

impl IndexBuffer {
    #[inline]
    pub fn new(start: *mut c_void, index_size: usize, room: usize, needed: usize) -> Outcome<Self> {
        if index_size == size_of::<u16>() {
            Buffer::new(start.cast(), room, needed, c"indices").map(Self::Short)
        } else {
            Buffer::new(start.cast(), room, needed, c"indices").map(Self::Long)
        }
    }
}

pub struct Buffers {
    vertices: Buffer<f32>,
    normals_apart: Buffer<f32>,
    indices: IndexBuffer,
    extents: [Range<usize>; 3],
    /// The addresses from the start of the first buffer to the end of the last.
    hull: Range<usize>,
}

impl Buffers {
    #[inline(always)]
    pub fn new(
        vertices: Buffer<f32>,
        normals_apart: Buffer<f32>,
        indices: IndexBuffer,
    ) -> Outcome<Self> {
        let extents = [
            vertices.extent(),
            normals_apart.extent(),
            match &indices {
                IndexBuffer::Short(buffer) => buffer.extent(),
                IndexBuffer::Long(buffer) => buffer.extent(),
            },
        ];
        let [a, b, c] = &extents;
        require(apart(a, b), c"normals", OVERLAPS)?;
        require(apart(a, c) && apart(b, c), c"indices", OVERLAPS)?;
        let used = extents.iter().filter(|extent| !extent.is_empty()).cloned();
        let hull = used
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0);
        Ok(Self {
            vertices,
            normals_apart,
            indices,
            extents,
            hull,
        })
    }

    #[inline(always)]
    pub fn overlap(&self, input: Range<usize>) -> bool {
        !apart(&self.hull, &input) && !self.extents.iter().all(|output| apart(output, &input))
    }

    pub fn check_apart_from<T>(&self, input: &[T], name: &'static CStr) -> Outcome {
        require(
            !self.overlap(extent(input.as_ptr(), input.len())),
            name,
            OVERLAPS,
        )
    }

    /// Checks that they overlap neither the patches nor their control points.
    #[inline]
    pub fn check_apart_from_patches(&self, patches: Patches, name: &'static CStr) -> Outcome {
        self.check_apart_from(patches.all(), name)?;
        patches.each(|patch| {
            require(
                !self.overlap(patch.extent(0, patch.size as usize)),
                c"points",
                OVERLAPS,
            )
        })
    }

    /// # Safety
    /// The buffers are as the caller said and as long as the totals say, and overlap no input.
    #[inline(never)]
    pub unsafe fn fill<'a>(
        &self,
        (patches, totals): (Patches<'a>, &Totals),
        format: &VertexFormat<Patches<'a>>,
        primitive: Primitive,
    ) -> Outcome {
        // SAFETY: the caller vouches for them, and they are apart.
        unsafe {
            let buffers = VertexBuffers {
                floats: self.vertices.slice(),
                normals_apart: self.normals_apart.slice(),
            };
            write_vertices((patches, totals), format, buffers)?;
            match &self.indices {
                IndexBuffer::Short(out) => write_indices::<u16>(patches, primitive, out.slice()),
                IndexBuffer::Long(out) => write_indices::<u32>(patches, primitive, out.slice()),
            }
        }
        Ok(())
    }
}
