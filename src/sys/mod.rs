//! Being a guest in a process: settings, messages, memory, locks and the loader. Calls no GL.

pub mod float_env;
mod fork;
pub mod imports;
pub mod keep;
pub mod loader;
pub mod lock;
pub mod log;
pub mod memory;
mod musl;
pub mod objects;
pub mod settings;
pub mod unwinding;
