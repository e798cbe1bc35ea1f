//! Checks of the caller's pointers, and the slices made from them.

use crate::call::{Outcome, require};
use crate::{GL_EVAL_OVERFLOW, GL_EVAL_SHORT_BUFFER};
use std::ops::Range;

pub fn usable<T>(pointer: *const T) -> Outcome {
    require(!pointer.is_null() && pointer.is_aligned())
}

/// # Safety
/// A usable pointer points to a `T`.
pub unsafe fn read<T>(pointer: *const T) -> Outcome<T> {
    usable(pointer)?;
    // SAFETY: the caller vouches for it.
    Ok(unsafe { pointer.read() })
}

/// # Safety
/// A usable pointer points to `count` items, which do not change while the slice is used.
pub unsafe fn array<'a, T>(start: *const T, count: usize) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    usable(start)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(GL_EVAL_OVERFLOW);
    }
    // SAFETY: the caller vouches for it.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// The addresses that `count` items take.
pub fn extent<T>(start: *const T, count: usize) -> Range<usize> {
    start.addr()..start.addr().saturating_add(count * size_of::<T>())
}

pub fn apart(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start.max(b.start) >= a.end.min(b.end)
}

/// The part of a caller's buffer that we fill. It is empty if the caller wants none.
pub struct Buffer<T> {
    start: *mut T,
    length: usize,
}

impl<T> Buffer<T> {
    pub fn new(start: *mut T, room: usize, needed: usize) -> Outcome<Self> {
        let length = if start.is_null() { 0 } else { needed };
        require(start.is_aligned())?;
        if room < length {
            return Err(GL_EVAL_SHORT_BUFFER);
        }
        Ok(Self { start, length })
    }

    pub fn extent(&self) -> Range<usize> {
        extent(self.start, self.length)
    }

    /// # Safety
    /// The buffer has the room that it was said to have, and nothing else uses it meanwhile. It may
    /// be uninitialised, so no item is read before it is written.
    pub unsafe fn slice<'a>(&self) -> &'a mut [T] {
        if self.length == 0 {
            return &mut [];
        }
        // SAFETY: it is aligned and not null, and the caller vouches for the rest.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.length) }
    }
}
