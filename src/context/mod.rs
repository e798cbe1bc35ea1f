//! One context: gives each command to the list that is being compiled, or else executes it.
#![forbid(unsafe_code)]

mod lists;
mod pieces;
pub mod query;

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::invalid_call::InvalidCall;
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::eval::grid::Coord;
use crate::eval::map::{Map, Point};
use crate::lists::{Group, Op, Recorder};
use crate::state::State;
use crate::state::command::{Command, MapCall};
use crate::state::piece::Piece;
use crate::sys::memory::Fallible;
use crate::sys::settings::{self, Verbosity};
use crate::usage::usage;
use triomphe::Arc;

/// A compatibility-profile context. A method that returns false has left the call to the driver.
pub struct Context {
    state: State,
    group: Arc<Group>,
    /// From `glNewList` to `glEndList`.
    recorder: Option<Recorder>,
    /// While GLU draws, commands go into `piece` first.
    is_gathering: bool,
    piece: Piece,
}

impl Context {
    /// An `adopted` context has been used without us, so its state is read from the driver.
    pub fn new(gl: Driver, caps: Caps, group: Arc<Group>, adopted: bool) -> Fallible<Self> {
        Ok(Self {
            state: State::new(gl, caps, adopted)?,
            group,
            recorder: None,
            is_gathering: false,
            piece: Piece::EMPTY,
        })
    }

    pub fn engine(&self) -> Engine {
        Engine::of(self.state.caps())
    }

    #[inline]
    fn max_order(&self) -> usize {
        self.engine().max_order(self.state.caps())
    }

    #[inline(always)]
    pub fn command(&mut self, command: Command) {
        match self.is_gathering {
            true => self.gather(command),
            false => self.run(command),
        }
    }

    /// Whether commands are kept for later, in a list or a piece.
    #[inline(always)]
    fn keeps_commands(&self) -> bool {
        self.recorder.is_some() || self.is_gathering
    }

    #[inline(always)]
    fn run(&mut self, command: Command) {
        match &mut self.recorder {
            Some(recorder) => recorder.add(&mut self.state, Op::Command(command)),
            None => self.state.executor().execute(&command),
        }
    }

    /// `point(i, j, size)` reads a control point. It is not called if the call is in error.
    #[inline(always)]
    pub fn map(&mut self, call: &MapCall, point: impl Fn(usize, usize, usize) -> Point) -> bool {
        usage().note_evaluator_call();
        let (target, orders) = match call.check(self.max_order()) {
            Ok(orders) => (call.target, orders),
            Err(reason) => {
                self.command(Command::Invalid(InvalidCall(call.function(), reason)));
                return true;
            }
        };
        // Each size gets its own copy of the loop, in which it is a constant.
        let fill = |map: &mut Map| match target.size() {
            1 => map.fill(call.domains, orders, |i, j| point(i, j, 1)),
            2 => map.fill(call.domains, orders, |i, j| point(i, j, 2)),
            3 => map.fill(call.domains, orders, |i, j| point(i, j, 3)),
            _ => map.fill(call.domains, orders, |i, j| point(i, j, 4)),
        };
        if self.keeps_commands() {
            let mut map = self.piece.spare_map();
            let added = fill(&mut map).map(|()| self.command(Command::Map(target, map)));
            self.state.report_oom(added);
            return true;
        }
        // The forward engine seldom needs a map, and can read it back. But the debug log needs our
        // checks, and `State::choose_engine` must know of a surface of order 1.
        let needs_copy = !self.state.caps().workarounds.validates_evaluator_calls
            || self.engine() == Engine::Native
            || settings::get().log == Verbosity::Debug
            || orders[..call.dim.count()].contains(&1);
        if !needs_copy {
            self.state.executor().leave_map_to_driver(target);
        }
        needs_copy && self.state.executor().set_map(target, fill)
    }

    #[inline]
    pub fn vertex_call(&mut self, call: &VertexCall) {
        match self.keeps_commands() {
            true => self.command(Command::Vertex(*call)),
            false => self.state.vertex_call(call),
        }
    }

    /// The driver is about to get a vertex call or a draw whose arguments we do not read. Whatever
    /// we hold back must reach it first.
    pub fn before_opaque_call(&mut self) {
        self.stop_gathering();
        self.state.before_unseen_values();
        if let Some(recorder) = &mut self.recorder {
            recorder.before_opaque_call(&mut self.state);
        }
    }
}

/// Fast paths for the most frequent calls. They call nothing and cannot panic.
impl Context {
    #[inline]
    pub fn in_batch(&self) -> bool {
        self.state.in_batch()
    }

    /// Whether we must intercept [the calls that set a current value, `glVertex` itself].
    #[inline]
    pub fn intercepts_vertex_calls(&self) -> [bool; 2] {
        let intercepts = self.state.intercepts_vertex_calls();
        intercepts.map(|intercepts| intercepts || self.keeps_commands())
    }

    #[inline(always)]
    pub fn try_queue_point(&mut self, coord: Coord) -> bool {
        self.state.try_queue_point(coord) || self.try_gather(&Command::Coord(coord))
    }

    /// If this returns true, the caller gives the call to the driver.
    #[inline(always)]
    pub fn try_track_vertex_call(&mut self, call: &VertexCall) -> bool {
        !self.keeps_commands() && self.state.try_track_vertex_call(call)
    }

    /// Whether nothing is being compiled and no vertex map is enabled.
    #[inline]
    pub fn is_idle(&self) -> bool {
        !self.keeps_commands() && self.state.is_idle()
    }

    /// The driver is about to be given `glBegin` or `glEnd`. Only while the context `is_idle`.
    #[inline(always)]
    pub fn track_batch(&mut self, command: &Command) {
        self.state.track(command);
    }
}

/// For when we have missed something.
impl Context {
    /// Vertex calls may have reached the driver without our seeing them.
    pub fn forget_current_values(&mut self) {
        if !self.in_batch() {
            self.state.before_unseen_values();
        }
    }

    /// The driver has changed the context's state without us.
    pub fn invalidate_all(&mut self) {
        self.state.invalidate_all();
    }

    /// Called when a call of ours did not run to its end.
    #[cold]
    pub fn recover(&mut self) {
        self.is_gathering = false;
        self.piece.clear();
        self.state.recover();
        if let Some(recorder) = &mut self.recorder {
            recorder.open_next_segment(&mut self.state);
        }
    }

    /// Gives the driver all the state, to keep from now on. Returns whether it could.
    pub fn flush_to_driver(&mut self) -> bool {
        self.stop_gathering();
        self.recorder.is_none() && self.state.flush_to_driver()
    }

    pub fn mesh_in_pass_through(&mut self, command: &Command) -> bool {
        matches!(command, Command::Mesh(mesh) if self.state.mesh_in_pass_through(mesh))
    }
}
