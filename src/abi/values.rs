//! Reads and writes the program's memory. Nothing here trusts it to be aligned.

use crate::context::query::Query;
use crate::current::with_context;
use crate::gl;
use crate::sys::float_env::DefaultFloatEnv;
use std::ffi::c_void;

/// A type that a query can answer in.
pub trait Answer {
    fn from(value: f64) -> Self;
}

macro_rules! answers {
    ($($type:ty: |$value:ident| $conversion:expr,)*) => {
        $(impl Answer for $type {
            fn from($value: f64) -> Self {
                $conversion
            }
        })*
    };
}

answers! {
    u8: |value| (value != 0.0).into(),
    i32: |value| value.round() as i32,
    i64: |value| value.round() as i64,
    f32: |value| value as f32,
    f64: |value| value,
}

/// Writes one value after another, or none if `out` is null.
///
/// # Safety
/// `out` has room for all that is written.
pub unsafe fn writer<T: Answer>(mut out: *mut T) -> impl FnMut(f64) {
    move |value| {
        if !out.is_null() {
            let _env = DefaultFloatEnv::enter();
            // SAFETY: the caller vouches for the room.
            unsafe {
                out.write_unaligned(T::from(value));
                out = out.add(1);
            }
        }
    }
}

/// `glGet`. `None` leaves it to the driver.
///
/// # Safety
/// `out` is null, or has room for the values of `name`.
#[inline]
pub unsafe fn get<T: Answer>(name: u32, out: *mut T) -> Option<()> {
    let query = Query::parse(name)?;
    // SAFETY: the caller vouches for the room.
    with_context(|context| context.answer(query, unsafe { writer(out) }))?.then_some(())
}

/// `N` values, and then those of (0, 0, 0, 1).
///
/// # Safety
/// `values` holds `N`.
#[inline(always)]
pub unsafe fn read<T: Copy + Into<f64>, const N: usize>(values: *const T) -> [f64; 4] {
    let mut all = [0.0, 0.0, 0.0, 1.0];
    // SAFETY: the caller vouches for the length.
    let given = unsafe { values.cast::<[T; N]>().read_unaligned() };
    for (slot, value) in all.iter_mut().zip(given) {
        *slot = value.into();
    }
    all
}

/// The offsets given to `glCallLists`. `None` if the call is in error or has none.
///
/// # Safety
/// `lists` is null, or holds `count` values of that kind for as long as the iterator is used.
pub unsafe fn list_offsets(
    count: i32,
    kind: u32,
    lists: *const c_void,
) -> Option<impl Iterator<Item = u32>> {
    let size = match kind {
        gl::BYTE | gl::UNSIGNED_BYTE => 1,
        gl::SHORT | gl::UNSIGNED_SHORT | gl::TWO_BYTES => 2,
        gl::THREE_BYTES => 3,
        gl::INT | gl::UNSIGNED_INT | gl::FLOAT | gl::FOUR_BYTES => 4,
        _ => return None,
    };
    if count <= 0 || lists.is_null() {
        return None;
    }
    // SAFETY: the caller vouches for the length.
    let bytes = unsafe {
        std::slice::from_raw_parts(lists.cast::<u8>(), (count as usize).checked_mul(size)?)
    };
    Some(bytes.chunks_exact(size).map(move |bytes| {
        match (kind, bytes) {
            (gl::BYTE, &[a]) => a as i8 as u32,
            (gl::SHORT, &[a, b]) => i16::from_ne_bytes([a, b]) as u32,
            (gl::UNSIGNED_SHORT, &[a, b]) => u16::from_ne_bytes([a, b]).into(),
            (gl::INT | gl::UNSIGNED_INT, &[a, b, c, d]) => u32::from_ne_bytes([a, b, c, d]),
            (gl::FLOAT, &[a, b, c, d]) => f32::from_ne_bytes([a, b, c, d]) as i32 as u32,
            _ => bytes
                .iter()
                .fold(0, |high, &low| high << 8 | u32::from(low)),
        }
    }))
}
