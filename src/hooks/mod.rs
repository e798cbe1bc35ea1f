//! The ways to us other than our GL exports: what is hooked, what is patched, when and why.
//!
//! # Why
//!
//! Preloading gives us the calls of the functions that we export. We need two more things.
//!
//! - Programs also get GL functions by name, from `dlsym` or `GetProcAddress`.
//! - Functions later than OpenGL 1.1 cannot be exported, because libraries keep pointers in
//!   variables of the same names. Yet we must see some calls of them, such as `glVertexAttrib4f`,
//!   and it pays to know that others, such as `glUseProgram`, are never called (`usage.rs`).
//!   GLU's `gluEndSurface`, `gluEndCurve` and `gluNurbsCallback` are reached in the same way. So a
//!   process without GLU gains none of its names, and each copy of GLU gets its own objects back.
//!
//! # What is hooked
//!
//! | export | what we do |
//! |---|---|
//! | `dlsym` | For a GL function of the system's, answer with our wrapper, or with a thunk that notes the call and passes it on. Any other look-up is not changed. |
//! | `dlopen`, `dlmopen` | Note that libraries may come, and whether with `RTLD_DEEPBIND`. |
//! | `dlclose` | First read any library that we have not, and pin the GL libraries whose addresses we keep. |
//! | `__gmon_start__` | Patch the new libraries. glibc's `crti.o` makes every library call this function, if there is one, just before its constructors. |
//!
//! The window systems' `GetProcAddress` functions answer as `dlsym` does. Each hook in the table
//! leaves by a jump to the next definition (`trampoline.rs`), so glibc sees the real caller and the
//! same arguments.
//!
//! # What is patched
//!
//! Only words that the loader itself has filled in from a relocation against a function's name: GOT
//! entries, pointers in initialized data, and the text relocations of code that is not PIC. Read-only
//! pages are writable only while we write to them. The rule is the same for the program and for every
//! library, however it was loaded:
//!
//! - An import of one of the later GL functions above gets what `dlsym` would answer.
//! - An import of one of our exports is left alone, unless `RTLD_DEEPBIND` has bound it past us, to
//!   the system's GL or to the C library. It then gets our export, as it would without that flag.
//!
//! The GL libraries themselves are never patched, and with `GL_EVAL_HOOK=off` nothing is.
//!
//! # When
//!
//! The libraries of one `dlopen` are patched from the first `_init` among them (`init.rs`). The loader
//! has then relocated them all, cannot be closing any, and has not yet run their constructors. So are
//! those that came with the program, unless a library wraps a C function that we need (`glibc.rs`):
//! we then wait for our own constructor.
//!
//! A late library that may not call our hook (`crti.rs`) is never patched, since no other moment is
//! safe. We only read its imports (`scan.rs`), and assume that it uses them. If that, or a failed
//! patch, leaves it a way to change evaluator state past us, the driver keeps all state from then on.

mod dlopen;
mod dlsym;
mod init;
mod load_order;
mod patching;
mod trampoline;

use std::ffi::{c_char, c_int, c_long, c_void};
use trampoline::trampoline;

trampoline!(fn dlopen(path: *const c_char, flags: c_int) => dlopen::dlopen);
trampoline!(fn dlmopen(namespace: c_long, path: *const c_char, flags: c_int) => dlopen::dlmopen);
trampoline!(fn dlclose(handle: *mut c_void) => dlopen::dlclose);
trampoline!(fn dlsym(handle: *mut c_void, name: *const c_char) => dlsym::dlsym);
trampoline!(fn __gmon_start__() => init::gmon_start);
