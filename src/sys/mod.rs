//! Being a guest in a process: settings, messages, memory and locks. Calls no GL.

pub mod lock;
pub mod log;
pub mod memory;
pub mod settings;
pub mod stderr;

pub use gl_eval_core_c::float_env;
