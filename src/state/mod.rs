//! One context's evaluator state, and the commands that act on it. Knows nothing of lists.
//!
//! | type | job |
//! |---|---|
//! | `Command` | a GL call that matters to us, as a value |
//! | `Executor` | runs a command, or follows one that the driver has run |
//! | `Mirror` | our copy of the state, and all traffic that keeps the driver's in step |
//! | `Ledger` | whose copy of each part is newer |
#![forbid(unsafe_code)]

pub mod command;
mod executor;
mod ledger;
mod mirror;
mod stack;

pub use executor::Executor;
pub use stack::Attributes;
