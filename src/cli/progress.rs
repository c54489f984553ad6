//! One line on a terminal that shows how the work goes on.

use std::io::{Write, stderr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Work that is done sooner shows no line.
const PATIENCE: Duration = Duration::from_millis(400);
const BETWEEN_FRAMES: Duration = Duration::from_millis(120);
const BAR_WIDTH: usize = 30;
const SPINNER: &str = "⠁⠁⠉⠙⠚⠒⠂⠂⠒⠲⠴⠤⠄⠄⠤⠠⠠⠤⠦⠖⠒⠐⠐⠒⠓⠋⠉⠈⠈";
const ERASE_LINE: &str = "\r\x1b[2K";
/// A line that wrapped on a narrow terminal could not be erased.
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

#[derive(Clone, Default)]
pub struct ProgressLine(Arc<Mutex<LineState>>);

#[derive(Default)]
struct LineState {
    bytes_read: u64,
    bytes_in_all: u64,
    /// What goes on, once it is no longer reading.
    doing: Option<&'static str>,
    is_drawn: bool,
    is_finished: bool,
}

impl ProgressLine {
    fn state(&self) -> MutexGuard<'_, LineState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Draws the line on standard error until it is finished.
    pub fn show(&self) {
        let line = self.clone();
        let started = Instant::now();
        std::thread::spawn(move || {
            std::thread::sleep(PATIENCE);
            for spinner in SPINNER.chars().cycle() {
                let mut state = line.state();
                if state.is_finished {
                    return;
                }
                write(&format!("{ERASE_LINE}{WRAP_OFF}{}{WRAP_ON}", state.text(spinner, started.elapsed())));
                state.is_drawn = true;
                drop(state);
                std::thread::sleep(BETWEEN_FRAMES);
            }
        });
    }

    pub fn expect_bytes(&self, bytes: u64) {
        self.state().bytes_in_all = bytes;
    }

    pub fn advance(&self, bytes: u64) {
        self.state().bytes_read += bytes;
    }

    pub fn working(&self, doing: &'static str) {
        self.state().doing = Some(doing);
    }

    /// Writes a line in place of this one, which comes back below it.
    pub fn interrupt(&self, line: &str) {
        let mut state = self.state();
        state.erase();
        write(&format!("{line}\n"));
    }

    pub fn finish(&self) {
        let mut state = self.state();
        state.erase();
        state.is_finished = true;
    }
}

impl LineState {
    fn erase(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            write(ERASE_LINE);
        }
    }

    fn text(&self, spinner: char, elapsed: Duration) -> String {
        if let Some(doing) = self.doing {
            return format!("{doing} {spinner} {}", time(elapsed.as_secs()));
        }
        // A schema that follows its data makes for a second pass.
        let all = self.bytes_in_all.max(self.bytes_read);
        let filled =
            (self.bytes_read * BAR_WIDTH as u64).checked_div(all).map_or(BAR_WIDTH, |it| it as usize);
        let bar = "=".repeat(filled) + if self.bytes_read > 0 && filled < BAR_WIDTH { ">" } else { "" };
        format!("reading [{bar:BAR_WIDTH$}] {} of {}", size(self.bytes_read), size(all))
    }
}

fn write(text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = stderr().write_all(text.as_bytes());
}

fn size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog(1024) as usize).min(4);
    let unit = ["B", "KiB", "MiB", "GiB", "TiB"][power];
    let decimals = if power == 0 { 0 } else { 2 };
    format!("{:.decimals$} {unit}", bytes as f64 / (1_u64 << (10 * power)) as f64)
}

fn time(seconds: u64) -> String {
    match seconds {
        ..90 => format!("{seconds}s"),
        90..5370 => format!("{}m", (seconds + 30) / 60),
        _ => format!("{}h", ((seconds + 1800) / 3600).max(2)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_bytes_and_then_time() {
        let line = ProgressLine::default();
        let text = |seconds| line.state().text('*', Duration::from_secs(seconds));
        line.expect_bytes(3 << 20);
        assert_eq!(text(0), "reading [                              ] 0 B of 3.00 MiB");
        line.advance(512 << 10);
        assert_eq!(text(0), "reading [=====>                        ] 512.00 KiB of 3.00 MiB");
        line.advance(4 << 20);
        assert_eq!(text(0), "reading [==============================] 4.50 MiB of 4.50 MiB");
        line.working("reasoning");
        assert_eq!([89, 90, 7200].map(text), ["reasoning * 89s", "reasoning * 2m", "reasoning * 2h"]);
    }
}
