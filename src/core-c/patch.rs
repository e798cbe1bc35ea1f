//! Checks a `gl_eval_patch`, and turns it into the core's types.

use crate::call::{Outcome, require};
use crate::{GL_EVAL_OVERFLOW, gl_eval_axis, gl_eval_patch};
use gl_eval_core::internal::Dim;
use gl_eval_core::internal::grid::{Axis, Grid};
use gl_eval_core::internal::map::{Domain, MAX_ORDER};
use gl_eval_core::internal::tessellator::{Shape, Strided};
use std::ffi::c_int;

/// Stands for the v axis of a curve.
const CONSTANT: gl_eval_axis = gl_eval_axis {
    map_from: 0.0,
    map_to: 1.0,
    stride: 4,
    order: 1,
    segments: 1,
    grid_from: 0.0,
    grid_to: 1.0,
};

impl gl_eval_axis {
    #[inline]
    fn is_valid(&self, size: c_int) -> bool {
        let ends = [self.map_from, self.map_to, self.grid_from, self.grid_to];
        ends.iter().all(|end| end.is_finite())
            && self.map_from != self.map_to
            && (1..=MAX_ORDER as c_int).contains(&self.order)
            && self.stride >= size
            && self.segments > 0
    }

    #[inline]
    fn same_bits(&self, other: &Self) -> bool {
        (self.stride, self.order, self.segments) == (other.stride, other.order, other.segments)
            && self.map_from.to_bits() == other.map_from.to_bits()
            && self.map_to.to_bits() == other.map_to.to_bits()
            && self.grid_from.to_bits() == other.grid_from.to_bits()
            && self.grid_to.to_bits() == other.grid_to.to_bits()
    }
}

impl gl_eval_patch {
    #[inline]
    fn axes(&self) -> [&gl_eval_axis; 2] {
        [
            &self.u,
            if self.dimensions == 2 {
                &self.v
            } else {
                &CONSTANT
            },
        ]
    }

    /// What the patches of one mesh must agree in.
    #[inline]
    pub(crate) fn format(&self) -> [c_int; 3] {
        [self.dimensions, self.size, self.is_attribute]
    }

    /// Whether the two differ in nothing but their control points.
    #[inline]
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.format() == other.format()
            && self.u.same_bits(&other.u)
            && (self.dimensions == 1 || self.v.same_bits(&other.v))
    }

    /// Checks all but the control points. The methods below are for a patch that has passed.
    #[inline]
    pub(crate) fn check(&self) -> Outcome {
        require(matches!(self.format(), [1 | 2, 1..=4, 0 | 1]))?;
        require(self.axes().iter().all(|axis| axis.is_valid(self.size)))?;
        isize::try_from(4 * self.reach()).map_err(|_| GL_EVAL_OVERFLOW)?;
        Ok(())
    }

    /// The number of floats from the first control value to the last.
    #[inline]
    pub(crate) fn reach(&self) -> u64 {
        let [u, v] = self
            .axes()
            .map(|axis| (axis.order as u64 - 1) * axis.stride as u64);
        u + v + self.size as u64
    }

    #[inline]
    pub(crate) fn shape(&self) -> Shape {
        let axes = self.axes();
        Shape {
            size: self.size as usize,
            is_vertex_map: self.is_attribute == 0,
            domains: axes.map(|axis| Domain(axis.map_from, axis.map_to)),
            orders: axes.map(|axis| axis.order as usize),
            grid: Grid {
                dim: if self.dimensions == 2 {
                    Dim::Two
                } else {
                    Dim::One
                },
                double: false,
                axes: axes.map(|axis| {
                    Axis::new(axis.segments, axis.grid_from.into(), axis.grid_to.into())
                }),
            },
        }
    }

    /// # Safety
    /// `points` is usable and has the patch's control points, which do not change meanwhile.
    #[inline]
    pub(crate) unsafe fn control_points(&self) -> Strided<'_> {
        Strided {
            // SAFETY: the caller vouches for it.
            floats: unsafe { std::slice::from_raw_parts(self.points, self.reach() as usize) },
            strides: self.axes().map(|axis| axis.stride as usize),
        }
    }

    /// Copies the control points into `copy`, without their gaps, and returns a patch over that.
    ///
    /// # Safety
    /// As for `control_points`.
    #[cold]
    pub(crate) unsafe fn repacked(&self, copy: &mut Vec<f32>) -> Option<Self> {
        // SAFETY: the caller vouches for it.
        let Strided { floats, strides } = unsafe { self.control_points() };
        let Shape {
            size,
            orders: [m, n],
            ..
        } = self.shape();
        copy.try_reserve_exact(m * n * size).ok()?;
        for k in 0..m * n {
            copy.extend_from_slice(&floats[k % m * strides[0] + k / m * strides[1]..][..size]);
        }
        let mut packed = *self;
        (packed.u.stride, packed.v.stride) = (self.size, self.size * self.u.order);
        packed.points = copy.as_ptr();
        Some(packed)
    }
}
