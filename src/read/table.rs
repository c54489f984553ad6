//! Tables of facts, read as one reified statement a row.

use std::fmt::Write as _;

use oxiri::Iri;
use oxrdf::vocab::rdf;

use super::cursor::Cursor;
use super::excerpt::Mark;
use super::guard::syntax_error;
use super::outline::Record;
use super::rows::{COLUMNS, Header, Row};
use super::text::Text;
use super::triple::{RawTerm, RawTriple, Sink, next_place};
use super::{Parsed, Source, Syntax};
use crate::error::Error;
use crate::term::is_iri_character;

/// The namespace of cells that are not IRIs.
const NAMES: &str = "urn:owltime:name:";
/// The datatype of a start or end cell, whose text is interpreted later.
const TABLE_DATE: &str = "urn:owltime:tableDate";
/// The property that each of [`COLUMNS`] gives.
const PROPERTIES: [&str; 5] = [
    rdf::SUBJECT.as_str(),
    rdf::PREDICATE.as_str(),
    rdf::OBJECT.as_str(),
    "urn:owltime:start",
    "urn:owltime:end",
];

pub(super) fn parse(source: &Source, sink: &mut impl Sink) -> Result<Parsed, Error> {
    let mut table = Table::open(source)?;
    let mut count = 0;
    let (mut label, mut iri) = (String::new(), String::new());
    while table.next_row()? {
        let place = next_place(&mut count)?;
        let cells = table.columns.map(|index| table.row.cell(index));
        if let Some(empty) = cells[..3].iter().position(|cell| cell.is_empty()) {
            let cause = format!("the `{}` cell is empty", COLUMNS[empty]);
            return Err(syntax_error(&cause).at_line(table.row.line));
        }
        label.clear();
        let _ = write!(label, "row{place}");
        for ((column, predicate), text) in COLUMNS.into_iter().zip(PROPERTIES).zip(cells) {
            let object = match (column, text) {
                ("start" | "end", _) => RawTerm::Literal { text, datatype: TABLE_DATE },
                ("predicate", "a" | "rdf:type") => RawTerm::Iri(rdf::TYPE.as_str()),
                _ => RawTerm::Iri(cell_iri(text, &mut iri)),
            };
            sink(RawTriple { subject: RawTerm::Blank(&label), predicate, object, graph: None, place })?;
        }
    }
    Ok(Parsed {
        syntax: Syntax::Table,
        prefixes: vec![(String::new(), NAMES.to_owned())],
        triples: count.into(),
    })
}

/// Marks the first line of each row.
pub(super) fn marks(source: &Source, places: &[u32]) -> Result<Vec<Mark>, Error> {
    let mut table = Table::open(source)?;
    let mut marks = Vec::new();
    for place in 0..=places.last().copied().unwrap_or_default() {
        if !table.next_row()? {
            break;
        }
        if places.get(marks.len()) == Some(&place) {
            marks.push(Mark::Line(table.row.offset));
        }
    }
    Ok(marks)
}

/// The rows at `places`, which are sorted, with the cell that gives each property.
pub(super) fn records(source: &Source, places: &[u32]) -> Result<Vec<Record>, Error> {
    let (mut table, mut records, mut count) = (Table::open(source)?, Vec::new(), 0);
    while records.len() < places.len() && table.next_row()? {
        let place = next_place(&mut count)?;
        if places[records.len()] == place {
            let cell =
                |(property, column): (_, usize)| Some((property, table.row.spans.get(column)?.clone()));
            records.push(Record {
                place,
                span: table.row.offset as usize..table.cursor.offset() as usize,
                separator: table.separator.into(),
                cells: PROPERTIES.into_iter().zip(table.columns).filter_map(cell).collect(),
            });
        }
    }
    Ok(records)
}

struct Table {
    cursor: Cursor,
    separator: u8,
    /// Where each of [`COLUMNS`] is in a row.
    columns: [usize; 5],
    row: Row,
}

impl Table {
    /// Reads up to and including the header.
    fn open(source: &Source) -> Result<Self, Error> {
        let header = Header::find(&Text::head(source)?);
        let (offset, separator) = header.map_or((0, b','), |it| (it.offset, it.separator));
        let mut cursor = Cursor::open(source)?;
        cursor.skip_to(offset);
        let mut table = Self { cursor, separator, columns: [0; 5], row: Row::default() };
        if table.next_row()? {
            for (index, name) in table.columns.iter_mut().zip(COLUMNS) {
                let cause = match table.row.positions(name).collect::<Vec<_>>()[..] {
                    [only] => {
                        *index = only;
                        continue;
                    }
                    [] => format!("the table has no `{name}` column; it needs {}", COLUMNS.join(", ")),
                    _ => format!("the table has more than one `{name}` column"),
                };
                return Err(syntax_error(&cause).at_line(table.row.line));
            }
        }
        Ok(table)
    }

    fn next_row(&mut self) -> Result<bool, Error> {
        self.row.read(&mut self.cursor, self.separator)
    }
}

/// The IRI that a cell stands for; `buffer` is room to build it in.
fn cell_iri<'a>(cell: &'a str, buffer: &'a mut String) -> &'a str {
    let bracketed = cell.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let has_scheme = ["http://", "https://", "urn:"].iter().any(|it| cell.starts_with(it));
    let text = bracketed.unwrap_or(cell);
    if (bracketed.is_some() || has_scheme) && Iri::parse(text).is_ok() {
        return text;
    }
    buffer.clear();
    buffer.push_str(NAMES);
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
