//! Carries out commands. The driver is never compiling a list while one runs.

use super::command::Command;
use super::lists::group::Group;
use super::mirror::Unsent;
use super::points::NativeBatch;
use super::stack::{Attributes, Stack};
use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::fault::{Fault, Function, Reason};
use crate::engine::Engine;
use crate::engine::forward::Forward;
use crate::engine::native::Native;
use crate::eval::grid::Grid;
use crate::eval::kernel::Patch;
use crate::eval::map::{Map, Maps};
use crate::eval::mesh::Mesh;
use crate::eval::target::{Switch, Switches, Target};
use crate::sys::float_env::DefaultFloatEnv;
use crate::sys::log::{self, say};
use crate::sys::memory::Fallible;
use crate::sys::settings;
use triomphe::Arc;

pub struct Executor {
    pub gl: Driver,
    pub caps: Caps,
    pub group: Arc<Group>,
    pub state: Attributes,
    pub maps: Maps,
    pub stack: Stack,
    /// Between `glBegin` and `glEnd`.
    pub in_batch: bool,
    /// Without this, the driver evaluates the batch's points.
    pub native_batch: Option<NativeBatch>,
    pub unsent: Unsent,
    /// The maps that only the driver has.
    pub unread: Switches,
    /// The driver's state has changed in ways that we did not see.
    pub stale: bool,
    /// The program has reached the driver without us, and may again.
    pub bypassed: bool,
    pub out_of_memory: bool,
    forward: Forward,
    pub(super) native: Native,
}

impl Executor {
    pub fn new(gl: Driver, caps: Caps, group: Arc<Group>, fresh: bool) -> Fallible<Self> {
        let mut executor = Self {
            gl,
            caps,
            group,
            state: Attributes::initial(),
            maps: Maps::initial()?,
            stack: Stack::new(caps.attrib_depth)?,
            in_batch: false,
            native_batch: None,
            unsent: Unsent::default(),
            unread: Switches::default(),
            stale: !fresh,
            bypassed: !fresh,
            out_of_memory: false,
            forward: Forward::new(gl, caps),
            native: Native::new(gl, caps),
        };
        executor.freshen();
        Ok(executor)
    }

    #[inline]
    pub fn engine(&self) -> Engine {
        if self.caps.evaluator {
            Engine::chosen()
        } else {
            Engine::Native
        }
    }

    pub fn check(&mut self, result: Fallible) {
        self.out_of_memory |= result.is_err();
    }

    #[cold]
    pub fn fail(&self, Fault(function, reason): Fault) {
        let reason = if self.in_batch {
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
        if self.in_batch {
            self.fail(Fault(function, Reason::InBatch));
            return false;
        }
        self.freshen();
        true
    }

    #[inline(always)]
    pub fn run(&mut self, command: &Command) {
        match *command {
            Command::Grid(ref grid) => {
                if self.admits(Function::MapGrid(grid.dim)) {
                    self.set_grid(grid);
                }
            }
            Command::Mesh(ref mesh) => self.mesh(mesh),
            Command::Point(dim, [i, j]) => {
                let _env = DefaultFloatEnv::enter();
                self.coord(self.state.grids[dim as usize].coord(i, j));
            }
            Command::Coord(coord) => self.coord(coord),
            Command::Switch(switch, on) => self.switch(switch, on),
            Command::Map(target, ref map) => self.set_map(target, |ours| ours.copy_from(map)),
            Command::Fault(fault) => self.fail(fault),
            Command::Call(_) | Command::CallMany(_) => self.call(command),
        }
    }

    #[inline]
    fn set_grid(&mut self, grid: &Grid) {
        let ours = &mut self.state.grids[grid.dim as usize];
        // Programs repeat a grid for each curve, and Mesa would draw each one apart.
        let repeated = ours == grid && !self.bypassed;
        *ours = *grid;
        if self.caps.evaluator && !(repeated && self.engine() == Engine::Native) {
            self.gl.set_grid(grid);
        }
    }

    fn switch(&mut self, switch: Switch, on: bool) {
        if self.admits(if on {
            Function::Enable
        } else {
            Function::Disable
        }) {
            self.state.switches.set(switch, on);
            if self.caps.evaluator {
                self.gl.set_switch(switch, on);
            }
        }
    }

    #[inline(always)]
    pub fn set_map(&mut self, target: Target, fill: impl FnOnce(&mut Map) -> Fallible) {
        let function = Function::Map(target.dim());
        if !self.admits(function) {
            return;
        } else if self.gl.other_unit(&self.caps).is_some() {
            return self.fail(Fault(function, Reason::TextureUnit));
        }
        if fill(self.maps.edit(target)).is_err() {
            return self.out_of_memory = true;
        }
        self.unread.set(target.into(), false);
        match self.engine() {
            Engine::Forward => self.gl.set_map(target, self.maps.get(target)),
            Engine::Native => self.unsent.maps.set(target.into(), true),
        }
    }

    fn mesh(&mut self, mesh: &Mesh) {
        let function = Function::EvalMesh(mesh.dim);
        if !self.admits(function) {
            return;
        }
        if self.bypassed && !self.state.switches.draws(mesh.dim) {
            self.stale = true;
            self.freshen();
        }
        let engine = self.engine();
        match engine {
            Engine::Forward => self.mirror(),
            Engine::Native => self.fetch_maps(),
        }
        let Some(patch) = Patch::new(&self.maps, self.state.switches, mesh.dim) else {
            return say!(
                Debug,
                "{function}: no {}D vertex map is enabled",
                mesh.dim.count()
            );
        };
        if mesh.is_empty() {
            return say!(Debug, "{function}: the range is empty");
        }
        log::MESHES.count();
        let _env = DefaultFloatEnv::enter();
        let grid = &self.state.grids[mesh.dim as usize];
        let passes = mesh.passes(settings::get().mesh1_lines);
        match engine {
            Engine::Forward => self.forward.draw(&patch, grid, mesh, passes),
            Engine::Native => {
                let drawn = self.native.draw(patch, grid, mesh, passes);
                self.check(drawn);
            }
        }
    }
}
