//! All that deals with the dynamic loader.

pub mod dl;
pub mod imports;
mod musl;
pub mod objects;
pub mod pin;
pub mod trampoline;
pub mod usage;

pub use usage::usage;
