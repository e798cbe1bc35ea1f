//! The real dynamic loader, and the ELF objects that it has loaded. Imports run one way:
//! `pin` → `dl` → `objects` → `fork` → `frozen` → `glibc` → `c_library`.

mod c_library;
pub mod dl;
pub mod elf;
pub mod fork;
pub mod frozen;
pub mod glibc;
pub mod imports;
mod musl;
pub mod objects;
pub mod pin;
