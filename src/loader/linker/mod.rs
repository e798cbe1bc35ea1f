//! The real dynamic loader, and the ELF objects that it has loaded.

pub mod dl;
pub mod elf;
pub mod fork;
pub mod frozen;
pub mod glibc;
pub mod imports;
mod musl;
pub mod objects;
pub mod pin;
