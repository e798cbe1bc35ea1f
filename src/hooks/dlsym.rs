//! The hook on `dlsym`, for programs that look GL functions up themselves.

use super::patching::{self, Interceptor, Scope, Verdict};
use super::{init, trampoline::Leave};
use crate::loader::inventory::{gl_functions, gl_libraries, scan};
use crate::loader::linker::{dl, dl::Dlsym, elf::Address, objects};
use crate::{abi::Export, current, driver::Driver, sys::settings, usage::Bypass};
use libc::{RTLD_DEFAULT, RTLD_NEXT};
use std::ffi::{CStr, c_char, c_void};
use std::{mem::transmute, ptr::null_mut, slice};

type Handle = *mut c_void;

/// # Safety
/// These are the program's own arguments to `dlsym`, and its return address.
pub unsafe fn dlsym(handle: Handle, name: *const c_char, caller: *const c_void) -> Leave {
    current::loader_state().end_open();
    // SAFETY: the program passes a handle and a C string.
    let ours = (!name.is_null()).then(|| unsafe {
        let name = c_string(name);
        if let Some(function) = dl::Hooked::named(name) {
            return answer_loader_function(handle, name, function, caller);
        }
        let interceptor = Interceptor::for_name(name);
        if interceptor.is_none() && gl_functions::feature(name).is_none() {
            return None;
        }
        current::without_reentry(|| answer_gl_function(handle, name, interceptor, caller))?
    });
    match (ours.flatten(), dl::DLSYM.next()) {
        (None, Some(next)) => Leave::JumpTo(next.as_ptr()),
        (ours, _) => Leave::Answer(ours.unwrap_or(null_mut())),
    }
}

/// `CStr::from_ptr` without `strlen`, since a library that wraps it asks us for the real one.
unsafe fn c_string<'a>(start: *const c_char) -> &'a CStr {
    // SAFETY: the caller vouches that a NUL ends it.
    unsafe {
        let last = (0..).find(|&n| start.add(n).read_volatile() == 0);
        let bytes = slice::from_raw_parts(start.cast(), last.unwrap_or(0) + 1);
        CStr::from_bytes_with_nul_unchecked(bytes)
    }
}

/// Other languages take the loader's own functions from the C library by name, and get our hooks.
///
/// # Safety
/// `handle` is one that `dlsym` takes.
#[cold]
unsafe fn answer_loader_function(
    handle: Handle,
    name: &CStr,
    function: &dl::Hooked,
    caller: *const c_void,
) -> Option<*mut c_void> {
    // `RTLD_DEFAULT` finds them by itself, unless the caller prefers its own dependencies.
    let is_deepbound = || objects::containing(caller, scan::may_be_deepbound);
    if handle == RTLD_NEXT || handle == RTLD_DEFAULT && !is_deepbound()? {
        return None;
    }
    let ours = objects::ours()?.function(name)?;
    // With another hook between us and the C library, that one may be asking, and we would call it.
    let real = function.real().filter(|&it| function.next() == Some(it))?;
    // SAFETY: the program's own handle.
    let finds_real = || unsafe { dl::raw_symbol(handle, name) } == Some(real);
    (handle == RTLD_DEFAULT || finds_real()).then(|| succeed(ours))
}

fn succeed(answer: Address) -> *mut c_void {
    dl::clear_error();
    answer.as_ptr()
}

/// `None` leaves the look-up to the real `dlsym`, which also sets `dlerror` afresh.
///
/// # Safety
/// `handle` is one that `dlsym` takes, and `caller` is the return address.
#[cold]
#[inline(never)]
unsafe fn answer_gl_function(
    handle: Handle,
    name: &CStr,
    interceptor: Option<Interceptor>,
    caller: *const c_void,
) -> Option<*mut c_void> {
    // SAFETY: the caller's code is running, and the program is never unloaded.
    let (caller, program) = unsafe { (objects::at(caller), objects::nth(0)?) };
    // glibc takes code in no object for the program's.
    let (caller, us) = (caller.unwrap_or(program), objects::ours()?);
    // A GL library, or a shim after ours, is looking for what lies below itself. A tracer before ours
    // finds us there.
    let is_shim = gl_libraries::is_provider(&caller)
        || caller.function(name).is_some()
        || handle == RTLD_NEXT && gl_libraries::is_overlay(&caller);
    let is_from_below = is_shim && (caller.index > us.index || gl_libraries::is_system(&caller));
    if !is_from_below {
        patching::note_lookup(name);
    }
    let (interceptor, export) = (interceptor?, us.function(name));
    // Such a look-up must give what an import has in the asker, so that the two compare equal.
    let is_like_import = handle == RTLD_DEFAULT || handle != RTLD_NEXT && dl::is_program(handle);
    let asker = if handle == RTLD_DEFAULT {
        caller
    } else {
        program
    };
    let scope = Scope::of(&asker, false);
    let passes_us = is_like_import || handle == RTLD_NEXT && caller.index < us.index;
    let found_export = export.filter(|_| passes_us && dl::global_symbol(name) == export);
    let verdict = match found_export {
        _ if is_from_below => Verdict::Keep,
        Some(export) if scan::may_be_deepbound(&asker) => {
            patching::judge_unbound_export(&scope, name, export)
        }
        Some(_) => Verdict::Keep,
        None if handle == RTLD_NEXT => Verdict::Unseen,
        // SAFETY: the program's own handle.
        None if !is_like_import => unsafe { judge_in_library(handle, name, interceptor)? },
        None if export.is_some() || !init::patches(&asker) => Verdict::Unseen,
        None => patching::judge_unexported(name, interceptor, scope.look_up(name)),
    };
    match verdict {
        Verdict::Replace(ours) => Some(succeed(ours)),
        // The real `dlsym` must not find our export if the process has no GL, for that is how a program
        // tests for it. The search for the next one leaves its failure for `dlerror`.
        Verdict::Keep => {
            found_export.filter(|_| settings::is_hook_on())?;
            // A plugin's scope also has the libraries that it was opened with.
            let may_be_local = !asker.is_program() && gl_libraries::next_anywhere(name).is_some();
            (!may_be_local && dl::next_symbol(name).is_none()).then_some(null_mut())
        }
        Verdict::Unseen => {
            interceptor.note_missed_lookup(name);
            if export.is_some() && scan::may_be_deepbound(&caller) {
                scan::note_bypass(Bypass::DEEPBIND);
            }
            None
        }
    }
}

/// `None` if the library has no such function, or has ours.
///
/// # Safety
/// `handle` came from `dlopen`.
unsafe fn judge_in_library(handle: Handle, name: &CStr, ours: Interceptor) -> Option<Verdict> {
    // SAFETY: this is `dlsym`, with the program's own arguments.
    let real = unsafe { transmute::<Address, Dlsym>(dl::DLSYM.next()?)(handle, name.as_ptr()) };
    let real = Address::new(real).filter(gl_libraries::is_foreign_function)?;
    // A private GL library, such as a browser's, is left alone. Another shim may answer for GL.
    if objects::is_in(real, |library| ours.is_for_glu(library))
        || gl_libraries::is_system_function(name, real)
        || dl::next_symbol(name) == Some(real)
    {
        let has_driver_function = |export: &Export| export.entry.find(Driver::System).is_some();
        return Some(ours.in_place_of(real, has_driver_function));
    }
    Some(Verdict::Unseen)
}
