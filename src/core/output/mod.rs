//! The last stage: vertices and indices, packed into the caller's buffers. Nothing here reads them.

mod indices;
mod vertices;

pub use indices::{Integer, Primitive, write_indices};
use std::mem::MaybeUninit;
pub use vertices::{Slot, VertexBuffers};
pub(crate) use vertices::{Slots, write_coordinates};

/// An item of a buffer for `T`s. Those of a C program may be uninitialised.
pub trait Item<T>: Copy {
    fn of(value: T) -> Self;
}

impl<T: Copy> Item<T> for T {
    #[inline(always)]
    fn of(value: T) -> Self {
        value
    }
}

impl<T: Copy> Item<T> for MaybeUninit<T> {
    #[inline(always)]
    fn of(value: T) -> Self {
        Self::new(value)
    }
}
