//! Makes repairs in rounds, until none is left to make.

mod round;

use self::round::{EditedFile, Round, State};
use super::{Fixed, FixedFile, Loader};
use crate::base::error::Error;
use crate::check::options::Options;
use crate::edit::Obstacle;

/// Each round makes all the repairs that do not touch each other, so few are needed.
const MOST_ROUNDS: usize = 100;

/// Which repairs [`Loader::fix`] makes. By default, the safe ones in every input that can be edited.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Fixing {
    includes_unsafe: bool,
    is_for_files: bool,
}

impl Fixing {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also makes the repairs that are not [safe](crate::Repair::safe), after those that are.
    pub fn include_unsafe(self, includes_unsafe: bool) -> Self {
        Self { includes_unsafe, ..self }
    }

    /// Leaves alone the inputs that are no files or are read-only, which [`Fixed::write_files`] could not replace.
    pub fn only_files(self, is_for_files: bool) -> Self {
        Self { is_for_files, ..self }
    }
}

impl Loader {
    /// Checks the inputs, and makes the repairs in copies of them. No file is written.
    ///
    /// ```
    /// use owltime::{Fixing, Loader, Options};
    ///
    /// let text = "@prefix t: <https://www.w3.org/2006/time#> . <urn:a> t:before <urn:b> . # kept";
    /// let fixed = Loader::new().text("order.ttl", text).fix(&Options::new(), Fixing::new())?;
    /// assert_eq!(fixed.files()[0].text(), text.replace("https", "http"));
    /// assert!(fixed.report().findings().is_empty());
    /// # Ok::<(), owltime::Error>(())
    /// ```
    pub fn fix(&self, options: &Options, fixing: Fixing) -> Result<Fixed, Error> {
        let mut state = State::of(self.clone(), options)?;
        let mut files = Vec::<FixedFile>::new();
        let mut mended = Vec::new();
        let mut rounds = 0;
        loop {
            let mut round = Round::new(&state, options, fixing, &files);
            if rounds == MOST_ROUNDS {
                round.refuse_all(Obstacle::TooManyRounds);
            }
            let Some(repaired) = round.run()? else {
                return Ok(Fixed { files, mended, obstacles: round.obstacles, report: state.report });
            };
            mended.extend(repaired.mended.iter().map(|&at| state.report.findings()[at].clone()));
            for EditedFile { rewrite, edited } in repaired.files {
                let known = files.iter().position(|file| file.holds(rewrite));
                let at = known.unwrap_or(files.len());
                if let (None, Ok(document)) = (known, round.documents.of(rewrite)) {
                    files.push(FixedFile::new(&rewrite.source, document));
                }
                files[at].follow(edited)?;
            }
            state = repaired.state;
            rounds += 1;
        }
    }
}
