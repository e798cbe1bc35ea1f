//! `gl_eval_choose_segments`.

use crate::mistake::{Mistake, Outcome, require};
use crate::patch::Patches;
use crate::pointers::array;
use crate::types::{GL_EVAL_TOLERANCE_TOO_SMALL, GL_EVAL_UNBOUNDED, gl_eval_patch};
use gl_eval_core::internal::memory::OutOfMemory;
use gl_eval_core::internal::{self, Refusal};

/// # Safety
/// Usable pointers point to what the header says.
pub unsafe fn choose(start: *mut gl_eval_patch, count: usize, tolerance: f32) -> Outcome {
    require(
        tolerance > 0.0 && tolerance.is_finite(),
        c"tolerance",
        c"is not finite and above 0",
    )?;
    // SAFETY: the caller vouches for them, and they are not written until the counts are known.
    let patches = unsafe { Patches::new(array(start, count, c"patches")?) };
    patches.check_each(true, |_| ())?;
    let counts = internal::choose(patches, tolerance).map_err(|refusal| match refusal {
        Refusal::Unbounded => Mistake::new(GL_EVAL_UNBOUNDED, c"points", c"cannot be bounded"),
        Refusal::TooFine => {
            Mistake::new(GL_EVAL_TOLERANCE_TOO_SMALL, c"tolerance", c"is too small")
        }
        Refusal::OutOfMemory => OutOfMemory.into(),
    })?;
    for (n, [across, down]) in counts.into_iter().enumerate() {
        // SAFETY: it is one of the caller's patches, which nothing else refers to any more.
        let patch = unsafe { &mut *start.add(n) };
        patch.u.set_segments(across);
        if patch.dimensions == 2 {
            patch.v.set_segments(down);
        }
    }
    Ok(())
}
