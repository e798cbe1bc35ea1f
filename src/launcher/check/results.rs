//! What the three runs say of each case, and whose fault a failure is.

use super::child::{OUT_OF_TIME, Output};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Engine {
    Forward,
    Native,
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Native => "native",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Right,
    Wrong,
    Skipped,
    /// The specification allows the result, but the case asks for a better one.
    Allowed,
}

/// The lines `pass|skip|FAIL GROUP/CASE[: WHY]` among whatever else a driver prints.
pub fn lines(output: &str) -> impl Iterator<Item = (&str, Outcome)> {
    output.split_inclusive('\n').filter_map(|line| {
        let (word, rest) = line.strip_suffix('\n')?.split_once(' ')?;
        let outcome = match word {
            "pass" => Outcome::Right,
            "FAIL" => Outcome::Wrong,
            "skip" if rest.split(": ").nth(1) == Some("allowed") => Outcome::Allowed,
            "skip" => Outcome::Skipped,
            _ => return None,
        };
        let name = rest.split([':', ' ']).next()?;
        name.contains('/').then_some((name, outcome))
    })
}

pub struct Case<'a> {
    pub name: &'a str,
    /// `None` for a case that means nothing without gl-eval.
    pub bare: Option<Outcome>,
    pub forward: Outcome,
    pub native: Outcome,
}

impl Case<'_> {
    pub fn driver_fails(&self) -> bool {
        self.bare == Some(Outcome::Wrong)
    }

    pub fn under(&self, engine: Engine) -> Outcome {
        match engine {
            Engine::Forward => self.forward,
            Engine::Native => self.native,
        }
    }

    pub fn is_mended_by(&self, engine: Engine) -> bool {
        self.driver_fails() && self.under(engine) == Outcome::Right
    }

    pub fn is_improved_by(&self, engine: Engine) -> bool {
        self.bare == Some(Outcome::Allowed) && self.under(engine) == Outcome::Right
    }

    pub fn is_broken_by(&self, engine: Engine) -> bool {
        match self.under(engine) {
            Outcome::Wrong => !self.driver_fails(),
            Outcome::Allowed => self.bare == Some(Outcome::Right),
            Outcome::Right | Outcome::Skipped => false,
        }
    }

    pub fn is_broken(&self) -> bool {
        self.is_broken_by(Engine::Forward) || self.is_broken_by(Engine::Native)
    }
}

pub struct Results<'a> {
    /// Only those that every run came to: a case cannot be judged by a part of its results.
    pub cases: Vec<Case<'a>>,
    /// Bare, forward and native.
    runs: &'a [Output; 3],
}

/// A program of cases gives 1 if any of them failed.
fn is_complete(run: &Output) -> bool {
    matches!(run.code(), Some(0 | 1)) && lines(&run.stdout).next().is_some()
}

fn passes_any(run: &Output) -> bool {
    lines(&run.stdout).any(|(_, outcome)| outcome == Outcome::Right)
}

impl<'a> Results<'a> {
    pub fn new(runs: &'a [Output; 3]) -> Self {
        let [bare, forward, native] = runs;
        let outcome = |run: &Output, name| Some(lines(&run.stdout).find(|line| line.0 == name)?.1);
        let cases = lines(&native.stdout).filter_map(|(name, native)| {
            let case = Case {
                name,
                bare: outcome(bare, name),
                forward: outcome(forward, name)?,
                native,
            };
            (case.bare.is_some() || is_complete(bare)).then_some(case)
        });
        Self {
            cases: cases.collect(),
            runs,
        }
    }

    pub fn count(&self, wanted: impl Fn(&Case<'a>) -> bool) -> usize {
        self.cases.iter().filter(|case| wanted(case)).count()
    }

    /// What became of the first run that did not come to its end.
    pub fn why_partial(&self) -> Option<String> {
        let names = ["on the bare driver", "under forward", "under native"];
        let (run, name) = (self.runs.iter().zip(names)).find(|(run, _)| !is_complete(run))?;
        Some(match run.status {
            None => OUT_OF_TIME.into(),
            Some(_) => format!("the run {name} {}", run.fate()),
        })
    }

    /// An engine's run crashed or passed nothing, though the bare driver's did neither.
    pub fn fails_to_run(&self) -> bool {
        let [bare, engines @ ..] = self.runs;
        let failed = |run: &Output| run.status.is_some() && !(is_complete(run) && passes_any(run));
        passes_any(bare) && !failed(bare) && engines.iter().any(failed)
    }

    pub fn is_our_fault(&self) -> bool {
        self.fails_to_run() || self.cases.iter().any(Case::is_broken)
    }

    /// Why nothing at all can be said, if so.
    pub fn why_void(&self) -> Option<String> {
        let any_right = |case: &Case| {
            [case.bare, Some(case.forward), Some(case.native)].contains(&Some(Outcome::Right))
        };
        (self.count(any_right) == 0 && !self.fails_to_run())
            .then(|| self.why_partial().unwrap_or("no case passes here".into()))
    }

    /// The engine with fewer failures; `None` if they are level.
    pub fn better_engine(&self) -> Option<Engine> {
        let wrong = |engine| self.count(|case| case.under(engine) == Outcome::Wrong);
        match wrong(Engine::Forward).cmp(&wrong(Engine::Native)) {
            std::cmp::Ordering::Less => Some(Engine::Forward),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(Engine::Native),
        }
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use std::os::unix::process::ExitStatusExt;
    use std::process::ExitStatus;

    /// Each letter is a case: p, F or s for its word, a for `Allowed`, and a space if the run leaves it out.
    /// A last `.` means that the run ended well, `!` that it crashed, and neither that we ended it.
    pub fn runs(sketches: [&str; 3]) -> [Output; 3] {
        sketches.map(|sketch| {
            let mut run = Output::default();
            for (n, letter) in sketch.chars().enumerate() {
                match letter {
                    'p' => run.stdout += &format!("pass group/case_{n}\n"),
                    'F' => run.stdout += &format!("FAIL group/case_{n}: why\n"),
                    's' => run.stdout += &format!("skip group/case_{n}: why\n"),
                    'a' => run.stdout += &format!("skip group/case_{n}: allowed: what\n"),
                    '.' => run.status = Some(ExitStatus::from_raw(0)),
                    '!' => run.status = Some(ExitStatus::from_raw(libc::SIGSEGV)),
                    _ => run.stdout += "LIBGL: a driver's own line\n",
                }
            }
            run
        })
    }

    fn is_our_fault(sketches: [&str; 3]) -> bool {
        Results::new(&runs(sketches)).is_our_fault()
    }

    #[test]
    fn only_whole_result_lines_count() {
        let output = "pass a/b\nFAIL no case has such a name\nskip a/c: x/y\nFAIL a/cut_sho";
        let wanted = [("a/b", Outcome::Right), ("a/c", Outcome::Skipped)];
        assert_eq!(lines(output).collect::<Vec<_>>(), wanted);
    }

    #[test]
    fn a_failure_is_ours_unless_the_bare_driver_has_it() {
        assert!(!is_our_fault(["pF.", "pF.", "pF."]));
        assert!(is_our_fault(["pp.", "pF.", "pp."]));
        assert!(is_our_fault(["pp.", "pp.", "pF."]));
        assert!(is_our_fault(["p .", "pp.", "pF."]));
        assert!(!is_our_fault(["pa.", "pa.", "pp."]));
        assert!(is_our_fault(["pa.", "pa.", "pF."]));
        assert!(is_our_fault(["pp.", "pp.", "pa."]));
    }

    #[test]
    fn a_case_that_the_bare_run_never_reached_is_not_held_against_us() {
        assert!(!is_our_fault(["p", "pF.", "pp."]));
        assert!(!is_our_fault(["p!", "pF.", "pp."]));
    }

    #[test]
    fn a_run_that_crashes_only_under_an_engine_is_our_fault() {
        assert!(is_our_fault(["pp.", "pp.", "p!"]));
        assert!(is_our_fault(["pp.", "!", "pp."]));
        assert!(!is_our_fault(["pp.", "pp.", "p"]));
        assert!(!is_our_fault(["p!", "p!", "p!"]));
    }

    #[test]
    fn without_one_right_case_there_is_no_verdict() {
        let why_void = |sketches| Results::new(&runs(sketches)).why_void();
        assert_eq!(why_void(["", "p", "p"]).unwrap(), "time ran out");
        assert_eq!(
            why_void(["Fs.", "Fs.", "Fs."]).unwrap(),
            "no case passes here"
        );
        assert_eq!(why_void(["F.", "F.", "p."]), None);
    }
}
