//! The `GL_EVAL_*` variables, read once, when the process first touches GL.

use super::stderr::{self, warn_once};
use once_cell::sync::OnceCell;
use std::ffi::{CStr, c_char};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Verbosity {
    Off,
    Info,
    Debug,
}

pub struct Settings {
    /// `None` if no engine is named.
    pub native: Option<bool>,
    /// `glEvalMesh1(GL_LINE)` begins `GL_LINES`.
    pub mesh1_lines: bool,
    pub log: Verbosity,
    hook: bool,
}

const ENGINE: &CStr = c"GL_EVAL_ENGINE";
const LOG: &CStr = c"GL_EVAL_LOG";
const HOOK: &CStr = c"GL_EVAL_HOOK";

static SETTINGS: OnceCell<Settings> = OnceCell::new();

#[inline]
pub fn get() -> &'static Settings {
    SETTINGS.get_or_init(|| {
        // The hook belongs to our own copy of std; a Rust host keeps its own.
        #[cfg(not(test))]
        std::panic::set_hook(Box::new(report_panic));
        Settings {
            native: choice(ENGINE, "forward, native").map(|engine| engine == "native"),
            mesh1_lines: choice(c"GL_EVAL_MESH1_LINE", "strip, lines") == Some("lines"),
            log: match choice(LOG, "off, info, debug") {
                Some("info") => Verbosity::Info,
                Some("debug") => Verbosity::Debug,
                _ => Verbosity::Off,
            },
            hook: choice(HOOK, "on, off") != Some("off"),
        }
    })
}

/// Whether look-ups and imports get our functions. Libraries are patched as they load, and that must
/// not fix the other settings: the program may still set them before it touches GL.
pub fn is_hook_on() -> bool {
    let is_off = || with_variable(libc::getenv, HOOK, |value| value == c"off") == Some(true);
    SETTINGS.get().map_or_else(|| !is_off(), |read| read.hook)
}

/// Whether an engine or a log level is named. Like `is_hook_on`, this fixes no setting.
pub fn user_expects_us() -> bool {
    // A library that wraps `getenv` may not be initialized yet.
    let is_named = |name| with_variable(secure_getenv, name, |value| value != c"off") == Some(true);
    is_named(ENGINE) || is_named(LOG)
}

/// Whether the process has touched GL.
pub fn were_read() -> bool {
    SETTINGS.get().is_some()
}

#[cfg_attr(test, allow(dead_code))]
fn report_panic(panic: &std::panic::PanicHookInfo) {
    if let Some(place) = panic.location() {
        warn_once!("internal error at {place}; the call went to the driver");
    }
}

unsafe extern "C" {
    fn secure_getenv(name: *const c_char) -> *mut c_char;
}

/// Calls `action` with `GL_EVAL_LIBGL`, if it is set and the program is not setuid.
pub fn with_libgl<R>(action: impl FnOnce(&CStr) -> R) -> Option<R> {
    with_variable(secure_getenv, c"GL_EVAL_LIBGL", action)
}

/// An empty variable counts as unset.
fn with_variable<R>(
    getenv: unsafe extern "C" fn(*const c_char) -> *mut c_char,
    name: &CStr,
    action: impl FnOnce(&CStr) -> R,
) -> Option<R> {
    // SAFETY: both `getenv`s return null or a C string, which is not kept past `action`.
    let value = unsafe { getenv(name.as_ptr()).as_ref().map(|v| CStr::from_ptr(v)) };
    value.filter(|value| !value.is_empty()).map(action)
}

/// `None` if the variable is unset. A bad value gets the first of the choices.
fn choice(name: &CStr, choices: &'static str) -> Option<&'static str> {
    let default = choices.split(", ").next()?;
    with_variable(libc::getenv, name, |value| {
        let is_given = |word: &&str| word.as_bytes() == value.to_bytes();
        choices.split(", ").find(is_given).unwrap_or_else(|| {
            let name = name.to_bytes().escape_ascii();
            stderr::line(format_args!(
                "{name}={value:?} is not one of {choices}; using {default}"
            ));
            default
        })
    })
}
