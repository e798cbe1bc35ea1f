//! The words of the check: the verdict, what was tested, and the table, all within 80 columns.

use super::child::OUT_OF_TIME;
use super::probe::{Method, Refusal, Subject};
use super::results::{Case, Engine, Outcome, Results};

const WIDTH: usize = 80;
const CELL: usize = 8;
const LABEL: usize = 15;

pub fn whole(subject: &Subject, results: &Results) -> String {
    [verdict(results), tested(subject), table(results)].join("\n")
}

pub fn void(subject: &Subject, why: &str) -> String {
    let facts = [field("Reason", why), tested(subject), more_time(why)].concat();
    format!("the check came to no verdict\n{}", facts.trim_end())
}

pub fn nothing_to_test(refusals: &[Refusal]) -> String {
    let reasons: String = refusals.iter().map(refused).collect();
    let advice = more_time(&refusals.iter().map(|it| &*it.why).collect::<String>());
    let facts = reasons + &advice;
    format!("no window system can be tested here\n{}", facts.trim_end())
}

/// A line of advice, if lack of time is the reason.
fn more_time(why: &str) -> String {
    match why.contains(OUT_OF_TIME) {
        true => paragraph("To run every case with no time limit, use gl-eval --check=all."),
        false => String::new(),
    }
}

fn verdict(results: &Results) -> String {
    let faults = results.count(Case::driver_fails);
    let mended = |engine| results.count(|case| case.is_mended_by(engine));
    let (forward, native) = (mended(Engine::Forward), mended(Engine::Native));
    let partial = results.why_partial();

    let mut text = if results.fails_to_run() {
        paragraph("Do not use gl-eval here: the tests do not run under it. That is a bug.")
    } else if forward + native > 0 {
        let (engine, option) = match results.better_engine() {
            Some(Engine::Forward) => ("the forward engine", "--engine forward "),
            Some(Engine::Native) => ("the native engine, which is the default", ""),
            None => ("either engine", ""),
        };
        format!("Your driver needs gl-eval. Use {engine}:\n\n    gl-eval {option}PROGRAM\n\n")
            + &paragraph(&format!(
                "The driver alone gets {} wrong. Native mends {native}, and forward {forward}.",
                cases(faults)
            ))
    } else if faults > 0 {
        paragraph(&format!(
            "gl-eval does not help your driver: it gets {} wrong, and neither engine mends any.",
            cases(faults)
        ))
    } else if partial.is_some() {
        paragraph("Your driver showed no fault, but it may have one that was not tried.")
    } else {
        paragraph("Your driver does not need gl-eval: it gets no case wrong.")
    };

    let improved = results.count(|case| case.is_improved_by(Engine::Native));
    if improved > 0 {
        text += &paragraph(&format!(
            "In {} the specification allows what the driver does, and native improves on it.",
            cases(improved)
        ));
    }
    let broken = results.count(Case::is_broken);
    if broken > 0 {
        text += &paragraph(&format!(
            "gl-eval gets {} wrong that the driver alone does not. That is a bug.",
            cases(broken)
        ));
    }
    if let Some(why) = partial {
        text += &paragraph(&format!(
            "This rests on only the first {}: {why}.",
            cases(results.cases.len())
        ));
        text += &more_time(&why);
    }
    text
}

fn tested(subject: &Subject) -> String {
    let method = match subject.method {
        Method::Feedback => "the conformance suite".into(),
        Method::Pictures(why) => format!("pictures, since {why}"),
    };
    let parts = [
        field("Library", &subject.library),
        field("Driver", &subject.driver),
        field("Window system", subject.window_system),
        subject.refusals.iter().map(refused).collect(),
        field("Judged by", &method),
    ];
    parts.concat()
}

fn refused(refusal: &Refusal) -> String {
    let library = refusal
        .library
        .as_ref()
        .map(|path| format!("with {path}, "));
    field(
        &format!("Not {}", refusal.window_system),
        &(library.unwrap_or_default() + &refusal.why),
    )
}

fn table(results: &Results) -> String {
    let failing = results.cases.iter().filter(|case| {
        let outcomes = [case.bare, Some(case.forward), Some(case.native)];
        outcomes.contains(&Some(Outcome::Wrong)) || outcomes.contains(&Some(Outcome::Allowed))
    });
    let is_left_to_driver = |case: &Case| case.driver_fails() && case.forward == Outcome::Wrong;

    let mut text = row(
        "Only the cases that fail somewhere are listed.",
        ["driver", "forward", "native"],
    );
    for case in failing {
        let name = case.name.replace('_', " ").replacen('/', ": ", 1);
        let forward = match is_left_to_driver(case) {
            true => "WRONG*",
            false => word(case.forward),
        };
        text += &row(
            &name,
            [case.bare.map_or("-", word), forward, word(case.native)],
        );
    }
    text += "\n";
    for (label, outcome) in [
        ("cases right", Outcome::Right),
        ("cases wrong", Outcome::Wrong),
        ("cases that could be better", Outcome::Allowed),
        ("cases skipped", Outcome::Skipped),
    ] {
        let counts = [
            results.count(|case| case.bare == Some(outcome)),
            results.count(|case| case.forward == outcome),
            results.count(|case| case.native == outcome),
        ];
        text += &row(label, counts.map(|count| count.to_string()));
    }
    if results.count(is_left_to_driver) > 0 {
        text += "\n* This failure is the driver's: under forward it still evaluates the maps.\n";
    }
    text
}

fn word(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Right => "ok",
        Outcome::Wrong => "WRONG",
        Outcome::Skipped => "skipped",
        Outcome::Allowed => "allowed",
    }
}

fn cases(count: usize) -> String {
    format!("{count} case{}", if count == 1 { "" } else { "s" })
}

fn paragraph(text: &str) -> String {
    textwrap::fill(text, WIDTH) + "\n"
}

fn field(label: &str, value: &str) -> String {
    let (first, rest) = (format!("{label:LABEL$}"), " ".repeat(LABEL));
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(&first)
        .subsequent_indent(&rest)
        // A path must not be cut at a hyphen.
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(value, options) + "\n"
}

/// A long name goes on in the lines below.
fn row(name: &str, cells: [impl AsRef<str>; 3]) -> String {
    const NAME: usize = WIDTH - 3 * CELL;
    let options = textwrap::Options::new(NAME).subsequent_indent("    ");
    let mut lines = textwrap::wrap(name, options);
    let cells = cells.map(|cell| format!(" {:1$}", cell.as_ref(), CELL - 1));
    lines[0] = format!("{:NAME$}{}", lines[0], cells.concat().trim_end()).into();
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::super::results::tests::runs;
    use super::*;

    fn verdict_on(sketches: [&str; 3]) -> String {
        verdict(&Results::new(&runs(sketches)))
    }

    #[test]
    fn the_first_line_is_the_verdict() {
        for (sketches, start) in [
            (
                ["pFF.", "ppF.", "ppp."],
                "Your driver needs gl-eval. Use the native engine, which is the default:\n\n    gl-eval PROGRAM",
            ),
            (
                ["pFp.", "ppp.", "ppF."],
                "Your driver needs gl-eval. Use the forward engine:\n\n    gl-eval --engine forward PROGRAM",
            ),
            (
                ["pF.", "pp.", "pp."],
                "Your driver needs gl-eval. Use either engine:",
            ),
            (["pF.", "pF.", "pF."], "gl-eval does not help your driver"),
            (["ps.", "ps.", "ps."], "Your driver does not need gl-eval"),
            (["pp.", "!", "pp."], "Do not use gl-eval here"),
        ] {
            let verdict = verdict_on(sketches);
            assert!(verdict.starts_with(start), "{verdict}");
        }
    }

    #[test]
    fn what_the_specification_allows_is_no_fault_of_the_drivers() {
        let verdict = verdict_on(["pa.", "pa.", "pp."]).replace('\n', " ");
        assert!(verdict.starts_with("Your driver does not need gl-eval"));
        assert!(verdict.contains("In 1 case the specification allows what the driver does"));
    }

    #[test]
    fn a_part_of_the_cases_does_not_clear_a_driver() {
        let verdict = verdict_on(["pp", "ppp.", "ppp."]);
        assert!(!verdict.contains("does not need"));
        assert!(verdict.contains("only the first 2 cases: time ran out"));
    }

    #[test]
    fn only_a_failure_that_the_bare_driver_shares_is_marked_as_its_own() {
        let table = table(&Results::new(&runs(["pFp.", "pFF.", "ppp."])));
        let rows = table
            .lines()
            .filter_map(|line| line.strip_prefix("group: case "));
        let cells: Vec<Vec<_>> = rows.map(|row| row.split_whitespace().collect()).collect();
        assert_eq!(
            cells,
            [["1", "WRONG", "WRONG*", "ok"], ["2", "ok", "WRONG", "ok"]]
        );
    }

    #[test]
    fn long_names_and_paths_fit() {
        let text = row(&"word ".repeat(40), ["skipped"; 3]) + &field("Library", &"/a".repeat(99));
        assert!(text.lines().all(|line| line.len() <= WIDTH), "{text}");
        assert_eq!(text.matches("word").count(), 40);
    }
}
