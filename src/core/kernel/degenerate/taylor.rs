//! The normal of any patch at any point, from the Taylor series of its derivatives along the ray.
//!
//! All is in doubles. Most limits need two terms; only where those vanish are more worked out.

use super::RECIPROCALS;
use super::differences::{Differences, Term, nearest_point};
use crate::base::map::MapView;
use crate::kernel::{Kernel, vectorized};
use fearless_simd::{f64x4, prelude::*};

/// The series that are in use at once: of both derivatives, of a rational map's point and weights,
/// and of one row of a net.
const SERIES: usize = 5;

/// Series up to this long, which serve a bicubic patch, are kept on the stack.
const TERMS_ON_STACK: usize = 24;

/// The share of its sensitivity that our own arithmetic may add to a cross product.
const ARITHMETIC: f64 = 256.0 * f64::EPSILON;

/// Two arbitrary points, where a model is unlikely to have a fold. If the cross product vanishes at
/// both, the patch is taken to have no area.
const PROBES: [[f64; 2]; 2] = [[0.472_136, 0.516_575], [0.645_751, 0.267_949]];

/// The cross product has a lower degree than this, apart from a factor of w.
fn most_terms([m, n]: [usize; 2]) -> usize {
    3 * (m + n)
}

/// The room that `Taylor` needs for a map of these orders.
#[inline]
pub fn scratch_len(orders: [usize; 2]) -> usize {
    let terms = most_terms(orders);
    if terms > TERMS_ON_STACK {
        SERIES * terms
    } else {
        0
    }
}

/// A term of the series of the cross product.
#[derive(Clone, Copy)]
pub struct Lowest {
    pub vector: [f64; 3],
    /// Its length, as a share of its sensitivity.
    share: f64,
    /// What turns it into the specification's normal: 0 for any term but the first.
    pub factor: f64,
    /// The terms before it are exactly zero.
    follows_zeros: bool,
}

/// Finds the normals of one patch, and keeps what it has learnt of the patch for the next.
pub struct Taylor<'a> {
    kernel: Kernel,
    map: &'a MapView<'a>,
    rational: bool,
    scratch: &'a mut [Term],
    /// This is kept with the centre that it was made for.
    survey: Option<(Option<[usize; 2]>, Differences<'a>)>,
    /// The largest `Lowest::share` at the `PROBES`.
    area: Option<f64>,
}

impl<'a> Taylor<'a> {
    #[inline]
    pub fn new(kernel: Kernel, map: &'a MapView, rational: bool, scratch: &'a mut [Term]) -> Self {
        Self {
            kernel,
            map,
            rational,
            scratch,
            survey: None,
            area: None,
        }
    }

    /// The first term that does not vanish, at these fractions. `None` if the patch has no area.
    /// Neither order is 1.
    #[inline(never)]
    pub fn lowest_term(&mut self, at: [f64; 2]) -> Option<Lowest> {
        let net = self.surveyed(at);
        if !self.rational && net.longest.contains(&0.0) {
            return None;
        }
        let lowest = self.within_two_terms(&net, at, net.rounding);
        if lowest.is_some_and(|term| term.follows_zeros) {
            return lowest;
        }
        // On a very thin patch the true cross product is as short as rounding, so allow for less.
        let rounding = net.rounding.min(self.area() / 64.0);
        if rounding < ARITHMETIC {
            return None;
        } else if rounding == net.rounding && lowest.is_some() {
            return lowest;
        }
        self.within_all_terms(&net, at, rounding)
    }

    fn surveyed(&mut self, at: [f64; 2]) -> Differences<'a> {
        let (map, centre) = (self.map, self.rational.then(|| nearest_point(self.map, at)));
        match self.survey {
            Some((made_for, net)) if made_for == centre => net,
            _ => {
                let net = vectorized!(self.kernel, simd => Differences::survey(simd, map, centre));
                self.survey.insert((centre, net)).1
            }
        }
    }

    fn area(&mut self) -> f64 {
        let area = self.area.unwrap_or_else(|| {
            PROBES.into_iter().fold(0.0, |most, at| {
                let net = self.surveyed(at);
                let lowest = self.within_two_terms(&net, at, 0.0);
                lowest.map_or(most, |term| term.share.max(most))
            })
        });
        *self.area.insert(area)
    }

    /// The series use the baseline kernel: for AVX, the compiler builds their vectors with a form of
    /// `vmovq` that Valgrind 3.19 cannot run.
    #[inline(never)]
    fn within_two_terms(&self, net: &Differences, at: [f64; 2], rounding: f64) -> Option<Lowest> {
        let ray = Ray::new(self.map.orders, self.rational, at);
        vectorized!(Kernel::baseline(), simd => {
            ray.lowest_term(simd, net, rounding, 2, &mut [[0.0; 4]; 2 * SERIES])
        })
    }

    #[inline(never)]
    fn within_all_terms(
        &mut self,
        net: &Differences,
        at: [f64; 2],
        rounding: f64,
    ) -> Option<Lowest> {
        let (ray, most) = (
            Ray::new(self.map.orders, self.rational, at),
            most_terms(self.map.orders),
        );
        let mut stack = [[0.0; 4]; SERIES * TERMS_ON_STACK];
        let room = if most > TERMS_ON_STACK {
            &mut *self.scratch
        } else {
            &mut stack
        };
        let mut terms = 4;
        loop {
            let lowest = vectorized!(Kernel::baseline(), simd => ray.lowest_term(simd, net, rounding, terms, room));
            if lowest.is_some() || terms == most {
                return lowest;
            }
            terms = most.min(3 * terms);
        }
    }
}

/// The path along which the limit is taken: from the point, diagonally into the patch.
struct Ray {
    orders: [usize; 2],
    rational: bool,
    axes: [Course; 2],
}

/// The ray along one axis, counted from the nearer end: (start + speed·t) / (1 + speed·t).
///
/// The denominator turns no normal, so it is left out. Then the Bernstein weights are polynomials
/// in t with no negative term, and nothing cancels in a series that does not in the net.
#[derive(Clone, Copy)]
struct Course {
    start: f64,
    speed: f64,
    backwards: bool,
}

impl Ray {
    #[inline(always)]
    fn new(orders: [usize; 2], rational: bool, at: [f64; 2]) -> Self {
        let axes = at.map(|t| {
            let start = if t < 0.5 { t } else { 1.0 - t };
            Course {
                start,
                speed: (1.0 - start).recip(),
                backwards: t >= 0.5,
            }
        });
        Self {
            orders,
            rational,
            axes,
        }
    }

    /// The first of so many terms of the cross product that does not vanish.
    #[inline(always)]
    fn lowest_term<S: Simd>(
        &self,
        simd: S,
        net: &Differences,
        rounding: f64,
        terms: usize,
        room: &mut [Term],
    ) -> Option<Lowest> {
        let [m, n] = self.orders;
        let (slopes, rest) = room[..SERIES * terms].split_at_mut(2 * terms);
        let (point, rest) = rest.split_at_mut(terms);
        let (weights, row) = rest.split_at_mut(terms);
        for (axis, slope) in slopes.chunks_exact_mut(terms).enumerate() {
            self.expand(
                simd,
                [m - 1 + axis, n - axis],
                slope,
                row,
                #[inline(always)]
                |i, j| net.step(simd, axis, i, j),
            );
        }
        let mut factor = ((m - 1) * (n - 1)) as f64;
        if self.rational {
            self.expand(
                simd,
                [m, n],
                point,
                row,
                #[inline(always)]
                |i, j| net.point(simd, i, j),
            );
            self.expand(
                simd,
                [m, n],
                weights,
                row,
                #[inline(always)]
                |i, j| net.weights(simd, i, j),
            );
            for (axis, slope) in slopes.chunks_exact_mut(terms).enumerate() {
                // The quotient rule without its division by w², which would fail at infinity.
                for k in (0..terms).rev() {
                    let (mut sum, mut lower) = (f64x4::splat(simd, 0.0), 0.0);
                    for (l, weight) in weights[..=k].iter().enumerate() {
                        // A slope has one degree less, and so lacks a factor of the denominator.
                        let raised = weight[2] + self.axes[axis].speed * lower;
                        sum += get(simd, &slope[k - l]) * times(simd, raised)
                            + get(simd, &point[k - l]) * times(simd, -weight[axis]);
                        lower = weight[2];
                    }
                    slope[k] = *sum;
                }
            }
            factor /= weights[0][2] * weights[0][2] * weights[0][2] * weights[0][2];
        }
        let ((along_u, along_v), mut follows_zeros) = (slopes.split_at(terms), true);
        for k in 0..terms {
            let [x, y, z, sensitivity] = cross(&along_u[..=k], &along_v[..=k]);
            let length = x.abs().max(y.abs()).max(z.abs());
            if length > rounding * sensitivity && length > f64::MIN_POSITIVE {
                return Some(Lowest {
                    vector: [x, y, z],
                    share: length / sensitivity,
                    factor: if k == 0 { factor } else { 0.0 },
                    follows_zeros,
                });
            }
            follows_zeros &= length == 0.0;
        }
        None
    }

    /// Fills `out` with the series of a Bézier net of these orders, by Horner's rule.
    #[inline(always)]
    fn expand<S: Simd>(
        &self,
        simd: S,
        [m, n]: [usize; 2],
        out: &mut [Term],
        row: &mut [Term],
        control: impl Fn(usize, usize) -> f64x4<S>,
    ) {
        let [across, down] = self.axes;
        out.fill([0.0; 4]);
        for (j, weight_v) in down.steps(n, out.len()) {
            row.fill([0.0; 4]);
            for (i, weight_u) in across.steps(m, out.len()) {
                across.multiply(simd, row);
                row[0] = *(get(simd, &row[0]) + control(i, j) * weight_u);
            }
            down.multiply(simd, out);
            for (sum, term) in out.iter_mut().zip(&*row) {
                *sum = *(get(simd, sum) + get(simd, term) * weight_v);
            }
        }
    }
}

impl Course {
    /// The control points that have a part in so many terms, farthest first, each with its binomial
    /// times its power of 1 − `start`.
    #[inline(always)]
    fn steps(self, order: usize, terms: usize) -> impl Iterator<Item = (usize, f64)> {
        let (reach, mut next) = (if self.start == 0.0 { terms } else { order }, 1.0);
        (0..order).filter_map(move |far| {
            let (near, weight) = (order - 1 - far, next);
            next *= (1.0 - self.start) * near as f64 * RECIPROCALS[far];
            (near < reach).then_some((if self.backwards { far } else { near }, weight))
        })
    }

    /// Multiplies a series by start + speed·t.
    #[inline(always)]
    fn multiply<S: Simd>(self, simd: S, series: &mut [Term]) {
        let mut lower = f64x4::splat(simd, 0.0);
        for term in series {
            let this = get(simd, term);
            (*term, lower) = (*(this * times(simd, self.start) + lower * self.speed), this);
        }
    }
}

#[inline(always)]
fn get<S: Simd>(simd: S, term: &Term) -> f64x4<S> {
    f64x4::from_slice(simd, term)
}

/// Multiplies a `Term` by a number. Its error bound, the fourth value, stays positive.
#[inline(always)]
fn times<S: Simd>(simd: S, factor: f64) -> f64x4<S> {
    get(simd, &[factor, factor, factor, factor.abs()])
}

/// The last term of the cross product that these terms of two series give, and its sensitivity.
#[inline(always)]
fn cross(along_u: &[Term], along_v: &[Term]) -> Term {
    let length = |term: &Term| term[0].abs() + term[1].abs() + term[2].abs();
    let mut sum = [0.0; 4];
    for (a, b) in along_u.iter().zip(along_v.iter().rev()) {
        sum[0] += a[1] * b[2] - a[2] * b[1];
        sum[1] += a[2] * b[0] - a[0] * b[2];
        sum[2] += a[0] * b[1] - a[1] * b[0];
        sum[3] += (a[3] * length(b) + length(a) * b[3]) * 0.5;
    }
    sum
}
