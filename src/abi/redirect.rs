//! Hears of the later functions that a program links directly, which we cannot export.
//!
//! As the process starts, each such import is pointed at what a look-up would give. This is done only
//! for the objects that came with the program, which no other thread can be loading.

use super::lookup::Interest;
use crate::driver::search;
use crate::loader::dl::Address;
use crate::loader::imports::Import;
use crate::loader::objects::{self, Object};
use crate::loader::pin;
use crate::loader::usage::{self as census, Habit};
use crate::sys::settings;
use std::ffi::CStr;

#[used]
#[unsafe(link_section = ".init_array")]
static AT_START: extern "C" fn() = {
    extern "C" fn start() {
        let _ = std::panic::catch_unwind(take_census);
    }
    start
};

/// The first function of a name among the objects that came with the program, and its object's place.
fn definition(name: &CStr) -> Option<(Address, usize)> {
    objects::find(|object| Some((object.function(name)?, object.place)))
        .filter(|&(_, place)| place < objects::initial_count())
}

fn take_census() {
    let (initial, ours) = (objects::initial_count(), objects::our_place());
    let has_used_gl = settings::were_read();
    // Unless these calls come to us first, we cannot tell what the program does.
    let is_first = |name| definition(name).map(|(_, place)| place) == ours;
    if ![
        c"dlsym",
        c"glXGetProcAddressARB",
        c"eglGetProcAddress",
        c"glVertex3f",
    ]
    .into_iter()
    .all(is_first)
    {
        return;
    }
    objects::find(|object| {
        if object.place < initial && Some(object.place) != ours && !search::is_provider(object) {
            object
                .gl_imports()
                .for_each(|import| examine(object, &import, ours));
        }
        None::<()>
    });
    // They may also have called GL already.
    if !has_used_gl {
        census::stop_assuming();
    }
    pin::set_deferred(!Habit::Bypasses.is_possible());
}

fn examine(object: &Object, import: &Import, ours: Option<usize>) {
    let Some(interest) = Interest::in_name(import.name) else {
        return;
    };
    let is_heard = definition(import.name).is_some_and(|(real, place)| {
        let is_later = Habit::of(import.name) != Some(Habit::Evaluates) && Some(place) != ours;
        // Our own function would pass over a definition that comes before us.
        let other = is_later
            .then(|| interest.substitute(real, |_| Some(place) > ours))
            .flatten();
        // SAFETY: the object came with the program, and both do what the first definition does.
        other.is_some_and(|other| unsafe { import.redirect(real, other) })
    });
    // A library's constructors have run, and may have copied the address.
    if !is_heard || object.place > 0 && !import.is_only_called() {
        census::note_import(object, import.name);
    }
}
