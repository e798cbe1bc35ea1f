//! What curves and surfaces have in common: checked control points, and the calls that take them.

use crate::Error;
use crate::base::Dim;
use crate::base::grid::{Axis, Grid};
use crate::base::map::{Domain, MAX_ORDER};
use crate::input::{Model, PatchSpec, Strided};
use crate::output::VertexBuffers;
use crate::pipeline::write_points;

/// Rows of control points along u. A curve has one row.
#[derive(Clone, Copy, Debug)]
pub struct ControlPoints<'a> {
    pub floats: &'a [f32],
    /// Where the first point starts among the floats.
    pub first: usize,
    pub size: usize,
    pub orders: [usize; 2],
    pub strides: [usize; 2],
    pub is_vertex_map: bool,
}

impl<'a> ControlPoints<'a> {
    pub fn new<const N: usize>(
        points: &'a [[f32; N]],
        orders: [usize; 2],
        is_vertex_map: bool,
    ) -> Result<Self, Error> {
        const { assert!(matches!(N, 1..=4), "a control point has 1 to 4 floats") };
        check_orders(orders)?;
        if points.len() != orders[0] * orders[1] {
            return Err(Error::WrongPointCount);
        }
        Ok(Self {
            floats: points.as_flattened(),
            first: 0,
            size: N,
            orders,
            strides: [N, N * orders[0]],
            is_vertex_map,
        })
    }

    /// Checks that there are `size` floats, `from` floats after each point.
    pub fn check_field(&self, from: isize, size: usize) -> Result<(), Error> {
        if !(1..=4).contains(&size) {
            return Err(Error::BadSize);
        }
        let span = |axis: usize| self.strides[axis].saturating_mul(self.orders[axis] - 1);
        let reach = span(0).saturating_add(span(1)).saturating_add(size);
        match self.first.checked_add_signed(from) {
            Some(start) if start.saturating_add(reach) <= self.floats.len() => Ok(()),
            _ => Err(Error::BadStride),
        }
    }

    /// The control points if `from` is 0, and else the field that starts there, which has been checked.
    #[inline]
    pub fn strided(&self, from: isize) -> Strided<'a> {
        Strided {
            floats: &self.floats[self.first.wrapping_add_signed(from)..],
            strides: self.strides,
        }
    }

    #[inline]
    pub fn spec(&self, grid: Grid) -> PatchSpec {
        PatchSpec {
            size: self.size,
            is_vertex_map: self.is_vertex_map,
            domains: [Domain::UNIT; 2],
            orders: self.orders,
            grid,
        }
    }

    /// Writes the values and the normals at these parameters. An empty buffer is left out.
    pub fn evaluate(&self, dim: Dim, at: &[f32], out: VertexBuffers<f32>) -> Result<(), Error> {
        let no_grid = Grid {
            axes: [Axis::new(0, 0.0, 1.0); 2],
            ..Grid::initial(dim)
        };
        Ok(write_points(
            &self.spec(no_grid),
            &self.strided(0),
            at,
            out,
        )?)
    }
}

/// A curve or a surface.
pub trait HasPoints: Copy {
    fn points(&self) -> &ControlPoints<'_>;
}

impl HasPoints for ControlPoints<'_> {
    fn points(&self) -> &ControlPoints<'_> {
        self
    }
}

/// Maps of one size and role, under one grid.
#[derive(Clone, Copy)]
pub struct Uniform<'a, T> {
    pub items: &'a [T],
    pub grid: Grid,
}

impl<T: HasPoints> Model for Uniform<'_, T> {
    fn count(&self) -> usize {
        self.items.len()
    }

    fn spec(&self, patch: usize) -> PatchSpec {
        self.items[patch].points().spec(self.grid)
    }

    fn are_alike(&self, a: usize, b: usize) -> bool {
        self.items[a].points().orders == self.items[b].points().orders
    }

    fn points(&self, patch: usize, from: isize, _size: usize) -> Strided<'_> {
        self.items[patch].points().strided(from)
    }
}

pub fn check_orders(orders: [usize; 2]) -> Result<(), Error> {
    let fit = orders.iter().all(|order| (1..=MAX_ORDER).contains(order));
    fit.then_some(()).ok_or(Error::BadOrder)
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
