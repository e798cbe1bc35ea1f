//! Executes commands: checks them, updates the shadow state, and has an engine draw meshes.

use super::State;
use super::command::Command;
use super::dirty::StateBits;
use super::stack::Attributes;
use crate::driver::invalid_call::{Function, InvalidCall, Reason};
use crate::driver::merged_batches;
use crate::engine::Engine;
use crate::eval::enabled_maps::EnabledMaps;
use crate::eval::map::Map;
use crate::eval::mesh::{Mesh, Pass};
use crate::eval::target::Target;
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};
use crate::sys::memory::Fallible;
use crate::sys::settings::{self, Verbosity};
use crate::usage::usage;
use std::ops::{Deref, DerefMut};

/// Executes one of the program's calls, which for `glCallList` may be many commands. It must not
/// exist while the driver compiles.
///
/// Dropping this restores whatever the driver's `glPopAttrib` missed.
pub struct Executor<'a>(&'a mut State);

/// What the driver may do in work that it carries out alone, such as a list.
#[derive(Clone, Copy, Default)]
pub struct DriverWork {
    /// It may change the current colour, index, normal or texture coordinates.
    pub sets_current: bool,
    /// It may use its own maps and grids.
    pub evaluates: bool,
}

impl DriverWork {
    pub const EVALUATOR_FREE: Self = Self {
        sets_current: true,
        evaluates: false,
    };
    pub const ANY: Self = Self {
        sets_current: true,
        evaluates: true,
    };
}

impl Executor<'_> {
    #[inline(always)]
    pub fn execute(&mut self, command: &Command) {
        let state = &mut *self.0;
        match *command {
            Command::Grid(ref grid) if !grid.is_valid() => state.raise(InvalidCall::grid(grid.dim)),
            Command::Grid(ref grid) => {
                if state.require_outside_batch(Function::MapGrid(grid.dim)) {
                    state.shadow.set_grid(grid);
                }
            }
            Command::Switch(switch, on) => {
                if state.require_outside_batch(Function::switch(on)) {
                    state.shadow.set_switch(switch, on);
                }
            }
            Command::Map(target, ref map) => self.set_map(target, |ours| ours.copy_from(map)),
            Command::Mesh(ref mesh) => state.draw_mesh(mesh, Engine::of(&state.caps)),
            Command::Point(dim, [i, j]) => {
                let _env = DefaultFloatEnv::enter();
                state.eval_coord(state.shadow.attributes().grids[dim as usize].coord(i, j));
            }
            Command::Coord(coord) => state.eval_coord(coord),
            Command::Invalid(call) => state.raise(call),
            Command::Begin(mode) => state.begin(mode, false),
            Command::End => state.end(),
            Command::Vertex(ref call) => {
                if !state.queue_vertex_call(call) {
                    call.send(state.gl);
                }
            }
            Command::Push(_) | Command::Pop | Command::ListBase(_) => state.send_and_track(command),
        }
    }

    /// `glBegin`, for a list's batch that is known to have evaluated points.
    pub fn begin_with_points(&mut self, mode: u32) {
        self.0.begin(mode, true);
    }

    /// A valid `glMap`. `fill` writes the new map over the old.
    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) {
        let (state, function) = (&mut *self.0, Function::Map(target.dim()));
        if !state.require_outside_batch(function) {
            return;
        } else if state.gl.other_texture_unit(&state.caps).is_some() {
            return state.raise(InvalidCall(function, Reason::TextureUnit));
        }
        let set = state.shadow.set_map(target, fill);
        state.report_oom(set);
    }

    /// Whether a valid `glMap` can go to the driver without our copying it. Under the forward engine
    /// we seldom need the map, and can read it back. The debug log needs our own checks.
    #[inline]
    pub fn leaves_map_to_driver(&mut self, target: Target) -> bool {
        self.caps.workarounds.validates_evaluator_calls
            && Engine::of(&self.caps) == Engine::Forward
            && settings::get().log < Verbosity::Debug
            && self.shadow.invalidate_map_if_sent(target)
    }

    /// Gives the driver all that it needs for some `work`, and then has `call` start it.
    #[inline]
    pub fn delegate(&mut self, work: DriverWork, call: impl FnOnce(&mut State)) {
        if work.sets_current {
            self.before_unseen_values();
        } else {
            self.flush_points();
        }
        if work.evaluates {
            self.sync_driver();
        } else {
            self.restore_popped_state();
        }
        call(self);
    }
}

impl Drop for Executor<'_> {
    #[inline]
    fn drop(&mut self) {
        self.restore_popped_state();
    }
}

impl Deref for Executor<'_> {
    type Target = State;

    #[inline(always)]
    fn deref(&self) -> &State {
        self.0
    }
}

impl DerefMut for Executor<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut State {
        self.0
    }
}

impl State {
    #[inline(always)]
    pub fn executor(&mut self) -> Executor<'_> {
        Executor(self)
    }

    /// The program has left one of our calls by an exception or a `longjmp`, so its `Executor` was
    /// not dropped and the shadow state may be half updated.
    #[cold]
    pub fn recover(&mut self) {
        self.native.recover();
        self.before_unseen_values();
        self.invalidate_all();
    }

    /// Sends the driver all the state that it lacks, unless it is in a batch and would refuse.
    #[inline]
    pub(super) fn sync_driver(&mut self) {
        if !self.in_batch() {
            self.shadow.send(StateBits::all());
        }
    }

    /// A driver's `glPopAttrib` may not restore these; see `Frame::restore`. The grids can wait
    /// until the driver evaluates.
    #[inline]
    fn restore_popped_state(&mut self) {
        if !self.in_batch() {
            self.shadow.send(StateBits::SWITCHES | StateBits::LIST_BASE);
        }
    }

    /// For commands that also act on state that is the driver's alone.
    fn send_and_track(&mut self, command: &Command) {
        // A push must save up-to-date values.
        self.attributes();
        command.send(self.gl);
        self.track(command);
        self.restore_popped_state();
        if !self.in_batch() && Engine::of(&self.caps) == Engine::Forward {
            self.shadow.send(StateBits::GRIDS);
        }
    }

    /// Brings up to date whoever is about to evaluate: the driver, or us. Only outside a batch.
    #[inline]
    pub(super) fn prepare_engine(&mut self, engine: Engine) {
        // The current values that we know are good only as long as we see every change.
        if usage().may_make_unseen_vertex_calls() {
            self.current.forget();
        }
        if engine == Engine::Forward {
            return self.sync_driver();
        }
        let enabled = StateBits::enabled_maps(self.shadow.attributes().switches);
        let read = self.shadow.read_maps(enabled);
        self.report_oom(read);
    }

    pub(super) fn draw_mesh(&mut self, mesh: &Mesh, engine: Engine) {
        let function = Function::EvalMesh(mesh.dim);
        if !self.require_outside_batch(function) {
            return;
        }
        // Before we draw nothing, make sure that the program has not enabled a map past us.
        if self.adopted && !self.shadow.attributes().switches.draws(mesh.dim) {
            self.invalidate_all();
            self.shadow.read_attributes();
        }
        self.prepare_engine(engine);
        if engine == Engine::Native && !self.adopted {
            self.shadow.note_native_drawing(mesh.dim);
        }
        let Attributes {
            grids, switches, ..
        } = self.shadow.attributes();
        let Some(maps) = EnabledMaps::new(self.shadow.maps(), *switches, mesh.dim) else {
            let n = mesh.dim.count();
            return say!(Debug, "{function}: no {n}D vertex map is enabled");
        };
        if mesh.is_empty() {
            return say!(Debug, "{function}: the range is empty");
        }
        log::MESHES.count(1);
        let _env = DefaultFloatEnv::enter();
        let grid = &grids[mesh.dim as usize];
        let passes = mesh.passes(settings::get().mesh1_lines);
        let current = &mut self.current;
        let mut draw = |mesh: &Mesh, passes: &[Pass]| match engine {
            Engine::Forward => {
                self.forward.draw(&maps, grid, mesh, passes, current);
                Ok(())
            }
            Engine::Native => self.native.draw(maps, grid, mesh, passes, current),
        };
        let drawn = if self.caps.workarounds.overflows_merged_batches {
            passes.iter().try_for_each(|&pass| {
                merged_batches::bands(pass, mesh.spans).try_for_each(|spans| {
                    let band = Mesh { spans, ..*mesh };
                    self.merged.reserve(self.gl, band.vertices());
                    draw(&band, &[pass])
                })
            })
        } else {
            draw(mesh, passes)
        };
        self.report_oom(drawn);
    }
}
