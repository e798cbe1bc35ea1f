//! Lines on stderr. Nothing here allocates, locks or changes `errno`.

use libc::{STDERR_FILENO, SYS_write};
use rustc_hash::FxBuildHasher;
use std::fmt::Arguments;
use std::hash::BuildHasher;
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Prints a line. Without a `GL_EVAL_LOG` level, this is only for when we cannot do our job.
#[cold]
pub fn line(text: Arguments) {
    print_if(text, |_| true);
}

/// Prints unless this is the line that was last printed with the same `last`, which keeps its hash.
#[cold]
pub fn line_unless_repeated(last: &AtomicU64, text: Arguments) {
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
        // Not `write`, which a library that is not yet initialized may wrap.
        // SAFETY: `errno` is this thread's, and the pointer and length are those of a slice.
        unsafe {
            let errno = *libc::__errno_location();
            libc::syscall(SYS_write, STDERR_FILENO, line.as_ptr(), line.len());
            *libc::__errno_location() = errno;
        }
    }
}

/// Prints the first time that this place is reached.
macro_rules! warn_once {
    ($($text:tt)*) => {{
        use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
        static HAS_PRINTED: AtomicBool = AtomicBool::new(false);
        if !HAS_PRINTED.swap(true, Relaxed) {
            $crate::sys::stderr::line(format_args!($($text)*));
        }
    }};
}

pub(crate) use warn_once;
