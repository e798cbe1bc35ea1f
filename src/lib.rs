//! A libGL shim that gives OpenGL programs a conformant evaluator.
//!
//! A call flows one way: `abi` → `current` → `context` → `lists` → `state` → `engine` → `eval` and
//! `driver`. Under `eval` lies the crate `gl-eval-core`, and under `driver` lies `loader`.
//! See docs/architecture.md.

mod abi;
mod context;
mod current;
mod driver;
mod engine;
mod eval;
mod gl;
mod lists;
mod loader;
mod state;
mod sys;
