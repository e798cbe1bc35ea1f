//! The documented API, against the definitions in doubles.

use gl_eval_core::{Curve, Error, Mesh, MeshBuffers, MeshSize, Surface};

fn bernstein(order: usize, k: usize, t: f64) -> f64 {
    let choices = (1..=k)
        .map(|n| (order - n) as f64 / n as f64)
        .product::<f64>();
    choices * t.powi(k as i32) * (1.0 - t).powi((order - 1 - k) as i32)
}

/// A gently waving sheet, with weights if `N` is 4.
struct Wave<const N: usize> {
    points: Vec<[f32; N]>,
    orders: [usize; 2],
}

impl<const N: usize> Wave<N> {
    fn new(orders @ [m, n]: [usize; 2]) -> Self {
        let point = |k: usize| {
            let w = if N == 4 {
                1.0 + 0.2 * (k as f32).sin()
            } else {
                1.0
            };
            let z = (7.0 * k as f32).cos() / (m + n) as f32;
            let all = [(k % m) as f32 / m as f32, (k / m) as f32 / n as f32, z, 1.0];
            std::array::from_fn(|c| all[c] * w)
        };
        Self {
            points: (0..m * n).map(point).collect(),
            orders,
        }
    }

    fn surface(&self) -> Surface<'_, N> {
        Surface::new(&self.points, self.orders).unwrap()
    }

    fn exact(&self, [u, v]: [f64; 2]) -> [f64; 4] {
        let ([m, n], mut sum) = (self.orders, [0.0; 4]);
        for (k, point) in self.points.iter().enumerate() {
            for (sum, &value) in sum.iter_mut().zip(point) {
                *sum += bernstein(m, k % m, u) * bernstein(n, k / m, v) * f64::from(value);
            }
        }
        sum
    }

    fn check_value(&self, at: [f64; 2], value: [f32; N]) {
        for (value, exact) in value.into_iter().zip(self.exact(at)) {
            assert!((f64::from(value) - exact).abs() < 1e-5, "at {at:?}");
        }
    }

    fn check_normal(&self, [u, v]: [f64; 2], normal: [f32; 3]) {
        let projected =
            |at, k: usize| self.exact(at)[k] / if N == 4 { self.exact(at)[3] } else { 1.0 };
        let [a, b] = [[1e-6, 0.0], [0.0, 1e-6]].map(|[du, dv]| {
            [0, 1, 2].map(|k| projected([u + du, v + dv], k) - projected([u - du, v - dv], k))
        });
        let cross = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| a[i] * b[j] - a[j] * b[i]);
        let length = cross[0].hypot(cross[1]).hypot(cross[2]);
        for (value, exact) in normal.into_iter().zip(cross) {
            assert!(
                (f64::from(value) - exact / length).abs() < 1e-4,
                "at {u}, {v}"
            );
        }
    }
}

fn check_mesh<const N: usize>(segments @ [across, down]: [usize; 2]) {
    let waves = [[4, 4], [2, 7], [4, 4], [9, 3]].map(Wave::<N>::new);
    let mesh: Mesh<N> = Mesh::new(&waves.each_ref().map(Wave::surface), segments).unwrap();
    let each = (across + 1) * (down + 1);
    assert_eq!([mesh.values.len(), mesh.normals.len()], [4 * each; 2]);
    for (k, (&value, &normal)) in mesh.values.iter().zip(&mesh.normals).enumerate() {
        let [i, j] = [k % (across + 1), k % each / (across + 1)];
        let at = [i as f64 / across as f64, j as f64 / down as f64];
        waves[k / each].check_value(at, value);
        waves[k / each].check_normal(at, normal);
    }
}

#[test]
fn a_mesh_has_each_surfaces_grid_in_turn() {
    check_mesh::<2>([3, 3]);
    check_mesh::<3>([260, 5]);
    check_mesh::<4>([4, 37]);
}

#[test]
fn a_surface_has_the_same_vertices_alone_and_among_others() {
    let mut waves = [[4, 4]; 5].map(Wave::<3>::new);
    for (n, wave) in waves.iter_mut().enumerate() {
        wave.points[n][2] += 0.1;
    }
    let surfaces = waves.each_ref().map(Wave::surface);
    let all: Mesh<3> = Mesh::new(&surfaces, [4, 3]).unwrap();
    for (n, surface) in surfaces.into_iter().enumerate() {
        let one: Mesh<3> = Mesh::new(&[surface], [4, 3]).unwrap();
        assert_eq!(one.values, all.values[20 * n..][..20]);
        assert_eq!(one.normals, all.normals[20 * n..][..20]);
    }
}

#[test]
fn indices_run_on_from_one_surface_to_the_next() {
    let wave = Wave::<3>::new([2, 2]);
    let mesh: Mesh<3, u16> = Mesh::new(&[wave.surface(); 2], [1, 2]).unwrap();
    let first = [[1, 0, 3], [0, 2, 3], [3, 2, 5], [2, 4, 5]];
    let second = first.map(|triangle| triangle.map(|index| index + 6));
    assert_eq!(mesh.triangles, [first, second].concat());
}

#[test]
fn sixteen_bits_index_65536_vertices_and_no_more() {
    let wave = Wave::<1>::new([2, 2]);
    let most: Mesh<1, u16> = Mesh::new(&[wave.surface(); 4], [127, 127]).unwrap();
    assert_eq!(most.triangles.last().unwrap()[2], u16::MAX);
    let five = [wave.surface(); 5];
    assert_eq!(
        Mesh::<1, u16>::new(&five, [127, 127]),
        Err(Error::TooManyVertices)
    );
    assert!(Mesh::<1, u32>::new(&five, [127, 127]).is_ok());
    assert_eq!(
        MeshSize::of(&five, [1 << 30; 2]),
        Err(Error::TooManyVertices)
    );
}

#[test]
fn a_list_of_parameters_may_be_long_or_empty() {
    let wave = Wave::<4>::new([5, 3]);
    let at: Vec<_> = (0..601)
        .map(|k| [k as f32 / 600.0, (k % 7) as f32 / 6.0])
        .collect();
    let (values, normals) = (
        wave.surface().evaluate(&at).unwrap(),
        wave.surface().normals(&at).unwrap(),
    );
    for (k, at) in at.iter().enumerate() {
        wave.check_value(at.map(f64::from), values[k]);
        wave.check_normal(at.map(f64::from), normals[k]);
    }
    assert_eq!(wave.surface().normals(&[]), Ok(vec![]));
}

#[test]
fn a_curve_is_the_edge_of_its_surface() {
    let (surface, edge) = (Wave::<3>::new([6, 3]), &mut Wave::<3>::new([6, 3]));
    edge.points.truncate(6);
    edge.orders[1] = 1;
    let mesh: Mesh<3> = Mesh::new(&[surface.surface()], [301, 1]).unwrap();
    let curve = Curve::new(&edge.points).unwrap();
    assert_eq!(curve.tessellate(301).unwrap(), mesh.values[..302]);
    let at = [0.0, 0.3, 1.0, 1.1];
    for (t, value) in at.into_iter().zip(curve.evaluate(&at).unwrap()) {
        edge.check_value([t.into(), 0.0], value);
    }
}

#[test]
fn buffers_are_filled_from_their_start_or_not_at_all() {
    let wave = Wave::<3>::new([4, 4]);
    let (surfaces, blank) = (
        [wave.surface()],
        ([[9.0; 3]; 10], [[9.0; 3]; 10], [[99; 3]; 10]),
    );
    let mesh: Mesh<3> = Mesh::new(&surfaces, [2, 2]).unwrap();
    for room in [[8, 9, 8], [9, 8, 8], [9, 9, 7], [10, 10, 10]] {
        let mut out = blank;
        let buffers = MeshBuffers {
            values: Some(&mut out.0[..room[0]]),
            normals: Some(&mut out.1[..room[1]]),
            triangles: Some(&mut out.2[..room[2]]),
        };
        let result = buffers
            .fill(&surfaces, [2, 2])
            .map(|size| [size.vertices, size.triangles]);
        if room[0] < 10 {
            assert_eq!((result, out), (Err(Error::ShortBuffer), blank));
        } else {
            assert_eq!(result, Ok([9, 8]));
            assert_eq!(out.0[..], [&mesh.values, &blank.0[9..]].concat());
            assert_eq!(out.1[..], [&mesh.normals, &blank.1[9..]].concat());
            assert_eq!(out.2[..], [&mesh.triangles, &blank.2[8..]].concat());
        }
    }
}

#[test]
fn bad_input_is_named() {
    let points = [[0.0; 3]; 65];
    assert_eq!(Curve::new(&points).err(), Some(Error::BadOrder));
    assert_eq!(Curve::new(&points[..0]).err(), Some(Error::BadOrder));
    assert_eq!(
        Surface::new(&points, [usize::MAX, 2]).err(),
        Some(Error::BadOrder)
    );
    assert_eq!(
        Surface::new(&points, [8, 8]).err(),
        Some(Error::WrongPointCount)
    );
    let curve = Curve::new(&points[..2]).unwrap();
    for segments in [0, 1 << 31, usize::MAX] {
        assert_eq!(curve.tessellate(segments), Err(Error::BadSegments));
    }
    assert_eq!(
        curve.tessellate_into(1, &mut [[0.0; 3]]),
        Err(Error::ShortBuffer)
    );
    assert_eq!(
        curve.evaluate_into(&[0.0], &mut []),
        Err(Error::ShortBuffer)
    );
}

#[test]
fn an_attribute_has_no_normals() {
    let wave = Wave::<2>::new([2, 2]);
    let attribute = Surface::attribute(&wave.points, wave.orders).unwrap();
    let mesh: Mesh<2> = Mesh::new(&[attribute], [1, 1]).unwrap();
    assert_eq!((&mesh.values, mesh.normals.len()), (&wave.points, 0));
    assert_eq!(attribute.normals(&[[0.0; 2]]), Err(Error::NotPositions));
    let mixed = MeshSize::of(&[attribute, wave.surface()], [1, 1]);
    assert_eq!(mixed, Err(Error::NotPositions));
}

#[test]
fn no_surfaces_make_an_empty_mesh() {
    assert_eq!(Mesh::<3>::new(&[], [4, 4]), Ok(Mesh::default()));
}
