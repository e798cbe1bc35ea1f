//! Which context this thread has: window systems, share groups, and the guard that calls pass.
#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod guard;
pub mod loading;
#[allow(unsafe_code)]
mod local;
mod meeting;
pub mod registry;
#[allow(unsafe_code)]
mod slot;
#[allow(unsafe_code)]
mod thread;

pub use guard::{
    driver_if, made_current, passes, shielded, with_bypassed_context, with_context,
    with_known_context,
};
pub use local::{Route, driver, route};
pub use thread::release_at_exit;
