//! Runs commands, and follows those that the driver has run. It never runs one while the driver
//! compiles.

mod batch;

use super::command::Command;
use super::ledger::Parts;
use super::mirror::Mirror;
use super::stack::Attributes;
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::fault::{Fault, Function, Reason};
use crate::driver::vertex_call::VertexCall;
use crate::engine::Engine;
use crate::engine::current::Current;
use crate::engine::forward::Forward;
use crate::engine::native::Native;
use crate::engine::native::run::{self, Run};
use crate::eval::Dim;
use crate::eval::kernel::Patch;
use crate::eval::map::Map;
use crate::eval::mesh::Mesh;
use crate::eval::target::Target;
use crate::gl;
use crate::loader::usage;
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};
use crate::sys::memory::Fallible;
use crate::sys::settings::{self, Verbosity};
use batch::Batch;

pub struct Executor {
    gl: Driver,
    caps: Caps,
    mirror: Mirror,
    batch: Batch,
    /// Points of a native batch, held back until some other call of the batch comes.
    held: Run,
    held_dim: Dim,
    /// The vertex calls among them, each after so many points.
    held_calls: Vec<(usize, VertexCall)>,
    current: Current,
    forward: Forward,
    native: Native,
    /// The program has reached the driver without us, and may again.
    adopted: bool,
    /// An error that the driver does not hold, since we cannot make it raise it or have taken it.
    error: Option<u32>,
}

/// What others may ask and tell.
impl Executor {
    pub fn new(gl: Driver, caps: Caps, adopted: bool) -> Fallible<Self> {
        let mut mirror = Mirror::new(gl, caps)?;
        mirror.doubt(Parts::ALL.only_if(adopted));
        mirror.read_attributes();
        let mut held_calls = Vec::new();
        held_calls.try_reserve_exact(run::LONGEST)?;
        Ok(Self {
            gl,
            caps,
            mirror,
            held_calls,
            batch: Batch::Closed,
            held: Run::EMPTY,
            held_dim: Dim::One,
            current: Current::unknown(),
            forward: Forward::new(gl, caps),
            native: Native::new(gl, caps),
            adopted,
            error: None,
        })
    }

    #[inline]
    pub fn gl(&self) -> Driver {
        self.gl
    }

    #[inline]
    pub fn caps(&self) -> &Caps {
        &self.caps
    }

    #[inline]
    pub fn in_batch(&self) -> bool {
        self.batch != Batch::Closed
    }

    /// Whether a batch needs no more from us than `follow`.
    #[inline]
    pub fn is_idle(&self) -> bool {
        !self.mirror.attributes().switches.draws_any()
            && !self.mirror.is_behind()
            && !self.current.knows_any()
    }

    /// Whether we must hear of vertex calls: those that set values, and vertices.
    #[inline]
    pub fn listens(&self) -> [bool; 2] {
        let holds = !self.held.is_empty();
        [holds || self.current.knows_any(), holds]
    }

    pub fn attributes(&mut self) -> &Attributes {
        if !self.in_batch() {
            self.mirror.read_attributes();
        }
        self.mirror.attributes()
    }

    /// Only outside a batch.
    pub fn map(&mut self, target: Target) -> &Map {
        let read = self.mirror.read_maps(Parts::map(target));
        self.check(read);
        self.mirror.maps().get(target)
    }

    pub fn check(&mut self, result: Fallible) {
        self.error = self.error.or(result.err().map(|_| gl::OUT_OF_MEMORY));
    }

    /// The driver's error, or else ours.
    pub fn error(&mut self) -> u32 {
        match self.gl.glGetError() {
            gl::NO_ERROR if !self.in_batch() => self.error.take().unwrap_or(gl::NO_ERROR),
            error => error,
        }
    }

    /// Runs `action`, and hides from the program any error that the driver raises for it.
    pub fn hiding_errors(&mut self, action: impl FnOnce(&mut Self)) {
        let pending = Some(self.gl.glGetError()).filter(|&error| error != gl::NO_ERROR);
        self.error = self.error.or(pending);
        action(self);
        self.gl.glGetError();
    }

    #[cold]
    pub fn fail(&self, Fault(function, reason): Fault) {
        let reason = if self.in_batch() {
            Reason::InBatch
        } else {
            reason
        };
        say!(Debug, "{function}: {}", reason.explanation());
        Fault(function, reason).raise(self.gl, &self.caps);
    }

    /// Starts a function that is an error in a batch. Returns whether it may go on.
    #[inline]
    pub fn admits(&mut self, function: Function) -> bool {
        if self.in_batch() {
            self.fail(Fault(function, Reason::InBatch));
            return false;
        }
        self.mirror.read_attributes();
        true
    }

    /// The driver is about to evaluate, or be asked about maps. It must not be compiling.
    #[inline]
    pub fn update_driver(&mut self) {
        if !self.in_batch() {
            self.native.give_back();
            self.mirror.send(Parts::ALL);
        }
    }

    /// The driver is about to do things that we do not see, and may change current values.
    #[inline]
    pub fn yield_to_driver(&mut self) {
        self.flush();
        if !matches!(self.batch, Batch::Native { .. }) {
            self.current.forget();
        }
    }

    /// Returns whether the driver now has all the state. In a batch it can be given nothing.
    pub fn hand_over(&mut self) -> bool {
        self.flush();
        self.update_driver();
        if !self.mirror.is_ahead() {
            self.batch = Batch::Closed;
            self.current.forget();
        }
        !self.mirror.is_ahead()
    }

    /// The driver has done things that we cannot follow.
    pub fn doubt_all(&mut self) {
        self.mirror.doubt(Parts::ALL);
    }

    /// Ends a series of `run`s, before the program goes on.
    #[inline]
    pub fn rest(&mut self) {
        self.native.give_back();
    }

    /// Puts right what the pops of a list may have left wrong. The driver must not be compiling.
    #[inline]
    pub fn mend_pops(&mut self) {
        if !self.in_batch() {
            self.mirror.send(Parts::SWITCHES | Parts::LIST_BASE);
        }
    }

    /// Leaves a command to the list that the driver is compiling.
    pub fn compile(&mut self, command: &Command) {
        if self.caps.evaluator || !command.needs_evaluator() {
            command.send(self.gl);
        }
        match *command {
            Command::Map(target, _) if self.caps.workarounds.evaluates_while_compiling => {
                self.mirror.overrule(Parts::map(target))
            }
            Command::Grid(grid) if self.caps.workarounds.evaluates_while_compiling => {
                self.mirror.overrule(Parts::grid(grid.dim))
            }
            _ => {}
        }
    }

    /// Follows a command that the driver has run.
    #[inline(always)]
    pub fn follow(&mut self, command: &Command) {
        match *command {
            Command::Begin(mode) if !self.in_batch() && mode <= self.caps.last_primitive => {
                self.batch = Batch::Drivers
            }
            Command::End => {
                self.batch = Batch::Closed;
                self.current.forget();
            }
            Command::Vertex(ref call) => self.current.follow(call),
            _ if self.in_batch() => {}
            Command::Grid(ref grid) => self.mirror.follow_grid(grid),
            Command::Switch(switch, on) => self.mirror.follow_switch(switch, on),
            // Only the driver knows whether the active texture unit let this through.
            Command::Map(target, _) => self.mirror.doubt(Parts::map(target)),
            Command::Push(mask) => self.mirror.follow_push(mask),
            Command::Pop => self.current.pop(self.mirror.follow_pop()),
            Command::Base(base) => self.mirror.follow_list_base(base),
            _ => {}
        }
    }
}

/// Running commands.
impl Executor {
    /// After a mesh, the program's arrays may be on loan until `rest`.
    #[inline(always)]
    pub fn run(&mut self, command: &Command) {
        match *command {
            Command::Grid(ref grid) => {
                if self.admits(Function::MapGrid(grid.dim)) {
                    self.mirror.set_grid(grid);
                }
            }
            Command::Switch(switch, on) => {
                if self.admits(if on {
                    Function::Enable
                } else {
                    Function::Disable
                }) {
                    self.mirror.set_switch(switch, on);
                }
            }
            Command::Map(target, ref map) => self.set_map(target, |ours| ours.copy_from(map)),
            Command::Mesh(ref mesh) => self.mesh(mesh, Engine::of(&self.caps)),
            Command::Point(dim, [i, j]) => {
                let _env = DefaultFloatEnv::enter();
                self.coord(self.mirror.attributes().grids[dim as usize].coord(i, j));
            }
            Command::Coord(coord) => self.coord(coord),
            Command::Fault(fault) => self.fail(fault),
            Command::Begin(mode) => self.begin(mode, false),
            Command::End => self.end(),
            Command::Vertex(ref call) => {
                if !self.hold_call(call) {
                    call.send(self.gl);
                }
            }
            Command::Push(_) | Command::Pop | Command::Base(_) => self.pass_on(command),
        }
    }

    fn pass_on(&mut self, command: &Command) {
        self.attributes();
        command.send(self.gl);
        self.follow(command);
        self.mend_pops();
        if !self.in_batch() && Engine::of(&self.caps) == Engine::Forward {
            self.mirror.send(Parts::GRIDS);
        }
    }

    /// Whether a valid `glMap` can go to the driver as it came, since we may never need the map.
    #[inline]
    pub fn cedes_map(&mut self, target: Target) -> bool {
        // Mesa is known to check the call; but then we cannot explain a refusal.
        self.caps.workarounds.validates_evaluator_calls
            && Engine::of(&self.caps) == Engine::Forward
            && settings::get().log < Verbosity::Debug
            && self.mirror.cede_map(target)
    }

    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) {
        let function = Function::Map(target.dim());
        if !self.admits(function) {
            return;
        } else if self.gl.other_unit(&self.caps).is_some() {
            return self.fail(Fault(function, Reason::TextureUnit));
        }
        let set = self.mirror.set_map(target, fill);
        self.check(set);
    }

    /// Brings up to date the side that evaluates. Only outside a batch.
    #[inline]
    fn prepare(&mut self, engine: Engine) {
        // The values that we know are good only as long as we hear of every change.
        if usage().may_make_unseen_vertex_calls() {
            self.current.forget();
        }
        if engine == Engine::Forward {
            return self.update_driver();
        }
        let read = self
            .mirror
            .read_maps(Parts::enabled_maps(self.mirror.attributes().switches));
        self.check(read);
    }

    pub fn mesh(&mut self, mesh: &Mesh, engine: Engine) {
        let function = Function::EvalMesh(mesh.dim);
        if !self.admits(function) {
            return;
        }
        if self.adopted && !self.mirror.attributes().switches.draws(mesh.dim) {
            self.doubt_all();
            self.mirror.read_attributes();
        }
        self.prepare(engine);
        if engine == Engine::Native && !self.adopted {
            self.mirror.note_native_drawing(mesh.dim);
        }
        let Attributes {
            grids, switches, ..
        } = self.mirror.attributes();
        let Some(patch) = Patch::new(self.mirror.maps(), *switches, mesh.dim) else {
            return say!(
                Debug,
                "{function}: no {}D vertex map is enabled",
                mesh.dim.count()
            );
        };
        if mesh.is_empty() {
            return say!(Debug, "{function}: the range is empty");
        }
        log::MESHES.count(1);
        let _env = DefaultFloatEnv::enter();
        let (grid, passes) = (
            &grids[mesh.dim as usize],
            mesh.passes(settings::get().mesh1_lines),
        );
        match engine {
            Engine::Forward => self
                .forward
                .draw(&patch, grid, mesh, passes, &mut self.current),
            Engine::Native => {
                let drawn = self
                    .native
                    .draw(patch, grid, mesh, passes, &mut self.current);
                self.check(drawn);
            }
        }
    }
}
