//! The program's own batches: `glBegin`, the evaluated points and vertex calls that follow, and
//! `glEnd`.
//!
//! The native engine queues the points, so as to evaluate many at once. No call may overtake them:
//! a vertex call joins the queue, and any other flushes it.

use super::{Attributes, State};
use crate::driver::shading::Shading;
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::engine::native::run::{self, Run};
use crate::eval::Dim;
use crate::eval::enabled_maps::EnabledMaps;
use crate::eval::grid::Coord;
use crate::eval::target::Switch;
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};
use crate::sys::memory::Fallible;
use crate::usage::usage;

/// Who evaluates the points between `glBegin` and `glEnd`.
#[derive(Clone, Copy, PartialEq)]
pub enum Batch {
    Closed,
    Driver,
    /// No query is allowed in a batch, so what the engine needs was found out before it began.
    Native {
        unit_normals: bool,
    },
}

/// Points of a native batch that are not yet evaluated.
pub struct PointQueue {
    points: Run,
    dim: Dim,
    /// The vertex calls among them, each with the number of points before it.
    calls: Vec<(usize, VertexCall)>,
}

impl PointQueue {
    pub fn new() -> Fallible<Self> {
        let mut calls = Vec::new();
        calls.try_reserve_exact(run::LONGEST)?;
        let (points, dim) = (Run::EMPTY, Dim::One);
        Ok(Self { points, dim, calls })
    }
}

/// What the exports do without an `Executor`, since they are called for each vertex.
impl State {
    /// Whether we must see the vertex calls that set a current value, and whether `glVertex` itself.
    #[inline]
    pub fn intercepts_vertex_calls(&self) -> [bool; 2] {
        let has_queue = !self.queue.points.is_empty();
        [has_queue || self.current.knows_any(), has_queue]
    }

    /// Queues a point behind others, unless that takes more work. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn try_queue_point(&mut self, coord: Coord) -> bool {
        let queue = &mut self.queue;
        queue.points.is_open() && queue.dim == coord.dim && !queue.points.push(coord.at)
    }

    /// Returns whether the call now waits behind points. If not, the caller gives it to the driver.
    #[inline]
    pub fn queue_vertex_call(&mut self, call: &VertexCall) -> bool {
        if self.queue.calls.len() == run::LONGEST {
            self.flush_points();
        }
        let waits = !self.queue.points.is_empty();
        if waits {
            self.queue.calls.push((self.queue.points.len(), *call));
        } else {
            self.current.track(call);
        }
        waits
    }

    /// The driver is about to get calls that may change the current values in ways that we do not
    /// see. A native batch cannot ask for those again, and so keeps the ones that it has.
    #[inline]
    pub fn before_unseen_values(&mut self) {
        self.flush_points();
        if !matches!(self.batch, Batch::Native { .. }) {
            self.current.forget();
        }
    }
}

impl State {
    /// `has_points` is known only of a list's batch.
    pub(super) fn begin(&mut self, mode: u32, has_points: bool) {
        if !self.in_batch() && self.caps.is_primitive(mode) {
            (self.batch, self.primitive) = (self.prepare_batch(has_points), mode);
        }
        self.gl.glBegin(mode);
    }

    /// Makes all the queries and state changes that the batch's points may need.
    #[inline]
    fn prepare_batch(&mut self, has_points: bool) -> Batch {
        let (engine, switches) = (Engine::of(&self.caps), self.attributes().switches);
        if switches.draws_any() {
            self.prepare_engine(engine);
            if self.caps.workarounds.overflows_merged_batches {
                self.merged.reserve(self.gl, 0);
            }
            // The batch may call a list whose points the driver evaluates.
            if usage().may_call_lists_of_points() {
                self.sync_driver();
            }
        }
        if !switches.draws_any() || engine == Engine::Forward && !has_points {
            self.current.forget();
            return Batch::Driver;
        }
        // Points must leave the current values as they were, so we need those that they overwrite.
        for dim in Dim::BOTH {
            if let Some(maps) = EnabledMaps::new(self.shadow.maps(), switches, dim) {
                self.current.query(self.gl, &self.caps, &maps);
                // Mesa's `glEvalCoord` loses a value that was not set since Mesa last flushed its
                // vertices, and our cutting the list may have made it flush.
                if engine == Engine::Forward {
                    self.current.restore(self.gl, &maps);
                }
            }
        }
        let is_automatic = switches.has(Switch::AUTO_NORMAL);
        match engine {
            Engine::Forward => Batch::Driver,
            Engine::Native => Batch::Native {
                unit_normals: !(is_automatic && Shading::query(self.gl, &self.caps).vertex),
            },
        }
    }

    pub(super) fn end(&mut self) {
        self.flush_points();
        if std::mem::replace(&mut self.batch, Batch::Closed) == Batch::Driver {
            self.current.restore_if(self.gl, |_| true);
        }
        self.gl.glEnd();
    }

    #[inline(always)]
    pub(super) fn eval_coord(&mut self, coord: Coord) {
        let draws = self.shadow.attributes().switches.draws(coord.dim);
        if !(draws && matches!(self.batch, Batch::Native { .. })) {
            return self.forward_coord(coord, draws);
        }
        if self.queue.dim != coord.dim {
            self.flush_points();
            self.queue.dim = coord.dim;
        }
        let is_full = self.queue.points.push(coord.at);
        // A call that we do not see must not overtake the point.
        if is_full || usage().may_make_unseen_vertex_calls() {
            self.flush_points();
        }
    }

    #[inline]
    fn forward_coord(&mut self, coord: Coord, draws: bool) {
        if draws && self.in_batch() {
            log::POINTS.count(1);
            self.merged.add(1);
        } else {
            self.explain_ignored_point(coord.dim);
        }
        // A point that is sure to draw nothing is dropped, as Mesa may still lose values over it.
        if self.caps.evaluator && (draws || self.adopted || self.shadow.attributes_are_stale()) {
            self.gl.eval_coord(coord);
        }
    }

    /// Evaluates the queued points, and gives the driver their vertices and the calls among them.
    #[inline]
    pub(super) fn flush_points(&mut self) {
        if !self.queue.points.is_empty() {
            self.draw_queue();
        }
    }

    fn draw_queue(&mut self) {
        let (at, dim) = (self.queue.points.take(), self.queue.dim);
        if !self.adopted {
            self.shadow.note_native_drawing(dim);
        }
        let Attributes {
            grids, switches, ..
        } = self.shadow.attributes();
        let maps = EnabledMaps::new(self.shadow.maps(), *switches, dim);
        if let (Batch::Native { unit_normals }, Some(mut maps)) = (self.batch, maps) {
            log::POINTS.count(at.len());
            self.merged.add(at.len() as u64);
            let _env = DefaultFloatEnv::enter();
            maps.unit_normals = unit_normals;
            let (grid, calls) = (&grids[dim as usize], &self.queue.calls);
            let drawn = self
                .native
                .points(&maps, grid, at, calls, &mut self.current);
            self.report_oom(drawn);
        }
        self.queue.calls.clear();
    }

    #[cold]
    fn explain_ignored_point(&self, dim: Dim) {
        let n = dim.count();
        let why = match (self.in_batch(), dim) {
            (true, Dim::One) => "no 1D vertex map is enabled",
            (true, Dim::Two) => "no 2D vertex map is enabled",
            (false, _) => "called outside glBegin and glEnd",
        };
        say!(Debug, "glEvalCoord{n} or glEvalPoint{n}: {why}");
    }
}
