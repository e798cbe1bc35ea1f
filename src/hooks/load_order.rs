//! Tells the user when a library that comes before ours takes the program's calls.

use crate::loader::{gl_libraries, linker::elf::Object, objects};
use crate::sys::{settings, stderr::warn_once};

/// A tracer passes the calls on to us. The system's GL does not, nor does a hook on `dlsym`.
fn takes_calls(library: &Object) -> bool {
    let is_gl = gl_libraries::is_system(library) && library.function(c"glEnable").is_some();
    is_gl || library.function(c"dlsym").is_some()
}

/// A process that has no GL library yet loses nothing, and is not told.
pub fn report() {
    let has_gl = || objects::find(objects::ALL, |it| gl_libraries::is_system(it).then_some(()));
    if settings::user_expects_us() && has_gl().is_some() {
        // If we did not come with the program, whoever has opened us calls us.
        let end = objects::initial_count().min(objects::our_index().unwrap_or(0));
        objects::find(1..end, |it| takes_calls(it).then(|| warn(it)));
    }
}

fn warn(library: &Object) {
    warn_once!(
        "{} comes before gl-eval and takes calls that are meant for it; \
         put gl-eval first in LD_PRELOAD, as the gl-eval command does",
        library.path().to_bytes().escape_ascii()
    );
}
