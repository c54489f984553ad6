//! Standard error: progress, notes and errors.

use std::fmt::Display;
use std::io::{IsTerminal, stderr};

use super::progress::ProgressLine;

pub struct Console {
    is_quiet: bool,
    progress: ProgressLine,
}

/// Whether a stream is a terminal whose user wants colour.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb()
}

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

impl Console {
    pub fn new(is_quiet: bool) -> Self {
        let progress = ProgressLine::default();
        if !is_quiet && stderr().is_terminal() && !is_dumb() {
            progress.show();
        }
        Self { is_quiet, progress }
    }

    /// Starts the bar for reading, and gives the function that moves it.
    pub fn reading(&self, bytes: u64) -> impl Fn(u64) + Send + Sync + 'static {
        let progress = self.progress.clone();
        progress.expect_bytes(bytes);
        move |read| progress.advance(read)
    }

    /// Shows that work of unknown length goes on.
    pub fn working(&self, doing: &'static str) {
        self.progress.working(doing);
    }

    pub fn stop_progress(&self) {
        self.progress.finish();
    }

    pub fn notes(&self, notes: &[String]) {
        for note in notes {
            self.note(note);
        }
    }

    pub fn note(&self, note: impl Display) {
        self.tell(format_args!("note: {note}"));
    }

    /// Says a line, unless the user asked for quiet.
    pub fn tell(&self, line: impl Display) {
        if !self.is_quiet {
            self.say(line);
        }
    }

    pub fn error(&self, error: impl Display) {
        self.say(format_args!("error: {error:#}"));
    }

    pub fn say(&self, line: impl Display) {
        self.progress.interrupt(&line.to_string());
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.stop_progress();
    }
}
