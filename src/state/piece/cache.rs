//! Keeps the vertices of a piece in a display list. They lie in our own memory, so the driver gets
//! no object that the program could meet, and any context or thread can draw them.

use crate::engine::native::geometry::Geometry;
use crate::eval::grid::Grid;
use crate::eval::target::Switches;
use crate::sys::lock::Locked;
use crate::sys::memory::try_arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use triomphe::Arc;

/// How many more bytes the process may keep. Beyond that, pieces are evaluated at each call.
static BUDGET: AtomicUsize = AtomicUsize::new(128 << 20);

/// All the state that a piece's vertices and indices depend on, if it loads its own maps.
#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    pub switches: Switches,
    pub grid: Grid,
    pub triangles: bool,
}

pub struct Kept(pub Geometry);

impl Drop for Kept {
    fn drop(&mut self) {
        BUDGET.fetch_add(self.0.bytes(), Relaxed);
    }
}

/// The state at the last call, and the geometry if the call before that had the same state.
#[derive(Default)]
pub struct Cache(Locked<(Option<Key>, Option<Arc<Kept>>)>);

impl Cache {
    pub fn get(&self, key: Key) -> Option<Arc<Kept>> {
        (self.0).read(|(last, kept)| kept.clone().filter(|_| *last == Some(key)))
    }

    /// The piece has been evaluated under `key`. A list that is called only once keeps nothing.
    pub fn offer(&self, key: Key, geometry: &Geometry) {
        let spend = |left: usize| left.checked_sub(geometry.bytes());
        let copy = || {
            let copy = geometry.try_clone().ok()?;
            BUDGET.fetch_update(Relaxed, Relaxed, spend).ok()?;
            try_arc(Kept(copy)).ok()
        };
        let is_repeated = self.0.read(|(last, _)| *last == Some(key));
        let kept = (is_repeated && spend(BUDGET.load(Relaxed)).is_some()).then(copy);
        // The old geometry is freed after the lock is released.
        drop(
            self.0
                .write(|old| std::mem::replace(old, (Some(key), kept.flatten()))),
        );
    }
}
