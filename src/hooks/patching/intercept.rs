//! What the program gets in place of a function whose calls we want to see, and the `GetProcAddress`
//! functions, which both give out such replacements and are among them.

use super::thunks::{self, Role};
use crate::abi::{self, Export, listed};
use crate::driver::{Driver, Entry, functions};
use crate::loader::inventory::{gl_functions, gl_libraries};
use crate::loader::linker::elf::{Address, Object};
use crate::{current, sys::settings, usage, usage::Feature};
use std::ffi::{CStr, c_char, c_void};

/// What to do about an address that the program has, or is about to get, for a name.
pub enum Verdict {
    /// Calls of it reach us anyway, or are no calls of GL.
    Keep,
    Replace(Address),
    /// Calls of it miss us, and we have nothing that could safely take its place.
    Unseen,
}

#[derive(Clone, Copy)]
pub enum Interceptor {
    /// A function of ours with the same signature.
    Wrapper(&'static Export),
    Thunk(Role),
}

impl Interceptor {
    /// Allocates nothing.
    pub fn for_name(name: &CStr) -> Option<Self> {
        let mut exports = abi::all_exports().chain(EXPORTS);
        let wrapper =
            gl_functions::Family::of(name).and_then(|_| exports.find(|it| it.entry.name == name));
        (wrapper.map(Self::Wrapper)).or_else(|| Role::of(name).map(Self::Thunk))
    }

    /// Whether this is for a function of GLU, and that library is a GLU. A wrapper round GLU, which
    /// might make GL calls of its own, has only some of its functions.
    pub fn is_for_glu(self, library: &Object) -> bool {
        matches!(
            self,
            Self::Thunk(Role::DrawsNurbs | Role::SetsNurbsCallback)
        ) && [c"gluNewNurbsRenderer", c"gluPwlCurve"]
            .iter()
            .all(|it| library.function(it).is_some())
    }

    /// What to give the program in place of `real`. `reaches_real` says whether a call of our
    /// wrapper would end up in that same function, or in one as good.
    pub fn in_place_of(self, real: Address, reaches_real: impl Fn(&Export) -> bool) -> Verdict {
        let ours = match self {
            _ if !settings::is_hook_on() => None,
            Self::Wrapper(it) => Address::new(it.ours as _).filter(|_| reaches_real(it)),
            Self::Thunk(role) => thunks::to(real, role),
        };
        ours.map_or(Verdict::Unseen, Verdict::Replace)
    }

    /// A look-up has given the program the real function.
    pub fn note_missed_lookup(self, name: &CStr) {
        gl_functions::feature(name).inspect(|feature| feature.note());
        if let Self::Wrapper(_) = self {
            usage::assume_everything();
        }
    }
}

/// Some programs look a function up only when they first call it, which may be in the middle of a
/// list. So one that looks up `glNewList` may evaluate, too.
pub fn note_lookup(name: &CStr) {
    if name == c"glNewList" || gl_functions::feature(name) == Some(Feature::Evaluators) {
        Feature::Evaluators.note();
    }
}

/// What we answer, if anything, where the driver's `get_proc_address` has given `real`.
fn replacement(
    gl: Driver,
    get_proc_address: &Entry,
    name: &CStr,
    real: Address,
) -> Option<Address> {
    let reaches_real = |wrapper: &Export| {
        let addresses = wrapper.entry.find(gl).zip(get_proc_address.find(gl));
        addresses.is_some_and(|(next, look_up)| !gl_libraries::is_stub(name, next, look_up))
    };
    note_lookup(name);
    let interceptor = Interceptor::for_name(name)?;
    if let Verdict::Replace(ours) = interceptor.in_place_of(real, reaches_real) {
        return Some(ours);
    }
    interceptor.note_missed_lookup(name);
    None
}

macro_rules! get_proc_addresses {
    ($($driver:ident.$function:ident,)*) => {
        $(#[unsafe(no_mangle)]
        unsafe extern "C" fn $function(name: *const c_char) -> *mut c_void {
            let gl = Driver::$driver;
            // SAFETY: the program's own argument, which is null or a C string.
            let (real, name) = unsafe { (gl.$function(name), name.as_ref().map(|_| CStr::from_ptr(name))) };
            let ours = || replacement(gl, &functions::$function, name?, Address::new(real)?);
            current::without_reentry(ours).flatten().map_or(real, Address::as_ptr)
        })*
        listed![$($function),*];
    };
}

get_proc_addresses! {
    System.glXGetProcAddress,
    System.glXGetProcAddressARB,
    System.eglGetProcAddress,
    OsMesa.OSMesaGetProcAddress,
}
