//! Why a call fails.

use crate::base::memory::OutOfMemory;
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
    /// Normals were asked of a curve or a [`Surface::attribute`](crate::Surface::attribute), or one
    /// [`Mesh`](crate::Mesh) was given both attributes and positions.
    NotPositions,
    /// Memory could not be allocated.
    OutOfMemory,
    /// The number of floats in a control point or a field is not from 1 to 4.
    BadSize,
    /// A stride is below the size, or a control point or a field lies outside the given floats.
    BadStride,
    /// The patches of one mesh, or the maps of one attribute, are not all of one kind and size.
    MixedPatches,
    /// Attributes overlap, end past the stride, or are more than 16; the position or the normal
    /// comes twice; or the maps are neither one nor one for each patch.
    BadLayout,
    /// A tolerance is not finite and above zero.
    BadTolerance,
    /// A patch's distance from its mesh has no bound: a control value is not finite, or a weight is
    /// not positive.
    Unbounded,
    /// Rounding alone may exceed the tolerance, or the mesh would have over 2³² vertices.
    ToleranceTooSmall,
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
            Self::NotPositions => "a surface of positions is needed",
            Self::OutOfMemory => "out of memory",
            Self::BadSize => "a size is not from 1 to 4",
            Self::BadStride => "control points overlap, or lie outside their floats",
            Self::MixedPatches => "the patches or maps differ in kind or size",
            Self::BadLayout => "the attributes do not fit the vertex or the patches",
            Self::BadTolerance => "the tolerance is not finite and above zero",
            Self::Unbounded => "a control value is not finite, or a weight is not positive",
            Self::ToleranceTooSmall => "the tolerance is too small to meet",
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
