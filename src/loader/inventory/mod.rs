//! What we know of the program and its libraries. Nothing here changes an import.

pub mod crti;
pub mod gl_functions;
pub mod gl_libraries;
pub mod scan;
