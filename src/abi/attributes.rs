//! `glColor`, `glIndex`, `glNormal` and `glTexCoord` in every form.
//!
//! The native engine puts the current values back after each point of a batch, where it cannot ask
//! for them. At other times these are a test and a jump.

use super::Export;
use super::values::read;
use crate::context::thread::{self, with_known_context};
use crate::context::watch::Watch;
use crate::driver::{Driver, Entry, call, jump};
use crate::engine::current::Value;
use crate::eval::target::Channel;
use crate::gl;
use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[inline(never)]
fn note(channel: Channel, unit: u32, repeat: fn(Driver, &[f64; 4]), values: [f64; 4]) {
    with_known_context(|context| {
        // We may not have seen the context made.
        pin_all(thread::driver());
        if unit == gl::TEXTURE0 {
            context.note_current(channel, Value::Call(repeat, values));
        }
    });
}

/// The system's function, if a call needs nothing else.
#[inline(always)]
fn unwatched(entry: &Entry) -> Option<*mut c_void> {
    let address = entry.known(Driver::System).filter(|_| !Watch::any())?;
    Some(address.as_ptr())
}

/// A function that takes values, and its twin that takes a pointer to them.
macro_rules! pair {
    ($channel:ident [$($unit:ident $hooked:ident)?] ($($arg:ident)*) $name:ident $twin:ident $type:ty) => {
        mod $name {
            use super::*;

            pub static ENTRY: Entry = Entry::new(concat!(stringify!($name), "\0"));
            pub static TWIN_ENTRY: Entry = Entry::new(concat!(stringify!($twin), "\0"));
            const SIZE: usize = [$(stringify!($arg)),*].len();

            #[inline(always)]
            fn send(gl: Driver, $($unit: u32,)? $($arg: $type),*) {
                // SAFETY: this is the function's signature.
                unsafe { call!(ENTRY, gl, ($($unit: u32,)? $($arg: $type),*)) }
            }

            #[allow(clippy::unnecessary_cast)]
            fn repeat(gl: Driver, values: &[f64; 4]) {
                let [$($arg,)* ..] = *values;
                $(let $unit = gl::TEXTURE0;)?
                send(gl, $($unit,)? $($arg as $type),*);
            }

            #[inline(never)]
            extern "C" fn watched($($unit: u32,)? $($arg: $type),*) {
                // SAFETY: the array holds `SIZE` values.
                let values = unsafe { read::<$type, SIZE>([$($arg),*].as_ptr()) };
                note(Channel::$channel, [$($unit,)? gl::TEXTURE0][0], repeat, values);
                send(thread::driver(), $($unit,)? $($arg),*);
            }

            export! { $($hooked)? pub extern "C" fn $name($($unit: u32,)? $($arg: $type),*) {
                let target = unwatched(&ENTRY).unwrap_or(watched as *mut c_void);
                // SAFETY: both functions have this signature.
                unsafe { jump!(target, ($($unit: u32,)? $($arg: $type),*)) }
            }}

            #[inline(never)]
            unsafe extern "C" fn twin_watched($($unit: u32,)? values: *const $type) {
                // SAFETY: the program's own arguments, to a function with this signature.
                unsafe {
                    if !values.is_null() {
                        let unit = [$($unit,)? gl::TEXTURE0][0];
                        note(Channel::$channel, unit, repeat, read::<$type, SIZE>(values));
                    }
                    call!(TWIN_ENTRY, thread::driver(), ($($unit: u32,)? values: *const $type))
                }
            }

            export! { $($hooked)? pub unsafe extern "C" fn $twin($($unit: u32,)? values: *const $type) {
                let target = unwatched(&TWIN_ENTRY).unwrap_or(twin_watched as *mut c_void);
                // SAFETY: the program's own arguments, to a function with this signature.
                unsafe { jump!(target, ($($unit: u32,)? values: *const $type)) }
            }}
        }
    };
}

macro_rules! setters {
    ($($channel:ident $unit:tt $args:tt { $($name:ident $twin:ident $type:ty,)* })*) => {
        $($(pair!($channel $unit $args $name $twin $type);)*)*

        pub const EXPORTS: &[Export] = &[$($(
            Export { entry: &$name::ENTRY, ours: $name::$name as *const () },
            Export { entry: &$name::TWIN_ENTRY, ours: $name::$twin as *const () },
        )*)*];
    };
}

/// See `Driver::pin_all`.
pub fn pin_all(gl: Driver) {
    static PINNED: [AtomicBool; 2] = [const { AtomicBool::new(false) }; 2];
    if !PINNED[gl as usize].load(Relaxed) {
        PINNED[gl as usize].store(true, Relaxed);
        EXPORTS.iter().for_each(|export| export.entry.pin(gl));
    }
}

setters! {
    Color [] (a b c) {
        glColor3b glColor3bv i8, glColor3s glColor3sv i16, glColor3i glColor3iv i32,
        glColor3f glColor3fv f32, glColor3d glColor3dv f64, glColor3ub glColor3ubv u8,
        glColor3us glColor3usv u16, glColor3ui glColor3uiv u32,
    }
    Color [] (a b c d) {
        glColor4b glColor4bv i8, glColor4s glColor4sv i16, glColor4i glColor4iv i32,
        glColor4f glColor4fv f32, glColor4d glColor4dv f64, glColor4ub glColor4ubv u8,
        glColor4us glColor4usv u16, glColor4ui glColor4uiv u32,
    }
    Index [] (a) {
        glIndexs glIndexsv i16, glIndexi glIndexiv i32, glIndexf glIndexfv f32,
        glIndexd glIndexdv f64, glIndexub glIndexubv u8,
    }
    Normal [] (a b c) {
        glNormal3b glNormal3bv i8, glNormal3s glNormal3sv i16, glNormal3i glNormal3iv i32,
        glNormal3f glNormal3fv f32, glNormal3d glNormal3dv f64,
    }
    Texture [] (a) {
        glTexCoord1s glTexCoord1sv i16, glTexCoord1i glTexCoord1iv i32,
        glTexCoord1f glTexCoord1fv f32, glTexCoord1d glTexCoord1dv f64,
    }
    Texture [] (a b) {
        glTexCoord2s glTexCoord2sv i16, glTexCoord2i glTexCoord2iv i32,
        glTexCoord2f glTexCoord2fv f32, glTexCoord2d glTexCoord2dv f64,
    }
    Texture [] (a b c) {
        glTexCoord3s glTexCoord3sv i16, glTexCoord3i glTexCoord3iv i32,
        glTexCoord3f glTexCoord3fv f32, glTexCoord3d glTexCoord3dv f64,
    }
    Texture [] (a b c d) {
        glTexCoord4s glTexCoord4sv i16, glTexCoord4i glTexCoord4iv i32,
        glTexCoord4f glTexCoord4fv f32, glTexCoord4d glTexCoord4dv f64,
    }
    Texture [unit hooked] (a) {
        glMultiTexCoord1s glMultiTexCoord1sv i16, glMultiTexCoord1i glMultiTexCoord1iv i32,
        glMultiTexCoord1f glMultiTexCoord1fv f32, glMultiTexCoord1d glMultiTexCoord1dv f64,
    }
    Texture [unit hooked] (a b) {
        glMultiTexCoord2s glMultiTexCoord2sv i16, glMultiTexCoord2i glMultiTexCoord2iv i32,
        glMultiTexCoord2f glMultiTexCoord2fv f32, glMultiTexCoord2d glMultiTexCoord2dv f64,
    }
    Texture [unit hooked] (a b c) {
        glMultiTexCoord3s glMultiTexCoord3sv i16, glMultiTexCoord3i glMultiTexCoord3iv i32,
        glMultiTexCoord3f glMultiTexCoord3fv f32, glMultiTexCoord3d glMultiTexCoord3dv f64,
    }
    Texture [unit hooked] (a b c d) {
        glMultiTexCoord4s glMultiTexCoord4sv i16, glMultiTexCoord4i glMultiTexCoord4iv i32,
        glMultiTexCoord4f glMultiTexCoord4fv f32, glMultiTexCoord4d glMultiTexCoord4dv f64,
    }
    Texture [unit hooked] (a) {
        glMultiTexCoord1sARB glMultiTexCoord1svARB i16,
        glMultiTexCoord1iARB glMultiTexCoord1ivARB i32,
        glMultiTexCoord1fARB glMultiTexCoord1fvARB f32,
        glMultiTexCoord1dARB glMultiTexCoord1dvARB f64,
    }
    Texture [unit hooked] (a b) {
        glMultiTexCoord2sARB glMultiTexCoord2svARB i16,
        glMultiTexCoord2iARB glMultiTexCoord2ivARB i32,
        glMultiTexCoord2fARB glMultiTexCoord2fvARB f32,
        glMultiTexCoord2dARB glMultiTexCoord2dvARB f64,
    }
    Texture [unit hooked] (a b c) {
        glMultiTexCoord3sARB glMultiTexCoord3svARB i16,
        glMultiTexCoord3iARB glMultiTexCoord3ivARB i32,
        glMultiTexCoord3fARB glMultiTexCoord3fvARB f32,
        glMultiTexCoord3dARB glMultiTexCoord3dvARB f64,
    }
    Texture [unit hooked] (a b c d) {
        glMultiTexCoord4sARB glMultiTexCoord4svARB i16,
        glMultiTexCoord4iARB glMultiTexCoord4ivARB i32,
        glMultiTexCoord4fARB glMultiTexCoord4fvARB f32,
        glMultiTexCoord4dARB glMultiTexCoord4dvARB f64,
    }
}
