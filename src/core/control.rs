//! What curves and surfaces have in common: checked control points, and the calls that take them.

use crate::Error;
use crate::internal::Dim;
use crate::internal::grid::{Axis, Grid};
use crate::internal::kernel::Kernel;
use crate::internal::map::{Domain, MAX_ORDER};
use crate::internal::tessellator::{Shape, Strided, Tessellator};

/// Rows of control points along u. A curve has one row.
#[derive(Clone, Copy, Debug)]
pub struct ControlPoints<'a> {
    floats: &'a [f32],
    size: usize,
    pub orders: [usize; 2],
    pub is_vertex_map: bool,
}

impl<'a> ControlPoints<'a> {
    pub fn new<const N: usize>(
        points: &'a [[f32; N]],
        orders: [usize; 2],
        is_vertex_map: bool,
    ) -> Result<Self, Error> {
        const { assert!(matches!(N, 1..=4), "a control point has 1 to 4 floats") };
        if !orders.iter().all(|order| (1..=MAX_ORDER).contains(order)) {
            return Err(Error::BadOrder);
        }
        if points.len() != orders[0] * orders[1] {
            return Err(Error::WrongPointCount);
        }
        Ok(Self {
            floats: points.as_flattened(),
            size: N,
            orders,
            is_vertex_map,
        })
    }

    pub fn strided(&self) -> Strided<'a> {
        Strided {
            floats: self.floats,
            strides: [self.size, self.size * self.orders[0]],
        }
    }

    pub fn shape(&self, grid: Grid) -> Shape {
        Shape {
            size: self.size,
            is_vertex_map: self.is_vertex_map,
            domains: [Domain::UNIT; 2],
            orders: self.orders,
            grid,
        }
    }

    /// Writes the values and the normals of `count` points. An empty buffer is left out.
    pub fn evaluate(
        &self,
        dim: Dim,
        count: usize,
        parameters: impl Fn(usize) -> [f32; 2],
        out: [&mut [f32]; 2],
    ) -> Result<(), Error> {
        let (shape, mut tessellator) = (
            self.shape(Grid::initial(dim)),
            Tessellator::new(Kernel::best()),
        );
        Ok(tessellator.list(&shape, &self.strided(), count, parameters, out)?)
    }
}

/// A grid of equal steps from 0 to 1.
pub fn unit_grid(dim: Dim, segments: [usize; 2]) -> Result<Grid, Error> {
    let axis = |segments| match i32::try_from(segments) {
        Ok(segments @ 1..) => Ok(Axis::new(segments, 0.0, 1.0)),
        _ => Err(Error::BadSegments),
    };
    Ok(Grid {
        dim,
        double: false,
        axes: [axis(segments[0])?, axis(segments[1])?],
    })
}

/// The first `count` items of a buffer, flattened. It is empty if there is no buffer.
pub fn room<T, const N: usize>(
    buffer: Option<&mut [[T; N]]>,
    count: usize,
) -> Result<&mut [T], Error> {
    match buffer {
        Some(buffer) => Ok(buffer
            .get_mut(..count)
            .ok_or(Error::ShortBuffer)?
            .as_flattened_mut()),
        None => Ok(&mut []),
    }
}

pub fn zeros<T: Copy + Default, const N: usize>(count: usize) -> Result<Vec<[T; N]>, Error> {
    let mut all = Vec::new();
    all.try_reserve_exact(count)
        .map_err(|_| Error::OutOfMemory)?;
    all.resize(count, [T::default(); N]);
    Ok(all)
}
