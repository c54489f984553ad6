//! The findings as CSV, for a spreadsheet.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use crate::base::term::Term;
use crate::check::report::{Evidence, Finding, Report};
use crate::output::cells;
use crate::read::TableCell;

/// Without it, Excel reads UTF-8 in the code page of its machine.
const BYTE_ORDER_MARK: char = '\u{feff}';
const HEADER: &str = "file,sheet,cell,value,code,message,suggestion,severity,line";
/// How many other places a suggestion names.
const MOST_RIVALS: usize = 8;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{BYTE_ORDER_MARK}{HEADER}")?;
    for finding in &report.findings {
        let cited = finding.own_main_line();
        let row = [
            report.spot(finding).file,
            cited.and_then(Evidence::sheet).unwrap_or_default(),
            cited.and_then(Evidence::in_table).map_or("", |cell| &cell.reference),
            &cited.map(value).unwrap_or_default(),
            finding.code.name(),
            &finding.message,
            &suggestion(finding),
            &finding.severity.to_string(),
            &cited.and_then(Evidence::line).map(|line| line.to_string()).unwrap_or_default(),
        ];
        writeln!(out, "{}", row.map(cells::for_reading).join(","))?;
    }
    Ok(())
}

impl Evidence {
    /// The cell that gives the triple, or failing that its row.
    fn in_table(&self) -> Option<&TableCell> {
        let marked = self.excerpt.as_ref()?.in_table.as_deref()?;
        let [_, Term::Iri(property), Term::Literal { text, .. }] = &self.terms else { return Some(marked) };
        let date = marked.dates.iter().find(|(name, cell)| property.ends_with(name) && cell.text == *text);
        Some(date.map_or(marked, |(_, cell)| cell))
    }
}

/// The text of the cell, or the object of the triple.
fn value(cited: &Evidence) -> String {
    cited.in_table().map_or_else(|| cells::text(&cited.terms[2]), |cell| cell.text.clone())
}

/// The help, and the other places that may be the wrong one, since a row names just one.
fn suggestion(finding: &Finding) -> String {
    let Some(main) = finding.own_main_line() else { return finding.help.clone().unwrap_or_default() };
    let here = place(main, main);
    let elsewhere = |cited: &Evidence| Some(place(cited, main)).filter(|place| *place != here);
    let helped = finding.helped.and_then(|at| finding.blame.triples.get(at)).and_then(elsewhere);
    let lead = helped.map(|place| place + ": ").unwrap_or_default();
    let mut said: Vec<_> = finding.help.iter().map(|help| format!("{lead}{help}")).collect();
    if finding.doubt().is_some() {
        let own = finding.blame.triples.iter().filter(|cited| cited.vocabulary.is_none());
        let mut seen = FxHashSet::default();
        let mut rivals: Vec<_> = own.filter_map(elsewhere).filter(|it| seen.insert(it.clone())).collect();
        if rivals.len() > MOST_RIVALS {
            rivals.truncate(MOST_RIVALS);
            rivals.push("others".into());
        }
        said.extend(
            (!rivals.is_empty()).then(|| format!("the mistake may instead be in {}", rivals.join(" or "))),
        );
    }
    said.join("; ")
}

/// Where `cited` stands, for a reader who is looking at `main`.
fn place(cited: &Evidence, main: &Evidence) -> String {
    match (cited.in_table(), cited.line(), cited.file == main.file) {
        (Some(cell), _, true) => cell.reference.clone(),
        (Some(cell), _, false) if cited.sheet().is_none() => format!("{}:{}", cited.file(), cell.reference),
        (None, Some(line), true) => format!("line {line}"),
        _ => cited.place(),
    }
}
