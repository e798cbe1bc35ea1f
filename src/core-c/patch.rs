//! Checks a `gl_eval_patch`, and turns it into the core's types.

use crate::mistake::{Mistake, Outcome, require};
use crate::pointers::{extent, usable};
use crate::types::{GL_EVAL_OVERFLOW, gl_eval_axis, gl_eval_patch};
use gl_eval_core::internal::Dim;
use gl_eval_core::internal::grid::{Axis, Grid};
use gl_eval_core::internal::map::{Domain, MAX_ORDER};
use gl_eval_core::internal::memory::OutOfMemory;
use gl_eval_core::internal::{Model, PatchSpec, Strided, Totals};
use std::ffi::{CStr, c_int};
use std::ops::Range;

const NOT_FINITE: &CStr = c"is not finite";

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
    /// Zero if the two differ in nothing but their strides and segments.
    #[inline(always)]
    fn differing_bits(&self, other: &Self) -> u64 {
        let pair = |from: f32, to: f32| u64::from(from.to_bits()) | u64::from(to.to_bits()) << 32;
        (pair(self.map_from, self.map_to) ^ pair(other.map_from, other.map_to))
            | (pair(self.grid_from, self.grid_to) ^ pair(other.grid_from, other.grid_to))
            | u64::from((self.order ^ other.order) as u32)
    }

    /// A grid that is all zeros has been left unset, and stands for the whole domain.
    #[inline(always)]
    fn grid_ends(&self) -> (f32, f32) {
        if self.segments == 0 && self.grid_from == 0.0 && self.grid_to == 0.0 {
            (self.map_from, self.map_to)
        } else {
            (self.grid_from, self.grid_to)
        }
    }

    pub(crate) fn set_segments(&mut self, segments: c_int) {
        (self.grid_from, self.grid_to) = self.grid_ends();
        self.segments = segments;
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
    fn format(&self) -> [c_int; 3] {
        [self.dimensions, self.size, self.is_attribute]
    }

    #[inline]
    pub(crate) fn has_normals(&self) -> bool {
        self.dimensions == 2 && self.is_attribute == 0
    }

    /// Whether the two agree in their format, orders, domains and grids' ends, and in one more
    /// `member` of each axis.
    #[inline(always)]
    fn is_like(&self, other: &Self, member: fn(&gl_eval_axis) -> c_int) -> bool {
        let agree = |a, b| {
            gl_eval_axis::differing_bits(a, b) | u64::from((member(a) ^ member(b)) as u32) == 0
        };
        self.format() == other.format()
            && agree(&self.u, &other.u)
            && (self.dimensions == 1 || agree(&self.v, &other.v))
    }

    /// Checks the arguments of `glMap`, but for the control points.
    #[inline(always)]
    pub(crate) fn check_map(&self) -> Outcome {
        require(
            matches!(self.dimensions, 1 | 2),
            c"dimensions",
            c"is not 1 or 2",
        )?;
        require(matches!(self.size, 1..=4), c"size", c"is not from 1 to 4")?;
        for (n, axis) in self.axes().into_iter().enumerate() {
            let to = [c"u.map_to", c"v.map_to"][n];
            require(
                axis.map_from.is_finite(),
                [c"u.map_from", c"v.map_from"][n],
                NOT_FINITE,
            )?;
            require(axis.map_to.is_finite(), to, NOT_FINITE)?;
            require(axis.map_from != axis.map_to, to, c"equals map_from")?;
            require(
                axis.stride >= self.size,
                [c"u.stride", c"v.stride"][n],
                c"is below the size",
            )?;
            let is_in_range = (1..=MAX_ORDER as c_int).contains(&axis.order);
            require(
                is_in_range,
                [c"u.order", c"v.order"][n],
                c"is not from 1 to 64",
            )?;
        }
        if isize::try_from(4 * self.reach(self.size as usize)).is_err() {
            return Err(Mistake::new(
                GL_EVAL_OVERFLOW,
                c"points",
                c"would not fit in memory",
            ));
        }
        Ok(())
    }

    /// Checks all but the segments. A call that `reads_points` needs a pointer to them.
    #[inline(always)]
    pub(crate) fn check(&self, reads_points: bool) -> Outcome {
        if reads_points {
            usable(self.points, c"points")?;
        }
        self.check_map()?;
        require(
            matches!(self.is_attribute, 0 | 1),
            c"is_attribute",
            c"is not 0 or 1",
        )?;
        for (n, axis) in self.axes().into_iter().enumerate() {
            require(
                axis.grid_from.is_finite(),
                [c"u.grid_from", c"v.grid_from"][n],
                NOT_FINITE,
            )?;
            require(
                axis.grid_to.is_finite(),
                [c"u.grid_to", c"v.grid_to"][n],
                NOT_FINITE,
            )?;
        }
        Ok(())
    }

    fn check_segments(&self) -> Outcome {
        let [u, v] = self.axes();
        require(u.segments > 0, c"u.segments", c"is below 1")?;
        require(v.segments > 0, c"v.segments", c"is below 1")
    }

    /// Checks that it may be in a mesh that begins with `first`.
    fn check_format(&self, first: &Self) -> Outcome {
        let names = [c"dimensions", c"size", c"is_attribute"];
        for ((ours, theirs), name) in self.format().into_iter().zip(first.format()).zip(names) {
            require(ours == theirs, name, c"differs from the first patch's")?;
        }
        Ok(())
    }

    /// The number of floats from the first control value to the last, if each point has `size`.
    /// This and the methods below are for a patch that has passed `check_map`.
    #[inline(always)]
    fn reach(&self, size: usize) -> u64 {
        let [u, v] = self.axes();
        let span = |axis: &gl_eval_axis| (axis.order as u64 - 1) * axis.stride as u64;
        span(u) + span(v) + size as u64
    }

    /// The addresses of `control_points`.
    #[inline(always)]
    pub(crate) fn extent(&self, from: isize, size: usize) -> Range<usize> {
        extent(self.points.wrapping_offset(from), self.reach(size) as usize)
    }

    #[inline(always)]
    pub(crate) fn spec(&self) -> PatchSpec {
        let axes = self.axes();
        PatchSpec {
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
                    let (from, to) = axis.grid_ends();
                    Axis::new(axis.segments, from.into(), to.into())
                }),
            },
        }
    }

    /// The `size` floats that lie `from` floats after each control point.
    ///
    /// # Safety
    /// `points` is usable, and those floats are there and do not change meanwhile.
    #[inline(always)]
    pub(crate) unsafe fn control_points(&self, from: isize, size: usize) -> Strided<'_> {
        let (start, length) = (self.points.wrapping_offset(from), self.reach(size) as usize);
        Strided {
            // SAFETY: the caller vouches for it.
            floats: unsafe { std::slice::from_raw_parts(start, length) },
            strides: self.axes().map(|axis| axis.stride as usize),
        }
    }

    /// Copies the control points into `copy`, without their gaps, and returns a patch over that.
    ///
    /// # Safety
    /// As for `control_points`.
    #[cold]
    pub(crate) unsafe fn repacked(&self, copy: &mut Vec<f32>) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let Strided { floats, strides } = unsafe { self.control_points(0, self.size as usize) };
        let PatchSpec {
            size,
            orders: [m, n],
            ..
        } = self.spec();
        copy.try_reserve_exact(m * n * size)
            .map_err(OutOfMemory::from)?;
        for k in 0..m * n {
            copy.extend_from_slice(&floats[k % m * strides[0] + k / m * strides[1]..][..size]);
        }
        let mut packed = *self;
        (packed.u.stride, packed.v.stride) = (self.size, self.size * self.u.order);
        packed.points = copy.as_ptr();
        Ok(packed)
    }
}

/// The caller's patches. They are a `Model` once they have been checked.
#[derive(Clone, Copy)]
pub struct Patches<'a>(&'a [gl_eval_patch]);

impl<'a> Patches<'a> {
    /// # Safety
    /// Whatever `Model::points` is asked for is there, and does not change meanwhile.
    #[inline(always)]
    pub unsafe fn new(patches: &'a [gl_eval_patch]) -> Self {
        Self(patches)
    }

    #[inline(always)]
    pub fn all(self) -> &'a [gl_eval_patch] {
        self.0
    }

    /// Runs a check on each, and names the one that fails.
    #[inline(always)]
    pub fn each(self, check: impl Fn(&gl_eval_patch) -> Outcome) -> Outcome {
        for (n, patch) in self.0.iter().enumerate() {
            check(patch).map_err(|mistake| mistake.in_patch(n))?;
        }
        Ok(())
    }

    /// Checks each by itself, all but its segments, and then gives it to `visit`.
    #[inline(always)]
    pub fn check_each(self, reads_points: bool, mut visit: impl FnMut(&gl_eval_patch)) -> Outcome {
        for (n, patch) in self.0.iter().enumerate() {
            // Most patches of a model differ from the one before only in their points and segments.
            let is_known = n > 0 && patch.is_like(&self.0[n - 1], |axis| axis.stride);
            if !is_known || usable(patch.points, c"points").is_err() {
                patch
                    .check(reads_points)
                    .map_err(|mistake| mistake.in_patch(n))?;
            }
            visit(patch);
        }
        Ok(())
    }

    /// Checks them as one mesh, and adds them up. Each patch's own mistakes come first, since every
    /// function minds those; then a patch that disagrees with the first; and last the segments.
    #[inline(always)]
    pub fn check(self, reads_points: bool) -> Outcome<Checked<'a>> {
        let (mut totals, mut agree, mut have_segments) = (Totals::default(), true, true);
        self.check_each(reads_points, |patch| {
            agree &= patch.format() == self.0[0].format();
            have_segments &= patch.axes().iter().all(|axis| axis.segments > 0);
            totals.add(&patch.spec());
        })?;
        if !agree {
            self.each(|patch| patch.check_format(&self.0[0]))?;
        }
        Ok(Checked {
            patches: self,
            totals,
            have_segments,
        })
    }
}

/// Patches that have passed every check except that of their segments.
pub struct Checked<'a> {
    patches: Patches<'a>,
    totals: Totals,
    have_segments: bool,
}

impl Checked<'_> {
    #[inline(always)]
    pub fn totals(&self) -> Outcome<Totals> {
        if !self.have_segments {
            self.patches.each(gl_eval_patch::check_segments)?;
        }
        Ok(self.totals)
    }
}

impl Model for Patches<'_> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn spec(&self, patch: usize) -> PatchSpec {
        self.0[patch].spec()
    }

    #[inline(always)]
    fn are_alike(&self, a: usize, b: usize) -> bool {
        self.0[a].is_like(&self.0[b], |axis| axis.segments)
    }

    #[inline(always)]
    fn points(&self, patch: usize, from: isize, size: usize) -> Strided<'_> {
        // SAFETY: the caller of `new` vouches for them.
        unsafe { self.0[patch].control_points(from, size) }
    }
}
