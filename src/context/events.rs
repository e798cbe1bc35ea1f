//! Keeps track of what the driver carries out: batches, the attribute stack and the list base.

use super::command::{Command, Event};
use super::executor::Executor;

impl Executor {
    /// Whether `perform` would do no more than send and track an event: the usual `glBegin` and
    /// `glEnd`, which must stay cheap.
    #[inline(always)]
    pub fn is_plain(&self, event: Event) -> bool {
        self.native_batch.is_none()
            && match event {
                Event::Begin(_) => !self.stale && !self.state.switches.draws_any(),
                _ => event == Event::End,
            }
    }

    /// Makes the driver carry out an event.
    #[inline]
    pub fn perform(&mut self, event: Event) {
        if matches!(event, Event::Begin(_)) && !self.in_batch {
            self.freshen();
            if self.state.switches.draws_any() {
                self.prepare_batch(false);
            }
        }
        event.send(self.gl);
        self.track(event);
        if event == Event::Pop {
            self.mirror_pops();
        }
        if !self.in_batch && self.native_batch.is_some() {
            self.native_batch = None;
        }
    }

    /// Follows an event that the driver has carried out.
    #[inline(always)]
    pub fn track(&mut self, event: Event) {
        match event {
            Event::Begin(mode) => self.in_batch |= mode <= self.caps.last_primitive,
            Event::End => self.in_batch = false,
            _ if self.in_batch => {}
            Event::Push(mask) => {
                self.stack.push((!self.stale).then_some((mask, self.state)));
                self.unsent.note_push();
            }
            Event::Pop => {
                let before = self.state;
                if self.stack.pop_into(&mut self.state) {
                    self.unsent
                        .note_pop(&before, &self.state, self.stack.is_empty());
                } else {
                    self.stale = true;
                }
            }
            Event::Base(base) => self.state.list_base = base,
        }
    }

    /// Follows a command that the driver has carried out from one of its own lists.
    pub fn track_command(&mut self, command: &Command) {
        match *command {
            _ if self.in_batch => {}
            Command::Grid(grid) => self.state.grids[grid.dim as usize] = grid,
            Command::Switch(switch, on) => self.state.switches.set(switch, on),
            // Only the driver knows whether the active texture unit let this through.
            Command::Map(..) => self.stale = true,
            _ => {}
        }
    }
}
