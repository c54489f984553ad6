//! Tables, read as one reified statement or one interval a row.
//!
//! A [`grid`] gives rows of cells. [`layout`] finds the header and the roles of the columns, [`body`]
//! picks the rows of data, and [`statements`] says what they mean. What triples cannot hold goes
//! beside them, as [`details`] and [`notes`].

mod body;
pub(super) mod details;
mod grid;
mod headers;
mod layout;
mod notes;
mod options;
mod periods;
mod rows;
mod statements;
mod summary;
mod survey;
pub(super) mod workbook;

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::ops::ControlFlow;
use std::sync::Arc;

use oxiri::Iri;
use oxrdf::vocab::rdf;

pub(super) use self::layout::MOST_COLUMNS;
pub use self::options::TableOptions;
pub(super) use self::summary::Summary;

use self::details::RowDetails;
use self::grid::{Delimited, Grid, Rows};
use self::layout::TableLayout;
use self::rows::{Header, Row, separators};
use self::statements::{Node, RowStatement, StatementSink};
use self::survey::{RepeatedNames, Surveys};
use super::locate::excerpt::Mark;
use super::locate::outline::Record;
use super::source::cursor::Cursor;
use super::source::text::Text;
use super::triple::{RawTerm, RawTriple, Sink};
use super::{Parsed, Source, Syntax};
use crate::base::error::{Error, ErrorKind};
use crate::base::term::is_iri_character;

/// The namespace of cells that are not IRIs.
const NAMES: &str = "urn:owltime:name:";

/// All that a table's reading depends on, beside its bytes.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) options: TableOptions,
    /// The names of intervals, by the tables that have them.
    shared_names: Arc<RepeatedNames>,
}

impl Settings {
    /// The settings for reading `tables` together. What is wrong with one shows when it is parsed.
    pub(crate) fn new(options: &TableOptions, tables: &[Source]) -> Self {
        let alone = Self { options: options.clone(), shared_names: Arc::default() };
        let mut shared = RepeatedNames::default();
        if tables.len() > 1 {
            for source in tables {
                if let Ok(Some((grid, layout))) = open(source)
                    && !layout.is_standard
                {
                    shared.add_table(&RepeatedNames::of(&grid, &layout).unwrap_or_default());
                }
            }
        }
        Self { shared_names: Arc::new(shared), ..alone }
    }

    /// Refuses a column for one row at a time that none of the tables has.
    pub(crate) fn check_one_at_a_time(tables: &[Source]) -> Result<(), Error> {
        let names: BTreeSet<_> = tables.iter().flat_map(|it| &it.tables.options.one_at_a_time).collect();
        if names.is_empty() {
            return Ok(());
        }
        // What is wrong with a table shows when it is parsed.
        let Ok(opened) = tables.iter().map(open).collect::<Result<Vec<_>, _>>() else { return Ok(()) };
        let headers = || opened.iter().flatten().map(|(_, layout)| &layout.header);
        let is_missing =
            |name: &&String| headers().all(|header| layout::column_named(header, name).is_none());
        let Some(name) = names.into_iter().find(is_missing) else { return Ok(()) };
        let nearest = crate::base::code::nearest(name, headers().flat_map(Row::cells));
        let cause =
            format!("no table has the column `{name}` to hold one row at a time; the nearest is `{nearest}`");
        Err(Error::new(ErrorKind::Usage, cause))
    }
}

impl Source {
    /// Whether its options name a column that holds one row at a time.
    pub(crate) fn compares_rows(&self) -> bool {
        self.tables.options.one_at_a_time.is_some()
    }
}

/// A table whose separator and header are known.
pub(super) struct Table<'a> {
    grid: Delimited<'a>,
    layout: TableLayout,
    surveys: Surveys,
}

impl<'a> Table<'a> {
    /// An empty file is none.
    pub(super) fn open(source: &'a Source) -> Result<Option<Self>, Error> {
        Ok(open(source)?.map(|(grid, layout)| Self { grid, layout, surveys: Surveys::default() }))
    }

    fn read_rows(&self, cursor: Cursor, sink: StatementSink<'_>) -> Result<Summary, Error> {
        let Self { grid, layout, surveys } = self;
        statements::read_rows(grid, grid.rows_at(cursor), layout, &grid.source.tables, surveys, sink)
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
        let notes = notes::on(&self.grid, &self.layout, &summary);
        let comparison = summary.compared.map(|column| column.comparison);
        let rows = Arc::new(RowDetails { faults: summary.faults, comparison });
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
    move |RowStatement { node, property, text, datatype, place, during, .. }: RowStatement<'_>| {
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
        let object = match (datatype, text) {
            (Some(datatype), _) => RawTerm::Literal { text, datatype },
            (None, "a" | "rdf:type") if property == rdf::PREDICATE.as_str() => {
                RawTerm::Iri(rdf::TYPE.as_str())
            }
            (None, _) => RawTerm::Iri(cell_iri(text, &mut iri)),
        };
        sink(RawTriple { subject, predicate: property, object, graph, place }).map(ControlFlow::Continue)
    }
}

/// Marks the cell of each place, or the first line of its row if it has not just one cell.
pub(super) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let mark = |record: Record| match &record.cells[..] {
        [(_, cell)] if !cell.is_empty() => {
            let (start, end) = (cell.start as u64, cell.end as u64);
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
    table.read_rows(Cursor::open(source)?, &mut |RowStatement {
                                                      property, place, row, column, ..
                                                  }| {
        if places.get(records.len()) == Some(&place) {
            let span = row.offset as usize..row.end as usize;
            records.push(Record { place, span, separator: table.grid.separator.into(), cells: Vec::new() });
        }
        if let Some(record) = records.last_mut().filter(|record| record.place == place) {
            record.cells.extend(column.and_then(|column| Some((property, row.spans.get(column)?.clone()))));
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
        let dated: Vec<_> = cells().filter_map(headers::DateHeader::of).collect();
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

/// Fails if the roles of the columns cannot be told.
pub(super) fn check_header(source: &Source) -> Result<(), Error> {
    open(source).map(drop)
}

/// Finds the separator and the header. An empty file has none.
fn open(source: &Source) -> Result<Option<(Delimited<'_>, TableLayout)>, Error> {
    let (head, options) = (Text::head(source)?, &source.tables.options);
    if source.sheet().is_some() && !head.is_empty() {
        let grid = Delimited { source, separator: workbook::SEPARATOR, offset: 0 };
        return TableLayout::find(&grid.sample()?, options).map(|layout| Some((grid, layout)));
    }
    if let Some(Header { offset, separator, .. }) = Header::find(&head).filter(Header::is_complete)
        && options.columns.is_empty()
    {
        let (grid, mut header) = (Delimited { source, separator, offset }, Row::default());
        grid.rows()?.next(&mut header)?;
        return Ok(Some((grid, TableLayout::standard(&header)?)));
    }
    let mut readings = Vec::new();
    for separator in separators(&head) {
        let grid = Delimited { source, separator, offset: 0 };
        let sample = grid.sample()?;
        let Some(width) = layout::widest(&sample).map(Row::len) else { return Ok(None) };
        let layout = TableLayout::find(&sample, options);
        // A start and an end show the separator. Otherwise it is the one that splits the most rows alike.
        let has_pair = layout.as_ref().is_ok_and(|layout| layout.periods[0].is_pair());
        let alike = sample.iter().filter(|row| width > 1 && row.len() == width).count();
        readings.push(((has_pair, alike, width), layout.map(|layout| (grid, layout))));
    }
    readings.into_iter().rev().max_by_key(|reading| reading.0).map(|reading| reading.1).transpose()
}

/// The IRI, if the cell is written as one.
fn written_iri(cell: &str) -> Option<&str> {
    let has_scheme = ["http://", "https://", "urn:"].iter().any(|it| cell.starts_with(it));
    bracketed(cell).or(has_scheme.then_some(cell)).filter(|&text| Iri::parse(text).is_ok())
}

fn bracketed(cell: &str) -> Option<&str> {
    cell.strip_prefix('<')?.strip_suffix('>')
}

/// The IRI that a cell with this text stands for.
pub(crate) fn name_iri(name: &str) -> String {
    cell_iri(name.trim(), &mut String::new()).to_owned()
}

/// The IRI that a cell stands for; `buffer` is room to build it in.
fn cell_iri<'a>(cell: &'a str, buffer: &'a mut String) -> &'a str {
    if let Some(iri) = written_iri(cell) {
        return iri;
    }
    let text = bracketed(cell).unwrap_or(cell);
    buffer.clear();
    buffer.push_str(NAMES);
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        buffer.push_str(text);
        return buffer;
    }
    let mut in_fragment = false;
    for c in text.chars() {
        // An IRI can hold one `#`.
        if is_iri_character(c) || c == '#' && !std::mem::replace(&mut in_fragment, true) {
            buffer.push(c);
        } else {
            for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(buffer, "%{byte:02X}");
            }
        }
    }
    buffer
}
