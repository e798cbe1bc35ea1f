//! Values, against de Casteljau's algorithm in doubles.

use super::*;

type Exact = [f64; 4];

const EPSILON: f64 = f32::EPSILON as f64;

/// The point of a curve and its derivative.
fn casteljau(mut points: Vec<Exact>, t: f64) -> (Exact, Exact) {
    let (degree, mut slope) = (points.len() as f64 - 1.0, [0.0; 4]);
    while points.len() > 1 {
        slope = [0, 1, 2, 3].map(|k| degree * (points[1][k] - points[0][k]));
        points = points
            .windows(2)
            .map(|p| [0, 1, 2, 3].map(|k| p[0][k] + t * (p[1][k] - p[0][k])))
            .collect();
    }
    (points[0], slope)
}

impl Surface {
    /// A sheet that never folds over, so that its normals are well conditioned.
    fn wavy(rational: bool, [m, n]: [usize; 2], size: f64, noise: &Noise) -> Self {
        Self::new(rational, [m, n], |i, j| {
            let [dx, dy, dz, dw] = noise.at(i, j).map(f64::from);
            let w = if rational { 1.0 + 0.3 * dw } else { 1.0 };
            let x = (i as f64 + 0.2 * dx) / m as f64;
            let y = (j as f64 + 0.2 * dy) / n as f64;
            let z = dz / m.max(n) as f64;
            [x * size * w, y * size * w, z * size * w, w].map(|value| value as f32)
        })
    }

    /// The value, and the unnormalised normal of the projected point.
    fn exact(&self, [u, v]: [f64; 2]) -> (Exact, [f64; 3]) {
        let net = &self.net;
        let [m, n] = net.orders();
        let row = |j| casteljau((0..m).map(|i| net.point(i, j).map(f64::from)).collect(), u);
        let (values, slopes): (Vec<_>, Vec<_>) = (0..n).map(row).unzip();
        let ((p, dv), (du, _)) = (casteljau(values, v), casteljau(slopes, v));
        let [a, b] =
            [du, dv].map(|d| [0, 1, 2].map(|k| (d[k] * p[3] - d[3] * p[k]) / (p[3] * p[3])));
        (
            p,
            [
                a[1] * b[2] - a[2] * b[1],
                a[2] * b[0] - a[0] * b[2],
                a[0] * b[1] - a[1] * b[0],
            ],
        )
    }

    /// Gives `check` the parameters of each point of a tile, and each kernel's values there.
    fn sample(
        &self,
        output: fn(&Evaluator, usize) -> Point,
        unit_normals: bool,
        check: impl Fn([f64; 2], &[Point]),
    ) {
        let (grid, mut map) = (unit_grid([6, 3]), self.map());
        if let Role::VertexAndNormal { unit, .. } = &mut map.role {
            *unit = unit_normals;
        }
        let mut all: Vec<_> = kernels().into_iter().map(Evaluator::new).collect();
        for evaluator in &mut all {
            evaluator.tile(&map, &grid, whole(&grid)).unwrap();
        }
        for (at, place) in places(whole(&grid)) {
            let values: Vec<_> = all.iter().map(|one| output(one, place)).collect();
            check(grid.coord(at[0], at[1]).at, &values);
        }
    }
}

fn check_values([m, n]: [usize; 2], noise: &Noise) {
    let surface = Surface::new(true, [m, n], |i, j| noise.at(i, j));
    surface.sample(value, true, |at, positions| {
        let exact = surface.exact(at).0;
        for (position, k) in positions.iter().flat_map(|p| (0..4).map(move |k| (p, k))) {
            let error = (f64::from(position[k]) - exact[k]).abs();
            assert!(error <= (m + n) as f64 * EPSILON, "at {at:?}: {error}");
        }
    });
}

proptest! {
    #![proptest_config(trials(1))]

    #[test]
    fn the_highest_orders_are_as_precise(noise in Noise::any()) {
        check_values([crate::base::map::MAX_ORDER; 2], &noise);
    }
}

proptest! {
    #![proptest_config(trials(200))]

    #[test]
    fn a_value_is_within_the_sum_of_the_orders_in_epsilons_of_the_largest_control_value(
        orders in orders(1, 30),
        noise in Noise::any(),
    ) {
        check_values(orders, &noise);
    }

    #[test]
    fn corners_are_the_control_points_exactly([m, n] in orders(1, 30), noise in Noise::any()) {
        let mut surface = Surface::wavy(true, [m, n], 1.0, &noise);
        surface.domains = [Domain(0.1, 0.7), Domain(3.3, -1.9)];
        let net = &surface.net;
        let corners = [[0.1, 3.3], [0.7, 3.3], [0.7, -1.9]];
        for mut evaluator in kernels().into_iter().map(Evaluator::new) {
            evaluator.points(&surface.map(), Some(&unit_grid([1, 1])), &corners).unwrap();
            for (k, [i, j]) in [[0, 0], [m - 1, 0], [m - 1, n - 1]].into_iter().enumerate() {
                prop_assert_eq!(value(&evaluator, k), net.point(i, j));
            }
        }
    }

    #[test]
    fn a_unit_normal_is_within_1e_4_at_any_size(
        orders in orders(2, 30),
        rational: bool,
        power in -25..=30,
        noise in Noise::any(),
    ) {
        let surface = Surface::wavy(rational, orders, 10f64.powi(power), &noise);
        surface.sample(normal, true, |at, normals| {
            let exact = unit(surface.exact(at).1);
            assert!(normals.iter().all(|&n| distance(n, exact) <= 1e-4), "at {at:?}");
        });
    }

    #[test]
    fn an_unnormalised_normal_is_within_1e_4_of_its_length(
        orders in orders(2, 30),
        rational: bool,
        noise in Noise::any(),
    ) {
        let surface = Surface::wavy(rational, orders, 7.0, &noise);
        surface.sample(normal, false, |at, normals| {
            let exact = surface.exact(at).1;
            let bound = 1e-4 * length(exact);
            assert!(normals.iter().all(|&n| distance(n, exact) <= bound), "at {at:?}");
        });
    }
}

#[test]
fn a_collapsed_edge_has_the_limit_normal_within_2e_3() {
    // A dome, and then a cone, whose tip has a different normal on each meridian.
    for heights in [[1.0, 1.0, 0.6, 0.0], [1.0, 0.7, 0.3, 0.0]] {
        for (rational, weight) in [(false, 1.0), (true, 0.8)] {
            let surface = Surface::new(rational, [4, 4], |i, j| {
                let [x, y] = [[1.0, 0.0], [1.0, 0.55], [0.55, 1.0], [0.0, 1.0]][i];
                let (radius, w) = (
                    [0.0, 0.5, 1.0, 1.0][j],
                    if i % 3 == 0 { 1.0 } else { weight },
                );
                [x * radius * w, y * radius * w, heights[j] * w, w]
            });
            surface.sample(normal, true, |[u, v], normals| {
                // Near enough for the limit, and far from the rounding of the weighted points.
                let exact = unit(surface.exact([u, v.max(2e-4)]).1);
                assert!(
                    normals.iter().all(|&n| distance(n, exact) <= 2e-3),
                    "at {u}, {v}"
                );
            });
        }
    }
}

#[test]
fn a_patch_without_area_has_zero_normals() {
    for orders in [[1, 1], [4, 1], [4, 4]] {
        let surface = Surface::new(false, orders, |i, _| [i as f32, 0.0, 0.0, 1.0]);
        surface.sample(normal, true, |_, normals| {
            assert!(normals.iter().all(|normal| normal[..3] == [0.0; 3]))
        });
    }
}
