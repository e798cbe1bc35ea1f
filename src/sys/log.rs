//! What `GL_EVAL_LOG` asks for: messages by level, and the counts that are printed at exit.

use super::settings::{self, Verbosity};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(crate) use super::stderr::warn_once;

/// Prints if `GL_EVAL_LOG` is at least that level. `Debug` is for single calls. `Info` is for facts
/// about the process, and does not print the same line twice running: a toolkit may make several
/// contexts for one window.
macro_rules! say {
    (Info, $($text:tt)*) => {{
        use std::sync::atomic::AtomicU64;
        use $crate::sys::settings::{self, Verbosity};
        static LAST: AtomicU64 = AtomicU64::new(0);
        if settings::get().log >= Verbosity::Info {
            $crate::sys::stderr::line_unless_repeated(&LAST, format_args!($($text)*));
        }
    }};
    (Debug, $($text:tt)*) => {{
        use $crate::sys::settings::{self, Verbosity};
        if settings::get().log >= Verbosity::Debug {
            $crate::sys::stderr::line(format_args!($($text)*));
        }
    }};
}

pub(crate) use say;

/// A figure for the line at exit.
pub struct Counter(AtomicU64, &'static str);

pub static MESHES: Counter = Counter(AtomicU64::new(0), "mesh");
pub static POINTS: Counter = Counter(AtomicU64::new(0), "evaluated point");

impl Counter {
    #[inline]
    pub fn count(&self, more: usize) {
        let is_counted = settings::get().log >= Verbosity::Info && more > 0;
        // A program that is interrupted never gets to the line at exit.
        if is_counted && self.0.fetch_add(more as u64, Relaxed) == 0 {
            say!(Info, "drawing the program's first {}", self.1);
        }
    }
}

/// A forked child counts only its own drawing.
pub(super) fn reset_counters() {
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
            let [meshes, points] = [&MESHES, &POINTS].map(|counter| counter.0.load(Relaxed));
            say!(Info, "meshes drawn: {meshes}; single points: {points}");
            if meshes + points == 0 {
                say!(
                    Info,
                    "this process used no evaluators, so gl-eval had nothing to mend"
                );
            }
        }
    }
    report
};
