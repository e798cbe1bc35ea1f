//! Reads and writes the program's memory. Nothing here trusts it to be aligned.

use crate::context::query::Query;
use crate::current::with_context;
use crate::driver::callees::Offsets;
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

/// The array given to `glCallLists`. `None` if the call is in error or has no offsets.
///
/// # Safety
/// `lists` is null, or holds `count` values of that kind for as long as the slice is used.
pub unsafe fn list_offsets<'a>(count: i32, kind: u32, lists: *const c_void) -> Option<&'a [u8]> {
    let length = usize::try_from(count)
        .ok()?
        .checked_mul(Offsets::size_of(kind)?)?;
    // SAFETY: the caller vouches for the length.
    (length > 0 && !lists.is_null())
        .then(|| unsafe { std::slice::from_raw_parts(lists.cast(), length) })
}
