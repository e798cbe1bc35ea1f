//! `gl-eval --check`: does this machine's driver need us, and which engine?
//!
//! The launcher never calls GL. A probe finds a window system that is safe to test on, and sees that
//! its calls reach the library. Then a program of cases runs three times at once: on the bare driver,
//! and under each engine. All these helpers are built from `ctest/`.

mod child;
mod probe;
mod progress;
mod report;
mod results;
mod runner;

use crate::Failure;
use crate::installation::Installation;
use results::{Engine, Results};
pub use runner::LIMIT;
use runner::Runner;
use std::{ffi::c_int, time::Duration};

/// Prints the report, and gives 1 if gl-eval gets a case wrong that the bare driver does not.
pub fn run(installation: &Installation, limit: Option<Duration>) -> Result<c_int, Failure> {
    let mut runner = Runner::new(installation, limit);
    let subject = probe::choose(&mut runner)?
        .map_err(|refusals| Failure::own(report::nothing_to_test(&refusals)))?;
    if let Some(why) = probe::why_passed_by(&mut runner, &subject)? {
        return Err(Failure::own(report::void(&subject, &why)));
    }
    let suite = subject.suite();
    let commands = [
        runner.command(&suite, None)?,
        runner.command(&suite, Some(Engine::Forward))?,
        runner.command(&suite, Some(Engine::Native))?,
    ];
    let outputs = runner.run(commands, None)?;
    drop(runner);

    let results = Results::new(&outputs);
    if let Some(why) = results.why_void() {
        return Err(Failure::own(report::void(&subject, &why)));
    }
    crate::print(&report::whole(&subject, &results))?;
    Ok(results.is_our_fault().into())
}
