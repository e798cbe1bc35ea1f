//! All that deals with the dynamic loader.

pub mod usage;

pub use usage::usage;
