//! `gl-eval --check`: does this machine's driver need us, and which engine?
//!
//! The launcher never calls GL. A probe finds a window system that is safe to test on, and then a
//! program of cases runs three times at once: on the bare driver, and under each engine. All these
//! helpers are built from `ctest/`.

mod child;
mod probe;
mod progress;
mod report;
mod results;

use crate::installation::{Installation, SONAME};
use crate::options::{ENGINE, LIBGL, SETTINGS};
use crate::program::is_executable;
use crate::{Failure, preload};
use child::{Child, Output};
use progress::Progress;
use results::{Engine, Results};
use std::env::var_os;
use std::ffi::{OsString, c_int};
use std::process::Command;
use std::time::{Duration, Instant};

/// What the check promises to take at most.
const LIMIT: Duration = Duration::from_secs(12);
/// The part of it that is kept for ending the helpers and for the report.
const RESERVE: Duration = Duration::from_millis(750);

/// Prints the report, and gives 1 if gl-eval gets a case wrong that the bare driver does not.
pub fn run(installation: &Installation) -> Result<c_int, Failure> {
    let mut bench = Bench::new(installation);
    let subject = probe::choose(&mut bench)?;
    let suite = subject.suite();
    let commands = [
        bench.command(&suite, None)?,
        bench.command(&suite, Some(Engine::Forward))?,
        bench.command(&suite, Some(Engine::Native))?,
    ];
    let outputs = bench.run(commands, LIMIT)?;
    drop(bench);

    let results = Results::new(&outputs);
    if let Some(why) = results.why_void() {
        return Err(Failure::own(report::void(&subject, &why)));
    }
    crate::print(&report::whole(&subject, &results))?;
    Ok(results.is_our_fault().into())
}

/// Runs helpers, within the time that is left.
struct Bench<'a> {
    installation: &'a Installation,
    deadline: Instant,
    progress: Progress,
    /// The library that the user wants tested, in place of the one that programs get.
    libgl: Option<OsString>,
}

impl<'a> Bench<'a> {
    fn new(installation: &'a Installation) -> Self {
        child::let_children_be_awaited();
        Self {
            installation,
            deadline: Instant::now() + LIMIT - RESERVE,
            progress: Progress::new(LIMIT),
            libgl: var_os(LIBGL).filter(|name| !name.is_empty()),
        }
    }

    /// With no engine the helper gets the bare driver, even if our caller has us preloaded.
    fn command(&self, helper: &str, engine: Option<Engine>) -> Result<Command, Failure> {
        let file = self.installation.helper(helper);
        if !is_executable(&file) {
            return Err(Failure::own(
                "the programs behind --check are not built; run `make checker`",
            ));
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
    fn run<const N: usize>(
        &mut self,
        commands: [Command; N],
        patience: Duration,
    ) -> Result<[Output; N], Failure> {
        let deadline = self.deadline.min(Instant::now() + patience);
        let mut children = Vec::new();
        for command in commands {
            children.push(Child::start(command)?);
        }
        while Instant::now() < deadline && children.iter_mut().any(Child::is_running) {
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
