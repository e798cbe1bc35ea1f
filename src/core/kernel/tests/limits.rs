//! Normals of patches with repeated control points, against exact arithmetic in integers.

use super::*;
use proptest::array::uniform2;

const GRID: i32 = 4;
const BOUND: f64 = 2e-3;

/// The coefficients of a polynomial in the distance along the ray, lowest first.
type Polynomial = Vec<i128>;

/// a·b + `sign`·c·d
fn products(a: &[i128], b: &[i128], sign: i128, c: &[i128], d: &[i128]) -> Polynomial {
    let mut sum = vec![0; (a.len() + b.len()).max(c.len() + d.len()) - 1];
    for (first, second, sign) in [(a, b, 1), (c, d, sign)] {
        for (i, x) in first.iter().enumerate() {
            for (j, y) in second.iter().enumerate() {
                sum[i + j] += sign * x * y;
            }
        }
    }
    sum
}

/// De Casteljau's algorithm along the ray from a grid point. Each degree scales it by `GRID`.
fn casteljau(mut values: Vec<Polynomial>, index: i32) -> Polynomial {
    let inwards = if 2 * index < GRID { 1 } else { -1 };
    let (s, t) = ([(GRID - index).into(), -inwards], [index.into(), inwards]);
    while values.len() > 1 {
        let pairs = values.windows(2);
        values = pairs.map(|p| products(&p[0], &s, 1, &p[1], &t)).collect();
    }
    values.remove(0)
}

/// A net of small whole numbers: `rows[j][i]` is x, y, z and the weight.
#[derive(Clone, Debug)]
struct Exact {
    rows: Vec<Vec<[i32; 4]>>,
    rational: bool,
}

impl Exact {
    /// One homogeneous value along the ray, or with `step` its derivative along that axis.
    fn along_ray(&self, k: usize, step: [usize; 2], [u, v]: [i32; 2]) -> Polynomial {
        let value = |i: usize, j: usize| {
            let point = self.rows[j][i];
            i128::from(if k < 3 { point[k] } else { 1 } * if self.rational { point[3] } else { 1 })
        };
        let control = |i, j| match step {
            [0, 0] => vec![value(i, j)],
            [di, dj] => vec![value(i + di, j + dj) - value(i, j)],
        };
        let row = |j| {
            casteljau(
                (step[0]..self.rows[0].len())
                    .map(|i| control(i - step[0], j))
                    .collect(),
                u,
            )
        };
        casteljau((0..self.rows.len() - step[1]).map(row).collect(), v)
    }

    /// The lowest term of the cross product that is not zero, at length 1; or zeros.
    fn normal(&self, at: [i32; 2]) -> [f64; 3] {
        let value = |k| self.along_ray(k, [0, 0], at);
        let [a, b] = [[1, 0], [0, 1]].map(|step| {
            let slope = |k| self.along_ray(k, step, at);
            [0, 1, 2].map(|k| match self.rational {
                true => products(&slope(k), &value(3), -1, &slope(3), &value(k)),
                false => slope(k),
            })
        });
        let cross = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| products(&a[i], &b[j], -1, &a[j], &b[i]));
        let mut terms = (0..cross[0].len()).map(|n| [0, 1, 2].map(|k| cross[k][n] as f64));
        terms.find(|&term| term != [0.0; 3]).map_or([0.0; 3], unit)
    }

    /// `place` gives the position of a control point, from its whole numbers and its indices.
    fn surface(&self, place: impl Fn([f64; 3], usize, usize) -> [f64; 3]) -> Surface {
        Surface::new(
            self.rational,
            [self.rows[0].len(), self.rows.len()],
            |i, j| {
                let [x, y, z, w] = self.rows[j][i].map(f64::from);
                let ([x, y, z], w) = (place([x, y, z], i, j), if self.rational { w } else { 1.0 });
                [x * w, y * w, z * w, w].map(|value| value as f32)
            },
        )
    }

    fn of(rows: &[&[[i32; 3]]], rational: bool) -> Self {
        let weighted = |(i, &[x, y, z]): (usize, &[i32; 3])| [x, y, z, 3 - i as i32 % 2];
        let rows = rows
            .iter()
            .map(|row| row.iter().enumerate().map(weighted).collect());
        Self {
            rows: rows.collect(),
            rational,
        }
    }
}

/// Holds each kernel's normals to `expected`, wherever that gives one.
fn check(surface: &Surface, expected: impl Fn([i32; 2]) -> Option<[f64; 3]>) {
    check_within(BOUND, surface, expected);
}

fn check_within(bound: f64, surface: &Surface, expected: impl Fn([i32; 2]) -> Option<[f64; 3]>) {
    let grid = unit_grid([GRID; 2]);
    let all: Vec<_> = places(whole(&grid))
        .filter_map(|(at, place)| Some((at, place, expected(at)?)))
        .collect();
    for mut evaluator in kernels().into_iter().map(Evaluator::new) {
        evaluator.tile(&surface.map(), &grid, whole(&grid)).unwrap();
        for &(at, place, right) in &all {
            let ours = normal(&evaluator, place);
            assert!(
                distance(ours, right) <= bound,
                "at {at:?}: {ours:?}, not {right:?}"
            );
        }
    }
}

prop_compose! {
    /// Random points, of which some rectangles at the edges and corners repeat one point or one line.
    fn degenerate()(rational in any::<bool>())(
        rational in Just(rational),
        [m, n] in prop_oneof![Just([3, 3]), uniform2(2..if rational { 5 } else { 8usize })],
        points in vec([-8..=8, -8..=8, -8..=8, 1..=4], 49).no_shrink(),
        is_planar in prop::bool::weighted(0.3),
        repeats in vec(([0..8usize, 0..8usize], any::<[bool; 2]>(), 0..5), 1..4),
    ) -> Exact {
        let mut rows: Vec<_> = points.chunks(7).take(n).map(|row| row[..m].to_vec()).collect();
        for ([width, height], far, kind) in repeats {
            let [width, height] = [(1 + width).min(m), 1 + height % n];
            let place = |i, j| {
                [if far[0] { m - 1 - i } else { i }, if far[1] { n - 1 - j } else { j }]
            };
            for (i, j) in (0..width).flat_map(|i| (0..height).map(move |j| (i, j))) {
                let [k, l] = match kind {
                    0 => place(i, 0),
                    1 => place(0, j),
                    _ => place(0, 0),
                };
                let ([i, j], [x, y, z, _]) = (place(i, j), rows[l][k]);
                rows[j][i][..3].copy_from_slice(&[x, y, z]);
            }
        }
        for point in rows.iter_mut().flatten().filter(|_| is_planar) {
            point[2] = point[0] - point[1];
        }
        Exact { rows, rational }
    }
}

fn offset() -> impl Strategy<Value = [f64; 3]> {
    let within = |most: i32| [-most..=most, -most..=most, -most..=most];
    prop_oneof![within(0), within(4000), within(100_000)].prop_map(|at| at.map(f64::from))
}

/// A bevel's cap, a fan with two columns at its hub, a cone, and a disc with straight corners.
fn models(rational: bool) -> [Exact; 4] {
    let (p, a, c) = ([0, 0, 0], [0, 50, 0], [50, 0, 0]);
    let rim = [[0, 30, -20], [30, 30, -20], [30, 0, -20]];
    let below = rim.map(|point| point.map(|value| 2 * value));
    [
        Exact::of(&[&[a, p, p], &[p, p, p], &[c, p, p]], rational),
        Exact::of(
            &[&[p, p, rim[0]], &[p, p, rim[1]], &[p, p, rim[2]]],
            rational,
        ),
        Exact::of(&[&[p; 3], &[p; 3], &rim, &below], rational),
        Exact::of(
            &[
                &[[-20, -20, 0], [0, -40, 0], [20, -20, 0]],
                &[[-40, 0, 0], [0, 0, 30], [40, 0, 0]],
                &[[-20, 20, 0], [0, 40, 0], [20, 20, 0]],
            ],
            rational,
        ),
    ]
}

#[test]
fn the_exact_arithmetic_gives_what_geometry_does() {
    let [cap, fan, ..] = models(false);
    assert_eq!(
        [cap.normal([4, 0]), cap.normal([4, 4])],
        [[0.0, 0.0, 1.0]; 2]
    );
    // The plane through the hub, the rim's first point and its tangent there.
    assert!(distance([0.0, -0.5547, -0.83205, 0.0], fan.normal([0, 0])) < 1e-5);
}

proptest! {
    #![proptest_config(trials(1500))]

    #[test]
    fn repeated_rows_columns_and_corners_have_the_exact_limit_anywhere(
        exact in degenerate(),
        offset in offset(),
        power in -40..40,
    ) {
        let scale = 2f64.powi(power);
        let place = |point: [f64; 3], _, _| [0, 1, 2].map(|k| (point[k] + offset[k]) * scale);
        check(&exact.surface(place), |at| Some(exact.normal(at)));
    }
}

proptest! {
    #![proptest_config(trials(100))]

    #[test]
    fn caps_fans_cones_and_discs_have_the_exact_limit_anywhere(rational: bool, offset in offset()) {
        for exact in models(rational) {
            let surface = exact.surface(|point, _, _| [0, 1, 2].map(|k| point[k] + offset[k]));
            check(&surface, |at| Some(exact.normal(at)));
        }
    }

    #[test]
    fn points_that_differ_by_a_rounding_coincide(
        rational: bool,
        angle in 0.0..6.3f64,
        away in prop_oneof![Just(0.0), 0.0..300.0],
        noise in Noise::any(),
    ) {
        let (sin, cos) = angle.sin_cos();
        let turned = |[x, y, z]: [f64; 3]| [x * cos - z * sin, y, x * sin + z * cos];
        let rounding = (away + 50.0) * f64::from(f32::EPSILON) / 2.0;
        for exact in models(rational) {
            let surface = exact.surface(|point, i, j| {
                [0, 1, 2].map(|k| turned(point)[k] + away + rounding * f64::from(noise.at(i, j)[k]))
            });
            check(&surface, |at| Some(turned(exact.normal(at))));
        }
    }

    /// Here the rounding itself turns a normal by more than `BOUND`.
    #[test]
    fn a_pole_of_rounded_points_is_lit_far_from_the_origin(
        rational: bool,
        away in 300.0..30_000.0,
        noise in Noise::any(),
    ) {
        let rounding = 2.0 * away * f64::from(f32::EPSILON);
        for exact in &models(rational)[1..3] {
            let surface = exact.surface(|point, i, j| {
                [0, 1, 2].map(|k| point[k] + away + rounding * f64::from(noise.at(i, j)[k]))
            });
            check_within(0.01, &surface, |at| Some(exact.normal(at)).filter(|_| at == [0, 0]));
        }
    }

    /// Too large for the integers, but the limit is the plane through the pole and the next row.
    #[test]
    fn any_number_of_rows_may_be_at_a_pole(
        [m, n] in prop_oneof![orders(2, 64), [2..=64usize, 2..=64usize]],
        repeats in 0..64usize,
        rational: bool,
        offset in offset(),
        noise in Noise::any(),
    ) {
        let next = 1 + repeats % (n - 1);
        let point = |i: usize, j: usize| {
            let [x, y, z, w] = noise.at(i, j).map(|value| (value * 50.0) as i32);
            match j.cmp(&next) {
                std::cmp::Ordering::Less => [0, 0, 0, 2 + w / 25],
                std::cmp::Ordering::Equal => [4 * i as i32 - 60, 30, 40, 2],
                std::cmp::Ordering::Greater => [x, y, z, 2 + w / 25],
            }
        };
        let rows = (0..n).map(|j| (0..m).map(|i| point(i, j)).collect()).collect();
        let surface = Exact { rows, rational }
            .surface(|point, _, _| [0, 1, 2].map(|k| point[k] + offset[k]));
        check(&surface, |[_, j]| (j == 0).then_some([0.0, -0.8, 0.6]));
    }
}

#[test]
fn a_bevels_cap_is_flat_at_any_order() {
    for [m, n] in [[3, 3], [4, 4], [9, 5], [30, 30], [64, 64]] {
        let surface = Surface::new(false, [m, n], |i, j| {
            let reach = |row| if (i, j) == (0, row) { 2050.0 } else { 2000.0 };
            [reach(n - 1), reach(0), 0.0, 1.0]
        });
        check(&surface, |_| Some([0.0, 0.0, 1.0]));
    }
}

#[test]
fn a_sliver_has_its_normal_and_a_line_has_none() {
    for (width, right) in [(1e-6, [0.0, 0.0, 1.0]), (0.0, [0.0; 3])] {
        for orders in [[2, 2], [3, 3], [64, 64]] {
            let point = |i, j| [(i + j) as f32, j as f32 * width, 0.0, 1.0];
            check(&Surface::new(false, orders, point), |_| Some(right));
        }
    }
}

#[test]
fn an_unnormalised_limit_is_short_but_can_be_normalised() {
    for exact in [false, true].map(models).as_flattened() {
        let mut surface = exact.surface(|point, _, _| point);
        surface.role = Role::VertexAndNormal {
            rational: exact.rational,
            unit: false,
        };
        let (grid, mut evaluator) = (unit_grid([GRID; 2]), Evaluator::new(Kernel::best()));
        evaluator.tile(&surface.map(), &grid, whole(&grid)).unwrap();
        for (at, place) in places(whole(&grid)) {
            let [x, y, z, _] = normal(&evaluator, place);
            let length = (x * x + y * y + z * z).sqrt();
            assert!(distance([x, y, z, 0.0].map(|x| x / length), exact.normal(at)) <= BOUND);
            assert!(at != [0, 0] || length < 0.1, "{length}");
        }
    }
}
