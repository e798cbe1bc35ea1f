//! One line on a terminal, redrawn while the check runs and wiped at its end.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress {
    start: Instant,
    limit: Option<Duration>,
    /// When to draw next; never, if stderr is no terminal.
    due: Option<Instant>,
    /// The length of what stands on the line.
    shown: usize,
}

impl Progress {
    pub fn new(limit: Option<Duration>) -> Self {
        let start = Instant::now();
        Self {
            start,
            limit,
            due: io::stderr().is_terminal().then_some(start),
            shown: 0,
        }
    }

    pub fn show(&mut self, results: impl FnOnce() -> usize) {
        let now = Instant::now();
        if self.due.is_some_and(|due| due <= now) {
            self.due = Some(now + INTERVAL);
            let spent = (now - self.start).as_secs();
            let limit = self.limit.map(|it| format!(" of at most {}", it.as_secs()));
            let (limit, results) = (limit.unwrap_or_default(), results());
            let line = format!("Testing the driver: {spent} s{limit}, {results} results");
            self.draw(&line);
        }
    }

    /// Needs no escape sequence, so any terminal will do.
    fn draw(&mut self, text: &str) {
        let line = format!("{text:0$}\r", self.shown);
        let _ = io::stderr().write_all(line.as_bytes());
        self.shown = text.len();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown > 0 {
            self.draw("");
        }
    }
}
