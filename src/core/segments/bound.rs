//! The segments that one patch needs to stay within a distance of its mesh.
//!
//! On a cell of a by b, a triangle lies within (a²·Suu + 2ab·Suv + b²·Svv) / 8 of the surface, where
//! each S bounds the length of a second derivative. Those lie in the convex hull of the control
//! points' second differences.
//!
//! With weights, the triangle is the projection of the one between the homogeneous points. If that
//! is off by X in space and W in weight, the projection is off by at most (X + r·W) / w, where r
//! bounds the surface's distance from the origin and w is the least weight. Any origin will do, so
//! we take the middle of the patch.

use super::{Refusal, larger};
use crate::base::grid::Axis;
use crate::base::map::{Block, Domain, Point};
use crate::input::PatchSpec;

type Vector = [f64; 4];

const EPSILON: f64 = f32::EPSILON as f64;

pub struct Need {
    pub segments: [i32; 2],
    /// The most that the kernels' rounding may move a vertex.
    pub rounding: f64,
}

#[inline(always)]
fn square(values: &[f64]) -> f64 {
    values.iter().map(|x| x * x).sum()
}

fn length(values: &[f64]) -> f64 {
    square(values).sqrt()
}

/// What turns an error in the values of a rational patch into a distance.
struct Projection {
    middle: [f64; 3],
    radius: f64,
    least_weight: f64,
}

impl Projection {
    fn of(points: impl Iterator<Item = Point>) -> Result<Self, Refusal> {
        let (mut low, mut high, mut least_weight) = ([f64::MAX; 3], [f64::MIN; 3], f64::MAX);
        for point in points.map(|point| point.map(f64::from)) {
            low = std::array::from_fn(|k| low[k].min(point[k] / point[3]));
            high = std::array::from_fn(|k| high[k].max(point[k] / point[3]));
            least_weight = least_weight.min(point[3]);
        }
        let middle = std::array::from_fn(|k| (low[k] + high[k]) / 2.0);
        let projection = Self {
            middle,
            radius: length(&[0, 1, 2].map(|k| high[k] - middle[k])),
            least_weight,
        };
        (least_weight > 0.0)
            .then_some(projection)
            .ok_or(Refusal::Unbounded)
    }

    fn distance(&self, error: Vector) -> f64 {
        let in_space = [0, 1, 2].map(|k| error[k] - self.middle[k] * error[3]);
        (length(&in_space) + self.radius * error[3].abs()) / self.least_weight
    }
}

/// The largest `measure` of the second differences along u, along v, and across both.
#[inline(always)]
fn second_differences(
    orders: [usize; 2],
    point: impl Fn(usize, usize) -> Point,
    measure: impl Fn(Vector) -> f64,
) -> [f64; 3] {
    [
        largest_difference([0, 0], orders, &point, &measure),
        largest_difference([1, 1], orders, &point, &measure),
        largest_difference([0, 1], orders, &point, &measure),
    ]
}

/// The largest `measure` of the differences along axis `a` of the differences along axis `b`.
#[inline(always)]
fn largest_difference(
    [a, b]: [usize; 2],
    [m, n]: [usize; 2],
    point: &impl Fn(usize, usize) -> Point,
    measure: &impl Fn(Vector) -> f64,
) -> f64 {
    let (across, down, mut most) = (2 - a - b, a + b, 0.0);
    for j in down..n {
        for i in across..m {
            let [p, q, r, s] = [
                point(i - across, j - down),
                point(i + b - 1, j - b),
                point(i + a - 1, j - a),
                point(i, j),
            ]
            .map(|point| point.map(f64::from));
            let difference = std::array::from_fn(|k| (s[k] - r[k]) - (q[k] - p[k]));
            most = larger(most, measure(difference));
        }
    }
    most
}

/// Bounds on the second derivatives, in the order of `second_differences`, and on the rounding.
#[inline(always)]
fn bounds(spec: &PatchSpec, [m, n]: [usize; 2], net: &[Block]) -> Result<([f64; 3], f64), Refusal> {
    let net = &net[..m.div_ceil(4) * n];
    let point = |i: usize, j: usize| net[j * m.div_ceil(4) + i / 4].0[i % 4];
    // Magnitudes sort as their bits do, with infinity and NaN last.
    let mut largest = [0; 4];
    for point in net.iter().flat_map(|block| &block.0) {
        largest = std::array::from_fn(|k| largest[k].max(point[k].abs().to_bits() as i32));
    }
    let largest = largest.map(|bits| f64::from(f32::from_bits(bits as u32)));
    if !square(&largest).is_finite() {
        return Err(Refusal::Unbounded);
    }
    let ([uu, vv, uv], reach) = if spec.is_rational() {
        let projection = Projection::of((0..m * n).map(|k| point(k % m, k / m)))?;
        let most = second_differences(spec.orders, point, |error| projection.distance(error));
        // All weights are positive, so both a point's values and its weight keep their share.
        (most, 2.0 * (length(&projection.middle) + projection.radius))
    } else {
        let squares = second_differences([m, n], point, |error| square(&error));
        (squares.map(f64::sqrt), length(&largest[..spec.size]))
    };
    let [p, q] = [m, n].map(|order| f64::from(order as u8 - 1));
    let derivatives = [
        uu * p * (p - 1.0).abs(),
        vv * q * (q - 1.0).abs(),
        uv * p * q,
    ];
    Ok((derivatives, (p + q + 2.0) * EPSILON * reach))
}

/// One axis of a grid, in fractions of the domain.
struct Steps {
    span: f64,
    /// What rounding the grid's points to floats may add to a step.
    jitter: f64,
}

impl Steps {
    fn of(axis: &Axis, domain: Domain) -> Result<Self, Refusal> {
        let [from, to] = [axis.from, axis.to].map(|end| f64::from(domain.fraction(end as f32)));
        if !((0.0..=1.0).contains(&from) && (0.0..=1.0).contains(&to)) {
            return Err(Refusal::Unbounded);
        }
        let width = (f64::from(domain.1) - f64::from(domain.0)).abs();
        Ok(Self {
            span: (to - from).abs(),
            jitter: EPSILON * (1.0 + axis.from.abs().max(axis.to.abs()) / width),
        })
    }

    fn longest(&self, count: i32) -> f64 {
        self.span / f64::from(count) + if count > 1 { self.jitter } else { 0.0 }
    }

    /// The fewest segments of which none is longer than `step`, if floats can tell their ends apart.
    fn count(&self, step: f64) -> Option<i32> {
        if step >= self.span {
            return Some(1);
        }
        let count = self.span / (step - self.jitter);
        (step > 3.0 * self.jitter).then(|| count as i32 + 1)
    }
}

/// The largest x with `square`·x² + `linear`·x ≤ `limit`, where neither factor is negative.
fn longest_step(square: f64, linear: f64, limit: f64) -> f64 {
    2.0 * limit / (linear + (linear * linear + 4.0 * square * limit).sqrt())
}

pub fn need(spec: &PatchSpec, net: &[Block], tolerance: f64) -> Result<Need, Refusal> {
    let ([bends @ .., twist], rounding) = match spec.orders {
        // With constant orders, the loops unroll.
        [3, 3] => bounds(spec, [3, 3], net)?,
        orders => bounds(spec, orders, net)?,
    };
    let steps = |axis: usize| Steps::of(&spec.grid.axes[axis], spec.domains[axis]);
    let (steps, limit) = ([steps(0)?, steps(1)?], 8.0 * (tolerance - rounding));
    if limit <= 0.0 {
        return Err(Refusal::TooFine);
    }
    // Since 2ab ≤ a² + b², half of the limit for each axis is enough.
    let halved = |axis: usize| {
        let step = longest_step(bends[axis] + twist, 0.0, limit / 2.0);
        steps[axis].count(step).ok_or(Refusal::TooFine)
    };
    let mut counts = [halved(0)?, halved(1)?];
    // Each axis may then have what the other leaves over, the finer one first.
    let finer = usize::from(counts[1] > counts[0]);
    for axis in [finer, 1 - finer] {
        if counts[axis] == 1 {
            continue;
        }
        let other = steps[1 - axis].longest(counts[1 - axis]);
        let left = limit - bends[1 - axis] * other * other;
        let fewer = steps[axis].count(longest_step(bends[axis], 2.0 * twist * other, left));
        counts[axis] = counts[axis].min(fewer.unwrap_or(i32::MAX));
    }
    Ok(Need {
        segments: counts,
        rounding,
    })
}
