//! Lines on stderr. Nothing here allocates, locks or changes `errno`.

use super::settings::{self, Verbosity};
use rustc_hash::FxBuildHasher;
use std::fmt::Arguments;
use std::hash::BuildHasher;
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Prints whatever the verbosity: for when we cannot do our job.
#[cold]
pub fn line(text: Arguments) {
    print_if(text, |_| true);
}

/// Prints unless `last` holds the hash of this very line, as it does afterwards.
#[cold]
pub fn news(last: &AtomicU64, text: Arguments) {
    print_if(text, |line| {
        let hash = FxBuildHasher.hash_one(line);
        last.swap(hash, Relaxed) != hash
    });
}

fn print_if(text: Arguments, wanted: impl FnOnce(&[u8]) -> bool) {
    let mut buffer = [0; 1024];
    let room = buffer.len() - 1;
    let mut rest = &mut buffer[..room];
    // A line that does not fit is cut short.
    let _ = write!(rest, "gl-eval: {text}");
    let end = room - rest.len();
    buffer[end] = b'\n';
    let line = &buffer[..=end];
    if wanted(line) {
        // SAFETY: `errno` is this thread's, and the pointer and length are those of a slice.
        unsafe {
            let errno = *libc::__errno_location();
            libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), line.len());
            *libc::__errno_location() = errno;
        }
    }
}

/// Prints the first time that this place is reached.
macro_rules! warn_once {
    ($($text:tt)*) => {{
        use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
        static SAID: AtomicBool = AtomicBool::new(false);
        if !SAID.swap(true, Relaxed) {
            $crate::sys::log::line(format_args!($($text)*));
        }
    }};
}

/// Prints if `GL_EVAL_LOG` is at least that level. `Debug` tells of each call. `Info` states a
/// fact, and a place does not repeat its last one: a toolkit makes several contexts for one window.
macro_rules! say {
    (Info, $($text:tt)*) => {{
        use std::sync::atomic::AtomicU64;
        use $crate::sys::settings::{self, Verbosity};
        static LAST: AtomicU64 = AtomicU64::new(0);
        if settings::get().log >= Verbosity::Info {
            $crate::sys::log::news(&LAST, format_args!($($text)*));
        }
    }};
    (Debug, $($text:tt)*) => {{
        use $crate::sys::settings::{self, Verbosity};
        if settings::get().log >= Verbosity::Debug {
            $crate::sys::log::line(format_args!($($text)*));
        }
    }};
}

pub(crate) use {say, warn_once};

/// A figure for the line at exit.
pub struct Tally(AtomicU64);

pub static MESHES: Tally = Tally(AtomicU64::new(0));
pub static POINTS: Tally = Tally(AtomicU64::new(0));

impl Tally {
    #[inline]
    pub fn count(&self, more: usize) {
        if settings::get().log >= Verbosity::Info {
            self.0.fetch_add(more as u64, Relaxed);
        }
    }
}

pub(super) fn forget_tallies() {
    MESHES.0.store(0, Relaxed);
    POINTS.0.store(0, Relaxed);
}

/// Runs after the program's exit handlers, so the meshes that they draw are counted.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = {
    extern "C" fn report() {
        // A process that never touched GL never read the settings, and stays silent.
        if settings::were_read() {
            let [meshes, points] = [&MESHES, &POINTS].map(|tally| tally.0.load(Relaxed));
            say!(Info, "meshes drawn: {meshes}; single points: {points}");
        }
    }
    report
};
