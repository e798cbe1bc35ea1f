//! `dlsym`, for programs that open a GL library themselves.

use super::lookup::{Interest, note_name};
use crate::current::{loading, without_reentry};
use crate::driver::{Driver, search};
use crate::loader::dl::{self, Address, Dlsym};
use crate::loader::objects::{self, Object};
use crate::loader::trampoline::{Leave, trampoline};
use crate::sys::settings;
use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

trampoline!(fn dlsym(handle: *mut c_void, name: *const c_char) => route);

/// # Safety
/// These are the program's own arguments to `dlsym`.
unsafe fn route(handle: *mut c_void, name: *const c_char, caller: *const c_void) -> Leave {
    loading::ended();
    // SAFETY: the program passes a handle and a C string.
    let ours = (!name.is_null()).then(|| unsafe {
        let name = CStr::from_ptr(name);
        if matches!(
            name.to_bytes(),
            b"dlsym" | b"dlopen" | b"dlmopen" | b"dlclose"
        ) {
            return our_hook(handle, name);
        }
        let interest = Interest::in_name(name)?;
        without_reentry(|| decide(handle, name, interest, caller))?
    });
    match (ours.flatten(), dl::next_dlsym()) {
        (None, Some(next)) => Leave::JumpTo(next.as_ptr()),
        (ours, _) => Leave::Answer(ours.unwrap_or(null_mut())),
    }
}

/// Other languages take the loader's own functions from the C library by name.
///
/// # Safety
/// `handle` is one that `dlsym` takes.
#[cold]
unsafe fn our_hook(handle: *mut c_void, name: &CStr) -> Option<*mut c_void> {
    if handle == libc::RTLD_DEFAULT || handle == libc::RTLD_NEXT {
        return None;
    }
    let ours = objects::containing(our_hook as *const c_void, |us| us.function(name))??;
    // SAFETY: the program's own handle.
    let real = unsafe { dl::raw_symbol(handle, name) }?;
    // With another hook between us and the C library, that one may be asking, and we would call it.
    (dl::next_symbol(name) == Some(real) && dl::from_libc(name) == Some(real))
        .then(dl::clear_error)
        .map(|()| ours.as_ptr())
}

/// `None` leaves the look-up to the real `dlsym`, which also sets `dlerror` afresh.
///
/// # Safety
/// `handle` is one that `dlsym` takes.
#[cold]
#[inline(never)]
unsafe fn decide(
    handle: *mut c_void,
    name: &CStr,
    interest: Interest,
    caller: *const c_void,
) -> Option<*mut c_void> {
    let (ours, from) = (
        objects::our_place()?,
        objects::place_of(caller).unwrap_or(0),
    );
    // A GL library or a shim below us is looking for what lies below itself.
    let provides = |caller: &Object| search::is_provider(caller) || caller.function(name).is_some();
    let is_from_below = from > ours && objects::containing(caller, provides)?;
    if !is_from_below {
        note_name(name);
    }
    let is_global = handle == libc::RTLD_DEFAULT || dl::is_program(handle);
    if is_global || handle == libc::RTLD_NEXT {
        // These find our export by themselves. They must not where it would be the only one.
        let finds_ours = (is_global || from < ours)
            && dl::global_symbol(name).and_then(|found| objects::place_of(found.as_ptr()))
                == Some(ours);
        if !finds_ours && !is_from_below {
            interest.miss();
        }
        // A plugin's scope also has the libraries that it was opened with.
        let in_callers_scope =
            handle == libc::RTLD_DEFAULT && from != 0 && search::anywhere(name).is_some();
        // The last of these leaves its failure for `dlerror`.
        return (finds_ours
            && settings::get().hook
            && !in_callers_scope
            && dl::next_symbol(name).is_none())
        .then_some(null_mut());
    }
    if is_from_below {
        return None;
    }
    // SAFETY: this is `dlsym`, with the program's own arguments.
    let real = Address::new(unsafe {
        std::mem::transmute::<Address, Dlsym>(dl::next_dlsym()?)(handle, name.as_ptr())
    })?;
    if objects::is_data(real) || objects::place_of(real.as_ptr()) == Some(ours) {
        return None;
    }
    // A private GL library, such as a browser's, is left alone. Another shim may answer for GL.
    let is_gl = search::is_system_function(name, real) || dl::next_symbol(name) == Some(real);
    if !is_gl {
        interest.miss();
        return None;
    }
    let ours = interest.substitute(real, |export| export.entry.find(Driver::System).is_some())?;
    dl::clear_error();
    Some(ours.as_ptr())
}
