//! Properties of every kernel that this processor has.

mod bits;
mod limits;
mod precision;

use super::*;
use crate::base::grid::Axis;
use crate::base::map::{Domain, MapView, Net, Point, Role};
use crate::base::{Dim, trials};
use proptest::collection::vec;
use proptest::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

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

#[test]
fn the_best_kernel_is_among_those_tested() {
    let names: Vec<_> = kernels().into_iter().map(Kernel::name).collect();
    assert_eq!(names.last(), Some(&Kernel::best().name()));
    assert!(names.windows(2).all(|pair| pair[0] != pair[1]), "{names:?}");
}

/// From `least` to `most`, and mostly the low ones, which have code of their own.
fn order(least: usize, most: usize) -> impl Strategy<Value = usize> {
    prop_oneof![2 => Just(4), 3 => least..=4, 2 => least..=9, 1 => least..=most]
}

fn orders(least: usize, most: usize) -> impl Strategy<Value = [usize; 2]> {
    prop_oneof![
        order(least, most).prop_map(|order| [order; 2]),
        [order(least, most), order(least, most)],
    ]
}

/// Values from -1 to 1, for the control points of a net of any size.
#[derive(Clone)]
struct Noise(Vec<f32>);

/// On one line, even in the report of a failure.
impl std::fmt::Debug for Noise {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

impl Noise {
    /// The length is prime, so that neighbouring rows differ.
    fn any() -> impl Strategy<Value = Self> {
        vec(-1.0f32..1.0, 251).no_shrink().prop_map(Self)
    }

    fn at(&self, i: usize, j: usize) -> Point {
        [0, 1, 2, 3].map(|k| self.0[(4 * i + 68 * j + k) % self.0.len()])
    }
}

/// A map. Unless a test changes its role, it is a vertex map with unit normals.
struct Surface {
    net: Net,
    domains: [Domain; 2],
    role: Role,
    revision: u64,
}

impl Surface {
    fn new(rational: bool, orders: [usize; 2], point: impl Fn(usize, usize) -> Point) -> Self {
        static REVISIONS: AtomicU64 = AtomicU64::new(0);
        let mut net = Net::default();
        let weighted = |i, j| {
            let [x, y, z, w] = point(i, j);
            [x, y, z, if rational { w } else { 1.0 }]
        };
        net.fill(orders, weighted).unwrap();
        Self {
            net,
            domains: [Domain::UNIT; 2],
            role: Role::VertexAndNormal {
                rational,
                unit: true,
            },
            revision: REVISIONS.fetch_add(1, Relaxed),
        }
    }

    fn map(&self) -> MapView<'_> {
        self.net.view(self.domains, self.role, self.revision)
    }
}

fn unit_grid(segments: [i32; 2]) -> Grid {
    Grid {
        dim: Dim::Two,
        double: false,
        axes: segments.map(|n| Axis::new(n, 0.0, 1.0)),
    }
}

fn whole(grid: &Grid) -> [Span; 2] {
    let rows = if grid.dim == Dim::Two {
        grid.axes[1].segments
    } else {
        0
    };
    [Span::new(0, grid.axes[0].segments), Span::new(0, rows)]
}

/// The indices of each point of a tile, and its place in the output.
fn places([across, down]: [Span; 2]) -> impl Iterator<Item = ([i32; 2], usize)> {
    let stride = row_stride(across.len() as usize);
    down.indices().enumerate().flat_map(move |(row, j)| {
        let columns = across.indices().enumerate();
        columns.map(move |(column, i)| ([i, j], row * stride + column))
    })
}

fn coordinates(grid: &Grid, [i, j]: [i32; 2]) -> [f32; 2] {
    grid.coord(i, j).at.map(|t| t as f32)
}

fn value(evaluator: &Evaluator, place: usize) -> Point {
    evaluator.values()[place / 4].0[place % 4]
}

fn normal(evaluator: &Evaluator, place: usize) -> Point {
    evaluator.normals()[place / 4].0[place % 4]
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
