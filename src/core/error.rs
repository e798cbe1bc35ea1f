//! Why a call fails.

use crate::internal::memory::OutOfMemory;
use std::fmt;

/// Why a call has failed. It has then written nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The number of control points along an axis is not from 1 to 64.
    BadOrder,
    /// The number of control points is not the product of the orders.
    WrongPointCount,
    /// A number of segments is not from 1 to `i32::MAX`.
    BadSegments,
    /// The mesh has more vertices than its indices can name, or than the address space can hold.
    TooManyVertices,
    /// A buffer is too short for the result.
    ShortBuffer,
    /// Normals were asked of a [`Surface::attribute`](crate::Surface::attribute), or one mesh was
    /// given both attributes and positions.
    NotPositions,
    /// Memory could not be allocated.
    OutOfMemory,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::BadOrder => "an order is not from 1 to 64",
            Self::WrongPointCount => {
                "the number of control points is not the product of the orders"
            }
            Self::BadSegments => "a number of segments is not from 1 to 2147483647",
            Self::TooManyVertices => "the mesh has too many vertices for its indices or for memory",
            Self::ShortBuffer => "a buffer is too short",
            Self::NotPositions => "an attribute was given where positions are needed",
            Self::OutOfMemory => "out of memory",
        })
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}
