//! Values that must have the same bits.

use super::*;

/// One axis of a map's domain, and how a grid is laid over it.
#[derive(Clone, Copy, Debug)]
struct Cover {
    ends: [f64; 2],
    /// The grid is given in doubles. The domain is always rounded to floats.
    double: bool,
    /// The grid runs from the domain's end to its start.
    backwards: bool,
}

impl Cover {
    fn any() -> impl Strategy<Value = Self> {
        let anywhere = (-1000.0..1000.0, 0.05..50.0, any::<bool>(), -20..20).prop_map(
            |(start, width, down, power): (f64, f64, bool, i32)| {
                let end = if down { start - width } else { start + width };
                [start, end].map(|end| end * 10f64.powi(power))
            },
        );
        let ends = prop_oneof![Just([0.0, 1.0]), [-2.0..-0.1, 0.1..2.0], anywhere];
        (ends, any::<[bool; 2]>()).prop_map(|(ends, [double, backwards])| Self {
            ends,
            double,
            backwards,
        })
    }

    fn domain(self) -> Domain {
        Domain(self.ends[0] as f32, self.ends[1] as f32)
    }

    fn axis(self, segments: i32) -> Axis {
        let rounded = self.ends.map(|end| f64::from(end as f32));
        let ends = if self.double { self.ends } else { rounded };
        let first = usize::from(self.backwards);
        Axis::new(segments, ends[first], ends[1 - first])
    }
}

/// One of the patches that share an edge.
#[derive(Clone, Debug)]
struct Neighbour {
    /// The axis that the edge runs along.
    along: usize,
    /// It has the edge's control points in the opposite order.
    reversed: bool,
    /// The edge is at the end of the other axis.
    at_end: bool,
    /// It is a curve, and has nothing but the edge.
    curve: bool,
    /// It has weights, even if the edge has none.
    rational: bool,
    other_order: usize,
    other_segments: i32,
    covers: [Cover; 2],
    noise: Noise,
}

prop_compose! {
    fn neighbour()(
        along in 0..2usize,
        [reversed, at_end, rational] in any::<[bool; 3]>(),
        curve in prop::bool::weighted(0.15),
        other_order in order(1, 12),
        other_segments in 1..4,
        covers in [Cover::any(), Cover::any()],
        noise in Noise::any(),
    ) -> Neighbour {
        let along = if curve { 0 } else { along };
        Neighbour {
            along, reversed, at_end, curve, rational, other_order, other_segments, covers, noise,
        }
    }
}

impl Neighbour {
    /// Turns what is given along and across the edge into what is along u and v, or back.
    fn turned<T>(&self, [a, b]: [T; 2]) -> [T; 2] {
        if self.along == 0 { [a, b] } else { [b, a] }
    }

    fn dim(&self) -> Dim {
        if self.curve { Dim::One } else { Dim::Two }
    }

    fn surface(&self, edge: &[Point], rational: bool) -> Surface {
        let depth = if self.curve { 1 } else { self.other_order };
        let orders = self.turned([edge.len(), depth]);
        let mut surface = Surface::new(rational || self.rational, orders, |i, j| {
            let [k, line] = self.turned([i, j]);
            if line != usize::from(self.at_end) * (depth - 1) {
                return self.noise.at(i, j);
            }
            edge[if self.reversed { edge.len() - 1 - k } else { k }]
        });
        for n in 0..self.dim().count() {
            surface.domains[n] = self.covers[n].domain();
        }
        if self.curve {
            surface.role = Role::Vertex;
        }
        surface
    }

    /// The bits along the edge, from its first control point to its last: of a mesh, and of points.
    fn positions(&self, kernel: Kernel, surface: &Surface, segments: i32) -> [Vec<[u32; 4]>; 2] {
        let counts = self.turned([segments, self.other_segments]);
        let mut grid = Grid::initial(self.dim());
        for (n, &count) in counts.iter().enumerate().take(grid.dim.count()) {
            grid.axes[n] = self.covers[n].axis(count);
        }
        let [along, across] = self.turned(self.covers);
        let far = !self.curve && self.at_end != across.backwards;
        let line = i32::from(far) * self.other_segments;
        let mut indices: Vec<_> = (0..=segments).map(|k| self.turned([k, line])).collect();
        if self.reversed != along.backwards {
            indices.reverse();
        }

        let (map, mut evaluator) = (surface.map(), Evaluator::new(kernel));
        let bits = |from: &Evaluator, place| value(from, place).map(f32::to_bits);
        evaluator.tile(&map, &grid, whole(&grid)).unwrap();
        let stride = row_stride(counts[0] as usize + 1);
        let place = |&[i, j]: &[i32; 2]| j as usize * stride + i as usize;
        let mesh = indices
            .iter()
            .map(|at| bits(&evaluator, place(at)))
            .collect();
        let at: Vec<_> = indices.iter().map(|&at| coordinates(&grid, at)).collect();
        evaluator.points(&map, Some(&grid), &at).unwrap();
        [mesh, (0..at.len()).map(|k| bits(&evaluator, k)).collect()]
    }
}

/// Control points, with the zeros of both signs and the repeated values that models have.
fn edge() -> impl Strategy<Value = Vec<Point>> {
    let value = || prop_oneof![6 => -9.0f32..9.0, 1 => Just(0.0), 1 => Just(-0.0), 1 => Just(0.7)];
    order(1, 64).prop_flat_map(move |order| vec([value(), value(), value(), value()], order))
}

/// A part of an axis of so many segments, which may run past its ends.
fn part(segments: i32) -> impl Strategy<Value = (i32, Span)> {
    let some = (-3..segments + 3, 0..segments + 4);
    prop_oneof![Just((0, segments)), some]
        .prop_map(move |(first, more)| (segments, Span::new(first, first + more)))
}

/// The bits of a point's value, and of its normal if it has one.
fn all_bits(evaluator: &Evaluator, place: usize) -> Vec<u32> {
    let mut floats = value(evaluator, place).to_vec();
    if !evaluator.normals().is_empty() {
        floats.extend(&normal(evaluator, place)[..3]);
    }
    floats.into_iter().map(f32::to_bits).collect()
}

fn role() -> impl Strategy<Value = Role> {
    let with_normals =
        any::<[bool; 2]>().prop_map(|[rational, unit]| Role::VertexAndNormal { rational, unit });
    prop_oneof![1 => Just(Role::Attribute), 1 => Just(Role::Vertex), 3 => with_normals]
}

proptest! {
    #![proptest_config(trials(600))]

    #[test]
    fn patches_that_share_an_edge_have_the_same_positions_along_it(
        mut edge in edge(),
        rational: bool,
        segments in 1..50,
        neighbours in [neighbour(), neighbour()],
    ) {
        if !rational {
            edge.iter_mut().for_each(|point| point[3] = 1.0);
        }
        let surfaces = neighbours.each_ref().map(|one| one.surface(&edge, rational));
        for kernel in kernels() {
            let positions = |n: usize| neighbours[n].positions(kernel, &surfaces[n], segments);
            let [ours, theirs] = [0, 1].map(positions);
            for other in [&ours[1], &theirs[0], &theirs[1]] {
                prop_assert_eq!(&ours[0], other, "{}", kernel.name());
            }
        }
    }
}

proptest! {
    #![proptest_config(trials(600))]

    #[test]
    fn a_tile_and_points_agree_in_every_role(
        role in role(),
        [m, n] in prop_oneof![3 => orders(1, 12), 1 => Just([3, 3])],
        curve in prop::bool::weighted(0.3),
        // The first rows and columns that repeat one point.
        pole in [0..3usize, 0..3usize],
        covers in [Cover::any(), Cover::any()],
        stretch in prop_oneof![3 => Just(0.0), 1 => -0.5..0.5],
        parts in [(1..12).prop_flat_map(part), (1..6).prop_flat_map(part)],
        noise in Noise::any(),
        run in 1..40usize,
    ) {
        let mut surface = Surface::new(true, [m, if curve { 1 } else { n }], |i, j| {
            if !curve && (i < pole[0] || j < pole[1]) { noise.at(0, 0) } else { noise.at(i, j) }
        });
        surface.role = if curve && role != Role::Attribute { Role::Vertex } else { role };
        let mut grid = Grid::initial(if curve { Dim::One } else { Dim::Two });
        let mut spans = [Span::new(0, 0); 2];
        for n in 0..grid.dim.count() {
            (grid.axes[n], spans[n]) = (covers[n].axis(parts[n].0), parts[n].1);
            surface.domains[n] = covers[n].domain();
        }
        grid.axes[0].to += stretch * (grid.axes[0].to - grid.axes[0].from);
        let map = surface.map();
        let places: Vec<_> = places(spans).collect();
        for kernel in kernels() {
            let [mut mesh, mut points] = [kernel; 2].map(Evaluator::new);
            mesh.tile(&map, &grid, spans).unwrap();
            for run in places.chunks(run) {
                let at: Vec<_> = run.iter().map(|&(at, _)| coordinates(&grid, at)).collect();
                points.points(&map, Some(&grid), &at).unwrap();
                for (k, &(at, place)) in run.iter().enumerate() {
                    let of_mesh = all_bits(&mesh, place);
                    let of_point = all_bits(&points, k);
                    prop_assert_eq!(of_mesh, of_point, "{} at {:?}", kernel.name(), at);
                }
            }
        }
    }

    #[test]
    fn one_point_has_the_bits_of_a_list(
        orders in [1..=4usize, 1..=4usize],
        at in [-1f32..2.0, 0f32..1.0],
        noise in Noise::any(),
    ) {
        // Half of the values are -0, whose sign a sum can lose.
        let surface = Surface::new(true, orders, |i, j| noise.at(i, j).map(|x| x.min(-0.0)));
        let floats: Vec<_> = surface.net.points().flatten().collect();
        let from = crate::input::Strided { floats: &floats, strides: [4 * orders[1], 4] };
        for kernel in kernels() {
            let mut list = Evaluator::new(kernel);
            list.points(&surface.map(), None, &[at]).unwrap();
            let alone = one_point::<4>(kernel, &from, orders, at);
            prop_assert_eq!(alone.map(f32::to_bits), value(&list, 0).map(f32::to_bits));
        }
    }

    /// GLU's NURBS send the coordinates that meet a mesh under the grid of the mesh before.
    #[test]
    fn only_the_rim_of_a_whole_grid_depends_on_the_grid(
        orders in orders(1, 12),
        covers in [Cover::any(), Cover::any()],
        segments in [2..9, 2..9],
        whole_along_v: bool,
        noise in Noise::any(),
    ) {
        let mut surface = Surface::new(true, orders, |i, j| noise.at(i, j));
        surface.domains = covers.map(Cover::domain);
        let axes = [0, 1].map(|n| covers[n].axis(segments[n]));
        let mut grid = Grid { axes, ..unit_grid([1, 1]) };
        if !whole_along_v {
            grid.axes[1].to = axes[1].at(1);
        }
        let stale = Grid { axes: [Axis::new(3, 5.0, 6.0); 2], ..grid };
        let off_rim = |at: [i32; 2]| !whole_along_v || (0..2).all(|n| at[n] % segments[n] != 0);
        let map = surface.map();
        for kernel in kernels() {
            let [mut mesh, mut point] = [kernel; 2].map(Evaluator::new);
            mesh.tile(&map, &grid, whole(&grid)).unwrap();
            for (at, place) in places(whole(&grid)).filter(|&(at, _)| off_rim(at)) {
                point.points(&map, Some(&stale), &[coordinates(&grid, at)]).unwrap();
                prop_assert_eq!(all_bits(&mesh, place), all_bits(&point, 0));
            }
        }
    }

    #[test]
    fn a_used_evaluator_gives_what_a_new_one_does(
        // A map's orders and role; whether each of three calls has new control points, and so on.
        maps in vec((orders(1, 5), role(), vec(([part(3), part(3)], 2..4, any::<[bool; 3]>()), 3)), 1..4),
        noise in Noise::any(),
    ) {
        let mut used = Evaluator::new(Kernel::best());
        for (orders, role, calls) in maps {
            let mut surface = Surface::new(true, orders, |i, j| noise.at(i, j));
            for (step, (parts, segments, [edited, wide, as_points])) in calls.into_iter().enumerate() {
                if edited {
                    surface = Surface::new(true, orders, |i, j| noise.at(i + step, j));
                }
                (surface.role, surface.domains[0].1) = (role, if wide { 2.0 } else { 1.0 });
                let (grid, spans) = (unit_grid([segments, 3]), parts.map(|part| part.1));
                let (map, mut new) = (surface.map(), Evaluator::new(Kernel::best()));
                let (at, mut places): (Vec<_>, Vec<_>) =
                    places(spans).map(|(at, place)| (coordinates(&grid, at), place)).unzip();
                for evaluator in [&mut used, &mut new] {
                    if as_points {
                        evaluator.points(&map, Some(&grid), &at).unwrap();
                        places = (0..at.len()).collect();
                    } else {
                        evaluator.tile(&map, &grid, spans).unwrap();
                    }
                }
                for place in places {
                    prop_assert_eq!(all_bits(&used, place), all_bits(&new, place));
                }
            }
        }
    }
}

#[test]
fn a_pole_is_one_point() {
    let pole = [0.3, -0.7, 1.1, 1.0];
    let point = |i, j| {
        if j == 0 {
            pole
        } else {
            [i as f32, j as f32, 0.0, 1.0]
        }
    };
    let (surface, grid) = (Surface::new(false, [4, 4], point), unit_grid([41, 2]));
    for kernel in kernels() {
        let mut evaluator = Evaluator::new(kernel);
        evaluator.tile(&surface.map(), &grid, whole(&grid)).unwrap();
        assert!((0..=41).all(|i| value(&evaluator, i) == pole));
    }
}
