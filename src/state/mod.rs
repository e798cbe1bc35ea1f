//! One context's evaluator state, and the commands that act on it. Knows nothing of lists.
//!
//! We keep a shadow copy of the grids, maps and enables, because the native engine draws from it and
//! some drivers cannot be asked. A [`Command`](command::Command) reaches it in one of two ways:
//!
//! - We *execute* it, through an [`Executor`]. That is a guard: whatever it does to the driver's
//!   state for its own ends is undone when it is dropped.
//! - The driver executes it, as a part of a list, and we only *track* it with [`State::track`].
//!
//! | file | job |
//! |---|---|
//! | `command` | a GL call that matters to us, as a value |
//! | `executor` | executes commands, and prepares the driver for what it is to do alone |
//! | `engine_choice` | decides who evaluates a mesh or a batch |
//! | `batch` | from the program's `glBegin` to its `glEnd` |
//! | `piece` | all that GLU draws for one NURBS surface or curve |
//! | `shadow`, `dirty`, `stack` | the shadow state, which copy is newer, and `glPushAttrib` |
//! | `errors` | GL errors |
//! | `compile` | commands that go into a list of the driver's |
//! | `pass_through` | for a program that changes the state behind our back |
#![forbid(unsafe_code)]

mod batch;
pub mod command;
mod compile;
mod dirty;
mod engine_choice;
mod errors;
mod executor;
mod pass_through;
pub mod piece;
mod shadow;
pub mod stack;

pub use executor::Executor;

use crate::driver::Driver;
use crate::driver::caps::Caps;
use crate::driver::merged_batches::MergedBatches;
use crate::engine::current_values::CurrentValues;
use crate::engine::forward::Forward;
use crate::engine::native::{Native, geometry::Geometry};
use crate::eval::map::Map;
use crate::eval::target::Target;
use crate::gl;
use crate::sys::memory::Fallible;
use batch::{Batch, PointQueue};
use command::Command;
use dirty::StateBits;
use shadow::ShadowState;
use stack::Attributes;

pub struct State {
    gl: Driver,
    caps: Caps,
    shadow: ShadowState,
    batch: Batch,
    /// The argument of the last valid `glBegin`.
    primitive: u32,
    queue: PointQueue,
    merged: MergedBatches,
    current: CurrentValues,
    forward: Forward,
    native: Native,
    /// Empty between pieces. It is kept so that each piece can reuse its memory.
    geometry: Geometry,
    /// The context was in use before we first saw it, so the program may bypass us again.
    adopted: bool,
    /// An error for `glGetError` that the driver does not hold; see `errors`.
    pending_error: Option<u32>,
}

impl State {
    pub fn new(gl: Driver, caps: Caps, adopted: bool) -> Fallible<Self> {
        let mut shadow = ShadowState::new(gl, caps)?;
        shadow.invalidate(StateBits::all().only_if(adopted));
        shadow.read_attributes();
        Ok(Self {
            gl,
            caps,
            shadow,
            batch: Batch::Closed,
            primitive: 0,
            queue: PointQueue::new()?,
            merged: MergedBatches::default(),
            current: CurrentValues::unknown(gl, caps),
            forward: Forward::new(gl, caps),
            native: Native::new(gl, caps),
            geometry: Geometry::default(),
            adopted,
            pending_error: None,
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

    /// Whether the driver is executing between `glBegin` and `glEnd`.
    #[inline]
    pub fn in_batch(&self) -> bool {
        self.batch != Batch::Closed
    }

    /// Whether no vertex map is enabled, so that `glBegin` and `glEnd` only need to be tracked.
    #[inline]
    pub fn is_idle(&self) -> bool {
        !self.shadow.attributes().switches.draws_any()
            && !self.shadow.attributes_are_stale()
            && !self.current.knows_any()
    }

    /// The grids, enables and list base. In a batch, where no query is allowed, they may be stale.
    pub fn attributes(&mut self) -> &Attributes {
        if !self.in_batch() {
            self.shadow.read_attributes();
        }
        self.shadow.attributes()
    }

    /// Only outside a batch.
    pub fn map(&mut self, target: Target) -> &Map {
        let read = self.shadow.read_maps(StateBits::map(target));
        self.report_oom(read);
        self.shadow.map(target)
    }

    /// The driver may have changed anything, so the shadow state is read again before its next use.
    pub fn invalidate_all(&mut self) {
        self.shadow.invalidate(StateBits::all());
    }

    /// Updates the shadow state for a command that the driver has executed.
    #[inline(always)]
    pub fn track(&mut self, command: &Command) {
        match *command {
            Command::Begin(mode) if !self.in_batch() && self.caps.is_primitive(mode) => {
                (self.batch, self.primitive) = (Batch::Driver, mode)
            }
            Command::End => {
                self.batch = Batch::Closed;
                self.current.note_batch();
                self.current.forget();
            }
            Command::Vertex(ref call) => self.current.track(call),
            // The remaining commands are errors inside a batch, and have no effect there.
            _ if self.in_batch() => {}
            Command::Grid(ref grid) if grid.is_valid() => self.shadow.track_grid(grid),
            Command::Switch(switch, on) => self.shadow.track_switch(switch, on),
            Command::Map(target, _) => self.shadow.track_map(target),
            Command::Push(mask) => self.shadow.track_push(mask),
            Command::Pop => {
                let restored = self.shadow.track_pop();
                if restored & gl::CURRENT_BIT != 0 {
                    self.current.forget();
                }
            }
            Command::ListBase(base) => self.shadow.track_list_base(base),
            _ => {}
        }
    }
}
