//! Standard error: progress, notes and errors.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Console {
    is_quiet: bool,
    bar: ProgressBar,
}

/// Whether a stream is a terminal whose user wants colour.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && !is_dumb()
}

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template)
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ")
}

impl Console {
    pub fn new(is_quiet: bool) -> Self {
        let bar = ProgressBar::hidden().with_style(style("reading [{bar:30}] {bytes} of {total_bytes}"));
        if !is_quiet && stderr().is_terminal() && !is_dumb() {
            let (bar, started) = (bar.clone(), Instant::now());
            std::thread::spawn(move || {
                std::thread::sleep(PATIENCE.saturating_sub(started.elapsed()));
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(120));
                }
            });
        }
        Self { is_quiet, bar }
    }

    /// Starts the bar for reading, and gives the function that moves it.
    pub fn reading(&self, bytes: u64) -> impl Fn(u64) + Send + Sync + 'static {
        let bar = self.bar.clone();
        bar.set_length(bytes);
        // A schema that follows its data makes for a second pass.
        move |read| {
            bar.inc(read);
            bar.set_length(bar.length().unwrap_or(0).max(bar.position()));
        }
    }

    /// Shows that work of unknown length goes on.
    pub fn working(&self, doing: &'static str) {
        self.bar.set_style(style("{msg} {spinner} {elapsed}"));
        self.bar.set_message(doing);
    }

    pub fn stop_progress(&self) {
        self.bar.finish_and_clear();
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
        // With standard error gone there is nobody left to tell.
        self.bar.suspend(|| drop(writeln!(stderr(), "{line}")));
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.stop_progress();
    }
}
