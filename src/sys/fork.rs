//! Keeps `fork` and our calls of `dl_iterate_phdr` apart. That function takes a lock of glibc's,
//! which a child would inherit locked.
//!
//! Each side waits for the other only for a time, since the other may in turn be waiting for an
//! allocator's lock that this side holds.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};

static WALKERS: AtomicU32 = AtomicU32::new(0);
static IS_FORKING: AtomicBool = AtomicBool::new(false);

fn wait_until(is_ready: impl Fn() -> bool) {
    for _ in 0..1 << 18 {
        if is_ready() {
            break;
        }
        std::thread::yield_now();
    }
}

/// Runs `walk` while no thread is forking.
pub fn not_during<R>(walk: impl FnOnce() -> R) -> R {
    WALKERS.fetch_add(1, SeqCst);
    if IS_FORKING.load(SeqCst) {
        WALKERS.fetch_sub(1, SeqCst);
        wait_until(|| !IS_FORKING.load(SeqCst));
        WALKERS.fetch_add(1, SeqCst);
    }
    let result = walk();
    WALKERS.fetch_sub(1, SeqCst);
    result
}

/// This thread is about to fork.
pub(super) fn begin() {
    IS_FORKING.store(true, SeqCst);
    wait_until(|| WALKERS.load(SeqCst) == 0);
}

/// `fork` has returned.
pub(super) fn end(in_child: bool) {
    if in_child {
        WALKERS.store(0, SeqCst);
    }
    IS_FORKING.store(false, SeqCst);
}
