//! The edge between C and Rust.

use crate::float_env::DefaultFloatEnv;
use crate::mistake::{Mistake, Outcome};
use crate::types::{GL_EVAL_BAD_ARGUMENT, GL_EVAL_INTERNAL_ERROR, GL_EVAL_OK, gl_eval_error};
use std::ffi::c_int;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Keeps the caller's floating-point environment from our arithmetic, and a panic from the caller.
/// Describes a failure in `error`, unless that is null.
///
/// # Safety
/// An `error` that is aligned and not null may be written.
#[inline(always)]
pub unsafe fn guarded(error: *mut gl_eval_error, action: impl FnOnce() -> Outcome) -> c_int {
    if !error.is_aligned() {
        return GL_EVAL_BAD_ARGUMENT;
    }
    let _env = DefaultFloatEnv::enter();
    let outcome = catch_unwind(AssertUnwindSafe(action));
    let ours = || {
        Mistake::new(
            GL_EVAL_INTERNAL_ERROR,
            c"gl-eval",
            c"has a fault of its own",
        )
    };
    let Err(mistake) = outcome.unwrap_or_else(|_| Err(ours())) else {
        return GL_EVAL_OK;
    };
    if !error.is_null() {
        // SAFETY: the caller vouches for it.
        unsafe { error.write(mistake.details) };
    }
    mistake.result
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ffi::CStr;
    use std::mem::MaybeUninit;

    #[test]
    fn a_panic_is_reported_as_our_fault() {
        let mut error = MaybeUninit::uninit();
        // SAFETY: `error` may be written.
        let result = unsafe { guarded(error.as_mut_ptr(), || panic!("on purpose")) };
        assert_eq!(result, GL_EVAL_INTERNAL_ERROR);
        // SAFETY: a call that fails has filled it, with texts that last.
        let field = unsafe { CStr::from_ptr(error.assume_init().field) };
        assert_eq!(field, c"gl-eval");
    }
}
