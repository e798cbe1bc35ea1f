//! The program's own batches: `glBegin`, the evaluated points and vertex calls that follow, and
//! `glEnd`.
//!
//! The native engine queues the points, so as to evaluate many at once. No call may overtake them:
//! a vertex call joins the queue, and any other flushes it.

use super::State;
use crate::driver::shading::Shading;
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::engine::native::run::{self, Run};
use crate::eval::Dim;
use crate::eval::grid::Coord;
use crate::eval::target::Switch;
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
    /// Whether we must intercept [the calls that set a current value, `glVertex` itself].
    #[inline]
    pub fn intercepts_vertex_calls(&self) -> [bool; 2] {
        let has_queue = !self.queue.points.is_empty();
        [self.current.knows_any(), self.current.is_overwritten()].map(|it| it || has_queue)
    }

    /// Queues a point behind others, unless that takes more work. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn try_queue_point(&mut self, coord: Coord) -> bool {
        let queue = &mut self.queue;
        queue.points.is_open() && queue.dim == coord.dim && !queue.points.push(coord.at)
    }

    /// Tracks a call if that is all that it needs. Calls nothing and cannot panic.
    #[inline(always)]
    pub fn try_track_vertex_call(&mut self, call: &VertexCall) -> bool {
        let is_enough = self.queue.points.is_empty() && self.current.is_at_rest();
        if is_enough {
            self.current.track(call);
        }
        is_enough
    }

    /// Gives the driver a vertex call, after the points that are queued.
    #[inline]
    pub fn vertex_call(&mut self, call: &VertexCall) {
        if self.queue.calls.len() == run::LONGEST {
            self.flush_points();
        }
        match self.queue.points.len() {
            0 => self.current.send(call),
            points => self.queue.calls.push((points, *call)),
        }
    }

    /// The driver is about to get calls that may change the current values in ways that we do not
    /// see. A native batch cannot ask for those again, and so keeps the ones that it has.
    #[inline]
    pub fn before_unseen_values(&mut self) {
        self.flush_points();
        self.current.restore();
        match self.batch {
            Batch::Native { .. } => return,
            // Mesa's `glEvalCoord` keeps a value that has been set since its `glBegin`.
            Batch::Driver if self.current.knows_any() => {
                for sizes in self.sizes_of_points() {
                    self.current.overwrite(sizes);
                    self.current.restore();
                }
            }
            _ => {}
        }
        self.current.forget();
    }
}

impl State {
    /// The sizes of the maps, for each dimension in which a point would draw.
    #[inline]
    fn sizes_of_points(&self) -> impl Iterator<Item = [u8; 5]> + use<> {
        let switches = self.shadow.attributes().switches;
        let dims = Dim::BOTH.into_iter().filter(move |&it| switches.draws(it));
        dims.map(move |dim| switches.sizes(dim))
    }

    pub(super) fn begin(&mut self, mode: u32) {
        let is_valid = !self.in_batch() && self.caps.is_primitive(mode);
        if is_valid {
            (self.batch, self.primitive) = (self.prepare_batch(), mode);
        }
        self.gl.glBegin(mode);
        if is_valid && usage().may_make_unseen_vertex_calls() {
            self.before_unseen_values();
        }
    }

    /// Makes all the queries and state changes that the batch's points may need.
    #[inline]
    fn prepare_batch(&mut self) -> Batch {
        let switches = self.attributes().switches;
        if !switches.draws_any() {
            self.current.forget();
            return Batch::Driver;
        }
        let engine = self.choose_engine(&Dim::BOTH);
        self.prepare_engine(engine);
        if self.caps.workarounds.overflows_merged_batches {
            self.merged.reserve(self.gl, 0);
        }
        for sizes in self.sizes_of_points() {
            self.current.protect(sizes);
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
        self.current.restore();
        self.batch = Batch::Closed;
        self.gl.glEnd();
        self.current.note_batch();
        self.shadow.read_attributes();
        self.current.finish(&self.shadow.attributes().grids[0]);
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
        if usage().may_make_unseen_vertex_calls() {
            self.before_unseen_values();
        } else if is_full {
            self.flush_points();
        }
    }

    #[inline]
    fn forward_coord(&mut self, coord: Coord, draws: bool) {
        if draws && self.in_batch() {
            log::POINTS.count(1);
            self.merged.add(1);
            let switches = self.shadow.attributes().switches;
            self.current.overwrite(switches.sizes(coord.dim));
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
        let maps = self.shadow.enabled_maps(dim);
        if let (Batch::Native { unit_normals }, Some(mut maps)) = (self.batch, maps) {
            log::POINTS.count(at.len());
            self.merged.add(at.len() as u64);
            maps.unit_normals = unit_normals;
            let (grid, calls) = (
                &self.shadow.attributes().grids[dim as usize],
                &self.queue.calls,
            );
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
