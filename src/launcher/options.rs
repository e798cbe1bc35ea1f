//! The command line.

use crate::Failure;
use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, Command, value_parser};
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;

pub const ENGINE: &str = "GL_EVAL_ENGINE";
pub const LOG: &str = "GL_EVAL_LOG";
pub const LIBGL: &str = "GL_EVAL_LIBGL";

/// A flag that sets a variable.
pub struct Setting {
    flag: &'static str,
    pub variable: &'static str,
    /// The choices, of which the first is the default, or a name for any value.
    pub values: &'static str,
    help: &'static str,
}

pub const SETTINGS: [Setting; 5] = [
    Setting {
        flag: "engine",
        variable: ENGINE,
        values: "native|forward",
        help: "Who evaluates the maps: gl-eval, or the driver",
    },
    Setting {
        flag: "mesh1-line",
        variable: "GL_EVAL_MESH1_LINE",
        values: "strip|lines",
        help: "What glEvalMesh1(GL_LINE) draws",
    },
    Setting {
        flag: "log",
        variable: LOG,
        values: "off|info|debug",
        help: "What to report on stderr",
    },
    Setting {
        flag: "hook",
        variable: "GL_EVAL_HOOK",
        values: "on|off",
        help: "Whether dlsym and GetProcAddress find gl-eval",
    },
    Setting {
        flag: "libgl",
        variable: LIBGL,
        values: "PATH",
        help: "The GL library to call, not the program's own",
    },
];

const HELP: &str = "\
Usage: gl-eval [OPTION]... PROGRAM [ARGUMENT]...
       gl-eval [OPTION]... --check[=all]

Runs an OpenGL program with a conformant evaluator.

{options}

An option with a value sets a variable: --mesh1-line sets GL_EVAL_MESH1_LINE,
and so on. With neither the option nor its variable, the first choice applies.
See gl-eval(1).
";

#[derive(Debug, PartialEq)]
pub enum Task {
    /// A program and its arguments; never empty.
    Run(Vec<OsString>),
    Check,
    /// The same, with no time limit.
    CheckAll,
    Print(String),
}

pub struct Options {
    /// Only the variables whose flags were given.
    pub settings: Vec<(&'static str, OsString)>,
    pub task: Task,
}

fn grammar() -> Command {
    let setting = |setting: &Setting| {
        Arg::new(setting.variable)
            .long(setting.flag)
            .value_name(setting.values)
            .value_parser(value_parser!(OsString))
            .allow_hyphen_values(true)
            .help(setting.help)
    };
    let flag = |name, action, help| Arg::new(name).long(name).action(action).help(help);
    Command::new("gl-eval")
        .version(env!("CARGO_PKG_VERSION"))
        .help_template(HELP)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args_override_self(true)
        .args(SETTINGS.iter().map(setting))
        .args([
            flag(
                "check",
                ArgAction::Set,
                "Test the driver; =all runs every case",
            )
            .value_name("all")
            .value_parser(["all"])
            .hide_possible_values(true)
            .num_args(0..=1)
            .require_equals(true),
            flag("help", ArgAction::Help, "Print this").short('h'),
            flag("version", ArgAction::Version, "Print the version"),
            Arg::new("command")
                .value_parser(value_parser!(OsString))
                .num_args(1..)
                .trailing_var_arg(true),
        ])
}

impl Options {
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Self, Failure> {
        let mut given = match grammar().try_get_matches_from(words) {
            Ok(given) => given,
            Err(error) if error.use_stderr() => return Err(misuse(&in_one_line(&error))),
            Err(text) => {
                return Ok(Self {
                    settings: Vec::new(),
                    task: Task::Print(text.to_string()),
                });
            }
        };
        let task = match (given.contains_id("check"), given.remove_many("command")) {
            (true, None) if given.get_one::<String>("check").is_some() => Task::CheckAll,
            (true, None) => Task::Check,
            (false, Some(command)) => Task::Run(command.collect()),
            (true, Some(_)) => return Err(misuse("--check takes no program")),
            (false, None) => return Err(misuse("name a program to run")),
        };
        let settings = SETTINGS.iter().filter_map(|&Setting { variable, .. }| {
            let value = given.remove_one(variable)?;
            Some(match variable {
                LIBGL => (variable, anchored(value)),
                _ => (variable, value),
            })
        });
        Ok(Self {
            settings: settings.collect(),
            task,
        })
    }
}

/// A library's path made absolute, for the program may change directory. A bare name stays so.
pub fn anchored(library: OsString) -> OsString {
    match std::env::current_dir() {
        Ok(here) if library.as_bytes().contains(&b'/') => here.join(library).into(),
        _ => library,
    }
}

fn misuse(what: &str) -> Failure {
    Failure::own(format_args!("{what}; see gl-eval --help"))
}

fn in_one_line(error: &clap::Error) -> String {
    let part = |kind| error.get(kind).map(ToString::to_string);
    let argument = part(ContextKind::InvalidArg).unwrap_or_default();
    let flag = argument.split([' ', '[']).next().unwrap_or_default();
    match (error.kind(), part(ContextKind::SuggestedArg)) {
        (ErrorKind::UnknownArgument, Some(near)) => format!("no option {flag} (is it {near}?)"),
        (ErrorKind::UnknownArgument, None) => format!("no option {flag}"),
        (ErrorKind::InvalidValue, _) if flag == "--check" => "--check takes only =all".into(),
        (ErrorKind::InvalidValue, _) => format!("{flag} needs a value"),
        (ErrorKind::TooManyValues, _) => format!("{flag} takes no value"),
        (other, _) => other.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(line: &str) -> Vec<OsString> {
        line.split_whitespace().map(OsString::from).collect()
    }

    fn parse(line: &str) -> Result<Options, Failure> {
        Options::parse(words(&format!("gl-eval {line}")))
    }

    #[test]
    fn whatever_follows_the_program_is_its_own() {
        for command in ["a --help", "a -- b", "a --engine native --check", "a --"] {
            let options = parse(command).unwrap();
            assert_eq!(options.task, Task::Run(words(command)));
            assert_eq!(options.settings, []);
        }
        assert_eq!(parse("-- -l --").unwrap().task, Task::Run(words("-l --")));
    }

    #[test]
    fn the_last_of_a_repeated_flag_counts() {
        let options = parse("--engine native --engine=forward a").unwrap();
        assert_eq!(options.settings, [(ENGINE, "forward".into())]);
    }

    #[test]
    fn a_mistake_gets_one_line() {
        for (line, said) in [
            ("", "name a program to run"),
            ("--check a", "--check takes no program"),
            ("--check=yes", "--check takes only =all"),
            ("--help=yes", "--help takes no value"),
            ("--log", "--log needs a value"),
            ("-x a", "no option -x"),
            ("--engin native a", "no option --engin (is it --engine?)"),
        ] {
            let failure = parse(line).err().unwrap();
            assert_eq!(failure.why, format!("{said}; see gl-eval --help"));
            assert_eq!(failure.status, 125);
        }
    }
}
