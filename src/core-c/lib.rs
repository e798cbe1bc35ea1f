//! The C interface of `gl-eval-core`, which `libgl_eval_core` and the shim both export.

mod call;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod emscripten;
pub mod float_env;
mod interface;
mod patch;
mod pointers;

pub use interface::*;
