//! Which context this thread has: window systems, share groups, and the guard that calls pass.
#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod guard;
mod init;
#[allow(unsafe_code)]
mod local;
pub mod registry;
#[allow(unsafe_code)]
mod slot;
#[allow(unsafe_code)]
mod thread;
#[allow(unsafe_code)]
mod unwinding;

pub use guard::{
    driver_if, failed_to_make_current, flush_state, made_current, passes, with_bypassed_context,
    with_context, with_known_context, without_reentry,
};
pub use local::{Route, driver, leave_fast_paths, loader_state, route};
pub use thread::release_at_exit;
