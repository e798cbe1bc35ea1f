//! Bézier surfaces.

use super::control::{ControlPoints, HasPoints, room, zeros};
use crate::Error;
use crate::base::Dim;
use crate::output::VertexBuffers;

/// A Bézier patch over borrowed control points of `N` floats, as from `glMap2f`.
///
/// For a whole grid with its triangles, see [`Mesh`](crate::Mesh).
///
/// ```
/// let points = [[0.0, 0.0], [4.0, 0.0], [0.0, 2.0], [4.0, 2.0]];
/// let sheet = gl_eval_core::Surface::new(&points, [2, 2])?;
/// assert_eq!(sheet.evaluate(&[[0.25, 0.5]])?, [[1.0, 1.0]]);
/// assert_eq!(sheet.normals(&[[0.25, 0.5]])?, [[0.0, 0.0, 1.0]]);
/// # Ok::<(), gl_eval_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Surface<'a, const N: usize>(pub(crate) ControlPoints<'a>);

impl<const N: usize> HasPoints for Surface<'_, N> {
    fn points(&self) -> &ControlPoints<'_> {
        &self.0
    }
}

impl<'a, const N: usize> Surface<'a, N> {
    /// A surface of positions. `orders` are the numbers of control points along u and along v,
    /// each from 1 to 64. Point i along u and j along v is `points[j * orders[0] + i]`.
    pub fn new(points: &'a [[f32; N]], orders: [usize; 2]) -> Result<Self, Error> {
        ControlPoints::new(points, orders, true).map(Self)
    }

    /// A map of anything but positions, such as colours or texture coordinates. It has no normals.
    pub fn attribute(points: &'a [[f32; N]], orders: [usize; 2]) -> Result<Self, Error> {
        ControlPoints::new(points, orders, false).map(Self)
    }

    /// The value at each `[u, v]`.
    ///
    /// On a patch's edge it may differ in the last bits from the vertex of a [`Mesh`](crate::Mesh),
    /// which is made to match the neighbouring patch's.
    pub fn evaluate(&self, at: &[[f32; 2]]) -> Result<Vec<[f32; N]>, Error> {
        let mut values = zeros(at.len())?;
        self.evaluate_into(at, Some(&mut values), None)?;
        Ok(values)
    }

    /// The unit normal at each `[u, v]`, along ∂/∂u × ∂/∂v. A patch with no area has zeros.
    pub fn normals(&self, at: &[[f32; 2]]) -> Result<Vec<[f32; 3]>, Error> {
        let mut normals = zeros(at.len())?;
        self.evaluate_into(at, None, Some(&mut normals))?;
        Ok(normals)
    }

    /// Writes the value and the normal at each `[u, v]` to the start of the buffers that are given.
    pub fn evaluate_into(
        &self,
        at: &[[f32; 2]],
        values: Option<&mut [[f32; N]]>,
        normals: Option<&mut [[f32; 3]]>,
    ) -> Result<(), Error> {
        if normals.is_some() && !self.0.is_vertex_map {
            return Err(Error::NotPositions);
        }
        let out = VertexBuffers {
            floats: room(values, at.len())?,
            normals_apart: room(normals, at.len())?,
        };
        self.0.evaluate(Dim::Two, at.as_flattened(), out)
    }
}
