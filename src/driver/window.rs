//! The window systems, and the names of their contexts.

use super::Driver;
use super::functions::{
    Handle, OSMesaGetCurrentContext, eglGetCurrentContext, glXGetCurrentContext,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Api {
    Glx,
    Egl,
    OsMesa,
}

impl Api {
    pub const ALL: [Self; 3] = [Self::Glx, Self::Egl, Self::OsMesa];

    pub fn driver(self) -> Driver {
        match self {
            Self::Glx | Self::Egl => Driver::System,
            Self::OsMesa => Driver::OsMesa,
        }
    }

    /// Asks for this thread's context. `None` if the process lacks this window system.
    pub fn current(self) -> Option<Handle> {
        let (entry, ask): (_, fn(Driver) -> Handle) = match self {
            Self::Glx => (&glXGetCurrentContext, Driver::glXGetCurrentContext),
            Self::Egl => (&eglGetCurrentContext, Driver::eglGetCurrentContext),
            Self::OsMesa => (&OSMesaGetCurrentContext, Driver::OSMesaGetCurrentContext),
        };
        entry.find(self.driver()).map(|_| ask(self.driver()))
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
