//! The control points of one edge of a patch, read where the caller has them.

use crate::base::map::Point;
use crate::input::Model;
use fearless_simd::{f32x4, prelude::*};

pub struct Edge<'a> {
    floats: &'a [f32],
    stride: usize,
    order: usize,
    size: usize,
    is_rational: bool,
}

impl<'a> Edge<'a> {
    /// Patch n has the edges 4n and 4n + 1 along u, and the next two along v.
    #[inline(always)]
    pub fn numbered(model: &'a impl Model, number: usize) -> Self {
        let spec = model.spec(number / 4);
        let net = model.points(number / 4, 0, spec.size);
        let along = |[u, v]: [usize; 2]| if number & 2 == 0 { [u, v] } else { [v, u] };
        let ([order, lines], [stride, line_stride]) = (along(spec.orders), along(net.strides));
        Self {
            floats: &net.floats[number % 2 * (lines - 1) * line_stride..],
            stride,
            order,
            size: spec.size,
            is_rational: spec.is_rational(),
        }
    }

    /// A control point's place in space. The values that it lacks are 0.
    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, k: usize) -> f32x4<S> {
        let point = match self.floats[k * self.stride..][..self.size] {
            [x, y, z] => [x, y, z, 0.0],
            ref other => point_of_any_size(other, self.is_rational),
        };
        f32x4::from_slice(simd, &point)
    }

    /// The largest difference in any value of the control points, taken in the better direction.
    #[inline(always)]
    pub fn distance<S: Simd>(&self, simd: S, other: &Self) -> f64 {
        if self.order != other.order {
            return f64::INFINITY;
        }
        let [mut forwards, mut backwards] = [f32x4::splat(simd, 0.0); 2];
        for k in 0..self.order {
            let point = self.point(simd, k);
            forwards = forwards.max((point - other.point(simd, k)).abs());
            backwards = backwards.max((point - other.point(simd, self.order - 1 - k)).abs());
        }
        forwards.reduce_max().min(backwards.reduce_max()).into()
    }

    /// The centroid of the control points, times `scale`, and whether they are not all alike.
    #[inline(always)]
    pub fn centroid<S: Simd>(&self, simd: S, scale: f64) -> ([f64; 3], bool) {
        let first = self.point(simd, 0);
        let (mut sum, mut extent) = ((*first).map(f64::from), f32x4::splat(simd, 0.0));
        for k in 1..self.order {
            let point = self.point(simd, k);
            sum = std::array::from_fn(|c| sum[c] + f64::from(point[c]));
            extent = extent.max((point - first).abs());
        }
        let scale = scale / f64::from(self.order as u8);
        (
            [0, 1, 2].map(|c| sum[c] * scale),
            extent.simd_gt(0.0).any_true(),
        )
    }
}

#[inline(never)]
fn point_of_any_size(given: &[f32], is_rational: bool) -> Point {
    match *given {
        [x, y, z, w] if is_rational => [x / w, y / w, z / w, 0.0],
        _ => std::array::from_fn(|k| given.get(k).copied().unwrap_or(0.0)),
    }
}
