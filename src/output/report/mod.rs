//! A writer for each format of a report.

mod crowds;
mod csv;
pub(crate) mod json;
mod lines;
pub(crate) mod marks;
mod sarif;
mod sarif_fixes;
mod sarif_line_hash;
#[cfg(feature = "serde")]
mod serde;
mod shacl;
mod snippets;
pub(crate) mod text;

use std::io::{self, Write};

use crate::check::report::Report;

impl Report {
    /// Writes the report for people, with terminal colours or without.
    /// Long evidence and many findings of one code are shortened.
    pub fn write_text(&self, mut out: impl Write, colour: bool) -> io::Result<()> {
        text::write(self, &mut out, colour)
    }

    /// Writes a few lines on the contradictions that keep a graph from being reasoned over.
    pub fn write_contradictions(&self, mut out: impl Write) -> io::Result<()> {
        text::write_contradictions(self, &mut out)
    }

    /// Writes the report as JSON.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        json::write(self, &mut out)
    }

    /// Writes the report as a SHACL validation report, in Turtle.
    pub fn write_shacl(&self, mut out: impl Write) -> io::Result<()> {
        shacl::write(self, &mut out)
    }

    /// Writes the report as SARIF 2.1.0.
    pub fn write_sarif(&self, mut out: impl Write) -> io::Result<()> {
        sarif::write(self, &mut out)
    }

    /// Writes `file:line:column: severity[code] message` for each finding, then the notes and the summary.
    pub fn write_concise(&self, mut out: impl Write) -> io::Result<()> {
        lines::write_concise(self, &mut out)
    }

    /// Writes the report as workflow commands, which GitHub Actions shows as annotations.
    pub fn write_github(&self, mut out: impl Write) -> io::Result<()> {
        lines::write_github(self, &mut out)
    }

    /// Writes a row of CSV for each finding, safe to open in a spreadsheet. It begins with a byte-order mark.
    /// The rest of the report is in [`write_notes`](Self::write_notes) and [`summary`](Self::summary).
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        csv::write(self, &mut out)
    }

    /// Writes the notes that end the text report, one a line.
    pub fn write_notes(&self, mut out: impl Write) -> io::Result<()> {
        text::write_notes(self, &mut out)
    }

    /// The verdict and the counts, in one line for people.
    pub fn summary(&self) -> String {
        text::summary(self)
    }
}
