//! The control points of one edge of a patch, read where the caller has them.

use crate::base::map::Point;
use crate::input::Model;
use fearless_simd::{f32x4, prelude::*};

/// The distances within which two edges are meant to be one.
#[derive(Clone, Copy)]
pub struct Reach {
    /// Edges within this distance always match, since rounding alone may have parted them.
    pub least: f32,
    /// Edges beyond this distance never match. It is at least 2⁻²³ of any coordinate.
    pub most: f32,
}

pub struct Edge<'a> {
    floats: &'a [f32],
    stride: usize,
    pub order: usize,
    size: usize,
    is_rational: bool,
}

impl<'a> Edge<'a> {
    /// Patch n has the edges 4n and 4n + 1 along u, and the next two along v.
    #[inline(always)]
    pub fn numbered(model: &'a impl Model, number: u32) -> Self {
        let (patch, side) = (number as usize / 4, number as usize % 2);
        let spec = model.spec(patch);
        let net = model.points(patch, 0, spec.size);
        let along = |[u, v]: [usize; 2]| if number & 2 == 0 { [u, v] } else { [v, u] };
        let ([order, lines], [stride, line_stride]) = (along(spec.orders), along(net.strides));
        Self {
            floats: &net.floats[side * (lines - 1) * line_stride..],
            stride,
            order,
            size: spec.size,
            is_rational: spec.is_rational(),
        }
    }

    /// A control point's place in space. The values that it lacks are 0.
    #[inline(always)]
    pub fn point<S: Simd>(&self, simd: S, k: usize) -> f32x4<S> {
        let point = match self.floats[k * self.stride..][..self.size] {
            [x, y, z] => [x, y, z, 0.0],
            ref other => point_of_any_size(other, self.is_rational),
        };
        f32x4::from_slice(simd, &point)
    }

    /// The distance within which another edge matches this one. It shrinks with the edge's extent,
    /// or else all the edges of a patch far smaller than the tolerance would match each other.
    #[inline(always)]
    pub fn reach<S: Simd>(&self, simd: S, limits: Reach) -> f32 {
        (self.measure(simd).1 / 4.0).clamp(limits.least, limits.most)
    }

    /// The sum of the control points, and the longest side of their bounding box.
    #[inline(always)]
    pub fn measure<S: Simd>(&self, simd: S) -> ([f64; 4], f32) {
        let first = self.point(simd, 0);
        let (mut sum, mut low, mut high) = ((*first).map(f64::from), first, first);
        for k in 1..self.order {
            let point = self.point(simd, k);
            sum = std::array::from_fn(|c| sum[c] + f64::from(point[c]));
            (low, high) = (low.min(point), high.max(point));
        }
        (sum, (high - low).reduce_max())
    }
}

/// The farthest that any value of an edge's control point lies outside that point's box, with the
/// edge taken in the better direction. `boxes` gives the low and high corners of each box.
#[inline(always)]
pub fn distance<S: Simd>(
    simd: S,
    order: usize,
    point: impl Fn(usize) -> f32x4<S>,
    boxes: impl Fn(usize) -> [f32x4<S>; 2],
) -> f32 {
    let [mut forwards, mut backwards] = [f32x4::splat(simd, 0.0); 2];
    for k in 0..order {
        let ([low, high], here, mirror) = (boxes(k), point(k), point(order - 1 - k));
        forwards = forwards.max((low - here).max(here - high));
        backwards = backwards.max((low - mirror).max(mirror - high));
    }
    forwards.reduce_max().min(backwards.reduce_max())
}

#[inline(never)]
fn point_of_any_size(given: &[f32], is_rational: bool) -> Point {
    match *given {
        [x, y, z, w] if is_rational => [x / w, y / w, z / w, 0.0],
        _ => std::array::from_fn(|k| given.get(k).copied().unwrap_or(0.0)),
    }
}
