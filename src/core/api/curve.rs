//! Bézier curves.

use super::control::{ControlPoints, Uniform, room, unit_grid, zeros};
use crate::Error;
use crate::base::Dim;
use crate::input::VertexFormat;
use crate::output::VertexBuffers;
use crate::pipeline::write_vertices;
use crate::plan::Totals;

/// A Bézier curve over borrowed control points of `N` floats, as from `glMap1f`.
///
/// ```
/// // A quarter of the unit circle, which takes weights.
/// let w = 0.5f32.sqrt();
/// let points = [[1.0, 0.0, 0.0, 1.0], [w, w, 0.0, w], [0.0, 1.0, 0.0, 1.0]];
/// for [x, y, _, w] in gl_eval_core::Curve::new(&points)?.tessellate(16)? {
///     assert!(((x / w).hypot(y / w) - 1.0).abs() < 1e-6);
/// }
/// # Ok::<(), gl_eval_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Curve<'a, const N: usize>(pub(crate) ControlPoints<'a>);

impl<'a, const N: usize> Curve<'a, N> {
    /// Takes from 1 to 64 control points.
    pub fn new(points: &'a [[f32; N]]) -> Result<Self, Error> {
        ControlPoints::new(points, [points.len(), 1], true).map(Self)
    }

    /// The `segments + 1` points at equal steps from 0 to 1, to be drawn as a line strip.
    pub fn tessellate(&self, segments: usize) -> Result<Vec<[f32; N]>, Error> {
        unit_grid(Dim::One, [segments, 1])?;
        let mut values = zeros(segments + 1)?;
        self.tessellate_into(segments, &mut values)?;
        Ok(values)
    }

    /// Writes the points of [`tessellate`](Self::tessellate) to the start of `values`.
    pub fn tessellate_into(&self, segments: usize, values: &mut [[f32; N]]) -> Result<(), Error> {
        let model = Uniform {
            items: &[self.0],
            grid: unit_grid(Dim::One, [segments, 1])?,
        };
        let out = VertexBuffers::of(room(Some(values), segments + 1)?);
        let format = VertexFormat::packed(Some(N), false);
        Ok(write_vertices((model, &Totals::of(model)), &format, out)?)
    }

    /// The point at each parameter.
    pub fn evaluate(&self, at: &[f32]) -> Result<Vec<[f32; N]>, Error> {
        let mut values = zeros(at.len())?;
        self.evaluate_into(at, &mut values)?;
        Ok(values)
    }

    /// Writes the point at each parameter to the start of `values`.
    pub fn evaluate_into(&self, at: &[f32], values: &mut [[f32; N]]) -> Result<(), Error> {
        let out = VertexBuffers::of(room(Some(values), at.len())?);
        self.0.evaluate(Dim::One, at, out)
    }
}
