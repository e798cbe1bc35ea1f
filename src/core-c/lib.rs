//! The C interface of `gl-eval-core`, which `libgl_eval_core` and the shim both export.

mod attribute;
mod buffers;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod emscripten;
pub mod float_env;
mod guard;
mod interface;
mod interleaved;
mod mistake;
mod packed;
mod patch;
mod pointers;
mod points;
mod segments;
mod types;

pub use interface::*;
pub use types::*;
