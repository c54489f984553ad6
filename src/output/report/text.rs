//! The report for people.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::crowds::{Entry, folded};
use super::marks::by_blame;
use super::snippets::render_finding;
pub(crate) use super::snippets::render_proof;
use crate::base::error::printable;
use crate::base::numerals::{counted, grouped};
use crate::check::report::{Checked, Report};
use crate::edit::{Rewrite, by_file};

/// How many findings of one code are shown.
const MOST_OF_A_CODE: usize = 20;
/// How many contradictions a command names when they stop it.
const MOST_SUMMED_UP: usize = 3;

pub(super) fn write(report: &Report, out: &mut dyn Write, colour: bool) -> io::Result<()> {
    let mut counts = BTreeMap::<_, usize>::new();
    for Entry { alike, crowd } in folded(by_blame(report.findings.iter())) {
        let count = counts.entry(alike[0].code).or_default();
        // A crowd is always shown, or the count of those left out would take it for one.
        *count += usize::from(crowd.is_none());
        if *count <= MOST_OF_A_CODE || crowd.is_some() {
            writeln!(out, "{}\n", render_finding(alike[0], &alike[1..], crowd, colour))?;
        }
    }
    for (code, count) in counts.into_iter().filter(|counted| counted.1 > MOST_OF_A_CODE) {
        writeln!(
            out,
            "note: {} more of `{code}` are not shown; `--format json` lists them all",
            grouped((count - MOST_OF_A_CODE) as u64)
        )?;
    }
    write_notes(report, out)?;
    for (name, result) in &report.graphs {
        writeln!(
            out,
            "{}: {}",
            printable(name),
            result.as_ref().map_or("not checked".into(), ToString::to_string)
        )?;
    }
    writeln!(out, "{}", summary(report))
}

pub(super) fn write_notes(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    report.all_notes().into_iter().chain(fixable(report)).try_for_each(|note| writeln!(out, "note: {note}"))
}

pub(super) fn summary(report: &Report) -> String {
    let Checked { files, triples, temporal_triples, entities, dated_entities } = report.checked;
    let counts = if report.baseline_match.has_baseline {
        format!("{}; {}", report.tally().in_words("new "), report.baseline_match.known.in_words("known "))
    } else {
        report.tally().in_words("")
    };
    let vocabularies = match &report.vocabularies[..] {
        [] => String::new(),
        [only] => format!(", with the vocabulary {only}"),
        several => format!(", with the vocabularies {}", several.join(", ")),
    };
    let [entity, unit] = match report.is_of_tables {
        true => [["period", "periods"], ["row", "rows"]],
        false => [["entity", "entities"], ["triple", "triples"]],
    };
    format!(
        "{}: {counts}; checked {} ({} dated) in {} of {} from {}{vocabularies}",
        report.verdict(),
        counted(entities, entity[0], entity[1]),
        grouped(dated_entities),
        grouped(temporal_triples),
        counted(triples, unit[0], unit[1]),
        counted(files, "file", "files"),
    )
}

/// A sentence on how many findings have a repair in files that `fix` edits.
fn fixable(report: &Report) -> Option<String> {
    let offered = || report.findings.iter().filter_map(|finding| finding.repair.as_ref());
    let unedited: FxHashSet<_> = by_file(offered().flat_map(|repair| &repair.rewrites))
        .into_iter()
        .filter(|file| file[0].obstacle_of_file().is_some() || file[0].is_in_read_only_file())
        .map(|file| file[0].source.identity())
        .collect();
    let is_edited = |rewrite: &Rewrite| !unedited.contains(&rewrite.source.identity());
    let repairs = || offered().filter(|repair| repair.rewrites.iter().all(is_edited));
    let [safe, others] = [true, false].map(|safe| repairs().filter(|it| it.safe == safe).count() as u64);
    let among = if report.left_out.total() > 0 { " of those shown" } else { "" };
    let findings = |count| counted(count, "finding", "findings") + among;
    match (safe, others) {
        (0, 0) => None,
        (_, 0) => Some(format!("`owltime fix` can mend {}", findings(safe))),
        (0, _) => {
            Some(format!("`owltime fix --unsafe` can mend {}; review what it changes", findings(others)))
        }
        _ => Some(format!(
            "`owltime fix` can mend {}, and {} more with `--unsafe`",
            findings(safe),
            grouped(others)
        )),
    }
}

pub(super) fn write_contradictions(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let groups = by_blame(report.findings.iter().filter(|finding| finding.stops_reasoning));
    for finding in groups.iter().take(MOST_SUMMED_UP).map(|alike| alike[0]) {
        if let Some(cited) = finding.main_line() {
            write!(out, "{}: ", printable(&cited.place()))?;
        }
        writeln!(out, "{} [{}]", finding.message, finding.code)?;
    }
    match groups.len().saturating_sub(MOST_SUMMED_UP) {
        0 => Ok(()),
        more => writeln!(out, "and {} more", grouped(more as u64)),
    }
}
