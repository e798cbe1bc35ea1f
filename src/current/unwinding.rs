//! Tells a call of ours that is still on the stack from one that the program has jumped out of.

/// Marks a call by the address of one of its local variables.
#[inline(always)]
pub fn mark(local: &u8) -> usize {
    std::ptr::from_ref(local).addr()
}

/// Whether the call that made a mark is further up this thread's stack. If we cannot tell, it is.
#[cold]
#[inline(never)]
pub fn is_on_stack(call: usize) -> bool {
    let here = 0;
    mark(&here) < call && walk::owner_is_ours(call) != Some(false)
}

#[cfg(not(target_arch = "arm"))]
mod walk {
    use crate::loader::objects;
    use std::ffi::{c_int, c_void};

    type Visit = unsafe extern "C" fn(*mut c_void, *mut c_void) -> c_int;

    unsafe extern "C" {
        fn _Unwind_Backtrace(visit: Visit, walk: *mut c_void) -> c_int;
        fn _Unwind_GetIP(frame: *mut c_void) -> *const c_void;
        fn _Unwind_GetCFA(frame: *mut c_void) -> usize;
    }

    struct Walk {
        mark: usize,
        /// We have passed the frames of the call that is asking.
        is_outside: bool,
        last_was_ours: bool,
        answer: Option<bool>,
    }

    unsafe extern "C" fn visit(frame: *mut c_void, walk: *mut c_void) -> c_int {
        // SAFETY: the unwinder passes its frame, and the value that `owner_is_ours` gave it.
        let (walk, code, bottom) = unsafe {
            (
                &mut *walk.cast::<Walk>(),
                _Unwind_GetIP(frame),
                _Unwind_GetCFA(frame),
            )
        };
        if bottom > walk.mark {
            walk.answer = Some(walk.is_outside && walk.last_was_ours);
            return 1;
        }
        walk.last_was_ours = objects::is_ours(code);
        walk.is_outside |= !walk.last_was_ours;
        0
    }

    /// Whether the frame that holds a mark is of an earlier call of ours. `None` if a frame on the
    /// way has no unwinding table.
    pub fn owner_is_ours(mark: usize) -> Option<bool> {
        let mut walk = Walk {
            mark,
            is_outside: false,
            last_was_ours: true,
            answer: None,
        };
        // SAFETY: `walk` outlives the call.
        unsafe { _Unwind_Backtrace(visit, (&raw mut walk).cast()) };
        walk.answer
    }
}

/// C code for 32-bit ARM has no unwinding tables.
#[cfg(target_arch = "arm")]
mod walk {
    pub fn owner_is_ours(_: usize) -> Option<bool> {
        None
    }
}
