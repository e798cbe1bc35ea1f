//! Checks of the caller's pointers, and the slices made from them.

use crate::mistake::{Mistake, Outcome, require};
use crate::types::GL_EVAL_SHORT_BUFFER;
use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ops::Range;

#[inline]
pub fn usable<T>(pointer: *const T, name: &'static CStr) -> Outcome {
    require(
        !pointer.is_null() && pointer.is_aligned(),
        name,
        c"is null or misaligned",
    )
}

/// # Safety
/// A usable pointer points to a `T`.
pub unsafe fn read<T>(pointer: *const T, name: &'static CStr) -> Outcome<T> {
    usable(pointer, name)?;
    // SAFETY: the caller vouches for it.
    Ok(unsafe { pointer.read() })
}

/// # Safety
/// A usable pointer points to `count` items, which do not change while the slice is used.
pub unsafe fn array<'a, T>(start: *const T, count: usize, name: &'static CStr) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    usable(start, name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Mistake::too_large(name));
    }
    // SAFETY: the caller vouches for it.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// The addresses that `count` items take.
pub fn extent<T>(start: *const T, count: usize) -> Range<usize> {
    start.addr()..start.addr().saturating_add(count * size_of::<T>())
}

#[inline(always)]
pub fn apart(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.end <= b.start || b.end <= a.start || a.is_empty() || b.is_empty()
}

/// The part of a caller's buffer that we fill. It is empty if the caller wants none.
pub struct Buffer<T> {
    start: *mut T,
    length: usize,
}

impl<T> Buffer<T> {
    pub const NONE: Self = Self {
        start: std::ptr::null_mut(),
        length: 0,
    };

    #[inline]
    pub fn new(start: *mut T, room: usize, needed: usize, name: &'static CStr) -> Outcome<Self> {
        let length = if start.is_null() { 0 } else { needed };
        require(start.is_aligned(), name, c"is misaligned")?;
        if room < length {
            return Err(Mistake::new(
                GL_EVAL_SHORT_BUFFER,
                name,
                c"has too little room",
            ));
        }
        Ok(Self { start, length })
    }

    pub fn extent(&self) -> Range<usize> {
        extent(self.start, self.length)
    }

    /// # Safety
    /// The buffer has the room that it was said to have, and nothing else uses it meanwhile.
    pub unsafe fn slice<'a>(&self) -> &'a mut [MaybeUninit<T>] {
        if self.length == 0 {
            return &mut [];
        }
        // SAFETY: it is aligned and not null, and the caller vouches for the rest.
        unsafe { std::slice::from_raw_parts_mut(self.start.cast(), self.length) }
    }
}
