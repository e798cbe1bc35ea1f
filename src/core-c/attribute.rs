//! Checks a `gl_eval_attribute` against the patches, and turns it into the core's types.

use crate::buffers::{Buffers, OVERLAPS};
use crate::mistake::{Outcome, require};
use crate::patch::Patches;
use crate::pointers::{array, usable};
use crate::types::*;
use gl_eval_core::internal::{Misfit, Slot, Source, VertexFormat};

const FLOAT: usize = size_of::<f32>();

impl gl_eval_attribute {
    /// Adds the attribute to a format of vertices with `stride` floats. The patches are checked.
    ///
    /// # Safety
    /// Its maps, and the field that it names in each patch, are as the header says.
    pub(crate) unsafe fn add_to<'a>(
        &self,
        format: &mut VertexFormat<Patches<'a>>,
        stride: usize,
        patches: Patches<'a>,
    ) -> Outcome {
        let first = patches.all().first();
        let has_size = |size: fn(&gl_eval_patch) -> i32, problem| {
            require(
                first.is_none_or(|patch| size(patch) == self.size),
                c"size",
                problem,
            )
        };
        require(matches!(self.size, 1..=4), c"size", c"is not from 1 to 4")?;
        require(
            self.offset.is_multiple_of(FLOAT),
            c"offset",
            c"is not a multiple of 4",
        )?;
        let source = match self.source {
            GL_EVAL_POSITION => {
                has_size(|patch| patch.size, c"is not the patches' size")?;
                Source::Position
            }
            GL_EVAL_NORMAL => {
                let problem = c"asks for the normals of curves or of attributes";
                require(
                    first.is_none_or(gl_eval_patch::has_normals),
                    c"source",
                    problem,
                )?;
                has_size(|_| 3, c"is not 3")?;
                Source::Normal
            }
            GL_EVAL_UV => {
                has_size(|patch| patch.dimensions, c"is not the patches' dimensions")?;
                Source::Uv
            }
            GL_EVAL_FIELD => {
                let is_aligned = self.field_offset.unsigned_abs().is_multiple_of(FLOAT);
                require(is_aligned, c"field_offset", c"is not a multiple of 4")?;
                Source::Field(self.field_floats())
            }
            source => {
                require(
                    source == GL_EVAL_MAPS,
                    c"source",
                    c"is none of the five sources",
                )?;
                // SAFETY: the caller vouches for them.
                Source::Maps(unsafe { self.checked_maps(patches) }?)
            }
        };
        let slot = Slot {
            offset: self.offset / FLOAT,
            size: self.size as usize,
            stride,
        };
        format.add(slot, source).or_else(|misfit| match misfit {
            Misfit::Outside => require(false, c"offset", c"puts the attribute past vertex_size"),
            Misfit::Overlaps => require(false, c"offset", c"overlaps an earlier attribute"),
            Misfit::Repeated => require(false, c"source", c"repeats the position or the normal"),
        })
    }

    fn field_floats(&self) -> isize {
        self.field_offset / FLOAT as isize
    }

    /// # Safety
    /// Usable pointers point to what the header says.
    unsafe fn maps<'a>(&self) -> Outcome<Patches<'a>> {
        // SAFETY: the caller vouches for them.
        unsafe { Ok(Patches::new(array(self.maps, self.map_count, c"maps")?)) }
    }

    /// # Safety
    /// As for `maps`.
    unsafe fn checked_maps<'a>(&self, patches: Patches) -> Outcome<Patches<'a>> {
        let (patches, count) = (patches.all(), self.map_count);
        require(
            count == 1 || count == patches.len(),
            c"map_count",
            c"is neither 1 nor the number of patches",
        )?;
        // SAFETY: the caller vouches for them.
        let maps = unsafe { self.maps() }?;
        maps.each(|map| {
            usable(map.points, c"points")?;
            map.check_map()?;
            require(
                map.size == self.size,
                c"size",
                c"is not the attribute's size",
            )?;
            let agrees = patches
                .first()
                .is_none_or(|patch| patch.dimensions == map.dimensions);
            require(agrees, c"dimensions", c"is not the patches' dimensions")
        })?;
        Ok(maps)
    }

    /// Checks that the buffers overlap nothing that it reads.
    ///
    /// # Safety
    /// The attribute has passed `add_to`.
    pub(crate) unsafe fn check_apart_from(&self, buffers: &Buffers, patches: Patches) -> Outcome {
        match self.source {
            // SAFETY: the caller vouches for them.
            GL_EVAL_MAPS => buffers.check_apart_from_patches(unsafe { self.maps() }?, c"maps"),
            GL_EVAL_FIELD => patches.each(|patch| {
                let field = patch.extent(self.field_floats(), self.size as usize);
                require(!buffers.overlap(field), c"field_offset", OVERLAPS)
            }),
            _ => Ok(()),
        }
    }
}
