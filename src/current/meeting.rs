//! The first look at a context: whether it is ours to evaluate for.

use super::registry;
use super::slot::State;
use crate::context::Context;
use crate::driver::caps::Caps;
use crate::driver::window::Key;
use crate::driver::{Driver, functions};
use crate::engine::Engine;
use crate::gl;
use crate::sys::log::{say, warn_once};
use crate::sys::objects;

/// A context that is not `fresh` has been used without us.
#[cold]
pub fn meet(key: Option<Key>, fresh: bool, gl: Driver) -> State {
    if gl.glGetString(gl::VERSION).is_null() {
        return State::Unmet;
    }
    gl.pin_all();
    let Some(caps) = Caps::query(gl) else {
        say!(
            Info,
            "a core-profile or ES context has no evaluator; leaving it to the driver"
        );
        return State::Drivers;
    };
    if fresh && !caps.workarounds.answers_every_query {
        // The program has no error pending yet, and a partial driver may refuse our queries.
        (0..8).find(|_| gl.glGetError() == gl::NO_ERROR);
    } else if !fresh
        && !caps.workarounds.lacks_evaluator_and_list_queries
        && gl.integer(gl::LIST_INDEX) != 0
    {
        return State::Unmet;
    }
    let context = registry::group(key, gl).and_then(|group| Context::new(gl, caps, group, !fresh));
    let Ok(context) = context else {
        warn_once!("out of memory; leaving a context to the driver");
        return State::Drivers;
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
    State::Ours(context)
}
