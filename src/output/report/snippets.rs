//! A finding or a proof with its source lines, in the manner of a compiler's errors.

use std::collections::BTreeSet;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::marks::Shown;
use crate::base::code::Severity;
use crate::base::error::printable;
use crate::base::numerals::{counted, grouped};
use crate::base::sorting::Sorting;
use crate::check::report::{Evidence, Finding};
use crate::explain::blame::Confidence;

/// How many lines of one finding are shown beside the blamed; half from its start and half from its end.
const MOST_EVIDENCE: usize = 16;
/// How many other findings with the same blame are named.
const MOST_ALIKE: usize = 3;

/// Cuts off the line and column that the renderer puts after a cell. No printable text has it.
const END_OF_PLACE: char = '\u{85}';

struct Line<'a> {
    cited: &'a Evidence,
    labels: Vec<String>,
    in_blame: Option<usize>,
}

/// A finding, and a word on each of those that share its blame, and on the crowd that it stands for.
pub(super) fn render_finding(
    finding: &Finding,
    alike: &[&Finding],
    crowd: Option<String>,
    colour: bool,
) -> String {
    let level = if finding.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(finding.message.as_str()).id(finding.code.name());
    let (mut lines, mut notes) = select(&finding.shown());
    // The headline says all that there is to say of one row.
    let is_told = finding.is_in_one_place() && lines.len() > 1;
    let marks = finding.marks();
    for line in &mut lines {
        match (marks.at(line.in_blame), line.labels.first_mut()) {
            _ if is_told => line.labels.clear(),
            (Some(mark), Some(label)) if finding.blame.confidence != Confidence::SingledOut => {
                *label = format!("{mark}: {label}");
            }
            (mark, _) => line.labels.extend(mark),
        }
    }
    notes.extend(finding.doubt().map(str::to_owned));
    let named = alike.iter().take(MOST_ALIKE);
    notes.extend(named.map(|other| format!("the same mistake gives {}: {}", other.code, other.message)));
    if alike.len() > MOST_ALIKE {
        let more = counted((alike.len() - MOST_ALIKE) as u64, "more finding", "more findings");
        notes.push(format!("the same mistake gives {more}; `--format json` lists them all"));
    }
    notes.extend(crowd);
    let group = with_lines(Group::with_title(title), lines, notes);
    render(group.elements(finding.placed_help().map(|help| Level::HELP.message(help))), colour)
}

/// The lines of a proof under a heading.
pub(crate) fn render_proof(heading: &str, evidence: &[Evidence], colour: bool) -> String {
    let shown = |(at, cited)| Shown { cited, in_evidence: Some(at), in_blame: None };
    let (lines, notes) = select(&evidence.iter().enumerate().map(shown).collect::<Vec<_>>());
    render(with_lines(Group::with_title(Level::NOTE.no_name().primary_title(heading)), lines, notes), colour)
}

fn render(group: Group<'_>, colour: bool) -> String {
    let text = if colour { Renderer::styled() } else { Renderer::plain() }.term_width(160).render(&[group]);
    let lines: Vec<_> =
        text.split('\n').map(|line| line.split_once(END_OF_PLACE).map_or(line, |it| it.0)).collect();
    lines.join("\n")
}

/// The lines to show, and notes on the others.
fn select<'a>(all: &[Shown<'a>]) -> (Vec<Line<'a>>, Vec<String>) {
    let (own, bundled): (Vec<_>, Vec<_>) = all.iter().partition(|it| it.cited.vocabulary.is_none());
    let count = own.iter().filter(|it| it.in_evidence.is_some()).count();
    let is_at_an_end = |at: usize| at < MOST_EVIDENCE / 2 || (at < count && at + MOST_EVIDENCE / 2 >= count);
    let blamed = own.iter().filter(|it| it.in_blame.is_some()).count();
    let is_chain = own.iter().filter(|it| it.cited.says.is_some()).count() > 1;
    let (mut step, mut lines) = (0, Vec::new());
    for (at, &&Shown { cited, in_blame, .. }) in own.iter().enumerate() {
        step += usize::from(cited.says.is_some());
        if is_at_an_end(at) || in_blame.is_some_and(|place| place == 0 || blamed <= MOST_EVIDENCE) {
            let label = |says: &String| if is_chain { format!("({step}) {says}") } else { says.clone() };
            lines.push(Line { cited, labels: cited.says.iter().map(label).collect(), in_blame });
        }
    }
    let mut notes = Vec::new();
    if lines.len() < own.len() {
        let left_out = grouped((own.len() - lines.len()) as u64);
        notes.push(format!("{left_out} more in the middle are not shown; `--format json` lists them all"));
    }
    let vocabularies =
        Vec::from_iter(BTreeSet::from_iter(bundled.iter().filter_map(|it| it.cited.vocabulary)));
    match vocabularies[..] {
        [] => {}
        [only] => notes.push(format!("read with the vocabulary {only}")),
        _ => notes.push(format!("read with the vocabularies {}", vocabularies.join(", "))),
    }
    (lines, notes)
}

/// The blamed lines come first. The others stand in the order of their files, and the numbers
/// give that of the argument.
fn with_lines<'a>(mut group: Group<'a>, lines: Vec<Line<'a>>, notes: Vec<String>) -> Group<'a> {
    let on_one_line = |a: &Evidence, b: &Evidence| {
        let excerpts = a.excerpt.as_ref().zip(b.excerpt.as_ref());
        a.file == b.file && excerpts.is_some_and(|(a, b)| (a.line, &a.text) == (b.line, &b.text))
    };
    let mut sorted: Vec<_> = lines.iter().collect();
    sorted.order_by_cached_key(|line| {
        let beside = lines.iter().filter(|other| on_one_line(line.cited, other.cited));
        let first_blamed = beside.filter_map(|other| other.in_blame).chain(line.in_blame).min();
        let file = lines.iter().position(|other| other.cited.file == line.cited.file);
        (first_blamed != Some(0), first_blamed.is_none(), file, line.cited.line())
    });
    let has_blame = lines.iter().any(|line| line.in_blame.is_some());
    let mut last_file = None;
    for on_line in sorted.chunk_by(|one, other| on_one_line(one.cited, other.cited)) {
        let Line { cited, labels, .. } = on_line[0];
        let path = printable(cited.file()).into_owned();
        let is_new_file = last_file.replace(&cited.file) != Some(&cited.file);
        let Some(excerpt) = &cited.excerpt else {
            let is_repeat = usize::from(cited.says.is_some() && cited.says == cited.in_words);
            let said: Vec<_> = cited.in_words.iter().chain(labels.iter().skip(is_repeat)).cloned().collect();
            group = group
                .elements(is_new_file.then(|| Origin::path(path)))
                .element(Level::NOTE.no_name().message(said.join("\n")));
            continue;
        };
        // Escaping lengthens the text, so each offset is that of its escaped start.
        let text = excerpt.text.replace('\t', " ");
        let moved = |offset: usize| printable(&text[..offset]).len();
        let mut marks = Vec::new();
        for line in on_line {
            let Some(span) = line.cited.excerpt.as_ref().map(|excerpt| &excerpt.span) else { continue };
            let is_context = has_blame && line.in_blame.is_none();
            marks.extend(line.labels.iter().map(|label| (span, Some(label.clone()), is_context)));
            marks.push((span, None, is_context));
        }
        marks.order_by_key(|(span, label, is_context)| (span.start, label.is_none(), *is_context));
        marks.dedup_by(|later, kept| later.0 == kept.0 && (later.1.is_none() || later.1 == kept.1));
        let annotations = marks.into_iter().map(|(span, label, is_context)| {
            let kind = if is_context { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(moved(span.start)..moved(span.end)).label(label)
        });
        let snippet = Snippet::source(printable(&text).into_owned()).line_start(excerpt.line as usize);
        if excerpt.cell.is_none() {
            group = group.element(snippet.path(path).annotations(annotations));
            continue;
        }
        let mut cells: Vec<_> = on_line.iter().filter_map(|line| line.cited.cell()).collect();
        cells.order_by_key(|cell| (cell.len(), *cell));
        cells.dedup();
        let place = format!("{}:{}!{}", cited.file(), cited.sheet().unwrap_or_default(), cells.join(","));
        group = group
            .element(snippet.path(format!("{}{END_OF_PLACE}", printable(&place))).annotations(annotations));
    }
    group.elements(notes.into_iter().map(|note| Level::NOTE.message(note)))
}
