//! The window systems, and the names of their contexts.

use super::Driver;
use super::functions::{self, Handle};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Api {
    Glx,
    Egl,
    OsMesa,
}

impl Api {
    pub const ALL: [Self; 3] = [Self::Glx, Self::Egl, Self::OsMesa];

    pub fn driver(self) -> Driver {
        if self == Self::OsMesa {
            Driver::OsMesa
        } else {
            Driver::System
        }
    }

    /// Asks for this thread's context. `None` if the process lacks this window system.
    pub fn current(self) -> Option<Handle> {
        let gl = self.driver();
        match self {
            Self::Glx => functions::glXGetCurrentContext
                .find(gl)
                .map(|_| gl.glXGetCurrentContext()),
            Self::Egl => functions::eglGetCurrentContext
                .find(gl)
                .map(|_| gl.eglGetCurrentContext()),
            Self::OsMesa => functions::OSMesaGetCurrentContext
                .find(gl)
                .map(|_| gl.OSMesaGetCurrentContext()),
        }
    }
}

/// Names a context: its window system, and its handle there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub api: Api,
    handle: usize,
}

impl Key {
    pub fn new(api: Api, handle: Handle) -> Option<Self> {
        (!handle.is_null()).then(|| Self {
            api,
            handle: handle.addr(),
        })
    }
}
