//! The order in which we look for one of the driver's functions.

use super::Driver;
use crate::loader::gl_libraries::{self, EGL, GL, OPENGL, OSMESA, SYSTEM};
use crate::loader::{Address, Family};
use std::ffi::{CStr, c_char, c_void};

/// The function that the program would have reached without us. Loads only `GL_EVAL_LIBGL`.
pub(super) fn function(driver: Driver, name: &CStr) -> Option<Address> {
    gl_libraries::from_setting(name)
        .or_else(|| (driver == Driver::OsMesa).then(|| osmesa_beside_libgl(name))?)
        .or_else(|| exported(name))
        .or_else(|| extension(driver, name))
        .or_else(|| gl_libraries::next_anywhere(name))
}

/// libOSMesa's own function, where libGL's might be the next one and know nothing of its contexts.
fn osmesa_beside_libgl(name: &CStr) -> Option<Address> {
    gl_libraries::from_loaded(&[GL, OPENGL], c"glBegin")?;
    let from_osmesa = |name| gl_libraries::from_loaded(&OSMESA, name);
    // SAFETY: the function is `OSMesaGetProcAddress`.
    from_osmesa(name).or_else(|| unsafe { look_up(from_osmesa(c"OSMesaGetProcAddress")?, name) })
}

fn exported(name: &CStr) -> Option<Address> {
    gl_libraries::next_initial(name).or_else(|| gl_libraries::from_loaded(&SYSTEM, name))
}

/// A function that no library exports, from a window system's `GetProcAddress`.
fn extension(driver: Driver, name: &CStr) -> Option<Address> {
    let has_suffix = ["ARB", "SGI", "SGIX"]
        .iter()
        .any(|suffix| name.to_bytes().ends_with(suffix.as_bytes()));
    let sources: &[&CStr] = match (Family::of(name)?, driver) {
        (Family::Glx, _) if has_suffix => &[c"glXGetProcAddressARB"],
        (Family::Gl, Driver::OsMesa) => &[c"OSMesaGetProcAddress"],
        (Family::Gl, Driver::System) => &[
            c"glXGetProcAddressARB",
            c"eglGetProcAddress",
            c"OSMesaGetProcAddress",
        ],
        _ => &[],
    };
    sources.iter().find_map(|&source| {
        let get_proc_address = gl_libraries::from_setting(source).or_else(|| exported(source))?;
        // SAFETY: each source is a window system's `GetProcAddress`.
        unsafe { look_up(get_proc_address, name) }
    })
}

/// # Safety
/// The address is that of a window system's `GetProcAddress`.
unsafe fn look_up(get_proc_address: Address, name: &CStr) -> Option<Address> {
    type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *mut c_void;
    // SAFETY: every window system's look-up has this signature, and the name is a C string.
    let found =
        unsafe { std::mem::transmute::<Address, GetProcAddress>(get_proc_address)(name.as_ptr()) };
    Address::new(found).filter(gl_libraries::is_foreign_function)
}

/// Loads the library of a window-system function. The linker's `--as-needed` drops that library from a
/// program if we export every function of it that the program calls.
pub(super) fn load_owner(name: &CStr) {
    gl_libraries::load(match Family::of(name) {
        Some(Family::Glx) => &[GL],
        Some(Family::Egl) => &[EGL],
        Some(Family::OsMesa) => &OSMESA,
        _ => &[],
    });
}
