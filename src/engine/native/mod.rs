//! The `native` engine: we evaluate the maps, and the driver gets plain vertices.
//!
//! A mesh is evaluated in tiles (`tiling`). They are drawn from client arrays, with `indices`, or
//! else in immediate mode (`immediate`): if the mesh is small, or the arrays cannot be borrowed.
//! The many meshes and batches of a NURBS surface go into one set of arrays (`geometry`).

pub mod geometry;
mod immediate;
mod indices;
pub mod run;
mod tiling;

use super::current_values::CurrentValues;
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::client_arrays::BorrowedArrays;
use crate::driver::shading::Shading;
use crate::driver::vertex_call::{VertexCall, VertexSender};
use crate::eval::Dim;
use crate::eval::enabled_maps::{EnabledMaps, Evaluators, Kernel};
use crate::eval::grid::Grid;
use crate::eval::mesh::{Mesh, Pass};
use crate::eval::target::Channel;
use crate::gl;
use crate::sys::memory::Fallible;
use crate::usage::usage;
use geometry::{Geometry, Part, Scratch};
use immediate::{Stream, sender};
use indices::{IndexCache, Topology};
use run::Run;

/// Up to this many vertex calls cost no more than borrowing the arrays; see docs/performance.md.
const FEW_CALLS: u64 = 100;
/// Each batch that is drawn from arrays costs about as much again as this many vertex calls.
const CALLS_FOR_A_DRAW: u64 = 30;

pub struct Native {
    gl: Driver,
    caps: Caps,
    evaluators: Evaluators,
    indices: IndexCache,
    scratch: Scratch,
    /// Set only while a mesh or a piece is drawn. It is kept here for `recover`.
    arrays: Option<BorrowedArrays>,
}

impl Native {
    pub fn new(gl: Driver, caps: Caps) -> Self {
        Self {
            gl,
            caps,
            evaluators: Evaluators::new(Kernel::best()),
            indices: IndexCache::default(),
            scratch: Scratch::EMPTY,
            arrays: None,
        }
    }

    /// Gives the program its arrays back, if it has jumped out of a mesh.
    pub fn recover(&mut self) {
        if let Some(arrays) = self.arrays.take() {
            arrays.restore_late(&self.caps);
        }
    }

    /// Gives the driver vertices for the open batch. Each of `calls` goes after its stated number of them.
    #[inline]
    pub fn points(
        &mut self,
        maps: &EnabledMaps,
        grid: &Grid,
        at: &[[f32; 2]],
        calls: &[(usize, VertexCall)],
        current: &mut CurrentValues,
    ) -> Fallible {
        let evaluated = self.evaluators.points(maps, grid, at);
        let count = if evaluated.is_ok() { at.len() } else { 0 };
        let vertices = sender(self.gl, maps, &self.evaluators);
        let mut sent = 0;
        let mut send_until = |end: usize, current: &mut CurrentValues| {
            if sent < end {
                current.overwrite(maps.sizes());
                vertices.send_all(std::mem::replace(&mut sent, end)..end);
            }
        };
        for (place, call) in calls {
            send_until(count.min(*place), current);
            current.send(call);
        }
        send_until(count, current);
        evaluated
    }

    #[inline]
    pub fn draw(
        &mut self,
        mut maps: EnabledMaps,
        grid: &Grid,
        mesh: &Mesh,
        passes: &[Pass],
        current: &mut CurrentValues,
    ) -> Fallible {
        let (gl, caps) = (self.gl, &self.caps);
        let has_few_calls = mesh.vertices().saturating_mul(maps.channels()) <= FEW_CALLS;
        // A short curve of positions is spared the query, which would stall a threaded driver.
        let shading = match mesh.dim {
            Dim::One if has_few_calls && maps.channels() == 1 => Shading::default(),
            _ => Shading::query(gl, caps),
        };
        // Mesa merges batches of vertex calls, so a shader's `gl_PrimitiveID` would not restart at each.
        let is_small = has_few_calls && !shading.any;
        maps.unit_normals = !shading.vertex;
        // A shader may count the points of a batch.
        let can_tile = |&pass| tiling::can_tile(&maps, pass, mesh.spans, !shading.any);
        let is_tiled = is_small || passes.iter().all(can_tile);
        if is_tiled && !is_small {
            self.borrow_arrays(grid, current);
        }
        let result = if is_tiled {
            // A mesh's quads must be split the same way whatever its size. Quads take fewer calls.
            let must_split =
                is_small && !self.caps.workarounds.splits_quads_as_we_do && !shading.refuses_quads;
            let triangles = (self.arrays.is_some() || must_split)
                && passes == [Pass::Strips]
                && mesh.spans[0].len() > 1
                && self.triangles_match_strips(shading);
            self.draw_tiles(&maps, grid, mesh, passes, shading, triangles)
        } else {
            self.stream(&maps, grid, mesh, passes, shading)
        };
        self.arrays.take().inspect(|arrays| arrays.restore());
        result
    }

    /// Whether a geometry's polygons may go as triangles. `None` if a shader is active, since that
    /// could tell that batches had been merged.
    pub fn geometry_takes_triangles(&self) -> Option<bool> {
        let shading = Shading::query(self.gl, &self.caps);
        (!shading.any && !shading.refuses_quads).then(|| self.triangles_match_strips(shading))
    }

    pub fn draw_geometry(&mut self, geometry: &Geometry, grid: &Grid, current: &mut CurrentValues) {
        for Part {
            sizes,
            values,
            elements,
        } in &geometry.0
        {
            current.protect(*sizes);
            current.overwrite(*sizes);
            let calls = elements.len() * sizes.iter().filter(|&&size| size > 0).count();
            if calls as u64 > FEW_CALLS + CALLS_FOR_A_DRAW * elements.batches().len() as u64 {
                self.borrow_arrays(grid, current);
            }
            if let Some(arrays) = self.arrays {
                let values = std::array::from_fn(|n| (sizes[n], &values[n][..]));
                arrays.draw_elements(values, elements, Shading::default());
                self.arrays.take().inspect(|arrays| arrays.restore());
            } else {
                let vertices = VertexSender::new(self.gl, *sizes, |it| &values[it as usize]);
                immediate::draw_elements(self.gl, vertices, elements, Shading::default());
            }
        }
    }

    /// Sets `self.arrays`, if it can. Vertices that wait in the driver are drawn before ours.
    #[inline]
    fn borrow_arrays(&mut self, grid: &Grid, current: &mut CurrentValues) {
        current.flush_vertices(grid);
        self.arrays = BorrowedArrays::borrow(self.gl, &self.caps);
    }

    #[inline]
    fn draw_tiles(
        &mut self,
        maps: &EnabledMaps,
        grid: &Grid,
        mesh: &Mesh,
        passes: &[Pass],
        shading: Shading,
        triangles: bool,
    ) -> Fallible {
        // The rows and the columns of a line mesh share their vertices, if it is one tile.
        let mut evaluated = None;
        for &pass in passes {
            for spans in tiling::tiles(pass, mesh.spans) {
                if evaluated.replace(spans) != Some(spans) {
                    self.evaluators.tile(maps, grid, spans)?;
                }
                let size = spans.map(|span| span.len() as usize);
                let topology = Topology {
                    pass,
                    triangles,
                    size,
                };
                self.draw_tile(maps, topology, shading)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn draw_tile(&mut self, maps: &EnabledMaps, topology: Topology, shading: Shading) -> Fallible {
        let Topology { pass, size, .. } = topology;
        let Some(arrays) = self.arrays else {
            let vertices = sender(self.gl, maps, &self.evaluators);
            immediate::draw_elements(self.gl, vertices, self.indices.get(topology)?, shading);
            return Ok(());
        };
        let values = Channel::ALL.map(|it| (maps.sizes()[it as usize], self.evaluators.output(it)));
        if size[1] == 1 && pass != Pass::Columns {
            arrays.draw_arrays(pass.primitive(), values, size[0]);
        } else {
            let elements = self.indices.get(topology)?;
            arrays.draw_elements(values, elements, shading);
        }
        Ok(())
    }

    #[inline(never)]
    fn stream(
        &mut self,
        maps: &EnabledMaps,
        grid: &Grid,
        mesh: &Mesh,
        passes: &[Pass],
        shading: Shading,
    ) -> Fallible {
        let mut stream = Stream {
            gl: self.gl,
            evaluators: &mut self.evaluators,
            maps,
            grid,
            shading,
            run: Run::EMPTY,
            result: Ok(()),
        };
        for pass in passes {
            pass.walk(mesh.spans, &mut stream);
        }
        stream.result
    }

    /// Whether one batch of triangles draws what the strips would. Much hardware has no quads, and its
    /// drivers must convert them. But outlines and smoothed edges would show the diagonal, and a shader
    /// could tell by `gl_PrimitiveID`.
    fn triangles_match_strips(&self, shading: Shading) -> bool {
        let Self { gl, caps, .. } = self;
        let provoking_vertex = || gl.integer(gl::PROVOKING_VERTEX) as u32;
        let shows_diagonals = || {
            gl.shows_polygon_edges()
                || caps.provoking_vertex && provoking_vertex() != gl::LAST_VERTEX_CONVENTION
        };
        !(shading.any || usage().may_show_diagonals() && shows_diagonals())
    }
}
