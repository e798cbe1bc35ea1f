//! The program's own batches: `glBegin`, the points and vertex calls that follow, and `glEnd`.
//!
//! Under native, points are held back so that they can be evaluated together. Every other call that
//! a batch may have either waits with them or flushes them.

use super::Executor;
use crate::driver::shading::Shading;
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::engine::native::run;
use crate::eval::Dim;
use crate::eval::grid::Coord;
use crate::eval::kernel::Patch;
use crate::eval::target::Switch;
use crate::loader::usage;
use crate::state::Attributes;
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};

/// Who evaluates the points between `glBegin` and `glEnd`.
#[derive(Clone, Copy, PartialEq)]
pub enum Batch {
    Closed,
    Drivers,
    /// A batch answers no queries, so what the engine needs was found out before it began.
    Native {
        unit_normals: bool,
    },
}

impl Executor {
    /// `has_points` is known only of a list's batch.
    pub fn begin(&mut self, mode: u32, has_points: bool) {
        if !self.in_batch() && mode <= self.caps.last_primitive {
            self.native.give_back();
            self.batch = self.plan_batch(has_points);
        }
        self.gl.glBegin(mode);
    }

    #[inline]
    fn plan_batch(&mut self, has_points: bool) -> Batch {
        let (engine, switches) = (Engine::of(&self.caps), self.attributes().switches);
        if switches.draws_any() {
            self.prepare(engine);
            if usage().may_call_lists_of_points() {
                self.update_driver();
            }
        }
        if !switches.draws_any() || engine == Engine::Forward && !has_points {
            self.current.forget();
            return Batch::Drivers;
        }
        for dim in Dim::BOTH {
            if let Some(patch) = Patch::new(self.mirror.maps(), switches, dim) {
                self.current.learn(self.gl, &self.caps, &patch);
                // Mesa's points lose a value that was not set since its last flush, and a cut
                // may have made it flush.
                if engine == Engine::Forward {
                    self.current.restore(self.gl, &patch);
                }
            }
        }
        let is_automatic = switches.has(Switch::AUTO_NORMAL);
        match engine {
            Engine::Forward => Batch::Drivers,
            Engine::Native => Batch::Native {
                unit_normals: !(is_automatic && Shading::query(self.gl, &self.caps).vertex),
            },
        }
    }

    pub(super) fn end(&mut self) {
        self.flush();
        if std::mem::replace(&mut self.batch, Batch::Closed) == Batch::Drivers {
            self.current.restore_if(self.gl, |_| true);
        }
        self.gl.glEnd();
    }

    /// Returns whether a vertex call waits behind points. If not, the driver is about to be given it.
    #[inline]
    pub fn hold_call(&mut self, call: &VertexCall) -> bool {
        if self.held_calls.len() == run::LONGEST {
            self.flush();
        }
        if self.held.is_empty() {
            self.current.follow(call);
        } else {
            self.held_calls.push((self.held.len(), *call));
        }
        !self.held.is_empty()
    }

    /// Adds a point to those held back, if no more is needed. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn hold(&mut self, coord: Coord) -> bool {
        self.held.is_open() && self.held_dim == coord.dim && !self.held.push(coord.at)
    }

    #[inline(always)]
    pub(super) fn coord(&mut self, coord: Coord) {
        let draws = self.mirror.attributes().switches.draws(coord.dim);
        if !(draws && matches!(self.batch, Batch::Native { .. })) {
            return self.leave_coord(coord, draws);
        }
        if self.held_dim != coord.dim {
            self.flush();
            self.held_dim = coord.dim;
        }
        // A call that we do not hear of must not overtake the point.
        if self.held.push(coord.at) || usage().may_make_unseen_vertex_calls() {
            self.flush();
        }
    }

    #[inline]
    fn leave_coord(&mut self, coord: Coord, draws: bool) {
        if draws && self.in_batch() {
            log::POINTS.count(1);
        } else {
            self.explain_idle_point(coord.dim);
        }
        // Even without a vertex, Mesa's `glEvalCoord` may lose current values.
        if self.caps.evaluator && (draws || self.adopted || self.mirror.is_behind()) {
            self.gl.eval_coord(coord);
        }
    }

    /// Gives the driver the points that are held back.
    #[inline]
    pub fn flush(&mut self) {
        if !self.held.is_empty() {
            self.draw_held();
        }
    }

    fn draw_held(&mut self) {
        let (at, dim) = (self.held.take(), self.held_dim);
        if !self.adopted {
            self.mirror.note_native_drawing(dim);
        }
        let Attributes {
            grids, switches, ..
        } = self.mirror.attributes();
        let patch = Patch::new(self.mirror.maps(), *switches, dim);
        if let (Batch::Native { unit_normals }, Some(mut patch)) = (self.batch, patch) {
            log::POINTS.count(at.len());
            let _env = DefaultFloatEnv::enter();
            patch.unit_normals = unit_normals;
            let (grid, calls) = (&grids[dim as usize], &self.held_calls);
            let drawn = self
                .native
                .points(&patch, grid, at, calls, &mut self.current);
            self.check(drawn);
        }
        self.held_calls.clear();
    }

    #[cold]
    fn explain_idle_point(&self, dim: Dim) {
        let n = dim.count();
        if self.in_batch() {
            say!(
                Debug,
                "glEvalCoord{n} or glEvalPoint{n}: no {n}D vertex map is enabled"
            );
        } else {
            say!(
                Debug,
                "glEvalCoord{n} or glEvalPoint{n}: called outside glBegin and glEnd"
            );
        }
    }
}
