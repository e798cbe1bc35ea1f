//! Keeps the census up to date as the program opens libraries.
//!
//! We hear of a `dlopen` only as it starts. It has ended, or has at least mapped all its libraries,
//! when the same thread next calls us. Until then, other threads look at the loader for themselves.

use super::local::{Local, local};
use crate::loader::usage as census;
use std::sync::atomic::{AtomicU32, Ordering::*};

static NEWS: AtomicU32 = AtomicU32::new(0);
static LOADING_THREADS: AtomicU32 = AtomicU32::new(0);

pub fn started() {
    if !local().is_loading.replace(true) {
        LOADING_THREADS.fetch_add(1, SeqCst);
    }
    announce();
}

/// This thread is not in the middle of mapping libraries.
#[inline]
pub fn ended() {
    if local().is_loading.replace(false) {
        LOADING_THREADS.fetch_sub(1, SeqCst);
        announce();
    }
}

/// Makes every thread look at its context afresh.
pub fn announce() {
    NEWS.fetch_add(1, SeqCst);
}

#[inline(always)]
pub(super) fn has_news(thread: &Local) -> bool {
    NEWS.load(Relaxed) != thread.heard.get()
}

#[cold]
pub(super) fn hear(thread: &Local) {
    ended();
    let news = NEWS.load(SeqCst);
    if LOADING_THREADS.load(SeqCst) == 0 {
        thread.heard.set(news);
    }
    census::read_opened();
}
