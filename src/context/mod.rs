//! One context: sends each command to the list being compiled, or else runs it.
#![forbid(unsafe_code)]

pub mod query;

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::fault::{Fault, Function, Reason};
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::eval::grid::Coord;
use crate::eval::map::{Map, Point};
use crate::eval::target::Target;
use crate::gl;
use crate::lists::{self, Callees, Group, Named, Recorder, Step};
use crate::loader::usage;
use crate::state::Executor;
use crate::state::command::{Command, MapCall};
use crate::sys::memory::{Fallible, try_collect};
use query::Query;
use triomphe::Arc;

/// A compatibility-profile context. A method that returns false has left the call to the driver.
pub struct Context {
    executor: Executor,
    group: Arc<Group>,
    recorder: Option<Recorder>,
}

impl Context {
    /// An `adopted` context has been used without us.
    pub fn new(gl: Driver, caps: Caps, group: Arc<Group>, adopted: bool) -> Fallible<Self> {
        Ok(Self {
            executor: Executor::new(gl, caps, adopted)?,
            group,
            recorder: None,
        })
    }

    #[inline(always)]
    pub fn command(&mut self, command: Command) {
        match &mut self.recorder {
            Some(recorder) => recorder.add(&mut self.executor, &self.group, Step::Run(command)),
            None => {
                self.executor.run(&command);
                if let Command::Mesh(_) = command {
                    self.executor.rest();
                }
            }
        }
    }

    /// `point(i, j, size)` reads a control point. It is not called if the call is in error.
    #[inline(always)]
    pub fn map(&mut self, call: &MapCall, point: impl Fn(usize, usize, usize) -> Point) -> bool {
        usage().note_evaluator_call();
        let (target, orders) = match call.check(self.executor.caps().max_order) {
            Ok(orders) => (call.target, orders),
            Err(reason) => {
                self.command(Command::Fault(Fault(call.function(), reason)));
                return true;
            }
        };
        let fill = |map: &mut Map| {
            match target.size() {
                1 => map.net.fill(orders, |i, j| point(i, j, 1)),
                2 => map.net.fill(orders, |i, j| point(i, j, 2)),
                3 => map.net.fill(orders, |i, j| point(i, j, 3)),
                _ => map.net.fill(orders, |i, j| point(i, j, 4)),
            }
            .map(|()| map.domains = call.domains)
        };
        if self.recorder.is_some() {
            let mut map = Map::for_list();
            match fill(&mut map) {
                Ok(()) => self.command(Command::Map(target, map)),
                failure => self.executor.check(failure),
            }
        } else if self.executor.cedes_map(target) {
            return false;
        } else {
            self.executor.set_map(target, fill);
        }
        true
    }

    #[inline]
    pub fn vertex_call(&mut self, call: &VertexCall) -> bool {
        if self.recorder.is_some() {
            self.command(Command::Vertex(*call));
        }
        self.recorder.is_some() || self.executor.hold_call(call)
    }

    /// The driver is about to be given a call that is legal in a batch, and that we cannot repeat.
    pub fn interrupt(&mut self) {
        self.executor.yield_to_driver();
        if let Some(recorder) = &mut self.recorder {
            recorder.interrupt(&mut self.executor, &self.group);
        }
    }

    /// The program is about to read maps from the driver itself.
    pub fn update_driver(&mut self) {
        match &mut self.recorder {
            None => self.executor.update_driver(),
            Some(recorder) => {
                recorder.pause(&mut self.executor, &self.group);
                recorder.resume(&mut self.executor);
            }
        }
    }

    pub fn error(&mut self) -> u32 {
        self.executor.error()
    }

    /// `glGet`. In a batch the driver has an error to raise.
    pub fn answer(&mut self, query: Query, put: impl FnMut(f64)) -> bool {
        let list = self.recorder.as_ref().map_or((0, 0), Recorder::identity);
        let is_ours = !self.executor.in_batch();
        if is_ours {
            let max_order = self.executor.caps().max_order;
            query.answer(self.executor.attributes(), max_order, list, put);
        }
        is_ours
    }

    /// `glGetMap`.
    pub fn describe_map(&mut self, target: Target, name: u32, put: impl FnMut(f64)) {
        let executor = &mut self.executor;
        if executor.admits(Function::GetMap)
            && !query::describe_map(target, executor.map(target), name, put)
        {
            executor.fail(Fault(Function::GetMap, Reason::Query));
        }
    }
}

/// Lists. A call in error is left to the driver, which raises the error.
impl Context {
    pub fn new_list(&mut self, name: u32, mode: u32) -> bool {
        let is_mode = matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE);
        if name == 0 || !is_mode || self.executor.in_batch() || self.recorder.is_some() {
            return false;
        }
        // On failure, the commands that follow must still be compiled, not drawn.
        let started = Recorder::start(&mut self.executor, &self.group, name, mode);
        self.executor
            .check(started.map(|recorder| self.recorder = Some(recorder)));
        self.recorder.is_some()
    }

    pub fn end_list(&mut self) -> bool {
        // In a batch this is an error, after which Mesa closes the list all the same.
        let ends = !self.executor.in_batch()
            || self
                .executor
                .caps()
                .workarounds
                .end_list_in_batch_closes_list;
        let recorder = self.recorder.take_if(|_| ends);
        recorder
            .map(|recorder| recorder.finish(&mut self.executor, &self.group))
            .is_some()
    }

    fn call(&mut self, callees: Callees) {
        match &mut self.recorder {
            None => lists::call(&mut self.executor, &self.group, &callees),
            Some(recorder) => recorder.add(&mut self.executor, &self.group, Step::Call(callees)),
        }
    }

    pub fn call_list(&mut self, name: u32) -> bool {
        let is_ours = name != 0 || self.recorder.is_some();
        if is_ours {
            self.call(Named::One(name).into());
        }
        is_ours
    }

    pub fn call_lists(&mut self, offsets: impl Iterator<Item = u32>) {
        match try_collect(offsets) {
            Ok(offsets) => self.call(Named::Many(offsets).into()),
            Err(failure) => self.executor.check(Err(failure)),
        }
    }

    pub fn gen_lists(&mut self, count: i32) -> Option<u32> {
        (count > 0 && !self.executor.in_batch()).then(|| match &mut self.recorder {
            None => self.group.generate(self.executor.gl(), count as u32, false),
            Some(recorder) => recorder.generate(&mut self.executor, &self.group, count as u32),
        })
    }

    pub fn delete_lists(&mut self, first: u32, count: i32) -> bool {
        let is_ours = count > 0 && !self.executor.in_batch();
        if is_ours {
            self.group.delete(
                self.executor.gl(),
                first..=first.saturating_add(count as u32 - 1),
            );
        }
        is_ours
    }

    pub fn is_list(&self, name: u32) -> Option<bool> {
        (!self.executor.in_batch()).then(|| self.group.is_list(self.executor.gl(), name))
    }

    /// The driver has made lists of glyphs.
    pub fn note_font(&mut self, first: u32, count: i32) {
        if count > 0 {
            let noted = self
                .group
                .note_font(first..=first.saturating_add(count as u32 - 1));
            self.executor.check(noted);
        }
    }
}

/// What the thread that has the context current needs.
impl Context {
    #[inline]
    pub fn in_batch(&self) -> bool {
        self.executor.in_batch()
    }

    /// Whether we must hear of vertex calls: those that set values, and vertices.
    #[inline]
    pub fn listens(&self) -> [bool; 2] {
        self.executor
            .listens()
            .map(|listens| listens || self.recorder.is_some())
    }

    /// The short way for a point that follows another. It calls nothing and cannot panic.
    #[inline(always)]
    pub fn hold(&mut self, coord: Coord) -> bool {
        self.executor.hold(coord)
    }

    /// Whether the next two methods may be used. They call nothing and cannot panic.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.recorder.is_none() && self.executor.is_idle()
    }

    /// The driver is about to be given `glBegin` or `glEnd`.
    #[inline(always)]
    pub fn follow_batch(&mut self, command: &Command) {
        self.executor.follow(command);
    }

    #[inline]
    pub fn plain_list(&self, name: u32) -> Option<u32> {
        self.group
            .plain_list(name)
            .filter(|_| !self.executor.in_batch())
    }

    /// The share group, if the next list will be the first of it that we can cut.
    pub fn unmarked_group(&self) -> Option<&Group> {
        let may_compile = self.recorder.is_none() && !self.in_batch();
        (may_compile && usage().may_evaluate() && !self.group.is_marked()).then_some(&*self.group)
    }

    /// We may have missed changes of the current values.
    pub fn forget_current(&mut self) {
        if !self.in_batch() {
            self.executor.yield_to_driver();
        }
    }

    /// The driver has changed the context's state without us.
    pub fn doubt_all(&mut self) {
        self.executor.doubt_all();
    }

    /// A call of ours did not run to its end.
    #[cold]
    pub fn recover(&mut self) {
        self.executor.rest();
        self.executor.yield_to_driver();
        self.executor.doubt_all();
        if let Some(recorder) = &mut self.recorder {
            recorder.resume(&mut self.executor);
        }
    }

    /// Gives the driver all the state, to keep from now on. Returns whether it could.
    pub fn hand_over(&mut self) -> bool {
        self.recorder.is_none() && self.executor.hand_over()
    }

    /// A mesh, after `hand_over`. In a batch, the first query raises the error that is due.
    pub fn mesh_by_drivers_state(&mut self, command: &Command) -> bool {
        let Command::Mesh(mesh) = command else {
            return false;
        };
        let (gl, caps) = (self.executor.gl(), self.executor.caps());
        if caps.workarounds.lacks_evaluator_and_list_queries || !caps.evaluator {
            return false;
        }
        match gl.answer(gl::LIST_MODE) {
            Some(0) => {}
            mode => return mode.is_none(),
        }
        self.executor.doubt_all();
        let draws = self.executor.attributes().switches.draws(mesh.dim);
        if draws {
            self.executor.mesh(mesh, Engine::Forward);
            self.executor.yield_to_driver();
        }
        draws
    }
}
