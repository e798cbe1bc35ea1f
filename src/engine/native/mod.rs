//! The `native` engine: we evaluate the maps, and the driver gets plain vertices.

mod indices;

use super::current::Current;
use crate::driver::Driver;
use crate::driver::arrays::{Arrays, MAX_POINTS};
use crate::driver::calls::Shading;
use crate::driver::caps::Caps;
use crate::eval::Dim;
use crate::eval::grid::Grid;
use crate::eval::kernel::{Kernel, Patch, Tessellator, row_stride};
use crate::eval::mesh::{Mesh, Pass, Span, Visitor};
use crate::eval::target::Channel;
use crate::gl;
use crate::sys::memory::Fallible;
use indices::{IndexCache, Shape};

/// A tile of about this many points stays in the processor's cache until the driver reads it.
const TILE_POINTS: usize = 8192;
/// Neighbouring tiles of a filled mesh evaluate one row twice, so a tile is not made too thin.
const LEAST_LINES: usize = 8;
/// The longest batch that fits in a tile.
const LONGEST_LINE: u64 = (MAX_POINTS / LEAST_LINES / 4 * 4) as u64;

/// Up to this many bare positions cost less as `glVertex` calls than borrowing the arrays does.
const SHORT_CURVE: u64 = 96;

pub struct Native {
    gl: Driver,
    caps: Caps,
    tessellator: Tessellator,
    indices: IndexCache,
}

impl Native {
    pub fn new(gl: Driver, caps: Caps) -> Self {
        Self {
            gl,
            caps,
            tessellator: Tessellator::new(Kernel::best()),
            indices: IndexCache::default(),
        }
    }

    /// One vertex of the program's own batch.
    #[inline]
    pub fn point(
        &mut self,
        patch: &Patch,
        grid: &Grid,
        at: [f64; 2],
        current: &Current,
    ) -> Fallible {
        self.vertex(patch, grid, at)?;
        // The next vertex may be a plain `glVertex`, which we do not see.
        current.restore(self.gl, patch);
        Ok(())
    }

    #[inline]
    fn vertex(&mut self, patch: &Patch, grid: &Grid, at: [f64; 2]) -> Fallible {
        self.tessellator
            .points(patch, grid, &[at.map(|t| t as f32)])?;
        for channel in Channel::ALL.into_iter().filter(|&c| patch.size(c) > 0) {
            let value = &self.tessellator.output(channel)[0].0[0];
            self.gl.emit(channel, patch.size(channel), value);
        }
        Ok(())
    }

    #[inline]
    pub fn draw(&mut self, patch: Patch, grid: &Grid, mesh: &Mesh, passes: &[Pass]) -> Fallible {
        let count = mesh.spans[0].len();
        if mesh.dim == Dim::Two || count > SHORT_CURVE || patch.has_attributes() {
            return self.draw_any(patch, grid, mesh, passes);
        }
        self.tessellator.tile(&patch, grid, mesh.spans)?;
        let positions = self.tessellator.output(Channel::Vertex);
        for pass in passes {
            self.gl.glBegin(pass.primitive());
            self.gl
                .vertices(patch.size(Channel::Vertex), positions, count as usize);
            self.gl.glEnd();
        }
        Ok(())
    }

    #[inline(never)]
    fn draw_any(
        &mut self,
        mut patch: Patch,
        grid: &Grid,
        mesh: &Mesh,
        passes: &[Pass],
    ) -> Fallible {
        let (gl, caps) = (self.gl, &self.caps);
        let shading = gl.shading(caps);
        patch.unit_normals = !shading.vertex;
        let arrays = passes
            .iter()
            .all(|&pass| can_tile(&patch, pass, mesh.spans, shading))
            .then(|| Arrays::borrow(gl, caps, shading, Channel::ALL.map(|c| patch.size(c))))
            .flatten();
        // Arrays leave current values undefined by the specification, and untouched in Mesa.
        let saved = (arrays.is_none() || !caps.mesa)
            .then(|| Current::read(gl, caps, |c| patch.size(c) > 0));
        let result = match arrays {
            Some(arrays) => self.draw_tiles(&arrays, &patch, grid, mesh, passes, shading),
            None => {
                let mut stream = Stream {
                    engine: self,
                    patch: &patch,
                    grid,
                    result: Ok(()),
                };
                passes
                    .iter()
                    .for_each(|pass| pass.walk(mesh.spans, &mut stream));
                stream.result
            }
        };
        if let Some(saved) = saved {
            saved.restore(gl, &patch);
        }
        result
    }

    fn draw_tiles(
        &mut self,
        arrays: &Arrays,
        patch: &Patch,
        grid: &Grid,
        mesh: &Mesh,
        passes: &[Pass],
        shading: Shading,
    ) -> Fallible {
        let mut evaluated = None;
        for &pass in passes {
            let quads =
                pass == Pass::Strips && mesh.spans[0].len() > 1 && self.quads_match_strips(shading);
            for spans in tiles(pass, mesh.spans) {
                if evaluated.replace(spans) != Some(spans) {
                    self.tessellator.tile(patch, grid, spans)?;
                }
                let values = Channel::ALL.map(|channel| self.tessellator.output(channel));
                let size = spans.map(|span| span.len() as usize);
                if size[1] == 1 && pass != Pass::Columns {
                    arrays.draw_run(pass.primitive(), values, size[0]);
                } else {
                    let primitive = if quads { gl::QUADS } else { pass.primitive() };
                    arrays.draw(
                        primitive,
                        values,
                        self.indices.get(Shape { pass, quads, size })?,
                    );
                }
            }
        }
        Ok(())
    }

    /// Whether one batch of quads draws just what the strips would. A shader could tell by
    /// `gl_PrimitiveID`, and only separate quads heed the edge flag.
    fn quads_match_strips(&self, shading: Shading) -> bool {
        let Self { gl, caps, .. } = self;
        caps.mesa
            && !shading.any
            && gl.integer(gl::EDGE_FLAG) != 0
            && (!caps.provoking_vertex
                || gl.integer(gl::PROVOKING_VERTEX) as u32 == gl::LAST_VERTEX_CONVENTION)
    }
}

/// The axis that a pass's batches run along. Tiles are cut across the other, and keep them whole.
fn along(pass: Pass) -> usize {
    (pass == Pass::Columns).into()
}

fn lines_per_tile(pass: Pass, spans: [Span; 2]) -> usize {
    let line = row_stride(spans[along(pass)].len() as usize);
    (TILE_POINTS / line / 4 * 4).max(LEAST_LINES)
}

#[inline]
fn can_tile(patch: &Patch, pass: Pass, spans: [Span; 2], shading: Shading) -> bool {
    let line = spans[along(pass)].len();
    line <= LONGEST_LINE && {
        let (lines, most) = (
            spans[1 - along(pass)].len(),
            lines_per_tile(pass, spans) as u64,
        );
        // All the points are one batch, and a shader may count them.
        let cuts_batch = pass == Pass::Points && lines > most && shading.any;
        !cuts_batch && patch.fits_tables(line.max(lines.min(most)))
    }
}

#[inline]
fn tiles(pass: Pass, spans: [Span; 2]) -> impl Iterator<Item = [Span; 2]> {
    let (cut, shared) = (1 - along(pass), (pass == Pass::Strips).into());
    spans[cut]
        .pieces(lines_per_tile(pass, spans), shared)
        .map(move |piece| {
            let mut tile = spans;
            tile[cut] = piece;
            tile
        })
}

/// Draws vertex by vertex: slower than arrays, but right in any state and at any size.
struct Stream<'a> {
    engine: &'a mut Native,
    patch: &'a Patch<'a>,
    grid: &'a Grid,
    result: Fallible,
}

impl Visitor for Stream<'_> {
    fn begin(&mut self, primitive: u32) {
        self.engine.gl.glBegin(primitive);
    }

    fn point(&mut self, i: i32, j: i32) {
        self.result = self.result.and_then(|()| {
            self.engine
                .vertex(self.patch, self.grid, self.grid.coord(i, j).at)
        });
    }

    fn end(&mut self) {
        self.engine.gl.glEnd();
    }
}
