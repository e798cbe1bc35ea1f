//! Properties of every kernel that this processor has.

mod bits;
mod precision;

use super::*;
use crate::eval::grid::Axis;
use crate::eval::map::Point;
use crate::eval::trials;
use crate::gl;
use proptest::collection::vec;
use proptest::prelude::*;

const VERTEX_3: u32 = gl::MAP2_COLOR_4 + 7;
const VERTEX_4: u32 = gl::MAP2_COLOR_4 + 8;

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

/// A vertex map with automatic normals, and any other maps.
struct Surface {
    maps: Maps,
    switches: Switches,
    target: Target,
}

impl Surface {
    fn new(code: u32, orders: [usize; 2], point: impl Fn(usize, usize) -> Point) -> Self {
        let mut surface = Self {
            maps: Maps::initial().unwrap(),
            switches: Switches::default(),
            target: Target::parse(code).unwrap(),
        };
        surface.switches.set(Switch::AUTO_NORMAL, true);
        surface.load(surface.target, orders, point);
        surface
    }

    fn load(&mut self, target: Target, orders: [usize; 2], point: impl Fn(usize, usize) -> Point) {
        let padded = |i, j| {
            let mut padded = [0.0, 0.0, 0.0, 1.0];
            padded[..target.size()].copy_from_slice(&point(i, j)[..target.size()]);
            padded
        };
        self.maps.edit(target).net.fill(orders, padded).unwrap();
        self.switches.set(target.into(), true);
    }

    fn patch(&self) -> Patch<'_> {
        Patch::new(&self.maps, self.switches, self.target.dim()).unwrap()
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

fn value(tessellator: &Tessellator, channel: Channel, place: usize) -> Point {
    tessellator.output(channel)[place / 4].0[place % 4]
}
