//! Pass-through: the program changes evaluator state or lists where we cannot see it, so only the
//! driver's state can be trusted. We give the driver ours once, and then pass every call on. Only a
//! mesh that is drawn outside a list is still mended, from state that is read afresh for it.

use super::State;
use super::batch::Batch;
use crate::engine::Engine;
use crate::eval::mesh::Mesh;
use crate::gl;

impl State {
    /// Returns whether the driver now has all the state. In a batch it can be given nothing. The
    /// shadow state stays valid, so this also serves a caller that goes on as usual.
    pub fn flush_to_driver(&mut self) -> bool {
        self.executor().delegate(true);
        let is_complete = !self.shadow.has_unsent();
        if is_complete {
            self.batch = Batch::Closed;
            self.current.forget();
        }
        is_complete
    }

    /// Returns false to leave the mesh to the driver.
    pub fn mesh_in_pass_through(&mut self, mesh: &Mesh) -> bool {
        if self.caps.workarounds.lacks_evaluator_and_list_queries || !self.caps.evaluator {
            return false;
        }
        match self.gl.try_integer(gl::LIST_MODE) {
            Some(0) => {}
            // The driver is compiling a list.
            Some(_) => return false,
            // The driver is in a batch, and our query has raised the error that the mesh should raise.
            None => return true,
        }
        self.invalidate_all();
        let draws = self.attributes().switches.draws(mesh.dim);
        if draws {
            self.draw_mesh(mesh, Some(Engine::Forward));
            self.current.forget();
        }
        draws
    }
}
