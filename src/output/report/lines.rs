//! The formats that give each finding one line: concise, and GitHub's workflow commands.

use std::io::{self, Write};

use super::text::write_notes;
use crate::base::error::printable;
use crate::check::report::{Evidence, Finding, Report};

/// Where a finding is shown. One that has no line of its own gets the top of a file.
pub(super) struct Spot<'a> {
    pub file: &'a str,
    pub line: u64,
    pub column: u64,
}

impl Finding {
    /// The blamed line, unless that is in a bundled mapping.
    pub(super) fn own_main_line(&self) -> Option<&Evidence> {
        self.blame.triples.iter().chain(&self.evidence).find(|cited| cited.vocabulary.is_none())
    }

    /// The message, led by the cell if it is about a workbook, whose lines nobody sees.
    pub(super) fn message_with_cell(&self) -> String {
        match self.own_main_line().and_then(Evidence::in_workbook) {
            Some(cell) => format!("{cell}: {}", self.message),
            None => self.message.clone(),
        }
    }
}

impl Evidence {
    /// `Offices!C4` in a workbook, and otherwise the line, which is the first if it is not known.
    pub(super) fn line_or_cell(&self) -> String {
        self.in_workbook().map_or_else(|| self.line().unwrap_or(1).to_string(), ToString::to_string)
    }
}

impl Report {
    pub(super) fn spot<'a>(&'a self, finding: &'a Finding) -> Spot<'a> {
        match finding.own_main_line() {
            Some(it) => {
                Spot { file: it.file(), line: it.line().unwrap_or(1), column: it.column().unwrap_or(1) }
            }
            None => Spot { file: finding.graph.as_deref().unwrap_or(&self.first_file), line: 1, column: 1 },
        }
    }
}

pub(super) fn write_concise(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for finding @ Finding { severity, code, .. } in &report.findings {
        let Spot { file, line, column } = report.spot(finding);
        let message = finding.message_with_cell();
        writeln!(out, "{}:{line}:{column}: {severity}[{code}] {}", printable(file), printable(&message))?;
    }
    write_notes(report, out)?;
    writeln!(out, "{}", report.summary())
}

pub(super) fn write_github(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    /// How many of the other lines an annotation names.
    const MOST_NAMED: usize = 16;
    for finding @ Finding { severity, code, .. } in &report.findings {
        let Spot { file, line, column } = report.spot(finding);
        let mut said = vec![finding.message_with_cell()];
        said.extend(finding.reason());
        if !finding.is_in_one_place() {
            let own: Vec<_> = finding.evidence.iter().filter(|cited| cited.vocabulary.is_none()).collect();
            said.extend(own.iter().take(MOST_NAMED).map(|cited| {
                let says = cited.says.clone().unwrap_or_else(|| cited.to_string());
                format!("{}:{}: {says}", cited.file(), cited.line_or_cell())
            }));
            said.extend((own.len() > MOST_NAMED).then(|| format!("and {} more", own.len() - MOST_NAMED)));
        }
        said.extend(finding.placed_help().map(|help| format!("help: {help}")));
        let text = said.iter().map(|line| printable(line)).collect::<Vec<_>>().join("\n");
        let file = property(file.replace(std::path::MAIN_SEPARATOR, "/").trim_start_matches("./"));
        writeln!(
            out,
            "::{severity} file={file},line={line},col={column},title=owltime ({code})::{}",
            data(&text)
        )?;
    }
    for error in report.graphs.iter().filter_map(|graph| graph.1.as_ref().err()) {
        writeln!(out, "::error title=owltime::{}", data(error))?;
    }
    // A note may hold the user's text, which must not be read as a command.
    for note in report.all_notes() {
        writeln!(out, "::notice title=owltime::{}", data(&note))?;
    }
    writeln!(out, "{}", report.summary())
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
