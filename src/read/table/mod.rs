//! Tables, read as one reified statement or one interval a row.
//!
//! A [`grid`] gives rows of cells. [`layout`] finds the header and the roles of the columns in a [`sample`],
//! [`profile`] chooses how each column's [`dates`] are read, and [`checks`] what is usual; together they are
//! the [`plan`]. [`body`] picks the rows of data, and [`statements`] says what they mean. What triples cannot
//! hold goes beside them, as [`details`] and [`notes`].

mod body;
mod checks;
mod dates;
pub(super) mod details;
mod grid;
mod headers;
mod key;
mod layout;
mod named;
mod names;
mod notes;
mod options;
mod periods;
mod placeholders;
mod plan;
mod profile;
mod rows;
mod sample;
mod settings;
mod span;
mod statements;
mod subject;
mod summary;
mod survey;
pub(super) mod workbook;

use std::fmt::Write as _;
use std::ops::ControlFlow;
use std::sync::Arc;

use oxrdf::vocab::rdf;

pub(super) use self::layout::MOST_COLUMNS;
pub(crate) use self::names::name_iri;
pub use self::options::TableOptions;
pub(super) use self::plan::{Table, check_header};
pub(crate) use self::settings::{Run, Settings};
pub(super) use self::summary::Summary;

use self::details::RowDetails;
use self::names::{NAMES, cell_iri};
use self::rows::{Header, separators};
use self::statements::{Node, Object, RowStatement, StatementSink};
use super::locate::excerpt::Mark;
use super::locate::outline::Record;
use super::naming::DateName;
use super::source::cursor::Cursor;
use super::triple::{RawTerm, RawTriple, Sink};
use super::{Parsed, Source, Syntax};
use crate::base::error::Error;

impl Table<'_> {
    fn read_rows(&self, cursor: Cursor, sink: StatementSink<'_>) -> Result<Summary, Error> {
        statements::read_rows(self, self.plan.grid.rows_at(cursor), sink)
    }

    /// Parses the lines that start at this offset and line. Their rows and places count from zero.
    pub(super) fn parse_part(
        &self,
        text: Vec<u8>,
        offset: u64,
        line: u64,
        sink: Sink<'_>,
    ) -> Result<Summary, Error> {
        self.read_rows(Cursor::over(text, offset, line), &mut as_triples(sink))
    }

    pub(super) fn parsed(&self, summary: Summary) -> Parsed {
        let notes = notes::on(self, &summary);
        let Summary {
            faults, compared, column_faults, rare_texts, doubts, expectations, has_guesses, ..
        } = summary;
        let (comparison, columns) = (compared.map(|it| it.comparison), column_faults.into_values().collect());
        let has_header_as_predicate = self.plan.layout.predicate.is_none();
        let rows = Arc::new(RowDetails {
            faults,
            comparison,
            columns,
            rare_texts,
            doubts,
            expectations,
            has_guesses,
            has_header_as_predicate,
        });
        Parsed { notes, rows, ..parsed(summary.rows) }
    }
}

fn parsed(rows: u64) -> Parsed {
    Parsed::new(Syntax::Table, vec![(String::new(), NAMES.to_owned())], rows)
}

pub(super) fn parse(source: &Source, sink: Sink<'_>) -> Result<Parsed, Error> {
    let Some(table) = Table::open(source)? else { return Ok(parsed(0)) };
    Ok(table.parsed(table.read_rows(Cursor::open(source)?, &mut as_triples(sink))?))
}

/// Writes the label that a row has after so many others, and tells whether `label` is a row's.
pub(super) fn renumber_row(label: &str, by: u64, new: &mut String) -> bool {
    let ordinal = label.strip_prefix("row").and_then(|digits| digits.parse::<u64>().ok());
    ordinal.is_some_and(|ordinal| write!(new, "row{}", ordinal + by).is_ok())
}

fn as_triples(sink: Sink<'_>) -> impl FnMut(RowStatement<'_>) -> Result<ControlFlow<()>, Error> {
    let (mut label, mut labelled) = (String::new(), None);
    let (mut node_iri, mut holder_iri, mut iri) = (String::new(), String::new(), String::new());
    move |RowStatement { node, property, object, place, during, .. }: RowStatement<'_>| {
        let timed = match during.unwrap_or(node) {
            Node::Row(ordinal) => {
                if labelled.replace(ordinal) != Some(ordinal) {
                    label.clear();
                    let _ = write!(label, "row{ordinal}");
                }
                RawTerm::Blank(&label)
            }
            Node::Named(name) => RawTerm::Iri(cell_iri(name, &mut node_iri)),
        };
        let (subject, graph) = match (node, during) {
            (Node::Named(name), Some(_)) => (RawTerm::Iri(cell_iri(name, &mut holder_iri)), Some(timed)),
            _ => (timed, None),
        };
        let object = match object {
            Object::Literal { text, datatype } => RawTerm::Literal { text, datatype },
            Object::Node(Node::Named("a" | "rdf:type")) if property == rdf::PREDICATE.as_str() => {
                RawTerm::Iri(rdf::TYPE.as_str())
            }
            Object::Node(Node::Named(name)) => RawTerm::Iri(cell_iri(name, &mut iri)),
            Object::Node(Node::Row(ordinal)) => {
                iri = format!("row{ordinal}");
                RawTerm::Blank(&iri)
            }
        };
        sink(RawTriple { subject, predicate: property, object, graph, place }).map(ControlFlow::Continue)
    }
}

/// Marks the cell of each place, or the first line of its row if it has not just one cell.
pub(super) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let mark = |record: Record| match &record.cells[..] {
        [(property, cell), others @ ..] if !cell.is_empty() && others.iter().all(|it| it.0 == *property) => {
            // The parts of a date may stand in any order.
            let cells = || record.cells.iter().map(|(_, cell)| cell);
            let start = cells().map(|cell| cell.start).min().unwrap_or_default() as u64;
            let end = cells().map(|cell| cell.end).max().unwrap_or_default() as u64;
            Mark::Object { predicate: start, start, end }
        }
        _ => Mark::Line(record.span.start as u64),
    };
    Ok(records(source, places)?.into_iter().map(mark).collect())
}

/// The rows at `places`, which are sorted, with the cell that gives each property.
pub(super) fn records(source: &Source, places: &[u32]) -> Result<Vec<Record>, Error> {
    let mut records: Vec<Record> = Vec::new();
    let Some(table) = Table::open(source)? else { return Ok(records) };
    table.read_rows(Cursor::open(source)?, &mut |statement| {
        let RowStatement { property, place, row, column, .. } = statement;
        if places.get(records.len()) == Some(&place) {
            let span = row.offset as usize..row.end as usize;
            records.push(Record {
                place,
                span,
                separator: table.plan.grid.separator.into(),
                cells: Vec::new(),
            });
        }
        if let Some(record) = records.last_mut().filter(|record| record.place == place) {
            let parts = column.and_then(|column| table.plan.layout.parts_of(column));
            let columns: Vec<_> = parts.map_or(Vec::from_iter(column), |parts| parts.columns().collect());
            record
                .cells
                .extend(columns.iter().filter_map(|&it| Some((property.into(), row.spans.get(it)?.clone()))));
        }
        Ok(if Some(&place) > places.last() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(records)
}

/// Whether one of the first lines is a header of dates, or has the columns that the user names.
pub(super) fn is_likely(head: &str, options: &TableOptions) -> bool {
    let is_header = |line: &str, separator: u8| {
        let cells = || line.split(char::from(separator)).map(|cell| cell.trim().trim_matches('"'));
        let is_named = |cell| options.columns.iter().any(|(_, name)| headers::are_alike(cell, name));
        let dated: Vec<_> = cells().filter_map(DateName::of).collect();
        let has_dates = dated.len() > 1 || dated.iter().any(|header| header.topic.is_empty());
        cells().nth(1).is_some() && (has_dates || cells().any(is_named))
    };
    // A line of Turtle has a `<` or a `:`, unless it is within a long string.
    let mut lines = head
        .lines()
        .filter(|line| !line.starts_with('#'))
        .take(10)
        .take_while(|line| !line.contains("\"\"\"") && !line.contains("'''"));
    Header::find(head).is_some_and(|header| header.is_likely())
        || lines.any(|line| !line.contains(['<', ':']) && separators(head).any(|it| is_header(line, it)))
}
