//! The values that each thread has. They have no destructor, and so still work in exit handlers.

use super::slot::Slot;
use crate::context::Context;
use crate::driver::Driver;
use crate::loader::ThreadState;
use std::cell::Cell;
use std::ptr::null_mut;

/// Where a vertex call goes: straight to a driver, or through the context.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Route {
    System,
    OsMesa,
    Context,
}

impl From<Driver> for Route {
    fn from(driver: Driver) -> Self {
        match driver {
            Driver::System => Self::System,
            Driver::OsMesa => Self::OsMesa,
        }
    }
}

/// All zeros is a thread that has not called GL.
pub(super) struct Local {
    /// The first is for calls that set a current value, the second for `glVertex`.
    pub routes: [Cell<Route>; 2],
    pub driver: Cell<Driver>,
    /// Null, or an `Arc` that this thread holds.
    pub slot: Cell<*const Slot>,
    /// The context in `slot`, if it is initialized and we will see the call that releases it.
    pub cached_context: Cell<*mut Context>,
    /// The same, if it is idle (see `Context::is_idle`) and no call of ours is active.
    pub idle_context: Cell<*mut Context>,
    /// A stack address in the call of ours that this thread is inside, or 0. Any further call comes
    /// from the driver or from a callback, unless the program has jumped out of this one.
    pub active_call: Cell<usize>,
    /// There has been such a re-entrant call during `active_call`.
    pub reentered: Cell<bool>,
    /// We saw the call that made `slot` current, and trust that we will see the next.
    pub saw_make_current: Cell<bool>,
    /// The driver has been handed the state of the context in `slot`.
    pub is_pass_through: Cell<bool>,
    pub loader: ThreadState,
}

#[inline(always)]
pub(super) fn local() -> &'static Local {
    // SAFETY: zeros are valid for every field, and the value lasts as long as the thread, which a
    // reference to cells cannot leave.
    unsafe { &*storage::address() }
}

#[inline(always)]
pub fn route(is_vertex: bool) -> Route {
    local().routes[usize::from(is_vertex)].get()
}

#[inline(always)]
pub fn driver() -> Driver {
    local().driver.get()
}

pub fn loader_state() -> &'static ThreadState {
    &local().loader
}

/// Makes this thread's next call look at its context afresh.
pub fn leave_fast_paths() {
    local().cached_context.set(null_mut());
    local().idle_context.set(null_mut());
}

/// Rust reaches a library's thread-locals by a call into the loader, which would double the cost of
/// `glVertex`. This is the initial-exec model, which libGL uses too.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod storage {
    use super::Local;
    use std::arch::{asm, global_asm};

    global_asm!(
        ".pushsection .tbss, \"awT\", @nobits",
        ".balign {align}",
        ".globl gl_eval_local",
        ".hidden gl_eval_local",
        ".type gl_eval_local, @tls_object",
        "gl_eval_local: .zero {size}",
        ".popsection",
        align = const align_of::<Local>(),
        size = const size_of::<Local>(),
    );

    #[inline(always)]
    pub fn address() -> *const Local {
        let address;
        // SAFETY: adds the variable's offset to the thread pointer. Neither ever changes.
        unsafe {
            asm!(
                "mov {0}, qword ptr fs:[0]",
                "add {0}, qword ptr [rip + gl_eval_local@GOTTPOFF]",
                out(reg) address,
                options(pure, nomem, nostack),
            )
        };
        address
    }
}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
mod storage {
    use super::Local;
    use std::mem::MaybeUninit;

    thread_local! {
        static LOCAL: MaybeUninit<Local> = const { MaybeUninit::zeroed() };
    }

    #[inline(always)]
    pub fn address() -> *const Local {
        LOCAL.with(MaybeUninit::as_ptr)
    }
}
