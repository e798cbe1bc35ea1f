//! Every kernel that this processor has, against de Casteljau's algorithm in doubles.

use super::*;
use crate::eval::grid::Axis;
use crate::eval::map::Domain;
use crate::eval::random::Random;
use crate::gl;

type Exact = [f64; 4];

const VERTEX_3: u32 = gl::MAP2_COLOR_4 + 7;
const VERTEX_4: u32 = gl::MAP2_COLOR_4 + 8;
const EPSILON: f64 = f32::EPSILON as f64;

fn kernels() -> Vec<Kernel> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(Level::Sse2),
        best.as_avx2().map(Level::Avx2),
        best.as_avx512().map(Level::Avx512),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [Some(best)];
    levels.into_iter().flatten().map(Kernel).collect()
}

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

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

fn unit(vector: [f64; 3]) -> [f64; 3] {
    vector.map(|x| x / length(vector))
}

fn distance(a: Point, b: [f64; 3]) -> f64 {
    length([0, 1, 2].map(|k| f64::from(a[k]) - b[k]))
}

struct Surface {
    maps: Maps,
    switches: Switches,
    target: Target,
}

impl Surface {
    fn new(code: u32, orders: [usize; 2], point: impl FnMut(usize, usize) -> Point) -> Self {
        let (mut maps, target) = (Maps::initial().unwrap(), Target::parse(code).unwrap());
        let point = std::cell::RefCell::new(point);
        maps.edit(target)
            .net
            .fill(orders, |i, j| point.borrow_mut()(i, j))
            .unwrap();
        let mut switches = Switches::default();
        switches.set(target.into(), true);
        switches.set(Switch::AUTO_NORMAL, true);
        Self {
            maps,
            switches,
            target,
        }
    }

    /// A sheet that never folds over, so that its normals are well conditioned.
    fn wavy(code: u32, [m, n]: [usize; 2], size: f64, random: &mut Random) -> Self {
        Self::new(code, [m, n], |i, j| {
            let w = if code == VERTEX_4 {
                1.0 + 0.3 * random.signed()
            } else {
                1.0
            };
            let [x, y] = [(i, m), (j, n)]
                .map(|(k, order)| (k as f64 + 0.2 * random.signed()) / order as f64);
            let z = random.signed() / m.max(n) as f64;
            [x * size * w, y * size * w, z * size * w, w].map(|value| value as f32)
        })
    }

    fn patch(&self) -> Patch<'_> {
        Patch::new(&self.maps, self.switches, Dim::Two).unwrap()
    }

    /// The value, and the unnormalised normal of the projected point.
    fn exact(&self, [u, v]: [f64; 2]) -> (Exact, [f64; 3]) {
        let net = &self.maps.get(self.target).net;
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

    /// Gives `check` the parameters, position and normal of each point of a tile, for each kernel.
    /// Single points must have the same bits.
    fn sample(&self, unit_normals: bool, mut check: impl FnMut([f64; 2], Point, Point)) {
        let axes = [Axis::new(6, 0.0, 1.0), Axis::new(3, 0.0, 1.0)];
        let grid = Grid {
            dim: Dim::Two,
            double: false,
            axes,
        };
        let patch = Patch {
            unit_normals,
            ..self.patch()
        };
        for kernel in kernels() {
            let mut tessellator = Tessellator::new(kernel);
            tessellator
                .tile(&patch, &grid, [Span::new(0, 6), Span::new(0, 3)])
                .unwrap();
            for (i, j) in (0..=6).flat_map(|i| (0..=3).map(move |j| (i, j))) {
                let at = grid.coord(i, j).at;
                let single = single_point(&mut tessellator, &patch, at);
                let place = j as usize * row_stride(7) + i as usize;
                let [position, normal] = [Channel::Vertex, Channel::Normal].map(|channel| {
                    let value = tessellator.output(channel)[place / 4].0[place % 4];
                    let size = patch.size(channel);
                    assert_eq!(
                        value[..size],
                        single[channel as usize][..size],
                        "{}",
                        kernel.name()
                    );
                    value
                });
                check(at.map(|t| f64::from(t as f32)), position, normal);
            }
        }
    }
}

fn single_point(tessellator: &mut Tessellator, patch: &Patch, at: [f64; 2]) -> [Point; 5] {
    let mut values = [[f32::NAN; 4]; 5];
    let keep = |channel, value: &Point| values[channel as usize] = *value;
    tessellator.point(patch, at, keep).unwrap();
    values
}

fn order_pairs(least: usize) -> impl Iterator<Item = [usize; 2]> {
    (least..=30).flat_map(move |m| [[m, m], [m, least], [4, m], [m, 30 + least - m]])
}

#[test]
fn the_best_kernel_is_among_those_tested() {
    let names: Vec<_> = kernels().into_iter().map(Kernel::name).collect();
    assert_eq!(names.last(), Some(&Kernel::best().name()));
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
}

#[test]
fn a_value_is_within_the_sum_of_the_orders_in_epsilons_of_the_largest_control_value() {
    let mut random = Random(1);
    for orders in order_pairs(1).chain([[64, 64]]) {
        let surface = Surface::new(VERTEX_4, orders, |_, _| {
            [(); 4].map(|()| random.signed() as f32)
        });
        surface.sample(true, |at, position, _| {
            let (exact, bound) = (
                surface.exact(at).0,
                (orders[0] + orders[1]) as f64 * EPSILON,
            );
            for k in 0..4 {
                assert!(
                    (f64::from(position[k]) - exact[k]).abs() <= bound,
                    "{orders:?} at {at:?}"
                );
            }
        });
    }
}

#[test]
fn corners_are_the_control_points_exactly() {
    let mut random = Random(2);
    for [m, n] in order_pairs(1) {
        let mut surface = Surface::wavy(VERTEX_4, [m, n], 1.0, &mut random);
        surface.maps.edit(surface.target).domains = [Domain(0.1, 0.7), Domain(3.3, -1.9)];
        let net = &surface.maps.get(surface.target).net;
        for kernel in kernels() {
            for (at, i, j) in [
                ([0.1, 3.3], 0, 0),
                ([0.7, 3.3], m - 1, 0),
                ([0.7, -1.9], m - 1, n - 1),
            ] {
                let values = single_point(&mut Tessellator::new(kernel), &surface.patch(), at);
                assert_eq!(values[Channel::Vertex as usize], net.point(i, j));
            }
        }
    }
}

#[test]
fn a_unit_normal_is_within_1e_4_at_any_size() {
    let mut random = Random(3);
    for orders in order_pairs(2) {
        for (code, size) in [
            (VERTEX_3, 1.0),
            (VERTEX_4, 1.0),
            (VERTEX_3, 1e-12),
            (VERTEX_4, 1e-25),
            (VERTEX_3, 1e30),
        ] {
            let surface = Surface::wavy(code, orders, size, &mut random);
            surface.sample(true, |at, _, normal| {
                let error = distance(normal, unit(surface.exact(at).1));
                assert!(
                    error <= 1e-4,
                    "{orders:?} of size {size} at {at:?}: {error}"
                );
            });
        }
    }
}

#[test]
fn an_unnormalised_normal_is_within_1e_4_of_its_length() {
    let mut random = Random(4);
    for orders in order_pairs(2) {
        for code in [VERTEX_3, VERTEX_4] {
            let surface = Surface::wavy(code, orders, 7.0, &mut random);
            surface.sample(false, |at, _, normal| {
                let exact = surface.exact(at).1;
                assert!(
                    distance(normal, exact) <= 1e-4 * length(exact),
                    "{orders:?} at {at:?}"
                );
            });
        }
    }
}

#[test]
fn a_collapsed_edge_has_the_limit_normal_within_2e_3() {
    // A dome, and then a cone, whose tip has a different normal on each meridian.
    for heights in [[1.0, 1.0, 0.6, 0.0], [1.0, 0.7, 0.3, 0.0]] {
        for (code, weight) in [(VERTEX_3, 1.0), (VERTEX_4, 0.8)] {
            let surface = Surface::new(code, [4, 4], |i, j| {
                let [x, y] = [[1.0, 0.0], [1.0, 0.55], [0.55, 1.0], [0.0, 1.0]][i];
                let (radius, w) = (
                    [0.0, 0.5, 1.0, 1.0][j],
                    if i % 3 == 0 { 1.0 } else { weight },
                );
                [x * radius * w, y * radius * w, heights[j] * w, w]
            });
            surface.sample(true, |[u, v], _, normal| {
                // Near enough for the limit, and far from the rounding of the weighted points.
                let error = distance(normal, unit(surface.exact([u, v.max(2e-4)]).1));
                assert!(error <= 2e-3, "at {u}, {v}: {error}");
            });
        }
    }
}

#[test]
fn a_patch_without_area_has_zero_normals() {
    for orders in [[1, 1], [4, 1], [4, 4]] {
        let surface = Surface::new(VERTEX_3, orders, |i, _| [i as f32, 0.0, 0.0, 1.0]);
        surface.sample(true, |_, _, normal| assert_eq!(normal[..3], [0.0; 3]));
    }
}
