//! The one lock of the library.
//!
//! All data shared between threads sits behind the same lock, so that `fork` can take it and a
//! child never inherits it held. Closures must be short, must not nest and must not call GL.

use once_cell::sync::OnceCell;
use parking_lot::RwLock;
use std::cell::{Cell, RefCell, UnsafeCell};

struct Global(UnsafeCell<RwLock<()>>);

// SAFETY: the cell is written only in a forked child, which has a single thread.
unsafe impl Sync for Global {}

static GLOBAL: Global = Global(UnsafeCell::new(RwLock::new(())));

thread_local! {
    /// The thread holds the lock for `fork`. Other libraries' fork handlers may call us meanwhile.
    static IS_HELD_FOR_FORK: Cell<bool> = const { Cell::new(false) };
    static IN_USE: RefCell<()> = const { RefCell::new(()) };
}

/// In a debug build a nested use panics. Otherwise it hangs, and a nested read only if a writer waits.
#[inline(always)]
fn unnested<R>(action: impl FnOnce() -> R) -> R {
    match cfg!(debug_assertions) {
        true => IN_USE.with_borrow_mut(|()| action()),
        false => action(),
    }
}

/// The handlers are registered late, so that `fork` takes this lock before it takes an allocator's.
fn lock() -> &'static RwLock<()> {
    static FORK_HANDLERS: OnceCell<()> = OnceCell::new();
    FORK_HANDLERS.get_or_init(|| {
        // SAFETY: the handlers are never unloaded; the library is linked with `-z nodelete`.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
    });
    global()
}

fn global() -> &'static RwLock<()> {
    // SAFETY: see `Global`.
    unsafe { &*GLOBAL.0.get() }
}

extern "C" fn before_fork() {
    std::mem::forget(global().write());
    IS_HELD_FOR_FORK.set(true);
}

extern "C" fn in_parent() {
    // SAFETY: `before_fork` took the lock on this thread and forgot its guard.
    unsafe { global().force_unlock_write() };
    IS_HELD_FOR_FORK.set(false);
}

extern "C" fn in_child() {
    // SAFETY: no other thread exists. Unlocking instead could hand the lock to one that is gone.
    unsafe { GLOBAL.0.get().write(RwLock::new(())) };
    IS_HELD_FOR_FORK.set(false);
    super::log::reset_counters();
}

#[cold]
fn wait<Guard>(take: fn(&'static RwLock<()>) -> Guard) -> Option<Guard> {
    (!IS_HELD_FOR_FORK.get()).then(|| take(global()))
}

#[derive(Default)]
pub struct Locked<T>(UnsafeCell<T>);

// SAFETY: the value is reached only under the global lock, as in any `RwLock`.
unsafe impl<T: Send + Sync> Sync for Locked<T> {}

impl<T> Locked<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    pub fn read<R>(&self, action: impl FnOnce(&T) -> R) -> R {
        unnested(|| {
            let _guard = lock().try_read().or_else(|| wait(RwLock::read));
            // SAFETY: the guard keeps writers out.
            action(unsafe { &*self.0.get() })
        })
    }

    pub fn write<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        unnested(|| {
            let _guard = lock().try_write().or_else(|| wait(RwLock::write));
            // SAFETY: the guard keeps everyone else out.
            action(unsafe { &mut *self.0.get() })
        })
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "already borrowed"]
fn a_nested_use_fails_at_once() {
    let (outer, inner) = (Locked::new(()), Locked::new(()));
    outer.read(|_| inner.read(|_| ()));
}
