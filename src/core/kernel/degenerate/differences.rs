//! The differences of a map's control points in doubles, with those that are only rounding as zeros.

use super::{ROUNDING, ROUNDING_OF_DISTANCE, TRUSTED};
use crate::base::map::MapView;
use fearless_simd::{f64x4, prelude::*};

/// x, y and z, and then a bound on their error, in units of `Differences::rounding`.
pub type Term = [f64; 4];

/// A point whose weight is under this share of the largest may be at infinity but for rounding.
const LEAST_WEIGHT: f32 = 1.0 / 4096.0;

/// What is known of a net once it has been surveyed.
#[derive(Clone, Copy)]
pub struct Differences<'a> {
    map: &'a MapView<'a>,
    /// For a rational map, the control point that is moved to the origin, with a weight of 1.
    /// Those that coincide with it then become zeros, whatever their weights.
    origin: Option<Term>,
    /// The longest difference along u and along v.
    pub longest: [f64; 2],
    /// A difference up to this is rounding.
    negligible: [f64; 2],
    /// The share of its sensitivity up to which a cross product vanishes.
    pub rounding: f64,
}

#[inline(always)]
fn wide<S: Simd>(simd: S, term: Term) -> f64x4<S> {
    f64x4::from_slice(simd, &term)
}

#[inline(always)]
fn largest<S: Simd>(lengths: f64x4<S>) -> f64 {
    lengths[0].max(lengths[1]).max(lengths[2])
}

/// The control point that is nearest to these fractions, of those that are not at infinity.
pub fn nearest_point(map: &MapView, at: [f64; 2]) -> [usize; 2] {
    let [m, n] = map.orders;
    let places = || (0..n).flat_map(|j| (0..m).map(move |i| [i, j]));
    let weight = |[i, j]: [usize; 2]| map.point(i, j)[3].abs();
    let points = map.blocks.iter().flat_map(|block| &block.0);
    let least = LEAST_WEIGHT * points.fold(0.0, |most, point| point[3].abs().max(most));
    let [u, v] = [0, 1].map(|k| at[k].clamp(0.0, 1.0) * (map.orders[k] - 1) as f64);
    let nearest = [(u + 0.5) as usize, (v + 0.5) as usize];
    if weight(nearest) > least {
        return nearest;
    }
    let distance = |&[i, j]: &[usize; 2]| (i as f64 - u).abs() + (j as f64 - v).abs();
    places()
        .filter(|&place| weight(place) > least)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
        .unwrap_or(nearest)
}

impl<'a> Differences<'a> {
    /// `centre` is given for a rational map.
    #[inline(always)]
    pub fn survey<S: Simd>(simd: S, map: &'a MapView, centre: Option<[usize; 2]>) -> Self {
        let origin = centre.map(|[i, j]| {
            let point = map.point(i, j).map(f64::from);
            point.map(|value| value / point[3])
        });
        let mut this = Self {
            map,
            origin,
            longest: [0.0; 2],
            negligible: [0.0; 2],
            rounding: 0.0,
        };
        let ([m, n], zero) = (map.orders, f64x4::splat(simd, 0.0));
        let (mut distance, mut along_u, mut along_v) = (zero, zero, zero);
        for j in 0..n {
            let mut left = this.moved(simd, 0, j);
            for i in 0..m {
                let here = this.moved(simd, i, j);
                distance = distance.max(this.given(simd, i, j).abs());
                along_u = along_u.max((here - left).abs());
                along_v = along_v.max((here - this.moved(simd, i, j.max(1) - 1)).abs());
                left = here;
            }
        }
        this.longest = [largest(along_u), largest(along_v)];
        let (least, most) = (f64::from(ROUNDING.0), f64::from(ROUNDING.1));
        let shortest = this.longest[0].min(this.longest[1]);
        let mut rounding = f64::from(ROUNDING_OF_DISTANCE) * largest(distance);
        if this.has_bits_to_spare(simd, largest(distance)) {
            rounding = 0.0;
        }
        this.negligible = this
            .longest
            .map(|longest| rounding.max(least * longest).min(most * longest));
        this.rounding = (rounding / shortest).max(least).min(TRUSTED.into());
        this
    }

    /// Whether all coordinates are multiples of 16 units in the last place of the largest, as small
    /// integers are. Then none shows any rounding.
    #[inline(always)]
    fn has_bits_to_spare<S: Simd>(&self, simd: S, largest: f64) -> bool {
        const EXPONENT: u64 = 0x7FF << 52;
        // Doubles near this are 2⁻¹⁹ of the largest's power of two apart.
        let shift = f64::from_bits(largest.to_bits() & EXPONENT) * (3u64 << 32) as f64;
        let mut lost = f64x4::splat(simd, 0.0);
        for point in self.map.blocks.iter().flat_map(|block| &block.0) {
            let point = wide(simd, point.map(f64::from));
            lost += (point + shift - shift - point).abs();
        }
        lost[0] + lost[1] + lost[2] == 0.0
    }

    #[inline(always)]
    fn given<S: Simd>(&self, simd: S, i: usize, j: usize) -> f64x4<S> {
        wide(simd, self.map.point(i, j).map(f64::from))
    }

    #[inline(always)]
    fn moved<S: Simd>(&self, simd: S, i: usize, j: usize) -> f64x4<S> {
        let point = self.given(simd, i, j);
        match self.origin {
            Some(origin) => point - wide(simd, origin) * point[3],
            None => point,
        }
    }

    /// A vector as a `Term`. It is exactly zero, with no error bound, if it is negligible.
    #[inline(always)]
    fn term<S: Simd>(vector: f64x4<S>, negligible: f64, longest: f64) -> f64x4<S> {
        let simd = vector.token();
        let is_fourth = wide(simd, [0.0, 0.0, 0.0, 1.0]).simd_eq(1.0);
        if (vector.abs().simd_le(negligible) | is_fourth).all_true() {
            f64x4::splat(simd, 0.0)
        } else {
            is_fourth.select(f64x4::splat(simd, longest), vector)
        }
    }

    /// A control point of a rational map, seen from the origin.
    #[inline(always)]
    pub fn point<S: Simd>(&self, simd: S, i: usize, j: usize) -> f64x4<S> {
        let ([a, b], [c, d]) = (self.negligible, self.longest);
        Self::term(self.moved(simd, i, j), a.min(b), c.min(d))
    }

    /// The step from a control point to the next along an axis.
    #[inline(always)]
    pub fn step<S: Simd>(&self, simd: S, axis: usize, i: usize, j: usize) -> f64x4<S> {
        let (k, l) = (i + 1 - axis, j + axis);
        let step = if self.origin.is_some() {
            self.point(simd, k, l) - self.point(simd, i, j)
        } else {
            self.given(simd, k, l) - self.given(simd, i, j)
        };
        Self::term(step, self.negligible[axis], self.longest[axis])
    }

    /// A control value of w, and those of its derivatives along u and v, raised to the map's orders
    /// and divided by its degrees as `step` is.
    #[inline(always)]
    pub fn weights<S: Simd>(&self, simd: S, i: usize, j: usize) -> f64x4<S> {
        let [p, q] = self.map.orders.map(|order| order - 1);
        let weight = |i, j| f64::from(self.map.point(i, j)[3]);
        let here = weight(i, j);
        let slope = |k: usize, degree: usize, before: f64, after: f64| {
            (k as f64 * (here - before) + (degree - k) as f64 * (after - here)) / degree as f64
        };
        let along_u = slope(i, p, weight(i.max(1) - 1, j), weight(p.min(i + 1), j));
        let along_v = slope(j, q, weight(i, j.max(1) - 1), weight(i, q.min(j + 1)));
        wide(simd, [along_u, along_v, here, 0.0])
    }
}
