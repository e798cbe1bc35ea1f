//! The window systems' `GetProcAddress` functions.

use super::{Export, all_exports, wires};
use crate::current::without_reentry;
use crate::driver::Driver::{self, OsMesa, System};
use crate::driver::search::{self, Family};
use crate::driver::{Entry, functions};
use crate::loader::dl::Address;
use crate::loader::usage::{self as census, Habit};
use crate::sys::settings;
use std::ffi::{CStr, c_char, c_void};

/// A function whose calls we want to hear of.
#[derive(Clone, Copy)]
pub enum Interest {
    Export(&'static Export),
    Wire(Habit),
}

impl Interest {
    /// Allocates nothing.
    pub fn in_name(name: &CStr) -> Option<Self> {
        Family::of(name)?;
        let export = all_exports().find(|export| export.entry.name == name);
        export
            .map(Self::Export)
            .or_else(|| Habit::of(name).map(Self::Wire))
    }

    /// What to give the program in place of `real`. `may_replace` says whether our export would
    /// end up in that same function.
    pub fn substitute(
        self,
        real: Address,
        may_replace: impl FnOnce(&Export) -> bool,
    ) -> Option<Address> {
        let ours = match self {
            _ if !settings::get().hook => None,
            Self::Export(export) => {
                Address::new(export.ours.cast_mut().cast()).filter(|_| may_replace(export))
            }
            Self::Wire(habit) => wires::wire(real, habit),
        };
        if ours.is_none() {
            self.miss();
        }
        ours
    }

    /// The program has the real function.
    pub fn miss(self) {
        match self {
            Self::Wire(habit) => habit.note(),
            Self::Export(export) => {
                census::go_blind();
                Habit::of(export.entry.name).inspect(|habit| habit.note());
            }
        }
    }
}

/// A program that looks these up may do so as late as the first call, in the middle of a list.
pub fn note_name(name: &CStr) {
    if name == c"glNewList" || Habit::of(name) == Some(Habit::Evaluates) {
        Habit::Evaluates.note();
    }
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
    let Some(found) = Address::new(real).filter(|_| !name.is_null()) else {
        return real;
    };
    // SAFETY: the caller vouches for the string.
    let name = unsafe { CStr::from_ptr(name) };
    let ours = without_reentry(|| {
        note_name(name);
        // We would call a wrapper, and it would call us.
        Interest::in_name(name)?.substitute(found, |export| {
            let addresses = export.entry.find(gl).zip(look_up.find(gl));
            addresses.is_some_and(|(next, look_up)| !search::is_wrapper(name, next, look_up))
        })
    });
    ours.flatten().map_or(real, Address::as_ptr)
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
