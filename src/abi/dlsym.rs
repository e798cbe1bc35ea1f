//! `dlsym`, for programs that open a GL library themselves.

use super::Export;
use super::lookup::export;
use super::trampoline::{Leave, trampoline};
use crate::context::thread::shielded;
use crate::driver::{Driver, search};
use crate::sys::loader::{self, Address, Dlsym};
use crate::sys::objects::{self, Object};
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

trampoline!(fn dlsym(handle: *mut c_void, name: *const c_char) => route);

/// # Safety
/// These are the program's own arguments to `dlsym`.
unsafe fn route(handle: *mut c_void, name: *const c_char, caller: *const c_void) -> Leave {
    // SAFETY: the program passes a handle and a C string.
    let ours = unsafe {
        let export = (!name.is_null())
            .then(|| export(CStr::from_ptr(name)))
            .flatten();
        export.and_then(|export| shielded(|| decide(handle, export, caller))?)
    };
    match (ours, loader::next_dlsym()) {
        (None, Some(next)) => Leave::JumpTo(next.as_ptr()),
        _ => Leave::Answer(ours.unwrap_or(null_mut())),
    }
}

/// `None` leaves the look-up to the real `dlsym`, which also sets `dlerror` afresh.
///
/// # Safety
/// `handle` is one that `dlsym` takes.
#[cold]
#[inline(never)]
unsafe fn decide(
    handle: *mut c_void,
    export: &Export,
    caller: *const c_void,
) -> Option<*mut c_void> {
    let (name, ours) = (export.entry.name, objects::our_place()?);
    let from = objects::place_of(caller).unwrap_or(0);
    let is_global = handle == libc::RTLD_DEFAULT || loader::is_program(handle);
    if is_global || handle == libc::RTLD_NEXT {
        // These find our export by themselves. They must not where it would be the only one.
        let finds_ours = (is_global || from < ours)
            && loader::global_symbol(name).and_then(|found| objects::place_of(found.as_ptr()))
                == Some(ours);
        // A plugin's scope also has the libraries that it was opened with.
        let in_callers_scope =
            handle == libc::RTLD_DEFAULT && from != 0 && search::anywhere(name).is_some();
        // The last of these leaves its failure for `dlerror`.
        return (finds_ours && !in_callers_scope && loader::next_symbol(name).is_none())
            .then_some(null_mut());
    }
    // A GL library or a shim below us is looking for what lies below itself.
    let provides = |caller: &Object| {
        [name, c"glEnable"]
            .iter()
            .any(|name| caller.function(name).is_some())
    };
    if from > ours && objects::containing(caller, provides)? {
        return None;
    }
    // SAFETY: this is `dlsym`, with the program's own arguments.
    let real = Address::new(unsafe {
        std::mem::transmute::<Address, Dlsym>(loader::next_dlsym()?)(handle, name.as_ptr())
    })?;
    // A private GL library, such as a browser's, is left alone. Another shim may answer for GL.
    let is_gl = search::is_system_function(name, real) || loader::next_symbol(name) == Some(real);
    (is_gl && export.entry.find(Driver::System).is_some()).then(|| {
        loader::clear_error();
        export.ours.cast_mut().cast()
    })
}
