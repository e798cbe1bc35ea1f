//! Turns a mesh or a point into driver calls.
#![forbid(unsafe_code)]

pub mod current;
pub mod forward;
pub mod native;

use crate::eval::kernel::Kernel;
use crate::sys::settings;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    Forward,
    Native,
}

/// The program has chosen the engine that `GL_EVAL_ENGINE` does not.
static OVERRIDDEN: AtomicBool = AtomicBool::new(false);

impl Engine {
    #[inline]
    fn given(overridden: bool) -> Self {
        if settings::get().native != overridden {
            Self::Native
        } else {
            Self::Forward
        }
    }

    #[inline]
    pub fn chosen() -> Self {
        Self::given(OVERRIDDEN.load(Relaxed))
    }

    /// Returns the engine that was chosen before.
    pub fn choose(self) -> Self {
        Self::given(OVERRIDDEN.swap(self != Self::given(false), Relaxed))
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
