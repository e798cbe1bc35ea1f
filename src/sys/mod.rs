//! Being a guest in a process: settings, messages, memory, locks and the loader. Knows no GL.

pub mod float_env;
pub mod loader;
pub mod lock;
pub mod log;
pub mod memory;
pub mod settings;
