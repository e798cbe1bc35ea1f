//! The work of the C functions: check everything, and only then write.

use crate::float_env::DefaultFloatEnv;
use crate::pointers::{Buffer, apart, array, extent, read, usable};
use crate::{GL_EVAL_BAD_ARGUMENT, GL_EVAL_NO_MEMORY, GL_EVAL_OK, GL_EVAL_OVERFLOW};
use crate::{gl_eval_lengths, gl_eval_patch};
use gl_eval_core::internal::kernel::Kernel;
use gl_eval_core::internal::tessellator::{Output, Plan, Tessellator};
use gl_eval_core::internal::triangles::Integer;
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub type Outcome<T = ()> = Result<T, c_int>;

/// Keeps the caller's floating-point environment from our arithmetic, and a panic from the caller.
pub fn guarded(action: impl FnOnce() -> Outcome) -> c_int {
    let _env = DefaultFloatEnv::enter();
    let outcome = catch_unwind(AssertUnwindSafe(action)).unwrap_or(Err(GL_EVAL_NO_MEMORY));
    outcome.err().unwrap_or(GL_EVAL_OK)
}

pub fn require(condition: bool) -> Outcome {
    condition.then_some(()).ok_or(GL_EVAL_BAD_ARGUMENT)
}

/// The output arguments of a call, not yet checked.
pub struct Buffers {
    pub room: *const gl_eval_lengths,
    pub values: *mut f32,
    pub normals: *mut f32,
    pub indices: *mut c_void,
    pub index_size: usize,
}

/// Checks the patches, but for their control points, and adds up what they need.
#[inline(always)]
fn plan(patches: &[gl_eval_patch]) -> Outcome<(Plan, [usize; 3])> {
    let (mut plan, mut sizes) = (Plan::default(), [0; 2]);
    for alike in patches.chunk_by(gl_eval_patch::is_like) {
        alike[0].check()?;
        require(alike[0].format() == patches[0].format())?;
        let shape = alike[0].shape();
        plan.add(&shape, alike.len());
        sizes = [shape.size, 3 * usize::from(shape.has_normals())];
    }
    Ok((plan, plan.lengths(sizes).ok_or(GL_EVAL_OVERFLOW)?))
}

/// # Safety
/// Usable pointers point to what their types say.
pub unsafe fn measure(
    patches: *const gl_eval_patch,
    count: usize,
    lengths: *mut gl_eval_lengths,
) -> Outcome {
    usable(lengths)?;
    // SAFETY: the caller vouches for it.
    let (_, [values, normals, indices]) = plan(unsafe { array(patches, count) }?)?;
    // SAFETY: likewise.
    unsafe {
        lengths.write(gl_eval_lengths {
            values,
            normals,
            indices,
        })
    };
    Ok(())
}

/// Buffers that are long enough for a plan, and apart.
struct Checked<I> {
    plan: Plan,
    values: Buffer<f32>,
    normals: Buffer<f32>,
    indices: Buffer<I>,
}

impl<I: Integer> Checked<I> {
    /// # Safety
    /// `buffers.room` points to lengths, if it is usable.
    #[inline(always)]
    unsafe fn new(patches: &[gl_eval_patch], buffers: &Buffers) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let room = unsafe { read(buffers.room) }?;
        patches.iter().try_for_each(|patch| usable(patch.points))?;
        let (plan, needed) = plan(patches)?;
        if plan.vertices > I::LIMIT && needed[2] > 0 && !buffers.indices.is_null() {
            return Err(GL_EVAL_OVERFLOW);
        }
        let checked = Self {
            plan,
            values: Buffer::new(buffers.values, room.values, needed[0])?,
            normals: Buffer::new(buffers.normals, room.normals, needed[1])?,
            indices: Buffer::new(buffers.indices.cast(), room.indices, needed[2])?,
        };
        let [a, b, c] = checked.extents();
        require(apart(&a, &b) && apart(&a, &c) && apart(&b, &c))?;
        Ok(checked)
    }

    fn extents(&self) -> [Range<usize>; 3] {
        [
            self.values.extent(),
            self.normals.extent(),
            self.indices.extent(),
        ]
    }

    fn overlaps(&self, input: Range<usize>) -> bool {
        !self.extents().iter().all(|output| apart(output, &input))
    }

    fn overlaps_points_of(&self, patch: &gl_eval_patch) -> bool {
        self.overlaps(extent(patch.points, patch.reach() as usize))
    }

    /// # Safety
    /// The buffers are as the caller said, and overlap neither the patches nor their points.
    #[inline(always)]
    unsafe fn fill(&self, patches: &[gl_eval_patch]) -> Outcome {
        // SAFETY: the caller vouches for them, they are apart, and `Output` writes before it reads.
        let (values, normals, indices) = unsafe {
            (
                self.values.slice(),
                self.normals.slice(),
                self.indices.slice(),
            )
        };
        let indices = I::indices(indices);
        // SAFETY: the caller vouches for the patches.
        unsafe {
            fill(
                &self.plan,
                patches,
                &mut Output::new(values, normals, indices),
            )
        }
    }
}

/// # Safety
/// The patches are those of the plan, and have their control points.
#[inline(never)]
unsafe fn fill(plan: &Plan, patches: &[gl_eval_patch], out: &mut Output) -> Outcome {
    let mut tessellator = Tessellator::new(Kernel::best());
    tessellator.reserve(plan).map_err(|_| GL_EVAL_NO_MEMORY)?;
    for alike in patches.chunk_by(gl_eval_patch::is_like) {
        // SAFETY: the caller vouches for them.
        let points = |patch| unsafe { gl_eval_patch::control_points(patch) };
        let written = tessellator.grids(&alike[0].shape(), alike, points, out);
        written.map_err(|_| GL_EVAL_NO_MEMORY)?;
    }
    Ok(())
}

/// The mesh may be written over the patch or its control points, which are then copied first.
///
/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn tessellate_one(patch: *const gl_eval_patch, buffers: &Buffers) -> Outcome {
    // SAFETY: the caller vouches for it.
    let (mut patch, mut copy) = ([unsafe { read(patch) }?], Vec::new());
    // SAFETY: likewise.
    let checked = unsafe { Checked::<u32>::new(&patch, buffers) }?;
    if checked.overlaps_points_of(&patch[0]) {
        // SAFETY: the patch has been checked.
        patch[0] = unsafe { patch[0].repacked(&mut copy) }.ok_or(GL_EVAL_NO_MEMORY)?;
    }
    // SAFETY: the buffers now overlap no input.
    unsafe { checked.fill(&patch) }
}

/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn tessellate_many(
    patches: *const gl_eval_patch,
    count: usize,
    buffers: &Buffers,
) -> Outcome {
    // SAFETY: the caller vouches for all of it.
    unsafe {
        match buffers.index_size {
            2 => tessellate_with::<u16>(array(patches, count)?, buffers),
            4 => tessellate_with::<u32>(array(patches, count)?, buffers),
            _ => Err(GL_EVAL_BAD_ARGUMENT),
        }
    }
}

/// # Safety
/// As for `tessellate_many`.
unsafe fn tessellate_with<I: Integer>(patches: &[gl_eval_patch], buffers: &Buffers) -> Outcome {
    // SAFETY: the caller vouches for it.
    let checked = unsafe { Checked::<I>::new(patches, buffers) }?;
    require(!checked.overlaps(extent(patches.as_ptr(), patches.len())))?;
    require(
        !patches
            .iter()
            .any(|patch| checked.overlaps_points_of(patch)),
    )?;
    // SAFETY: the buffers overlap no input.
    unsafe { checked.fill(patches) }
}
