//! The report for people, in the manner of a compiler's errors.

use std::collections::BTreeMap;
use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Checked, Evidence, Finding, Report};
use crate::code::Severity;
use crate::error::printable;

/// How many findings of one code are shown.
const MOST_OF_A_CODE: usize = 20;
/// How many lines of one finding are shown; half from its start and half from its end.
const MOST_EVIDENCE: usize = 16;

pub(super) fn write(report: &Report, out: &mut dyn Write, colour: bool) -> io::Result<()> {
    let mut counts = BTreeMap::<_, usize>::new();
    for finding in &report.findings {
        let count = counts.entry(finding.code).or_default();
        *count += 1;
        if *count <= MOST_OF_A_CODE {
            writeln!(out, "{}\n", render_finding(finding, colour))?;
        }
    }
    for (code, count) in counts.into_iter().filter(|counted| counted.1 > MOST_OF_A_CODE) {
        writeln!(
            out,
            "note: {} more of `{code}` are not shown; `--format json` lists them all",
            grouped((count - MOST_OF_A_CODE) as u64)
        )?;
    }
    for note in &report.notes {
        writeln!(out, "note: {note}")?;
    }
    for (name, result) in &report.graphs {
        writeln!(
            out,
            "{}: {}",
            printable(name),
            result.as_ref().map_or("not checked".into(), ToString::to_string)
        )?;
    }
    let Checked { files, triples, temporal_triples, entities, dated_entities } = report.checked;
    let [errors, warnings] =
        [Severity::Error, Severity::Warning].map(|severity| report.count(severity) as u64);
    let vocabularies = match &report.vocabularies[..] {
        [] => String::new(),
        [only] => format!(", with the vocabulary {only}"),
        several => format!(", with the vocabularies {}", several.join(", ")),
    };
    writeln!(
        out,
        "{}: {}, {}; checked {} ({} dated) in {} of {} from {}{vocabularies}",
        report.verdict(),
        counted(errors, "error", "errors"),
        counted(warnings, "warning", "warnings"),
        counted(entities, "entity", "entities"),
        grouped(dated_entities),
        grouped(temporal_triples),
        counted(triples, "triple", "triples"),
        counted(files, "file", "files"),
    )
}

pub(crate) fn counted(count: u64, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

fn render_finding(finding: &Finding, colour: bool) -> String {
    let level = if finding.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(finding.message.as_str()).id(finding.code.name());
    let group = with_evidence(Group::with_title(title), &finding.evidence);
    render(group.elements(finding.help.as_deref().map(|help| Level::HELP.message(help))), colour)
}

/// The lines of a proof under a heading.
pub(crate) fn render_proof(heading: &str, evidence: &[Evidence], colour: bool) -> String {
    render(with_evidence(Group::with_title(Level::NOTE.no_name().primary_title(heading)), evidence), colour)
}

fn render(group: Group<'_>, colour: bool) -> String {
    if colour { Renderer::styled() } else { Renderer::plain() }.term_width(160).render(&[group])
}

fn with_evidence<'a>(mut group: Group<'a>, evidence: &'a [Evidence]) -> Group<'a> {
    let left_out = evidence.len().saturating_sub(MOST_EVIDENCE);
    let is_shown = |at: usize| !(MOST_EVIDENCE / 2..MOST_EVIDENCE / 2 + left_out).contains(&at);
    let is_chain = evidence.iter().filter(|cited| cited.says.is_some()).count() > 1;
    let mut step = 0;
    let mut shown = Vec::new();
    for (at, cited) in evidence.iter().enumerate() {
        step += usize::from(cited.says.is_some());
        let label =
            cited.says.as_ref().map(|says| if is_chain { format!("({step}) {says}") } else { says.clone() });
        shown.extend(is_shown(at).then_some((cited, label)));
    }
    // The lines of a file stand in their own order, and the numbers give that of the argument.
    let first_at = |cited: &Evidence| evidence.iter().position(|other| other.file == cited.file);
    shown.sort_by_cached_key(|(cited, _)| (first_at(cited), cited.line()));
    for in_file in shown.chunk_by(|one, other| one.0.file == other.0.file) {
        group = with_lines(group, in_file);
    }
    let note = || {
        Level::NOTE.message(format!(
            "{} more in the middle are not shown; `--format json` lists them all",
            grouped(left_out as u64)
        ))
    };
    group.elements((left_out > 0).then(note))
}

/// Adds the lines of one file.
fn with_lines<'a>(mut group: Group<'a>, cited: &[(&'a Evidence, Option<String>)]) -> Group<'a> {
    let path = || printable(cited[0].0.file()).into_owned();
    let on_one_line = |a: &Evidence, b: &Evidence| {
        a.excerpt
            .as_ref()
            .zip(b.excerpt.as_ref())
            .is_some_and(|(a, b)| (a.line, &a.text) == (b.line, &b.text))
    };
    for (at, on_line) in cited.chunk_by(|one, other| on_one_line(one.0, other.0)).enumerate() {
        let (first, label) = &on_line[0];
        let Some(excerpt) = &first.excerpt else {
            let label = if first.says == first.in_words { None } else { label.clone() };
            let said = [first.in_words.clone(), label].into_iter().flatten().collect::<Vec<_>>().join("\n");
            group = group
                .elements((at == 0).then(|| Origin::path(path())))
                .element(Level::NOTE.no_name().message(said));
            continue;
        };
        // Escaping lengthens the text, so each offset is that of its escaped start.
        let text = excerpt.text.replace('\t', " ");
        let moved = |offset: usize| printable(&text[..offset]).len();
        let mut marks: Vec<_> = on_line
            .iter()
            .filter_map(|(cited, label)| Some((cited.excerpt.as_ref()?.span.clone(), label.clone())))
            .collect();
        marks.sort_by_key(|(span, label)| (span.start, label.is_none()));
        marks.dedup_by(|later, kept| later.0 == kept.0 && later.1.is_none());
        let annotations = marks.into_iter().map(|(span, label)| {
            AnnotationKind::Primary.span(moved(span.start)..moved(span.end)).label(label)
        });
        let snippet =
            Snippet::source(printable(&text).into_owned()).line_start(excerpt.line as usize).path(path());
        group = group.element(snippet.annotations(annotations));
    }
    group
}
