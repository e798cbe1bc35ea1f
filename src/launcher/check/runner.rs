//! Starts the helper programs, on the bare driver or under an engine.

use super::child::{self, Child, Output};
use super::progress::Progress;
use super::results::{self, Engine};
use crate::installation::{Installation, SONAME};
use crate::options::{ENGINE, LIBGL, SETTINGS};
use crate::program::is_executable;
use crate::{Failure, bundle, preload};
use std::env::var_os;
use std::ffi::OsString;
use std::process::Command;
use std::time::{Duration, Instant};

/// What the check promises to take at most, unless it is to run all the cases.
pub const LIMIT: Duration = Duration::from_secs(12);
/// The part of it that is kept for ending the helpers and for the report.
const RESERVE: Duration = Duration::from_millis(750);
/// With no limit, a helper gets this many times its usual patience.
const UNHURRIED: u32 = 12;

/// Runs helpers, within the time that is left.
pub struct Runner<'a> {
    installation: &'a Installation,
    deadline: Option<Instant>,
    progress: Progress,
    /// The library that the user wants tested, in place of the one that programs get.
    libgl: Option<OsString>,
}

impl<'a> Runner<'a> {
    pub fn new(installation: &'a Installation, limit: Option<Duration>) -> Self {
        child::let_children_be_awaited();
        Self {
            installation,
            deadline: limit.map(|limit| Instant::now() + limit - RESERVE),
            progress: Progress::new(limit),
            libgl: var_os(LIBGL).filter(|name| !name.is_empty()),
        }
    }

    /// With no engine the helper gets the bare driver, even if our caller has us preloaded.
    pub fn command(&self, helper: &str, engine: Option<Engine>) -> Result<Command, Failure> {
        let file = self.installation.helper(helper);
        if !is_executable(&file) {
            return Err(Failure::own(match bundle::LIBRARY {
                [] => "the programs behind --check are not built; run `make checker`",
                _ => {
                    "cargo cannot install the programs behind --check; in a checkout of gl-eval, run `make checker` and `target/release/gl-eval --check`"
                }
            }));
        }
        let mut command = Command::new(file);
        for setting in &SETTINGS {
            command.env_remove(setting.variable);
        }
        let mut preloaded = preload::without_us(&var_os(preload::LIST).unwrap_or_default());
        if let Some(engine) = engine {
            let mut changes = preload::variables(self.installation, |name| match name {
                preload::LIST => Some(preloaded.clone()),
                _ => var_os(name),
            })?;
            preloaded = changes.remove(preload::LIST).unwrap_or(preloaded);
            command.envs(changes).env(ENGINE, engine.name());
        }
        // It must come after our library, and before the one that the helper links.
        let libgl = self.libgl.as_deref().unwrap_or_default();
        command.env(preload::LIST, preload::joined(&preloaded, libgl));
        Ok(command)
    }

    /// Runs the commands side by side, and ends any that outlasts `patience` or the deadline.
    pub fn run<const N: usize>(
        &mut self,
        commands: [Command; N],
        patience: Option<Duration>,
    ) -> Result<[Output; N], Failure> {
        let factor = self.deadline.map_or(UNHURRIED, |_| 1);
        let own_deadline = patience.map(|patience| Instant::now() + patience * factor);
        let deadline = own_deadline.into_iter().chain(self.deadline).min();
        let has_time = || deadline.is_none_or(|deadline| Instant::now() < deadline);
        let mut children = Vec::new();
        for command in commands {
            children.push(Child::start(command)?);
        }
        while has_time() && children.iter_mut().any(Child::is_running) {
            let count = |child: &Child| results::lines(&child.stdout()).count();
            self.progress.show(|| children.iter().map(count).sum());
            std::thread::sleep(Duration::from_millis(10));
        }
        let outputs: [Output; N] = std::array::from_fn(|n| children[n].finish());

        // The loader goes on without a library, and we would report on something else.
        let libgl = self.libgl.as_deref().map(|name| name.to_string_lossy());
        for name in [SONAME].into_iter().chain(libgl.as_deref()) {
            if outputs.iter().any(|output| output.ran_without(name)) {
                return Err(Failure::own(format_args!("cannot load {name}")));
            }
        }
        Ok(outputs)
    }
}
