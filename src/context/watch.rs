//! Whether `glColor` and its kin need more from us than a jump to the system's function.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static WATCHES: AtomicUsize = AtomicUsize::new(0);

/// While one exists, on any thread, those calls look at the thread's context.
pub struct Watch(());

impl Watch {
    pub(super) fn start() -> Self {
        WATCHES.fetch_add(1, Relaxed);
        Self(())
    }

    #[inline]
    pub fn any() -> bool {
        WATCHES.load(Relaxed) != 0
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        WATCHES.fetch_sub(1, Relaxed);
    }
}
