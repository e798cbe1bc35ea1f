//! What the dynamic loader has loaded. `hooks/mod.rs` says what we do with that knowledge.

pub mod inventory;
pub mod linker;

pub use inventory::scan::{ThreadState, note_bypass};
pub use inventory::{gl_functions::Family, gl_libraries};
pub use linker::{elf::Address, objects, pin::pin_library_at};
