//! The window systems' `GetProcAddress` functions.

use super::{Export, all_exports};
use crate::context::thread::shielded;
use crate::driver::Driver::{self, OsMesa, System};
use crate::sys::settings;
use std::ffi::{CStr, c_char, c_void};

/// The export that a look-up of this name should be given. Allocates nothing.
pub fn export(name: &CStr) -> Option<&'static Export> {
    let may_be_ours = matches!(
        name.to_bytes(),
        [b'g', b'l', ..] | [b'e', b'g', b'l', ..] | [b'O', b'S', ..]
    );
    let export = may_be_ours.then(|| all_exports().find(|export| export.entry.name == name))??;
    settings::get().hook.then_some(export)
}

/// # Safety
/// `name` is null or a C string.
unsafe fn substitute(gl: Driver, name: *const c_char, real: *mut c_void) -> *mut c_void {
    if real.is_null() || name.is_null() {
        return real;
    }
    // SAFETY: the caller vouches for the string.
    let name = unsafe { CStr::from_ptr(name) };
    let ours = shielded(|| export(name).filter(|export| export.entry.find(gl).is_some()));
    ours.flatten()
        .map_or(real, |export| export.ours.cast_mut().cast())
}

macro_rules! lookups {
    ($($driver:ident.$name:ident,)*) => {
        $(#[unsafe(no_mangle)]
        unsafe extern "C" fn $name(name: *const c_char) -> *mut c_void {
            // SAFETY: the program's own argument.
            unsafe { substitute($driver, name, $driver.$name(name)) }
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
