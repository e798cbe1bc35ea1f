//! The window systems' `GetProcAddress` functions.

use super::{Export, all_exports};
use crate::context::thread::shielded;
use crate::driver::Driver::{self, OsMesa, System};
use crate::driver::search::{self, Family};
use crate::driver::{Entry, functions};
use crate::sys::settings;
use std::ffi::{CStr, c_char, c_void};

/// The export that a look-up of this name should be given. Allocates nothing.
pub fn export(name: &CStr) -> Option<&'static Export> {
    Family::of(name)?;
    let export = all_exports().find(|export| export.entry.name == name)?;
    settings::get().hook.then_some(export)
}

/// `real` is what `look_up` gave.
///
/// # Safety
/// `name` is null or a C string.
unsafe fn substitute(
    gl: Driver,
    look_up: &Entry,
    name: *const c_char,
    real: *mut c_void,
) -> *mut c_void {
    if real.is_null() || name.is_null() {
        return real;
    }
    // SAFETY: the caller vouches for the string.
    let name = unsafe { CStr::from_ptr(name) };
    let ours = shielded(|| {
        let export = export(name)?;
        // We would call the wrapper, and it would call us.
        let loops = search::is_wrapper(name, export.entry.find(gl)?, look_up.find(gl)?);
        (!loops).then_some(export.ours.cast_mut().cast())
    });
    ours.flatten().unwrap_or(real)
}

macro_rules! lookups {
    ($($driver:ident.$name:ident,)*) => {
        $(#[unsafe(no_mangle)]
        unsafe extern "C" fn $name(name: *const c_char) -> *mut c_void {
            // SAFETY: the program's own argument.
            unsafe { substitute($driver, &functions::$name, name, $driver.$name(name)) }
        })*
        listed![$($name),*];
    };
}

lookups! {
    System.glXGetProcAddress,
    System.glXGetProcAddressARB,
    System.eglGetProcAddress,
    OsMesa.OSMesaGetProcAddress,
}
