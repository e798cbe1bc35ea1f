//! Limit normals on an edge that is collapsed to a point, with weights or without.
//!
//! Seen from that pole, the first row of control points that is not at it is a curve D, and the
//! surface leaves the pole along the cone over D. The cone's normal is D′ × D. The two points that
//! de Casteljau's algorithm would blend last span the same plane, so their cross product will do.
//!
//! `taylor` finds the same limit, but with it alone the teapot takes 30% longer.

use super::{RECIPROCALS, ROUNDING, ROUNDING_OF_DISTANCE, TRUSTED};
use crate::base::map::MapView;

/// Longer edges are left to the general method.
const MOST_POINTS: usize = 8;

type Vector = [f64; 3];

#[inline(always)]
fn largest([x, y, z]: Vector) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    larger(larger(x.abs(), y.abs()), z.abs())
}

pub struct Pole {
    curve: [Vector; MOST_POINTS],
    order: usize,
    /// Turns the cone's normal to the side of the surface's.
    sign: f64,
    /// A bound on the rounding error of a point of the curve.
    error: f64,
}

impl Pole {
    /// The edge along an axis, at the start or the `far` end of the other, if it is collapsed.
    pub fn find(map: &MapView, rational: bool, along: usize, far: bool) -> Option<Self> {
        let (order, lines) = (map.orders[along], map.orders[1 - along]);
        if order > MOST_POINTS {
            return None;
        }
        let point = |k: usize, inset: usize| {
            let line = if far { lines - 1 - inset } else { inset };
            let [x, y, z, w] = if along == 0 {
                map.point(k, line)
            } else {
                map.point(line, k)
            };
            (
                [x, y, z].map(f64::from),
                if rational { f64::from(w) } else { 1.0 },
            )
        };
        let (first, weight) = point(0, 0);
        (weight != 0.0).then_some(())?;
        let pole = first.map(|value| value / weight);
        let from_pole =
            |(point, weight): (Vector, f64)| [0, 1, 2].map(|k| point[k] - pole[k] * weight);
        let mut reach = [0.0f32; 4];
        for point in map.blocks.iter().flat_map(|block| block.0) {
            reach = [0, 1, 2, 3].map(|k| {
                if point[k].abs() > reach[k] {
                    point[k].abs()
                } else {
                    reach[k]
                }
            });
        }
        let rounding =
            f64::from(ROUNDING_OF_DISTANCE) * largest([0, 1, 2].map(|k| reach[k].into()));
        // Any number of rows may lie at the pole.
        let mut spread = 0.0f64;
        for inset in 0..lines {
            let (mut curve, mut size) = ([[0.0; 3]; MOST_POINTS], 0.0);
            for (k, vector) in curve[..order].iter_mut().enumerate() {
                *vector = from_pole(point(k, inset));
                size = largest([size, largest(*vector), 0.0]);
            }
            if size > rounding {
                return (inset > 0 && spread <= f64::from(ROUNDING.1) * size).then(|| Self {
                    curve,
                    order,
                    sign: if far == (along == 0) { 1.0 } else { -1.0 },
                    error: (2.0 * rounding).max(f64::from(TRUSTED) * size),
                });
            }
            spread = spread.max(size);
        }
        None
    }

    /// The direction of the normal at this fraction along the edge, unless the cone has none there.
    #[inline]
    pub fn normal(&self, t: f64) -> Option<Vector> {
        let (s, degree) = (1.0 - t, self.order - 2);
        let (mut a, mut b, mut power) = (self.curve[0], self.curve[1], 1.0);
        for (k, pair) in self.curve[1..self.order].windows(2).enumerate() {
            power *= t * (f64::from((degree - k) as u8) * RECIPROCALS[k]);
            a = [0, 1, 2].map(|c| a[c] * s + pair[0][c] * power);
            b = [0, 1, 2].map(|c| b[c] * s + pair[1][c] * power);
        }
        let normal = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| self.sign * (a[i] * b[j] - a[j] * b[i]));
        (largest(normal) > self.error * (largest(a) + largest(b))).then_some(normal)
    }
}
