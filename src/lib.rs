//! A libGL shim that gives OpenGL programs a conformant evaluator.
//!
//! A call flows one way: `abi` → `context` → `engine` → `eval` and `driver`.
//! See docs/architecture.md.

mod abi;
mod context;
mod driver;
mod engine;
mod eval;
mod gl;
mod sys;
