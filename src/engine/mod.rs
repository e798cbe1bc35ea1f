//! Turns a mesh or a point into driver calls.
#![forbid(unsafe_code)]

pub mod current_values;
pub mod forward;
pub mod native;

use crate::driver::caps::{Caps, USUAL_ORDER};
use crate::eval::enabled_maps::Kernel;
use crate::sys::settings;
use std::fmt;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Forward = 1,
    Native = 2,
}

/// The engine that the program has chosen, or 0.
static CHOSEN: AtomicU8 = AtomicU8::new(0);

impl Engine {
    #[inline]
    fn named(chosen: u8) -> Option<Self> {
        let native = match chosen {
            0 => settings::get().native?,
            _ => chosen == Self::Native as u8,
        };
        Some(if native { Self::Native } else { Self::Forward })
    }

    /// The engine that the program or its user has asked for.
    #[inline]
    pub fn asked_for() -> Option<Self> {
        Self::named(CHOSEN.load(Relaxed))
    }

    /// The engine for a context. On gl4es, forward would leave surfaces lit wrongly.
    #[inline]
    pub fn of(caps: &Caps) -> Self {
        match Self::asked_for() {
            _ if !caps.evaluator => Self::Native,
            None if caps.workarounds.lights_evaluated_surfaces_wrongly => Self::Native,
            asked => asked.unwrap_or(Self::Forward),
        }
    }

    /// The highest order of a map. The native engine does not need the driver to take the map.
    #[inline]
    pub fn max_order(self, caps: &Caps) -> usize {
        match self {
            Self::Forward => caps.max_order,
            Self::Native => caps.max_order.max(USUAL_ORDER),
        }
    }

    /// Returns the engine that was asked for before, if any.
    pub fn choose(self) -> Option<Self> {
        Self::named(CHOSEN.swap(self as u8, Relaxed))
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Forward => out.write_str("forward"),
            Self::Native => write!(out, "native ({})", Kernel::best().name()),
        }
    }
}
