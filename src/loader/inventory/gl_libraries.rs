//! Which of the loaded objects are GL libraries, and the functions that they have.
//!
//! Only `from_setting` and `load` take the loader's main lock.

use crate::loader::linker::{dl, elf::Address, elf::Object, objects, objects::ALL};
use crate::sys::{settings, stderr::warn_once};
use once_cell::sync::OnceCell;
use std::ffi::CStr;
use std::ptr;

pub const GL: &CStr = c"libGL.so.1";
pub const OPENGL: &CStr = c"libOpenGL.so.0";
pub const EGL: &CStr = c"libEGL.so.1";
pub const OSMESA: [&CStr; 2] = [c"libOSMesa.so.8", c"libOSMesa.so.6"];
/// The system's GL libraries, in the order that they are searched.
pub const SYSTEM: [&CStr; 8] = [
    GL,
    OPENGL,
    c"libGLX.so.0",
    EGL,
    OSMESA[0],
    OSMESA[1],
    c"libGLESv2.so.2",
    c"libGLESv1_CM.so.1",
];

pub fn has_soname(object: &Object, sonames: &[&CStr]) -> bool {
    object.soname().is_some_and(|own| sonames.contains(&own))
}

pub fn is_system(object: &Object) -> bool {
    has_soname(object, &SYSTEM)
}

/// A GLX driver behind GLVND. Mesa's puts its own GL functions in the global scope, and those know
/// nothing of another vendor's contexts.
pub fn is_glx_vendor(object: &Object) -> bool {
    object.function(c"__glx_Main").is_some()
}

/// One of the system's GL libraries, a driver behind them, or their dispatch library.
pub fn is_part_of_system(object: &Object) -> bool {
    let marks = [c"__glx_Main", c"__egl_Main", c"_glapi_get_dispatch"];
    is_system(object) || marks.iter().any(|mark| object.function(mark).is_some())
}

/// Any library that provides GL: the system's, a private one, or a shim such as a tracer, or we
/// ourselves. What it asks of GL is not the program's doing.
pub fn is_provider(object: &Object) -> bool {
    !object.is_program() && (is_part_of_system(object) || object.function(c"glEnable").is_some())
}

/// A library that draws over the program's frames, or captures them, and provides no GL for that.
pub fn is_overlay(object: &Object) -> bool {
    let swaps = [c"glXSwapBuffers", c"eglSwapBuffers"];
    !object.is_program() && swaps.iter().any(|swap| object.function(swap).is_some())
}

/// Whether a function is of the system's GL, or of the one that `GL_EVAL_LIBGL` names.
pub fn is_system_function(name: &CStr, address: Address) -> bool {
    objects::is_in(address, is_system) || from_setting(name) == Some(address)
}

/// Whether a function is some library's stub, which may call whatever `get_proc_address` returns
/// for its name. If we gave it our wrapper, the two would call each other. A shim that has its own
/// `get_proc_address` does not do that.
pub fn is_stub(name: &CStr, address: Address, get_proc_address: Address) -> bool {
    let is_other_librarys = |object: &Object| {
        object.function(name) == Some(address) && !object.contains(get_proc_address.as_ptr())
    };
    objects::is_in(address, is_other_librarys) && !is_system_function(name, address)
}

/// Whether an answer to a look-up is neither our own function, nor a variable in which some library
/// keeps a pointer to the function.
pub fn is_foreign_function(address: &Address) -> bool {
    !objects::is_ours(address.as_ptr()) && !objects::is_in(*address, |it| it.has_data_at(*address))
}

/// A function of the library that `GL_EVAL_LIBGL` names, which is loaded at the first call.
pub fn from_setting(name: &CStr) -> Option<Address> {
    static HANDLE: OnceCell<Option<usize>> = OnceCell::new();
    // Not `get_or_init`: the library's constructors may call GL, and so come back here.
    if HANDLE.get().is_none() {
        let handle = settings::with_libgl(|path| {
            let handle = dl::open(Some(path), libc::RTLD_NODELETE);
            match handle {
                None => warn_once!("cannot load GL_EVAL_LIBGL={path:?}; ignoring it"),
                Some(handle) if splits_calls(handle) => warn_once!(
                    "GL_EVAL_LIBGL={path:?} gets only some calls, since the program has another \
                     GL library; put its folder in LD_LIBRARY_PATH instead"
                ),
                Some(_) => {}
            }
            handle.map(|handle| handle.as_ptr().expose_provenance())
        });
        let _ = HANDLE.set(handle.flatten());
    }
    let handle = ptr::with_exposed_provenance_mut((*HANDLE.get()?)?);
    // SAFETY: the handle stays open.
    let found = unsafe { dl::raw_symbol(handle, name) };
    dl::clear_error();
    found.filter(is_foreign_function)
}

/// Whether the functions that we do not export lead the program to another GL than this library's.
fn splits_calls(handle: Address) -> bool {
    // SAFETY: the handle came from `dlopen`.
    let named = unsafe { dl::raw_symbol(handle.as_ptr(), c"glClear") };
    let programs = next_initial(c"glClear").or_else(|| from_loaded(&[GL], c"glClear"));
    let is_glvnds = |it: &Object| it.needed().any(|name| name == c"libGLdispatch.so.0");
    let both_dispatch = |a, b| objects::is_in(a, is_glvnds) && objects::is_in(b, is_glvnds);
    matches!((named, programs), (Some(a), Some(b)) if a != b && !both_dispatch(a, b))
}

/// A function of the first of these libraries that is loaded and has it.
pub fn from_loaded(sonames: &[&CStr], name: &CStr) -> Option<Address> {
    sonames.iter().find_map(|&soname| {
        objects::find(ALL, |it| {
            has_soname(it, &[soname]).then(|| it.function(name))?
        })
    })
}

/// Objects before ours are passed over, since they may be shims that call us.
fn next_before(end: usize, name: &CStr) -> Option<Address> {
    let function = |object: &Object| object.function(name).filter(|_| !is_glx_vendor(object));
    objects::find(objects::our_index()? + 1..end, function)
}

/// The next function after ours among the initial objects. As with `RTLD_NEXT`, other shims that
/// came with the program stay in the chain.
pub fn next_initial(name: &CStr) -> Option<Address> {
    next_before(objects::initial_count(), name)
}

/// The same among all objects, which also finds a late GL library under a name of its own.
pub fn next_anywhere(name: &CStr) -> Option<Address> {
    next_before(ALL.end, name)
}

/// Loads, for good, the first of these libraries that is installed.
pub fn load(sonames: &[&CStr]) {
    let open = |&name| dl::open(Some(name), libc::RTLD_NODELETE);
    sonames.iter().find_map(open);
}
