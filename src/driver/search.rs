//! Where the real functions are. Only `GL_EVAL_LIBGL` and `load_owner` take the loader's lock.

use super::Driver;
use crate::loader::dl::{self, Address, Library};
use crate::loader::objects::{self, Object};
use crate::sys::{settings, stderr};
use once_cell::sync::OnceCell;
use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const GL: &CStr = c"libGL.so.1";
const OPENGL: &CStr = c"libOpenGL.so.0";
const EGL: &CStr = c"libEGL.so.1";
const OSMESA: [&CStr; 2] = [c"libOSMesa.so.8", c"libOSMesa.so.6"];
/// In the order that they are searched.
const SYSTEM: [&CStr; 8] = [
    GL,
    OPENGL,
    c"libGLX.so.0",
    EGL,
    OSMESA[0],
    OSMESA[1],
    c"libGLESv2.so.2",
    c"libGLESv1_CM.so.1",
];

/// The interface that a function belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gl,
    Glx,
    Egl,
    OsMesa,
}

impl Family {
    pub fn of(name: &CStr) -> Option<Self> {
        match name.to_bytes() {
            [b'g', b'l', b'X', ..] => Some(Self::Glx),
            [b'g', b'l', ..] => Some(Self::Gl),
            [b'e', b'g', b'l', ..] => Some(Self::Egl),
            [b'O', b'S', ..] => Some(Self::OsMesa),
            _ => None,
        }
    }
}

fn has_soname(object: &Object, sonames: &[&CStr]) -> bool {
    object.soname().is_some_and(|own| sonames.contains(&own))
}

fn in_libraries(sonames: &[&CStr], name: &CStr) -> Option<Address> {
    sonames.iter().find_map(|&soname| {
        objects::find(|object| has_soname(object, &[soname]).then(|| object.function(name))?)
    })
}

/// Whether a function is of the system's GL, or of the one that `GL_EVAL_LIBGL` names.
pub fn is_system_function(name: &CStr, address: Address) -> bool {
    objects::containing(address.as_ptr(), |object| has_soname(object, &SYSTEM)) == Some(true)
        || named(name) == Some(address)
}

/// Whether a function is some library's wrapper, which may call whatever `look_up` returns for its
/// name. A shim that wraps `look_up` too knows better.
pub fn is_wrapper(name: &CStr, address: Address, look_up: Address) -> bool {
    let exporter =
        objects::find(|object| (object.function(name)? == address).then_some(object.place));
    exporter.is_some()
        && exporter != objects::place_of(look_up.as_ptr())
        && !is_system_function(name, address)
}

/// The function that the program would have reached without us. Loads only `GL_EVAL_LIBGL`.
pub(super) fn function(driver: Driver, name: &CStr) -> Option<Address> {
    named(name)
        .or_else(|| (driver == Driver::OsMesa).then(|| beside_libgl(name))?)
        .or_else(|| exported(name))
        .or_else(|| extension(driver, name))
        .or_else(|| anywhere(name))
}

/// Not ours, nor a variable in which some library keeps a pointer to the function.
fn real(found: Option<Address>) -> Option<Address> {
    found.filter(|&address| {
        objects::place_of(address.as_ptr()) != objects::our_place() && !objects::is_data(address)
    })
}

fn named(name: &CStr) -> Option<Address> {
    static LIBRARY: OnceCell<Option<Library>> = OnceCell::new();
    static REPORTED: AtomicBool = AtomicBool::new(false);
    // Not `get_or_init`: the library's constructors may call GL, and so come back here.
    if LIBRARY.get().is_none() {
        let library = settings::with_libgl(|path| {
            let library = Library::load(path);
            if library.is_none() && !REPORTED.swap(true, Relaxed) {
                stderr::line(format_args!(
                    "cannot load GL_EVAL_LIBGL={path:?}; ignoring it"
                ));
            }
            dl::clear_error();
            library
        });
        let _ = LIBRARY.set(library.flatten());
    }
    let found = LIBRARY.get()?.as_ref()?.symbol(name);
    dl::clear_error();
    real(found)
}

/// libOSMesa's own function, where libGL's might be the next one and know nothing of its contexts.
fn beside_libgl(name: &CStr) -> Option<Address> {
    in_libraries(&[GL, OPENGL], c"glBegin")?;
    in_libraries(&OSMESA, name)
        .or_else(|| ask(in_libraries(&OSMESA, c"OSMesaGetProcAddress"), name))
}

/// As with `RTLD_NEXT`, other shims that came with the program stay in the chain.
fn exported(name: &CStr) -> Option<Address> {
    after_ours(name, objects::initial_count()).or_else(|| in_libraries(&SYSTEM, name))
}

/// Objects before ours may be shims that call us.
fn after_ours(name: &CStr, end: usize) -> Option<Address> {
    let places = objects::our_place()? + 1..end;
    objects::find(|object| {
        let found = places
            .contains(&object.place)
            .then(|| object.function(name))?;
        found.filter(|_| !is_vendor(object))
    })
}

/// Whether an object is a GL library or a part of one. What it asks of GL is not the program's.
pub fn is_provider(object: &Object) -> bool {
    let marks = [
        c"glEnable",
        c"__glx_Main",
        c"__egl_Main",
        c"_glapi_get_dispatch",
    ];
    object.place > 0
        && (has_soname(object, &SYSTEM) || marks.iter().any(|mark| object.function(mark).is_some()))
}

/// A driver behind GLVND. Mesa's puts its own GL functions in the global scope, and those know
/// nothing of another vendor's contexts.
fn is_vendor(object: &Object) -> bool {
    object.function(c"__glx_Main").is_some()
}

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
    sources
        .iter()
        .find_map(|&source| ask(named(source).or_else(|| exported(source)), name))
}

fn ask(get_proc_address: Option<Address>, name: &CStr) -> Option<Address> {
    type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *mut c_void;
    // SAFETY: every window system's look-up has this signature.
    let ask = unsafe { std::mem::transmute::<Address, GetProcAddress>(get_proc_address?) };
    // SAFETY: the name is a C string.
    real(Address::new(unsafe { ask(name.as_ptr()) }))
}

/// A GL library under a name of its own.
pub fn anywhere(name: &CStr) -> Option<Address> {
    after_ours(name, usize::MAX)
}

/// Loads the library of a window-system function. `--as-needed` drops it from a program whose
/// every call to it we export.
pub(super) fn load_owner(name: &CStr) {
    let owners: &[&CStr] = match Family::of(name) {
        Some(Family::Glx) => &[GL],
        Some(Family::Egl) => &[EGL],
        Some(Family::OsMesa) => &OSMESA,
        _ => &[],
    };
    owners.iter().copied().find_map(Library::load);
    dl::clear_error();
}
