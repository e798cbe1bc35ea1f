//! Keeps `fork` away from our walks of the loader's list, whose lock a child would inherit held.
//!
//! Either side gives up waiting in the end: the other may be waiting for an allocator's lock.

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

pub fn starts() {
    IS_FORKING.store(true, SeqCst);
    wait_until(|| WALKERS.load(SeqCst) == 0);
}

pub fn ends(in_child: bool) {
    if in_child {
        WALKERS.store(0, SeqCst);
    }
    IS_FORKING.store(false, SeqCst);
}
