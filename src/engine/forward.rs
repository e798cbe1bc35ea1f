//! The `forward` engine: we walk the grid, and the driver evaluates the maps.

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::shading::Shading;
use crate::eval::Dim;
use crate::eval::grid::{Axis, Coord, Grid};
use crate::eval::grid_points;
use crate::eval::mesh::{Mesh, Pass, Span, Visitor};

const CACHED_POINTS: usize = 128;

/// The first points of a span of the grid. They save each vertex a division.
struct Samples {
    axis: Axis,
    double: bool,
    span: Span,
    values: [f64; CACHED_POINTS],
}

impl Samples {
    const NONE: Self = Self {
        axis: Axis::UNIT,
        double: false,
        span: Span::new(0, -1),
        values: [0.0; CACHED_POINTS],
    };

    #[inline]
    fn prepare(&mut self, axis: Axis, double: bool, span: Span) {
        if !self.axis.same_bits(&axis) || (self.double, self.span) != (double, span) {
            (self.axis, self.double, self.span) = (axis, double, span);
            let count = span.len().min(CACHED_POINTS as u64) as usize;
            grid_points(&axis, double, span.first, &mut self.values[..count]);
        }
    }

    /// `index` is in the span.
    #[inline(always)]
    fn at(&self, index: i32) -> f64 {
        let place = index.wrapping_sub(self.span.first) as u32 as usize;
        let cached = self.values.get(place).copied();
        cached.unwrap_or_else(|| {
            let mut value = [0.0];
            grid_points(&self.axis, self.double, index, &mut value);
            value[0]
        })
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

    fn expand<const SURFACE: bool, const DOUBLE: bool>(&self, mesh: &Mesh, passes: &[Pass]) {
        for pass in passes {
            pass.walk(mesh.spans, &mut Expansion::<SURFACE, DOUBLE>(self));
        }
    }
}

/// The form of `glEvalCoord` is a constant, so that no vertex pays for choosing it.
struct Expansion<'a, const SURFACE: bool, const DOUBLE: bool>(&'a Forward);

impl<const SURFACE: bool, const DOUBLE: bool> Visitor for Expansion<'_, SURFACE, DOUBLE> {
    fn begin(&mut self, primitive: u32) {
        self.0.gl.glBegin(self.0.shading.drawable(primitive));
    }

    #[inline(always)]
    fn point(&mut self, [i, j]: [i32; 2]) {
        let [across, down] = &self.0.samples;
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
