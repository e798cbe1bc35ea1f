//! Lines on stderr. Nothing here allocates, locks or changes `errno`.

use super::settings::{self, Verbosity};
use std::fmt::Arguments;
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Prints whatever the verbosity: for when we cannot do our job.
#[cold]
pub fn line(text: Arguments) {
    let mut buffer = [0; 1024];
    let room = buffer.len() - 1;
    let mut rest = &mut buffer[..room];
    // A line that does not fit is cut short.
    let _ = write!(rest, "gl-eval: {text}");
    let end = room - rest.len();
    buffer[end] = b'\n';
    // SAFETY: `errno` is this thread's, and the buffer holds `end + 1` bytes.
    unsafe {
        let errno = *libc::__errno_location();
        libc::write(libc::STDERR_FILENO, buffer.as_ptr().cast(), end + 1);
        *libc::__errno_location() = errno;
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

/// Prints if `GL_EVAL_LOG` is at least `$level`.
macro_rules! say {
    ($level:ident, $($text:tt)*) => {{
        use $crate::sys::settings::{self, Verbosity};
        if settings::get().log >= Verbosity::$level {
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
    pub fn count(&self) {
        if settings::get().log >= Verbosity::Info {
            self.0.fetch_add(1, Relaxed);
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
