//! `glVertex`, `glColor`, `glIndex`, `glNormal`, `glTexCoord` and `glEdgeFlag` in every form.
//!
//! The context must see them while it compiles a list, queues points or tracks the current values.
//! At all other times each is a jump through its dispatch table.

use super::Export;
use super::dispatch::DispatchTable;
use super::values::read;
use crate::driver::vertex_call::{Sets, VertexCall, texture_unit};
use crate::driver::{Driver, call, jump};
use std::ffi::c_void;

/// A call's values, where the first `count` are colour components of a type with this range. Those
/// of an integer type are converted as table 2.9 of the specification says.
fn normalized(call: &VertexCall, count: usize, least: f64, most: f64) -> [f32; 4] {
    let mut floats = call.as_floats();
    if most <= u32::MAX.into() {
        for (float, &value) in floats[..count].iter_mut().zip(&call.values) {
            let value = if least < 0.0 {
                2.0 * value + 1.0
            } else {
                value
            };
            *float = (value / (most - least)) as f32;
        }
    }
    floats
}

/// A call as a value. `None` for a texture unit that we do not follow.
macro_rules! vertex_call {
    ($repeat:ident, $values:ident, TEXTURE of $unit:ident) => {
        Some(VertexCall {
            $repeat,
            floats,
            $values,
            sets: texture_unit($unit)?,
            keys: [$unit as u16, 0],
        })
    };
    ($repeat:ident, $values:ident, $sets:ident) => {
        Some(VertexCall {
            $repeat,
            floats,
            $values,
            sets: Sets::$sets,
            keys: [0, 0],
        })
    };
}

/// Defines a function such as `glColor3f` and its vector form `glColor3fv`. Each gets its export, its
/// slow path, and a `repeat` that makes a kept call later. `$unit` is for `glMultiTexCoord`.
macro_rules! pair {
    ($sets:ident [$($unit:ident $hooked:ident)?] ($($arg:ident)*) $name:ident $vector:ident $type:ty) => {
        mod $name {
            use super::*;

            const SIZE: usize = [$(stringify!($arg)),*].len();
            const IS_VERTEX: bool = Sets::$sets.is_empty();
            pub static TABLE: DispatchTable =
                DispatchTable::new(concat!(stringify!($name), "\0"), slow_path as *mut c_void);
            pub static VECTOR_TABLE: DispatchTable =
                DispatchTable::new(concat!(stringify!($vector), "\0"), vector_slow_path as *mut c_void);

            #[allow(clippy::unnecessary_cast)]
            fn repeat(gl: Driver, call: &VertexCall) {
                let [$($arg,)* ..] = call.values.map(|value| value as $type);
                $(let $unit = call.keys[0].into();)?
                // SAFETY: this is the function's signature.
                unsafe { call!(TABLE.entry, gl, ($($unit: u32,)? $($arg: $type),*)) }
            }

            #[allow(clippy::unnecessary_cast)]
            fn vector_repeat(gl: Driver, call: &VertexCall) {
                let values = call.values.map(|value| value as $type);
                let values = values.as_ptr();
                $(let $unit = call.keys[0].into();)?
                // SAFETY: this is the function's signature, and it reads at most four values.
                unsafe { call!(VECTOR_TABLE.entry, gl, ($($unit: u32,)? values: *const $type)) }
            }

            #[allow(clippy::unnecessary_cast)]
            fn floats(call: &VertexCall) -> [f32; 4] {
                let count = if Sets::$sets == Sets::COLOR { SIZE } else { 0 };
                normalized(call, count, <$type>::MIN as f64, <$type>::MAX as f64)
            }

            #[inline(always)]
            fn as_call(repeat: fn(Driver, &VertexCall), $($unit: u32,)? values: [f64; 4]) -> Option<VertexCall> {
                vertex_call!(repeat, values, $sets $(of $unit)?)
            }

            #[inline(never)]
            extern "C" fn slow_path($($unit: u32,)? $($arg: $type),*) {
                // SAFETY: the array holds `SIZE` values, and this is the function's signature.
                unsafe {
                    let call = || as_call(repeat, $($unit,)? read::<$type, SIZE>([$($arg),*].as_ptr()));
                    if let Some(target) = TABLE.resolve(call) {
                        jump!(target.as_ptr(), ($($unit: u32,)? $($arg: $type),*))
                    }
                }
            }

            #[inline(never)]
            unsafe extern "C" fn vector_slow_path($($unit: u32,)? values: *const $type) {
                // SAFETY: the program's own arguments, to a function with this signature.
                unsafe {
                    let given = (!values.is_null()).then(|| read::<$type, SIZE>(values));
                    let call = || given.and_then(|given| as_call(vector_repeat, $($unit,)? given));
                    if let Some(target) = VECTOR_TABLE.resolve(call) {
                        jump!(target.as_ptr(), ($($unit: u32,)? values: *const $type))
                    }
                }
            }

            export! { $($hooked)? pub extern "C" fn $name($($unit: u32,)? $($arg: $type),*) {
                // SAFETY: every entry has this signature.
                unsafe { jump!(TABLE.target(IS_VERTEX), ($($unit: u32,)? $($arg: $type),*)) }
            }}

            export! { $($hooked)? pub unsafe extern "C" fn $vector($($unit: u32,)? values: *const $type) {
                // SAFETY: the program's own arguments, and every entry has this signature.
                unsafe { jump!(VECTOR_TABLE.target(IS_VERTEX), ($($unit: u32,)? values: *const $type)) }
            }}
        }
    };
}

macro_rules! vertex_calls {
    ($($sets:ident $unit:tt $args:tt { $($name:ident $vector:ident $type:ty,)* })*) => {
        $($(pair!($sets $unit $args $name $vector $type);)*)*

        pub static EXPORTS: &[Export] = &[$($(
            Export { entry: &$name::TABLE.entry, ours: $name::$name as *const () },
            Export { entry: &$name::VECTOR_TABLE.entry, ours: $name::$vector as *const () },
        )*)*];
    };
}

vertex_calls! {
    VERTEX [] (a b) {
        glVertex2s glVertex2sv i16, glVertex2i glVertex2iv i32,
        glVertex2f glVertex2fv f32, glVertex2d glVertex2dv f64,
    }
    VERTEX [] (a b c) {
        glVertex3s glVertex3sv i16, glVertex3i glVertex3iv i32,
        glVertex3f glVertex3fv f32, glVertex3d glVertex3dv f64,
    }
    VERTEX [] (a b c d) {
        glVertex4s glVertex4sv i16, glVertex4i glVertex4iv i32,
        glVertex4f glVertex4fv f32, glVertex4d glVertex4dv f64,
    }
    EDGE_FLAG [] (a) { glEdgeFlag glEdgeFlagv u8, }
    COLOR [] (a b c) {
        glColor3b glColor3bv i8, glColor3s glColor3sv i16, glColor3i glColor3iv i32,
        glColor3f glColor3fv f32, glColor3d glColor3dv f64, glColor3ub glColor3ubv u8,
        glColor3us glColor3usv u16, glColor3ui glColor3uiv u32,
    }
    COLOR [] (a b c d) {
        glColor4b glColor4bv i8, glColor4s glColor4sv i16, glColor4i glColor4iv i32,
        glColor4f glColor4fv f32, glColor4d glColor4dv f64, glColor4ub glColor4ubv u8,
        glColor4us glColor4usv u16, glColor4ui glColor4uiv u32,
    }
    INDEX [] (a) {
        glIndexs glIndexsv i16, glIndexi glIndexiv i32, glIndexf glIndexfv f32,
        glIndexd glIndexdv f64, glIndexub glIndexubv u8,
    }
    NORMAL [] (a b c) {
        glNormal3b glNormal3bv i8, glNormal3s glNormal3sv i16, glNormal3i glNormal3iv i32,
        glNormal3f glNormal3fv f32, glNormal3d glNormal3dv f64,
    }
    TEXTURE [] (a) {
        glTexCoord1s glTexCoord1sv i16, glTexCoord1i glTexCoord1iv i32,
        glTexCoord1f glTexCoord1fv f32, glTexCoord1d glTexCoord1dv f64,
    }
    TEXTURE [] (a b) {
        glTexCoord2s glTexCoord2sv i16, glTexCoord2i glTexCoord2iv i32,
        glTexCoord2f glTexCoord2fv f32, glTexCoord2d glTexCoord2dv f64,
    }
    TEXTURE [] (a b c) {
        glTexCoord3s glTexCoord3sv i16, glTexCoord3i glTexCoord3iv i32,
        glTexCoord3f glTexCoord3fv f32, glTexCoord3d glTexCoord3dv f64,
    }
    TEXTURE [] (a b c d) {
        glTexCoord4s glTexCoord4sv i16, glTexCoord4i glTexCoord4iv i32,
        glTexCoord4f glTexCoord4fv f32, glTexCoord4d glTexCoord4dv f64,
    }
    TEXTURE [unit hooked] (a) {
        glMultiTexCoord1s glMultiTexCoord1sv i16, glMultiTexCoord1i glMultiTexCoord1iv i32,
        glMultiTexCoord1f glMultiTexCoord1fv f32, glMultiTexCoord1d glMultiTexCoord1dv f64,
    }
    TEXTURE [unit hooked] (a b) {
        glMultiTexCoord2s glMultiTexCoord2sv i16, glMultiTexCoord2i glMultiTexCoord2iv i32,
        glMultiTexCoord2f glMultiTexCoord2fv f32, glMultiTexCoord2d glMultiTexCoord2dv f64,
    }
    TEXTURE [unit hooked] (a b c) {
        glMultiTexCoord3s glMultiTexCoord3sv i16, glMultiTexCoord3i glMultiTexCoord3iv i32,
        glMultiTexCoord3f glMultiTexCoord3fv f32, glMultiTexCoord3d glMultiTexCoord3dv f64,
    }
    TEXTURE [unit hooked] (a b c d) {
        glMultiTexCoord4s glMultiTexCoord4sv i16, glMultiTexCoord4i glMultiTexCoord4iv i32,
        glMultiTexCoord4f glMultiTexCoord4fv f32, glMultiTexCoord4d glMultiTexCoord4dv f64,
    }
    TEXTURE [unit hooked] (a) {
        glMultiTexCoord1sARB glMultiTexCoord1svARB i16,
        glMultiTexCoord1iARB glMultiTexCoord1ivARB i32,
        glMultiTexCoord1fARB glMultiTexCoord1fvARB f32,
        glMultiTexCoord1dARB glMultiTexCoord1dvARB f64,
    }
    TEXTURE [unit hooked] (a b) {
        glMultiTexCoord2sARB glMultiTexCoord2svARB i16,
        glMultiTexCoord2iARB glMultiTexCoord2ivARB i32,
        glMultiTexCoord2fARB glMultiTexCoord2fvARB f32,
        glMultiTexCoord2dARB glMultiTexCoord2dvARB f64,
    }
    TEXTURE [unit hooked] (a b c) {
        glMultiTexCoord3sARB glMultiTexCoord3svARB i16,
        glMultiTexCoord3iARB glMultiTexCoord3ivARB i32,
        glMultiTexCoord3fARB glMultiTexCoord3fvARB f32,
        glMultiTexCoord3dARB glMultiTexCoord3dvARB f64,
    }
    TEXTURE [unit hooked] (a b c d) {
        glMultiTexCoord4sARB glMultiTexCoord4svARB i16,
        glMultiTexCoord4iARB glMultiTexCoord4ivARB i32,
        glMultiTexCoord4fARB glMultiTexCoord4fvARB f32,
        glMultiTexCoord4dARB glMultiTexCoord4dvARB f64,
    }
}
