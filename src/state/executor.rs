//! Executes commands: checks them, updates the shadow state, and has an engine draw meshes.

use super::State;
use super::batch::Batch;
use super::command::Command;
use super::dirty::StateBits;
use crate::driver::invalid_call::{Function, InvalidCall, Reason};
use crate::driver::merged_batches;
use crate::engine::Engine;
use crate::eval::grid_coord;
use crate::eval::map::Map;
use crate::eval::mesh::{Mesh, Pass};
use crate::eval::target::Target;
use crate::sys::log::{self, say};
use crate::sys::memory::Fallible;
use crate::sys::settings;
use crate::usage::usage;
use std::ops::{Deref, DerefMut};

/// Executes one of the program's calls, which for `glCallList` may be many commands. It must not
/// exist while the driver compiles.
///
/// Dropping this restores whatever the driver's `glPopAttrib` missed.
pub struct Executor<'a>(&'a mut State);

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
            Command::Map(target, ref map) => {
                if !self.set_map(target, |ours| ours.copy_from(map)) {
                    command.send(self.gl);
                }
            }
            Command::Mesh(ref mesh) => state.draw_mesh(mesh, None),
            Command::Point(dim, indices) => {
                let grid = &state.shadow.attributes().grids[dim as usize];
                let double = grid.double && state.batch == Batch::Driver;
                state.eval_coord(grid_coord(grid, double, indices));
            }
            Command::Coord(coord) => state.eval_coord(coord),
            Command::Invalid(call) => state.raise(call),
            Command::Begin(mode) => state.begin(mode),
            Command::End => state.end(),
            Command::Vertex(ref call) => state.vertex_call(call),
            Command::Push(_) | Command::Pop | Command::ListBase(_) => state.send_and_track(command),
        }
    }

    /// A valid `glMap`. `fill` writes the new map over the old. Returns false if the caller is to give
    /// the call to the driver instead.
    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) -> bool {
        let function = Function::Map(target.dim());
        if !self.require_outside_batch(function) {
            return true;
        }
        // Under another texture unit Mesa refuses a map and SGI's driver takes it, so the driver
        // judges. gl4es takes it too, but could not tell us so.
        let can_judge = !self.caps.workarounds.lacks_evaluator_and_list_queries;
        if !can_judge || self.gl.other_texture_unit(&self.caps).is_none() {
            let set = self.shadow.set_map(target, fill);
            self.report_oom(set);
        } else if self.caps.evaluator {
            say!(Debug, "{function}: {}", Reason::TextureUnit.explanation());
            self.leave_map_to_driver(target);
            return false;
        } else {
            self.raise(InvalidCall(function, Reason::TextureUnit));
        }
        true
    }

    /// The caller is about to give the driver a `glMap` that we have not copied.
    #[inline]
    pub fn leave_map_to_driver(&mut self, target: Target) {
        self.sync_driver();
        self.shadow.track_map(target);
    }

    /// Prepares the driver for work that it carries out alone, such as a list. `sets_current` says that
    /// the work may change the current colour, index, normal or texture coordinates.
    #[inline]
    pub fn delegate(&mut self, sets_current: bool) {
        if sets_current {
            self.before_unseen_values();
        } else {
            self.flush_points();
            self.current.restore();
        }
        self.sync_driver();
    }
}

impl Drop for Executor<'_> {
    #[inline]
    fn drop(&mut self) {
        self.sync_driver();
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

    /// Sends the driver all the state that it lacks, unless it is in a batch and would refuse. It
    /// lacks some only after a pop (see `Frame::restore`), or if it is gl4es and has compiled a list.
    #[inline]
    pub(super) fn sync_driver(&mut self) {
        if self.shadow.has_unsent() && !self.in_batch() {
            self.shadow.send_unsent();
        }
    }

    /// For commands that also act on state that is the driver's alone.
    fn send_and_track(&mut self, command: &Command) {
        // A push must save up-to-date values.
        self.attributes();
        if !self.in_batch() && !matches!(command, Command::ListBase(_)) {
            self.current.before_push_or_pop(|| self.shadow.saved_bits());
        }
        command.send(self.gl);
        self.track(command);
        self.sync_driver();
    }

    /// Brings up to date whoever is about to evaluate: the driver, or us. Only outside a batch.
    #[inline]
    pub(super) fn prepare_engine(&mut self, engine: Engine) {
        // The current values that we know are good only as long as we see every change.
        if usage().may_make_unseen_vertex_calls() {
            self.current.forget();
        }
        self.sync_driver();
        if engine == Engine::Native {
            let enabled = StateBits::enabled_maps(self.shadow.attributes().switches);
            let read = self.shadow.read_maps(enabled);
            self.report_oom(read);
        }
    }

    /// `engine` is `None` for the usual choice.
    pub(super) fn draw_mesh(&mut self, mesh: &Mesh, engine: Option<Engine>) {
        let function = Function::EvalMesh(mesh.dim);
        if !self.require_outside_batch(function) {
            return;
        }
        // Before we decide to draw nothing, make sure that the program has not enabled a map unseen.
        if self.adopted && !self.shadow.attributes().switches.draws(mesh.dim) {
            self.invalidate_all();
            self.shadow.read_attributes();
        }
        let engine = engine.unwrap_or_else(|| self.choose_engine(&[mesh.dim]));
        self.prepare_engine(engine);
        let Some(maps) = self.shadow.enabled_maps(mesh.dim) else {
            let n = mesh.dim.count();
            return say!(Debug, "{function}: no {n}D vertex map is enabled");
        };
        if mesh.is_empty() {
            return say!(Debug, "{function}: the range is empty");
        }
        log::MESHES.count(1);
        let grid = &self.shadow.attributes().grids[mesh.dim as usize];
        let passes = mesh.passes(settings::get().mesh1_lines);
        let current = &mut self.current;
        current.protect(maps.sizes());
        current.overwrite(maps.sizes());
        let mut draw = |mesh: &Mesh, passes: &[Pass]| match engine {
            Engine::Forward => {
                self.forward.draw(grid, mesh, passes);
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
        self.current.finish(grid);
        self.report_oom(drawn);
    }
}
