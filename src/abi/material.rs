//! The other calls that OpenGL 1.1 allows in a batch: `glMaterial` and `glArrayElement`.

use super::dispatch::{context_takes, flush_held_calls};
use crate::current::{self, Route};
use crate::driver::Driver;
use crate::driver::vertex_call::{VertexCall, material};

fn keys(call: &VertexCall) -> [u32; 2] {
    call.keys.map(u32::from)
}

fn repeat_float(gl: Driver, call: &VertexCall) {
    let [face, property] = keys(call);
    gl.glMaterialf(face, property, call.values[0] as f32);
}

fn repeat_integer(gl: Driver, call: &VertexCall) {
    let [face, property] = keys(call);
    gl.glMateriali(face, property, call.values[0] as i32);
}

fn repeat_floats(gl: Driver, call: &VertexCall) {
    let ([face, property], values) = (keys(call), call.as_floats());
    // SAFETY: no property has more than four values.
    unsafe { gl.glMaterialfv(face, property, values.as_ptr()) }
}

fn repeat_integers(gl: Driver, call: &VertexCall) {
    let ([face, property], values) = (keys(call), call.values.map(|value| value as i32));
    // SAFETY: as above.
    unsafe { gl.glMaterialiv(face, property, values.as_ptr()) }
}

/// Shows a `glMaterial` to the context, if that needs to see it. `None` leaves it to the driver.
/// `most` is how many values the function takes.
///
/// # Safety
/// `given` is null, or holds the property's values if they are no more than `most`.
#[inline(always)]
unsafe fn intercept<T: Copy + Into<f64>>(
    repeat: fn(Driver, &VertexCall),
    [face, property]: [u32; 2],
    given: *const T,
    most: usize,
) -> Option<()> {
    if current::route(false) != Route::Context {
        return None;
    }
    let valid = material(face, property).filter(|&(_, count)| count <= most && !given.is_null());
    let call = valid.map(|(sets, count)| VertexCall {
        repeat,
        floats: VertexCall::as_floats,
        sets,
        keys: [face as u16, property as u16],
        values: std::array::from_fn(|n| {
            if n < count {
                // SAFETY: the caller vouches for the length.
                unsafe { given.add(n).read_unaligned() }.into()
            } else {
                0.0
            }
        }),
    });
    context_takes(call.as_ref()).then_some(())
}

exports! {
    fn glMaterialf(face: u32, property: u32, value: f32) {
        // SAFETY: there is one value.
        unsafe { intercept(repeat_float, [face, property], &raw const value, 1) }
    }
    fn glMateriali(face: u32, property: u32, value: i32) {
        // SAFETY: there is one value.
        unsafe { intercept(repeat_integer, [face, property], &raw const value, 1) }
    }
    fn glMaterialfv(face: u32, property: u32, values: *const f32) {
        // SAFETY: the program's own arguments.
        unsafe { intercept(repeat_floats, [face, property], values, 4) }
    }
    fn glMaterialiv(face: u32, property: u32, values: *const i32) {
        // SAFETY: the program's own arguments.
        unsafe { intercept(repeat_integers, [face, property], values, 4) }
    }
    // A list keeps the values that the arrays have now, which only the driver can read.
    fn glArrayElement(index: i32) {
        flush_held_calls();
        None
    }
}
