//! Puts commands into a list that the driver compiles.

use super::State;
use super::command::Command;
use super::dirty::StateBits;
use crate::driver::invalid_call::InvalidCall;

impl State {
    /// `glNewList`. Whatever we sent after it would be compiled, so the driver first gets all that
    /// it lacks. Until `glEndList`, no `Executor` may be made.
    pub fn open_list(&mut self, name: u32, mode: u32) {
        self.executor().delegate(true);
        self.gl.glNewList(name, mode);
    }

    /// Gives the command to the list that is open.
    pub fn compile(&mut self, command: &Command) {
        match *command {
            Command::Map(_, ref map) if map.has_order_above(self.caps.max_order) => {}
            _ if self.caps.evaluator || !command.needs_evaluator() => command.send(self.gl),
            Command::Grid(grid) if !grid.is_valid() => InvalidCall::grid(grid.dim).imitate(self.gl),
            _ => {}
        }
        if self.caps.workarounds.evaluates_while_compiling {
            self.shadow.resend_later(match *command {
                Command::Map(target, _) => StateBits::map(target),
                Command::Grid(grid) => StateBits::grid(grid.dim),
                _ => StateBits::empty(),
            });
        }
    }

    /// Runs `action`, which compiles lists. If the program is in a batch, where it can only be by mistake,
    /// that batch is ended while `action` runs.
    pub fn outside_batch(&mut self, action: impl FnOnce(&mut Self)) {
        let interrupted = self.in_batch().then_some(self.primitive);
        if interrupted.is_some() {
            self.executor().execute(&Command::End);
        }
        action(self);
        if let Some(mode) = interrupted {
            self.executor().execute(&Command::Begin(mode));
        }
    }
}
