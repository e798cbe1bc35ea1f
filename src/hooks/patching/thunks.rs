//! Thunks: functions that tell us of a call, and pass it on without knowing its signature.
//!
//! Many programs import or look up far more functions than they call. With a thunk we go by the
//! calls. A thunk returns nothing, and takes the most integer and floating-point arguments that any
//! of these functions has. The registers and stack words that a call leaves unused are copied along.

use crate::abi::dispatch::flush_held_calls;
use crate::context::Context;
use crate::current::{Route, route, with_context, with_known_context};
use crate::loader::inventory::gl_functions;
use crate::{loader::Address, usage::Feature};
use std::ffi::{CStr, c_void};
use std::ptr::{null_mut, with_exposed_provenance_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering::*};

/// On other processors it may not be harmless to copy an argument that was not passed.
const IS_SOUND: bool = cfg!(any(
    target_arch = "x86_64",
    target_arch = "x86",
    target_arch = "aarch64",
    target_arch = "arm"
));

/// What a thunk does besides passing the call on.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The call shows that the program uses a feature.
    Notes(Feature),
    /// `gluEndSurface` or `gluEndCurve`: the context gathers what it draws; see `state::piece`.
    DrawsNurbs,
    /// `gluNurbsCallback`: GLU gets a thunk in place of the program's function.
    SetsNurbsCallback,
    /// Such a function. It may call GL in any way, or never return, so the gathering ends first.
    IsNurbsCallback,
}

impl Role {
    pub fn of(name: &CStr) -> Option<Self> {
        match name.to_bytes() {
            b"gluEndSurface" | b"gluEndCurve" => Some(Self::DrawsNurbs),
            b"gluNurbsCallback" => Some(Self::SetsNurbsCallback),
            _ => gl_functions::thunk_feature(name).map(Self::Notes),
        }
    }

    /// `third` is the call's third integer argument.
    #[inline(always)]
    fn before_call(self, third: &mut usize) {
        match self {
            // Now that we see the call, it only has to keep its place among the others.
            Self::Notes(Feature::UnseenVertexCalls | Feature::UnseenDraws) => flush_held_calls(),
            Self::Notes(feature) => feature.note(),
            Self::DrawsNurbs => _ = with_context(Context::start_gathering),
            Self::SetsNurbsCallback => {
                let callback = Address::new(with_exposed_provenance_mut(*third));
                match callback.map(|callback| to(callback, Self::IsNurbsCallback)) {
                    Some(Some(thunk)) => *third = thunk.as_ptr().expose_provenance(),
                    Some(None) => Feature::UnseenNurbsCallbacks.note(),
                    None => {}
                }
            }
            Self::IsNurbsCallback => stop_gathering(),
        }
    }
}

#[inline(never)]
fn stop_gathering() {
    if route(false) == Route::Context {
        with_known_context(Context::stop_gathering);
    }
}

/// Where one thunk leads.
struct Target {
    function: AtomicPtr<c_void>,
    role: OnceLock<Role>,
}

const COUNT: usize = 512;

static TARGETS: [Target; COUNT] = [const {
    Target {
        function: AtomicPtr::new(null_mut()),
        role: OnceLock::new(),
    }
}; COUNT];

/// Defines the thunks, given the names of their integer and of their floating-point arguments.
macro_rules! thunks {
    ($($word:ident)*; $($float:ident)*) => {
        type Thunk = unsafe extern "C" fn($($word: usize,)* $($float: f64),*);

        #[cfg(test)]
        const ARGUMENTS: [usize; 2] =
            [[$(stringify!($word)),*].len(), [$(stringify!($float)),*].len()];

        /// The body of all thunks. `number` comes last, as a float, where it moves no other argument.
        #[allow(clippy::too_many_arguments)]
        #[inline(never)]
        unsafe extern "C" fn pass_on($($word: usize,)* $($float: f64,)* number: f32) {
            let target = &TARGETS[number.to_bits() as usize % COUNT];
            let (role, mut words) = (target.role.get().copied(), [$($word),*]);
            role.inspect(|role| role.before_call(&mut words[2]));
            let [$($word),*] = words;
            // SAFETY: the real function finds the program's arguments where the program put them.
            unsafe {
                let function = std::mem::transmute::<*mut c_void, Thunk>(target.function.load(Relaxed));
                if role != Some(Role::DrawsNurbs) {
                    return function($($word,)* $($float),*);
                }
                function($($word,)* $($float),*);
            }
            stop_gathering();
        }

        #[allow(clippy::too_many_arguments)]
        unsafe extern "C" fn thunk<const N: u32>($($word: usize,)* $($float: f64),*) {
            // SAFETY: the program's own arguments.
            unsafe { pass_on($($word,)* $($float,)* f32::from_bits(N)) }
        }
    };
}

#[cfg(not(target_arch = "arm"))]
thunks!(a b c d e f g; x y z w);
// `glVertexAttribL4i64NV` takes ten words there.
#[cfg(target_arch = "arm")]
thunks!(a b c d e f g h i j; x y z w);

/// Arrays of eight thunks, nested as deep as there are strides.
macro_rules! eights {
    ($first:expr;) => { thunk::<{ $first }> as Thunk };
    ($first:expr; $stride:literal $($rest:literal)*) => {[
        eights!($first; $($rest)*), eights!($first + $stride; $($rest)*),
        eights!($first + 2 * $stride; $($rest)*), eights!($first + 3 * $stride; $($rest)*),
        eights!($first + 4 * $stride; $($rest)*), eights!($first + 5 * $stride; $($rest)*),
        eights!($first + 6 * $stride; $($rest)*), eights!($first + 7 * $stride; $($rest)*),
    ]};
}

#[allow(clippy::identity_op)]
fn all_thunks() -> &'static [Thunk] {
    let nested: &[[[Thunk; 8]; 8]; 8] = const { &eights!(0; 64 8 1) };
    nested.as_flattened().as_flattened()
}

/// The thunk to a function. It is the same each time, and two copies of a library get two thunks.
pub fn to(function: Address, role: Role) -> Option<Address> {
    if !IS_SOUND {
        return None;
    }
    let function = function.as_ptr();
    // A program may make callbacks without end, and those must not use up the thunks for GL.
    let first = if role == Role::IsNurbsCallback {
        COUNT - 64
    } else {
        0
    };
    let number = first
        + TARGETS[first..].iter().position(|target| {
            let claim_if_free = |old: *mut c_void| old.is_null().then_some(function);
            let was = target.function.fetch_update(AcqRel, Acquire, claim_if_free);
            was.is_ok() || was == Err(function)
        })?;
    // A driver may give one function for all the names that it does not know.
    let has_same_role = *TARGETS[number].role.get_or_init(|| role) == role;
    Address::new(all_thunks()[number] as *mut c_void).filter(|_| has_same_role)
}

#[cfg(test)]
mod tests;
