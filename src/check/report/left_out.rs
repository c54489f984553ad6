//! What a report leaves out: the findings that a baseline knows, and those past a maximum.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::{Report, Verdict};
use crate::base::code::Severity;
use crate::base::error::printable;
use crate::base::numerals::{counted, grouped};
use crate::base::sorting::Sorting;
use crate::check::baseline::{self, Entry, Files};

/// How many findings that are gone a note names. The JSON has them all.
const MOST_GONE: usize = 20;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub errors: usize,
    pub warnings: usize,
}

impl Tally {
    pub(crate) fn add(&mut self, severity: Severity) {
        *if severity == Severity::Error { &mut self.errors } else { &mut self.warnings } += 1;
    }

    pub(crate) fn absorb(&mut self, other: Self) {
        self.errors += other.errors;
        self.warnings += other.warnings;
    }

    pub(crate) fn total(self) -> usize {
        self.errors + self.warnings
    }

    /// As in `1 known error, 0 known warnings`.
    pub(crate) fn in_words(self, kind: &str) -> String {
        let words = |count, noun| counted(count as u64, &format!("{kind}{noun}"), &format!("{kind}{noun}s"));
        format!("{}, {}", words(self.errors, "error"), words(self.warnings, "warning"))
    }
}

/// How a check compares with a baseline.
#[derive(Clone, Debug, Default)]
pub(crate) struct BaselineMatch {
    pub has_baseline: bool,
    /// Whether it knows some triple by a spelling that a new baseline would improve on.
    pub is_outdated: bool,
    pub known: Tally,
    /// The entries that bear on the input, by file and place; each with itself if it is gone.
    pub entries: BTreeMap<(String, usize), Option<Entry>>,
    /// The new baseline, if one is asked for.
    pub recorded: Files,
}

impl BaselineMatch {
    pub(crate) fn absorb(&mut self, other: Self) {
        self.has_baseline |= other.has_baseline;
        self.is_outdated |= other.is_outdated;
        self.known.absorb(other.known);
        for (place, gone) in other.entries {
            // It is gone only if no graph has it.
            if self.entries.get(&place).is_none_or(Option::is_some) {
                self.entries.insert(place, gone);
            }
        }
        for (file, mut known) in other.recorded {
            let all = self.recorded.entry(file).or_default();
            all.entries.append(&mut known.entries);
            all.near.append(&mut known.near);
        }
    }

    pub(crate) fn gone(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.entries.iter().filter_map(|((file, _), gone)| Some((file.as_str(), gone.as_ref()?)))
    }
}

impl Report {
    /// The verdict if the findings that the baseline knows did not count.
    pub fn verdict_on_new(&self) -> Verdict {
        match self.tally().errors {
            0 if self.is_undecided => Verdict::Undecided,
            0 => Verdict::Valid,
            _ => Verdict::Invalid,
        }
    }

    /// Whether the whole input was decided. If not, it may have more findings.
    pub fn is_complete(&self) -> bool {
        !self.is_undecided
    }

    /// Keeps at most this many findings, errors before warnings. The verdict and the counts stay,
    /// and every format says what was left out.
    pub fn truncate(&mut self, most: usize) {
        if self.findings.len() > most {
            self.findings.order_by_key(|finding| finding.severity);
            self.findings.drain(most..).for_each(|finding| self.left_out.add(finding.severity));
        }
    }

    /// Writes what [`Options::record_baseline`](crate::Options::record_baseline) recorded, as a
    /// [`Baseline`](crate::Baseline) that will lie in `folder`.
    pub fn write_baseline(&self, mut out: impl Write, folder: impl AsRef<Path>) -> io::Result<()> {
        baseline::write(&self.baseline_match.recorded, folder.as_ref(), &mut out)
    }

    /// The new findings, shown or not.
    pub(crate) fn tally(&self) -> Tally {
        let mut tally = self.left_out;
        self.findings.iter().for_each(|finding| tally.add(finding.severity));
        tally
    }

    /// The notes, and sentences on the findings that are not shown.
    pub(crate) fn all_notes(&self) -> Vec<String> {
        let mut notes = self.notes.clone();
        for (file, Entry { code, lines }) in self.baseline_match.gone().take(MOST_GONE) {
            let first = lines.first().map_or(String::new(), |line| format!(": {line}"));
            let more =
                if lines.len() > 1 { format!(" (and {} more)", lines.len() - 1) } else { String::new() };
            notes.push(
                printable(&format!("gone since the baseline: {code} in {file}{first}{more}")).into_owned(),
            );
        }
        let gone = self.baseline_match.gone().count();
        if gone > 0 {
            let count = counted(gone as u64, "finding of the baseline is", "findings of the baseline are");
            notes
                .push(format!("{count} gone; write it anew, so that what is mended cannot come back unseen"));
        }
        if self.baseline_match.is_outdated {
            notes.push(
                "the baseline has format version 1, which can take a new finding for a known one or the reverse; \
                 write it anew"
                    .into(),
            );
        }
        if self.left_out.total() > 0 {
            let (shown, rest) = (grouped(self.findings.len() as u64), self.left_out.in_words(""));
            notes.push(format!("left out past the maximum of {shown}: {rest}"));
        }
        notes
    }
}
