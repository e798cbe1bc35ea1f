//! Draws meshes in immediate mode, with `glBegin`, vertex calls and `glEnd`. That is right in any
//! state, and for a small mesh it is cheaper than arrays.

use super::run::Run;
use crate::driver::Driver;
use crate::driver::elements::Elements;
use crate::driver::shading::Shading;
use crate::driver::vertex_call::VertexSender;
use crate::eval::enabled_maps::{EnabledMaps, Evaluators};
use crate::eval::grid::Grid;
use crate::eval::grid_coord;
use crate::eval::mesh::Visitor;
use crate::sys::memory::Fallible;

/// Sends the evaluators' latest output.
#[inline(always)]
pub fn sender<'a>(gl: Driver, maps: &EnabledMaps, evaluators: &'a Evaluators) -> VertexSender<'a> {
    VertexSender::new(gl, maps.sizes(), |channel| evaluators.output(channel))
}

/// Draws vertices that have been evaluated.
#[inline]
pub fn draw_elements(gl: Driver, vertices: VertexSender, elements: &Elements, shading: Shading) {
    for (primitive, indices) in elements.batches() {
        gl.glBegin(shading.drawable(primitive));
        indices.iter().for_each(|&it| vertices.send(it.into()));
        gl.glEnd();
    }
}

/// Evaluates the points as it visits them, and so draws a mesh of any size.
pub struct Stream<'a> {
    pub gl: Driver,
    pub evaluators: &'a mut Evaluators,
    pub maps: &'a EnabledMaps<'a>,
    pub grid: &'a Grid,
    pub shading: Shading,
    pub run: Run,
    pub result: Fallible,
}

impl Stream<'_> {
    fn flush(&mut self) {
        let at = self.run.take();
        if !at.is_empty() {
            let evaluated = self.evaluators.points(self.maps, self.grid, at);
            self.result = self.result.and(evaluated);
            if self.result.is_ok() {
                sender(self.gl, self.maps, self.evaluators).send_all(0..at.len());
            }
        }
    }
}

impl Visitor for Stream<'_> {
    fn begin(&mut self, primitive: u32) {
        self.gl.glBegin(self.shading.drawable(primitive));
    }

    fn point(&mut self, indices: [i32; 2]) {
        if self.run.push(grid_coord(self.grid, false, indices).at) {
            self.flush();
        }
    }

    fn end(&mut self) {
        self.flush();
        self.gl.glEnd();
    }
}
