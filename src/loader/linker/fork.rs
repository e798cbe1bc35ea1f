//! Keeps `fork` and our calls of `dl_iterate_phdr` apart. That function takes a lock of glibc's,
//! which a child would inherit locked.
//!
//! Each side waits for the other only for a time, since the other may in turn be waiting for an
//! allocator's lock that this side holds.

use super::{frozen, glibc};
use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

/// How many threads hold a `Postponement`.
static WALKERS: AtomicU32 = AtomicU32::new(0);
/// How many threads have `IS_FORKING` set.
static FORKERS: AtomicU32 = AtomicU32::new(0);

thread_local! {
    /// The thread is between our fork handlers, where it may run other handlers that call `dlopen`.
    static IS_FORKING: Cell<bool> = const { Cell::new(false) };
}

fn wait_for_zero(count: &AtomicU32) {
    for _ in 0..1 << 18 {
        if count.load(SeqCst) == 0 {
            break;
        }
        std::thread::yield_now();
    }
}

/// No other thread forks until this is dropped. A thread must not hold two.
pub struct Postponement(());

pub fn postpone() -> Postponement {
    WALKERS.fetch_add(1, SeqCst);
    if FORKERS.load(SeqCst) != 0 {
        give_way();
    }
    Postponement(())
}

/// If this were inlined, `__tls_get_addr` might be called before a library that wraps it is ready.
#[inline(never)]
fn give_way() {
    if !IS_FORKING.get() {
        WALKERS.fetch_sub(1, SeqCst);
        wait_for_zero(&FORKERS);
        WALKERS.fetch_add(1, SeqCst);
    }
}

impl Drop for Postponement {
    fn drop(&mut self) {
        WALKERS.fetch_sub(1, SeqCst);
    }
}

/// Call this once, before the program can start a thread.
pub fn register_handlers() {
    extern "C" fn before_fork() {
        IS_FORKING.set(true);
        FORKERS.fetch_add(1, SeqCst);
        wait_for_zero(&WALKERS);
    }
    extern "C" fn in_parent() {
        FORKERS.fetch_sub(1, SeqCst);
        IS_FORKING.set(false);
    }
    extern "C" fn in_child() {
        WALKERS.store(0, SeqCst);
        FORKERS.store(0, SeqCst);
        if glibc::may_have_threads() {
            frozen::freeze();
        }
        IS_FORKING.set(false);
    }
    // SAFETY: the handlers are never unloaded; the library is linked with `-z nodelete`.
    unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
}
