//! Where the real functions are.

use super::Driver;
use crate::sys::loader::{self, Address, Library, Object};
use crate::sys::{log, settings};
use once_cell::sync::OnceCell;
use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const OSMESA: [&CStr; 2] = [c"libOSMesa.so.8", c"libOSMesa.so.6"];
const DESKTOP: [&CStr; 4] = [
    c"libGL.so.1",
    c"libOpenGL.so.0",
    c"libGLX.so.0",
    c"libEGL.so.1",
];
const EMBEDDED: [&CStr; 2] = [c"libGLESv2.so.2", c"libGLESv1_CM.so.1"];

fn system_libraries() -> impl Iterator<Item = Library> {
    DESKTOP
        .into_iter()
        .chain(OSMESA)
        .chain(EMBEDDED)
        .filter_map(Library::loaded)
}

/// Whether `address` is what one of the system's GL libraries has under that name.
pub fn is_system_function(name: &CStr, address: Address) -> bool {
    system_libraries().any(|library| library.symbol(name) == Some(address))
}

/// Whether the name is one of GL itself, not of a window system.
pub fn is_gl(name: &CStr) -> bool {
    name.to_bytes().starts_with(b"gl") && !name.to_bytes().starts_with(b"glX")
}

/// The function that the program would have reached without us. Loads only `GL_EVAL_LIBGL`.
pub(super) fn function(driver: Driver, name: &CStr) -> Option<Address> {
    settings::get();
    let found = named(name)
        .or_else(|| {
            if driver == Driver::OsMesa {
                beside_libgl(name)
            } else {
                None
            }
        })
        .or_else(|| exported(name))
        .or_else(|| extension(driver, name))
        .or_else(|| anywhere(name))?;
    if let Some(object) = Object::containing(found.as_ptr()) {
        object.keep_loaded();
    }
    Some(found)
}

fn real(found: Option<Address>) -> Option<Address> {
    found.filter(|&address| !loader::is_ours(address))
}

fn named(name: &CStr) -> Option<Address> {
    static LIBRARY: OnceCell<Option<Library>> = OnceCell::new();
    static REPORTED: AtomicBool = AtomicBool::new(false);
    // Not `get_or_init`: the library's constructors may call GL, and so come back here.
    if LIBRARY.get().is_none() {
        let library = settings::with_libgl(|path| {
            let library = Library::load(path);
            if library.is_none() && !REPORTED.swap(true, Relaxed) {
                log::line(format_args!(
                    "cannot load GL_EVAL_LIBGL={path:?}; ignoring it"
                ));
            }
            library
        });
        let _ = LIBRARY.set(library.flatten());
    }
    real(LIBRARY.get()?.as_ref()?.symbol(name))
}

/// libOSMesa's own function, where libGL's might be the next one and know nothing of its contexts.
fn beside_libgl(name: &CStr) -> Option<Address> {
    DESKTOP[..2].iter().copied().find_map(Library::loaded)?;
    let osmesa = OSMESA.into_iter().find_map(Library::loaded)?;
    real(osmesa.symbol(name)).or_else(|| ask(osmesa.symbol(c"OSMesaGetProcAddress"), name))
}

/// `RTLD_NEXT` keeps other shims in the chain, but does not see what `RTLD_LOCAL` opened.
fn exported(name: &CStr) -> Option<Address> {
    real(loader::next_symbol(name))
        .filter(|found| !Object::containing(found.as_ptr()).is_some_and(|o| is_vendor(&o)))
        .or_else(|| system_libraries().find_map(|library| real(library.symbol(name))))
}

/// A driver behind GLVND. Mesa's puts its own GL functions in the global scope, and those know
/// nothing of another vendor's contexts.
fn is_vendor(object: &Object) -> bool {
    object.symbol(c"__glx_Main").is_some()
}

fn extension(driver: Driver, name: &CStr) -> Option<Address> {
    let sources: &[&CStr] = match driver {
        _ if name.to_bytes().starts_with(b"glX") => {
            let suffixes = [&b"ARB"[..], b"SGI", b"SGIX"];
            let is_extension = suffixes
                .iter()
                .any(|suffix| name.to_bytes().ends_with(suffix));
            if is_extension {
                &[c"glXGetProcAddressARB"]
            } else {
                &[]
            }
        }
        _ if !is_gl(name) => &[],
        Driver::OsMesa => &[c"OSMesaGetProcAddress"],
        Driver::System => &[
            c"glXGetProcAddressARB",
            c"eglGetProcAddress",
            c"OSMesaGetProcAddress",
        ],
    };
    sources
        .iter()
        .find_map(|&source| ask(named(source).or_else(|| exported(source)), name))
}

fn ask(get_proc_address: Option<Address>, name: &CStr) -> Option<Address> {
    type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *mut c_void;
    // SAFETY: every window system's look-up has this signature.
    let ask = unsafe { std::mem::transmute::<Address, GetProcAddress>(real(get_proc_address)?) };
    // SAFETY: the name is a C string.
    real(Address::new(unsafe { ask(name.as_ptr()) }))
}

/// A GL library under a name of its own. Objects before ours may be shims that call us.
fn anywhere(name: &CStr) -> Option<Address> {
    let mut later = (Object::ours()?.place + 1..).map_while(Object::at);
    later.find_map(|object| object.symbol(name).filter(|_| !is_vendor(&object)))
}

/// Loads the library of a window-system function. `--as-needed` drops it from a program whose
/// every call to it we export.
pub(super) fn load_owner(name: &CStr) {
    let owners: &[&CStr] = match name.to_bytes() {
        [b'g', b'l', b'X', ..] => &DESKTOP[..1],
        [b'e', b'g', b'l', ..] => &DESKTOP[3..],
        [b'O', b'S', ..] => &OSMESA,
        _ => &[],
    };
    owners.iter().copied().find_map(Library::load);
    loader::clear_error();
}
