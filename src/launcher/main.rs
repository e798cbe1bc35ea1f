//! The `gl-eval` command. It preloads the library and becomes the program, or checks the driver.
//!
//! The program must inherit what we inherited. So there is no Rust `main`, whose start-up would
//! ignore `SIGPIPE` and open `/dev/null` on each closed standard descriptor.
#![cfg_attr(not(test), no_main)]

mod bundle;
mod check;
mod installation;
mod options;
mod preload;
mod program;
mod reach;

use installation::Installation;
use options::{ENGINE, Options, SETTINGS, Setting, Task};
use std::ffi::{OsStr, OsString, c_char, c_int};
use std::fmt::Display;
use std::io::{self, Write};

/// Why we stop, and the exit status, which follows env(1).
#[derive(Debug)]
struct Failure {
    status: c_int,
    why: String,
}

impl Failure {
    /// One of the launcher itself, as opposed to a program that cannot be run.
    fn own(why: impl Display) -> Self {
        Self {
            status: 125,
            why: why.to_string(),
        }
    }
}

#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, allow(dead_code))]
extern "C" fn main(_: c_int, _: *const *const c_char) -> c_int {
    run().unwrap_or_else(|failure| {
        complain(&failure.why);
        failure.status
    })
}

fn run() -> Result<c_int, Failure> {
    let Options { settings, task } = Options::parse(std::env::args_os())?;
    for (name, value) in settings {
        set_variable(name, &value);
    }
    if !matches!(task, Task::Print(_)) {
        SETTINGS.iter().for_each(correct);
    }
    match task {
        Task::Print(text) => print(&text).map(|()| 0),
        Task::Check => check::run(&Installation::find()?, Some(check::LIMIT)),
        Task::CheckAll => check::run(&Installation::find()?, None),
        Task::Run(command) => Err(launch(&Installation::find()?, &command)),
    }
}

/// The library would name a mistyped value only once the program touches GL, and again in each child.
fn correct(setting: &Setting) {
    let (variable, values) = (setting.variable, setting.values);
    if let Some((default, _)) = values.split_once('|')
        && let Some(value) = std::env::var_os(variable).filter(|value| !value.is_empty())
        && !values.split('|').any(|choice| value == choice)
    {
        let choices = values.replace('|', ", ");
        complain(format_args!(
            "{variable}={value:?} is not one of {choices}; using {default}"
        ));
        set_variable(variable, default.as_ref());
    }
}

/// Returns only if the program cannot be started.
fn launch(installation: &Installation, command: &[OsString]) -> Failure {
    // The library by itself would take the forward engine. To it, an empty variable is unset.
    if std::env::var_os(ENGINE).is_none_or(|engine| engine.is_empty()) {
        set_variable(ENGINE, "native".as_ref());
    }
    match preload::variables(installation, std::env::var_os) {
        Ok(variables) => variables
            .iter()
            .for_each(|(name, value)| set_variable(name, value)),
        Err(failure) => return failure,
    }
    let file = program::locate(&command[0]);
    let has_i386 = installation.has_i386_library();
    if let Some(obstacle) = file
        .as_deref()
        .and_then(|file| reach::obstacle(file, has_i386))
    {
        let name = command[0].display();
        let remedy = match obstacle {
            reach::IS_32_BIT => "; in a checkout of gl-eval, run `sudo make install I386=yes`",
            _ => "",
        };
        complain(format_args!(
            "cannot reach {name}: it {obstacle}, so it runs without gl-eval{remedy}"
        ));
    }
    program::become_it(command, file.as_deref())
}

/// Changes the environment in place, which keeps its order and any entry of an odd form.
fn set_variable(name: &str, value: &OsStr) {
    // SAFETY: the launcher starts no thread.
    unsafe { std::env::set_var(name, value) }
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| Failure::own(format_args!("cannot write: {}", describe(&error))))
}

fn complain(text: impl Display) {
    // There is nowhere to report that this fails.
    let _ = io::stderr().write_all(format!("gl-eval: {text}\n").as_bytes());
}

/// The system's words for an error, without its number.
fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
