//! What there is to test: the window system, the library, and a way to see what it draws.
//!
//! `ctest/check/probe.c` prints one fact a line, as `NAME: VALUE`.

use super::child::Output;
use super::results::Engine;
use super::runner::Runner;
use crate::{Failure, options};
use std::time::Duration;

/// Enough for a cold driver, and leaves time for the next window system if one never answers.
const PATIENCE: Option<Duration> = Some(Duration::from_secs(5));

/// Legacy programs use GLX, so it comes first.
const WINDOW_SYSTEMS: [&str; 2] = ["GLX", "EGL"];

/// A window system that could not be used.
pub struct Refusal {
    pub window_system: &'static str,
    pub library: Option<String>,
    pub why: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// The conformance suite, which reads vertices back in feedback mode.
    Feedback,
    /// With the reason that the suite cannot be used.
    Pictures(&'static str),
}

pub struct Subject {
    pub window_system: &'static str,
    pub library: String,
    pub driver: String,
    pub method: Method,
    pub refusals: Vec<Refusal>,
}

impl Subject {
    /// The helper that holds its cases.
    pub fn suite(&self) -> String {
        match self.method {
            Method::Feedback => helper("conformance", self.window_system),
            Method::Pictures(_) => helper("pictures", self.window_system),
        }
    }
}

fn helper(kind: &str, window_system: &str) -> String {
    format!("{kind}-{}", window_system.to_lowercase())
}

fn fact(probe: &Output, name: &str) -> Option<String> {
    let mut lines = probe.stdout.lines();
    lines.find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(": ")?.to_owned()))
}

/// The first window system that can be tested, or else why each cannot.
pub fn choose(runner: &mut Runner) -> Result<Result<Subject, Vec<Refusal>>, Failure> {
    let mut refusals = Vec::new();
    for window_system in WINDOW_SYSTEMS {
        let command = runner.command(&helper("probe", window_system), None)?;
        let [probe] = runner.run([command], PATIENCE)?;
        match (
            probe.code(),
            fact(&probe, "library"),
            fact(&probe, "driver"),
        ) {
            (Some(0), Some(library), Some(driver)) => {
                return Ok(Ok(Subject {
                    window_system,
                    library,
                    driver,
                    method: method(runner, window_system, &probe)?,
                    refusals,
                }));
            }
            (_, library, _) => refusals.push(Refusal {
                window_system,
                library,
                why: fact(&probe, "obstacle").unwrap_or_else(|| format!("it {}", probe.fate())),
            }),
        }
    }
    Ok(Err(refusals))
}

/// Why the cases would test the bare driver three times over, if so. The library must explain the
/// probe's empty mesh. A probe that fails under it proves nothing: the cases will tell whose fault.
pub fn why_passed_by(runner: &mut Runner, subject: &Subject) -> Result<Option<String>, Failure> {
    let probe = helper("probe", subject.window_system);
    let mut command = runner.command(&probe, Some(Engine::Forward))?;
    command.arg("--mesh").env(options::LOG, "debug");
    let [probe] = runner.run([command], PATIENCE)?;
    let is_passed_by = probe.code() == Some(0) && !probe.stderr.contains("gl-eval: glEvalMesh1");
    let taker = fact(&probe, "library").unwrap_or_default();
    Ok(is_passed_by.then(|| {
        format!("the calls do not reach gl-eval, but go to {taker}; try again with no other library preloaded")
    }))
}

fn method(runner: &mut Runner, window_system: &str, probe: &Output) -> Result<Method, Failure> {
    if fact(probe, "feedback").as_deref() != Some("yes") {
        return Ok(Method::Pictures("this library has no feedback mode"));
    }
    let mut command = runner.command(&helper("conformance", window_system), None)?;
    command.arg("--describe");
    let [trial] = runner.run([command], PATIENCE)?;
    Ok(match trial.code() {
        Some(0) => Method::Feedback,
        _ => Method::Pictures("the conformance suite gets no context here"),
    })
}
