//! The `forward` engine: we walk the grid, and the driver evaluates the maps.

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::shading::Shading;
use crate::eval::Dim;
use crate::eval::grid::{Axis, Coord, Grid};
use crate::eval::grid_points;
use crate::eval::mesh::{Mesh, Pass, Span, Visitor};

const CACHED_POINTS: usize = 128;

/// Some consecutive grid points along one axis. They save each vertex a division.
struct Samples {
    axis: Axis,
    double: bool,
    /// The last index that the mesh needs.
    last: i32,
    /// The index of the first of `values`, and how many of them are valid.
    first: i32,
    count: usize,
    values: [f64; CACHED_POINTS],
}

impl Samples {
    const NONE: Self = Self {
        axis: Axis::UNIT,
        double: false,
        last: 0,
        first: 0,
        count: 0,
        values: [0.0; CACHED_POINTS],
    };

    #[inline]
    fn prepare(&mut self, axis: Axis, double: bool, span: Span) {
        if !self.axis.same_bits(&axis) || self.double != double {
            (self.axis, self.double, self.count) = (axis, double, 0);
        }
        self.last = span.last;
    }

    /// `index` is in the span.
    #[inline(always)]
    fn at(&mut self, index: i32) -> f64 {
        let place = index.wrapping_sub(self.first) as u32 as usize;
        if place < self.count {
            self.values[place % CACHED_POINTS]
        } else {
            self.refill(index)
        }
    }

    #[inline(never)]
    fn refill(&mut self, first: i32) -> f64 {
        let count = Span::new(first, self.last).len().min(CACHED_POINTS as u64) as usize;
        (self.first, self.count) = (first, count);
        grid_points(&self.axis, self.double, first, &mut self.values[..count]);
        self.values[0]
    }
}

pub struct Forward {
    gl: Driver,
    caps: Caps,
    samples: [Samples; 2],
    shading: Shading,
}

impl Forward {
    pub fn new(gl: Driver, caps: Caps) -> Self {
        let samples = [Samples::NONE; 2];
        Self {
            gl,
            caps,
            samples,
            shading: Shading::default(),
        }
    }

    #[inline]
    pub fn draw(&mut self, grid: &Grid, mesh: &Mesh, passes: &[Pass]) {
        for n in 0..grid.dim.count() {
            self.samples[n].prepare(grid.axes[n], grid.double, mesh.spans[n]);
        }
        let expand = match (grid.dim, grid.double) {
            (Dim::One, false) => Self::expand::<false, false>,
            (Dim::One, true) => Self::expand::<false, true>,
            (Dim::Two, false) => Self::expand::<true, false>,
            (Dim::Two, true) => Self::expand::<true, true>,
        };
        if passes == [Pass::Strips] {
            self.shading = Shading::query(self.gl, &self.caps);
        }
        expand(self, mesh, passes);
    }

    fn expand<const SURFACE: bool, const DOUBLE: bool>(&mut self, mesh: &Mesh, passes: &[Pass]) {
        for pass in passes {
            pass.walk(mesh.spans, &mut Expansion::<SURFACE, DOUBLE>(self));
        }
    }
}

/// The form of `glEvalCoord` is a constant, so that no vertex pays for choosing it.
struct Expansion<'a, const SURFACE: bool, const DOUBLE: bool>(&'a mut Forward);

impl<const SURFACE: bool, const DOUBLE: bool> Visitor for Expansion<'_, SURFACE, DOUBLE> {
    fn begin(&mut self, primitive: u32) {
        self.0.gl.glBegin(self.0.shading.drawable(primitive));
    }

    #[inline(always)]
    fn point(&mut self, [i, j]: [i32; 2]) {
        let [across, down] = &mut self.0.samples;
        self.0.gl.eval_coord(Coord {
            dim: if SURFACE { Dim::Two } else { Dim::One },
            double: DOUBLE,
            at: [across.at(i), if SURFACE { down.at(j) } else { 0.0 }],
        });
    }

    fn end(&mut self) {
        self.0.gl.glEnd();
    }
}
