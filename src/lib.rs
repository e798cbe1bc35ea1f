//! A libGL shim that gives OpenGL programs a conformant evaluator.
//!
//! A call flows one way: `abi` → `current` → `context` → `lists` → `state` → `engine` → `eval` and
//! `driver`. Under `eval` lies the crate `gl-eval-core`, and under `driver` lies `loader`.
//! `hooks` lies on top, and leads look-ups and imports to `abi`. `usage` and `sys` lie under all.
//! See docs/architecture.md.

mod abi;
mod context;
mod current;
mod driver;
mod engine;
mod eval;
mod gl;
mod hooks;
mod lists;
mod loader;
mod state;
mod sys;
mod usage;
