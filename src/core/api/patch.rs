//! Curves and surfaces that each have a grid of their own.

use super::control::{ControlPoints, check_orders, unit_grid};
use crate::base::Dim;
use crate::base::grid::{Axis, Grid};
use crate::input::{Model, PatchSpec, Strided};
use crate::segments::{self, Refusal};
use crate::{Curve, Error, Surface};

/// A curve or a surface with its numbers of segments, for a [`Layout`](crate::Layout) to tessellate.
///
/// Make one [`from`](From) a [`Curve`] or a [`Surface`], or over [`strided`](Self::strided) floats.
/// It starts with one segment each way.
#[derive(Clone, Copy, Debug)]
pub struct Patch<'a> {
    pub(crate) points: ControlPoints<'a>,
    pub(crate) dim: Dim,
    segments: [usize; 2],
}

impl<'a> Patch<'a> {
    /// A surface of positions whose control points lie among other floats: in your own vertices, or
    /// in a larger grid of joined patches.
    ///
    /// Point i along u and j along v is the `size` floats, from 1 to 4, that start at
    /// `floats[first + i * strides[0] + j * strides[1]]`. The crate `bytemuck` can lend a slice of
    /// your vertices as floats.
    ///
    /// ```
    /// // Two patches side by side, in a grid of 5 by 3 vertices that have 8 floats each.
    /// let floats = [0.0; 5 * 3 * 8];
    /// let left = gl_eval_core::Patch::strided(&floats, 0, 3, [3, 3], [8, 5 * 8])?;
    /// let right = gl_eval_core::Patch::strided(&floats, 2 * 8, 3, [3, 3], [8, 5 * 8])?;
    /// # Ok::<(), gl_eval_core::Error>(())
    /// ```
    pub fn strided(
        floats: &'a [f32],
        first: usize,
        size: usize,
        orders: [usize; 2],
        strides: [usize; 2],
    ) -> Result<Self, Error> {
        check_orders(orders)?;
        let points = ControlPoints {
            floats,
            first,
            size,
            orders,
            strides,
            is_vertex_map: true,
        };
        points.check_field(0, size)?;
        if strides.iter().any(|&stride| stride < size) {
            return Err(Error::BadStride);
        }
        Ok(Self::new(points, Dim::Two))
    }

    pub(crate) fn new(points: ControlPoints<'a>, dim: Dim) -> Self {
        Self {
            points,
            dim,
            segments: [1, 1],
        }
    }

    /// The same patch, cut into so many equal steps along u and along v. A curve ignores the second.
    #[must_use]
    pub fn with_segments(self, [across, down]: [usize; 2]) -> Self {
        let segments = [across, if self.dim == Dim::Two { down } else { 1 }];
        Self { segments, ..self }
    }

    /// Its steps along u and along v.
    pub fn segments(&self) -> [usize; 2] {
        self.segments
    }

    pub(crate) fn check_segments(&self) -> Result<(), Error> {
        unit_grid(self.dim, self.segments).map(drop)
    }

    /// What the patches of one mesh must agree in.
    pub(crate) fn format(&self) -> (Dim, usize, bool) {
        (self.dim, self.points.size, self.points.is_vertex_map)
    }
}

impl<'a, const N: usize> From<Surface<'a, N>> for Patch<'a> {
    fn from(surface: Surface<'a, N>) -> Self {
        Self::new(surface.0, Dim::Two)
    }
}

impl<'a, const N: usize> From<Curve<'a, N>> for Patch<'a> {
    fn from(curve: Curve<'a, N>) -> Self {
        Self::new(curve.0, Dim::One)
    }
}

impl Model for &[Patch<'_>] {
    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn spec(&self, patch: usize) -> PatchSpec {
        let Patch {
            points,
            dim,
            segments,
        } = self[patch];
        points.spec(Grid {
            axes: segments.map(|count| Axis::new(count as i32, 0.0, 1.0)),
            ..Grid::initial(dim)
        })
    }

    #[inline]
    fn are_alike(&self, a: usize, b: usize) -> bool {
        let key = |patch: &Patch| (patch.format(), patch.points.orders, patch.segments);
        key(&self[a]) == key(&self[b])
    }

    #[inline]
    fn points(&self, patch: usize, from: isize, _size: usize) -> Strided<'_> {
        self[patch].points.strided(from)
    }
}

/// Sets each patch's segments so that its mesh stays within `tolerance` of it, and has no cracks.
///
/// Two edges get the same number if their control points, in either direction, lie within a
/// rounding of each other, or within both a hundredth of the tolerance and a quarter of the longer
/// edge's extent.
/// The patches may be curves and surfaces of any orders and sizes. Weights must be positive. A failure
/// changes no patch. Time and memory are near linear in the patches.
///
/// ```
/// use gl_eval_core::{Patch, Surface, choose_segments};
///
/// // An arch: bent along u, and straight along v.
/// let points = [[0., 0., 0.], [1., 0., 2.], [2., 0., 0.], [0., 5., 0.], [1., 5., 2.], [2., 5., 0.]];
/// let mut patches = [Patch::from(Surface::new(&points, [3, 2])?)];
/// choose_segments(&mut patches, 0.02)?;
/// assert_eq!(patches[0].segments(), [8, 1]);
/// # Ok::<(), gl_eval_core::Error>(())
/// ```
pub fn choose_segments(patches: &mut [Patch], tolerance: f32) -> Result<(), Error> {
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::BadTolerance);
    }
    let counts = segments::choose(&*patches, tolerance).map_err(|refusal| match refusal {
        Refusal::Unbounded => Error::Unbounded,
        Refusal::TooFine => Error::ToleranceTooSmall,
        Refusal::OutOfMemory => Error::OutOfMemory,
    })?;
    for (patch, counts) in patches.iter_mut().zip(counts) {
        *patch = patch.with_segments(counts.map(|count| count as usize));
    }
    Ok(())
}
