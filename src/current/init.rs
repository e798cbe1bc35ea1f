//! Sets up our state for a GL context, the first time that it is current.

use super::registry;
use super::slot::{Slot, SlotState};
use crate::context::Context;
use crate::driver::caps::Caps;
use crate::driver::{Driver, functions};
use crate::engine::Engine;
use crate::gl;
use crate::loader::objects;
use crate::sys::log::{say, warn_once};

/// Without `saw_creation` the context has been used without us, and is adopted: its state will be
/// read from the driver. Gives `Uninitialized` if that cannot be done yet, because no context is
/// current, or the program is between `glBegin` and `glEnd` or is compiling a list.
#[cold]
pub fn init_context(slot: &Slot, saw_creation: bool, gl: Driver) -> SlotState {
    if gl.glGetString(gl::VERSION).is_null() {
        return SlotState::Uninitialized;
    }
    gl.pin_all();
    let Some(caps) = Caps::query(gl) else {
        say!(
            Info,
            "a core-profile or ES context has no evaluator; leaving it to the driver"
        );
        return SlotState::LeftToDriver;
    };
    if saw_creation && !caps.workarounds.answers_every_query {
        // Clears the errors that our queries may have raised. The program has none pending yet.
        (0..8).find(|_| gl.glGetError() == gl::NO_ERROR);
    } else if !saw_creation
        && !caps.workarounds.lacks_evaluator_and_list_queries
        && gl.integer(gl::LIST_INDEX) != 0
    {
        return SlotState::Uninitialized;
    }
    let context =
        registry::group(slot, gl).and_then(|group| Context::new(gl, caps, group, !saw_creation));
    let Ok(context) = context else {
        warn_once!("out of memory; leaving a context to the driver");
        return SlotState::LeftToDriver;
    };
    if let Some(function) = functions::glBegin.known(gl) {
        let engine = Engine::of(&caps);
        objects::containing(function.as_ptr(), |library| {
            say!(
                Info,
                "library {}, engine {engine}",
                library.path().to_bytes().escape_ascii()
            )
        });
    }
    if caps.workarounds.lights_evaluated_surfaces_wrongly && Engine::asked_for().is_none() {
        say!(
            Info,
            "no engine is named, and only native mends gl4es's lighting of surfaces"
        );
    }
    SlotState::Ready(context)
}
