//! The result of a check.

mod blame;
mod left_out;

use std::fmt;
use std::sync::Arc;

pub use self::blame::{Blame, Repair};
pub(crate) use self::left_out::BaselineMatch;
pub(crate) use self::left_out::Tally;
use crate::base::code::{Code, Severity};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::stats::Stage;
use crate::base::term::Term;
use crate::read::Excerpt;

/// What a check concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No finding is an error.
    Valid,
    /// Some finding is an error.
    Invalid,
    /// No error was found, but the check could not be finished.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Undecided => "undecided",
        })
    }
}

/// How much was checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// The inputs, without bundled mappings.
    pub files: u64,
    /// The triples read. A row of a table counts as one.
    pub triples: u64,
    /// The triples that say something about time.
    pub temporal_triples: u64,
    /// The temporal entities that the input names.
    pub entities: u64,
    /// The entities that have a value of their own.
    pub dated_entities: u64,
}

/// A triple of the input, and where it stands.
#[derive(Clone, Debug)]
pub struct Evidence {
    pub(crate) terms: [Term; 3],
    pub(crate) file: Arc<str>,
    pub(crate) excerpt: Option<Arc<Excerpt>>,
    /// The triple with the user's prefixes, where there is no source line to show.
    pub(crate) in_words: Option<String>,
    pub(crate) says: Option<String>,
    /// The bundled mapping that it comes from.
    pub(crate) vocabulary: Option<&'static str>,
    pub(crate) is_from_table: bool,
}

impl Evidence {
    /// The subject, predicate and object.
    pub fn triple(&self) -> &[Term; 3] {
        &self.terms
    }

    /// The file's path as it was given.
    pub fn file(&self) -> &str {
        self.in_workbook().map_or(&self.file, |cell| &cell.sheet.book)
    }

    /// The sheet, if the file is a workbook. The line is then the row.
    pub fn sheet(&self) -> Option<&str> {
        self.in_workbook().map(|cell| &*cell.sheet.name)
    }

    /// The cell of a workbook, such as `C4`, or the cells of a whole row, such as `A4:E4`.
    pub fn cell(&self) -> Option<&str> {
        self.in_workbook().map(|cell| cell.reference.as_str())
    }

    pub(crate) fn in_workbook(&self) -> Option<&crate::read::Cell> {
        self.excerpt.as_ref()?.cell.as_ref()
    }

    /// The file with the line or the cell: `terms.csv:4`, `terms.xlsx:Offices!C4`.
    pub fn place(&self) -> String {
        match (self.in_workbook(), self.line()) {
            (Some(cell), _) => format!("{}:{cell}", self.file()),
            (None, Some(line)) => format!("{}:{line}", self.file()),
            (None, None) => self.file().to_owned(),
        }
    }

    /// The line, counted from one, if it is known.
    pub fn line(&self) -> Option<u64> {
        self.excerpt.as_ref().map(|excerpt| excerpt.line)
    }

    /// The column where the triple's part of the line begins, in characters and counted from one.
    pub fn column(&self) -> Option<u64> {
        self.excerpt.as_ref().map(|excerpt| excerpt.column)
    }

    /// What the triple adds to the argument, in words.
    pub fn says(&self) -> Option<&str> {
        self.says.as_deref()
    }
}

/// The triple in N-Triples syntax.
impl fmt::Display for Evidence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [subject, predicate, object] = &self.terms;
        write!(out, "{subject} {predicate} {object} .")
    }
}

/// One mistake in the input, or one thing that was not checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of finding.
    pub code: Code,
    /// Whether it makes the input invalid.
    pub severity: Severity,
    /// One sentence for people. Its wording may change between releases.
    pub message: String,
    /// How to mend it, where that can be told.
    pub help: Option<String>,
    /// The node that the finding is most about.
    pub focus: Option<Term>,
    /// The `owt:Expectation` that is broken, or an `owt:Rule` that takes part.
    pub rule: Option<Term>,
    /// The triples behind it, in an order that reads as an argument.
    pub evidence: Vec<Evidence>,
    /// The triples that the whole graph speaks against.
    pub blame: Blame,
    /// A change that mends it, if one was found.
    pub repair: Option<Repair>,
    /// The place in the blame of the triple that the help speaks of.
    pub(crate) helped: Option<usize>,
    /// Whether it leaves no timeline to reason over.
    pub(crate) stops_reasoning: bool,
    /// For a finding that cites nothing: the file that it is about, or its graph in a collected report.
    pub(crate) graph: Option<String>,
}

/// The result of [`Graph::check`](crate::Graph::check).
///
/// The reports of separate graphs can be collected into one, from `(name, result)` pairs.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
    pub(crate) checked: Checked,
    pub(crate) is_undecided: bool,
    pub(crate) notes: Vec<String>,
    pub(crate) vocabularies: Vec<&'static str>,
    /// Whether all that was checked is rows.
    pub(crate) is_of_tables: bool,
    pub(crate) stages: Vec<Stage>,
    /// Where a finding about the whole input is placed.
    pub(crate) first_file: String,
    /// For a collected report: each graph's name, and its verdict or why it has none.
    pub(crate) graphs: Vec<(String, Result<Verdict, String>)>,
    pub(crate) baseline_match: BaselineMatch,
    pub(crate) left_out: Tally,
}

impl Report {
    pub(crate) fn new(
        findings: Vec<Finding>,
        checked: Checked,
        is_undecided: bool,
        mut notes: Vec<String>,
        stages: Vec<Stage>,
        first_file: String,
    ) -> Self {
        notes.extend(is_undecided.then(|| {
            "a search ran out of budget, so part of the input is undecided; raise it with --budget".into()
        }));
        Self { findings, checked, is_undecided, notes, stages, first_file, ..Self::default() }
    }

    pub(crate) fn with_vocabularies(self, vocabularies: Vec<&'static str>) -> Self {
        Self { vocabularies, ..self }
    }

    pub(crate) fn of_tables(self, is_of_tables: bool) -> Self {
        Self { is_of_tables, ..self }
    }

    pub(crate) fn with_baseline_match(self, baseline_match: BaselineMatch) -> Self {
        Self { baseline_match, ..self }
    }

    /// The names of the bundled mappings that were used, named or detected, sorted.
    pub fn vocabularies(&self) -> &[&'static str] {
        &self.vocabularies
    }

    /// What the check concludes.
    pub fn verdict(&self) -> Verdict {
        if self.baseline_match.known.errors > 0 { Verdict::Invalid } else { self.verdict_on_new() }
    }

    /// The findings: errors first, each kind in the order of the input.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// How much was checked.
    pub fn checked(&self) -> Checked {
        self.checked
    }

    /// Sentences on what was not checked, beside the findings.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Time and tuples by stage, from reading on.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }
}

/// A graph that could not be checked leaves the whole undecided.
impl FromIterator<(String, Result<Report, Error>)> for Report {
    fn from_iter<I: IntoIterator<Item = (String, Result<Report, Error>)>>(reports: I) -> Self {
        let mut all = Self::default();
        for (name, result) in reports {
            if all.graphs.is_empty() {
                all.first_file.clone_from(&name);
            }
            let shown = crate::base::error::printable(&name).into_owned();
            all.graphs.push((name.clone(), result.as_ref().map(Self::verdict).map_err(Error::to_string)));
            let report = result.unwrap_or_else(|_| Self {
                is_undecided: true,
                notes: vec!["could not be checked".into()],
                ..Self::default()
            });
            let Checked { files, triples, temporal_triples, entities, dated_entities } = report.checked;
            all.checked.files += files;
            all.checked.triples += triples;
            all.checked.temporal_triples += temporal_triples;
            all.checked.entities += entities;
            all.checked.dated_entities += dated_entities;
            all.is_undecided |= report.is_undecided;
            let of_file =
                |note: String| if note.starts_with(&shown) { note } else { format!("{shown}: {note}") };
            all.notes.extend(report.notes.into_iter().map(of_file));
            all.is_of_tables = report.is_of_tables && (all.is_of_tables || all.graphs.len() == 1);
            all.vocabularies.extend(report.vocabularies);
            all.stages.extend(report.stages);
            all.baseline_match.absorb(report.baseline_match);
            all.left_out.absorb(report.left_out);
            all.findings.extend(report.findings.into_iter().map(|finding| match finding.evidence[..] {
                [] if finding.graph.is_none() => Finding {
                    message: format!("{shown}: {}", finding.message),
                    graph: Some(name.clone()),
                    ..finding
                },
                _ => finding,
            }));
        }
        all.vocabularies.order();
        all.vocabularies.dedup();
        all
    }
}
