//! What each row says: a fact or an interval for each of its periods.

mod claims;
mod compared;

use std::ops::ControlFlow;

use oxrdf::vocab::rdf;

pub(super) use self::compared::ComparedColumn;
use super::body::Body;
use super::checks::dated::DatedRow;
use super::dates::{Cells, DateCell, DateReader, Holds};
use super::details::{ColumnFault, FaultyRow, ROW_FAULT, RowFault, UNREAD};
use super::grid::Rows;
use super::layout::{TableLayout, shortened};
use super::periods::Period;
use super::plan::Table;
use super::rows::Row;
use super::summary::Summary;
use crate::base::error::Error;
use crate::read::triple::next_place;
use crate::time::value::Numbers;
use crate::time::value::cell_style::PLAIN;

const START: &str = "urn:owltime:start";
const END: &str = "urn:owltime:end";

/// What a statement is about.
#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    /// The row of data with this ordinal, as a fact.
    Row(u64),
    /// An interval with a name.
    Named(&'a str),
}

#[derive(Clone, Copy)]
pub(super) enum Object<'a> {
    Node(Node<'a>),
    Literal { text: &'a str, datatype: &'a str },
}

/// One triple, with the cell that it comes from.
pub(super) struct RowStatement<'a> {
    pub(super) node: Node<'a>,
    pub(super) property: &'a str,
    pub(super) object: Object<'a>,
    /// With the five standard columns a row has one place. Otherwise each statement has its own.
    pub(super) place: u32,
    pub(super) row: &'a Row,
    pub(super) column: Option<usize>,
    /// The node for whose time alone it holds.
    pub(super) during: Option<Node<'a>>,
}

/// Takes statements until it has had enough.
pub(super) type StatementSink<'a> = &'a mut dyn FnMut(RowStatement<'_>) -> Result<ControlFlow<()>, Error>;

/// Gives `sink` what `rows` say, which are all of the table's or a run of them.
pub(super) fn read_rows(table: &Table<'_>, rows: Rows, sink: StatementSink<'_>) -> Result<Summary, Error> {
    let layout = &table.plan.layout;
    let dates = DateReader { parses: !layout.is_standard, ..table.dates() };
    let summary = Summary::default();
    let mut reader = RowReader { table, layout, dates, sink, is_done: false, is_muted: false, summary };
    if let Some(header) = &table.source.tables.options.one_at_a_time {
        reader.summary.compared = ComparedColumn::new(layout, header);
        reader.summary.missing_column = reader.summary.compared.is_none().then(|| header.clone());
        reader.state_comparison()?;
    }
    let mut body = Body::new(layout, rows);
    while !reader.is_done && body.advance()? {
        reader.read_row(&body)?;
        reader.summary.rows += 1;
    }
    let Body { passed_over, dittos, short, starts_unnamed, row, .. } = body;
    let (may_repeat_name, has_open_quote) = (starts_unnamed == Some(true), row.has_open_quote);
    Ok(Summary { passed_over, dittos, short, may_repeat_name, has_open_quote, ..reader.summary })
}

struct RowReader<'a> {
    table: &'a Table<'a>,
    layout: &'a TableLayout,
    dates: DateReader<'a>,
    sink: StatementSink<'a>,
    is_done: bool,
    /// Statements take their places, and go nowhere.
    is_muted: bool,
    summary: Summary,
}

/// The node that statements are being made about, and its row.
#[derive(Clone, Copy)]
struct About<'a> {
    node: Node<'a>,
    row: &'a Row,
}

impl<'a> RowReader<'a> {
    fn has_one_place_a_row(&self) -> bool {
        self.layout.is_standard && self.table.source.sheet().is_none()
    }

    /// The fact in a row has a name only if another table speaks of it.
    fn fact(&self, ordinal: u64) -> Node<'a> {
        let names = &self.table.source.tables.links.named_facts;
        names.get(&ordinal).map_or(Node::Row(ordinal), |name| Node::Named(name))
    }

    fn read_row(&mut self, body: &Body<'_>) -> Result<(), Error> {
        let (table, layout, row, subject) = (self.table, self.layout, &body.row, body.subject.as_str());
        let fact = About { node: self.fact(self.summary.rows), row };
        if self.has_one_place_a_row() {
            next_place(&mut self.summary.places)?;
        }
        if body.is_shifted() {
            let can_quote_separator = table.plan.grid.separator != b'\t';
            let fault =
                RowFault::Shifted { cells: row.len(), headers: layout.header.len(), can_quote_separator };
            return self.state_fault(fact, fault);
        }
        let is_empty = |column: &usize| row.cell(*column).is_empty();
        let unnamed = layout.subject.first().filter(|_| subject.is_empty() && layout.needs_name()).copied();
        let lacking =
            layout.predicate.into_iter().flat_map(|it| [Some(it), layout.object]).flatten().find(is_empty);
        if let Some(column) = unnamed.or(lacking) {
            let header = shortened(layout.header.cell(column));
            self.state_fault(fact, RowFault::EmptyCell { header })?;
        }
        let dated = DatedRow::read(&self.dates, row, &table.plan.checks.periods)?;
        for (at, (&period, cells)) in layout.periods.iter().zip(&dated.cells).enumerate() {
            let name;
            let about = match table.object_in(row, subject) {
                Some(object) if at == 0 => self.state_fact(fact, subject, object).map(|()| fact)?,
                _ if at > 0 && period.columns().all(|column| is_empty(&column)) => continue,
                _ => {
                    name = table.period_name(subject, row.line, &period.columns().collect::<Vec<_>>())?;
                    if name.is_shared {
                        self.summary.repeated_names.add(row.line);
                    }
                    About { node: Node::Named(&name.name), row }
                }
            };
            self.state_period(about, period, cells)?;
            // A row that ends at the moment at which it begins holds nothing.
            let has_no_length =
                period.is_pair() && cells[0].text == cells[1].text && cells[0].text.contains(':');
            if at == 0 {
                self.state_compared_row(about, subject, has_no_length)?;
            }
        }
        self.state_claims(&dated, subject)
    }

    fn state_fact(&mut self, fact: About<'_>, subject: &str, object: usize) -> Result<(), Error> {
        let (layout, row) = (self.layout, fact.row);
        let header = Some(layout.header.cell(object)).filter(|header| !header.is_empty());
        let predicate = layout.predicate.map_or(header.unwrap_or("has"), |column| row.cell(column));
        for (property, text, column) in [
            (rdf::SUBJECT, subject, layout.subject.first().copied()),
            (rdf::PREDICATE, predicate, layout.predicate),
            (rdf::OBJECT, row.cell(object), Some(object)),
        ] {
            if !text.is_empty() {
                self.state(fact, property.as_str(), text, None, column)?;
            }
        }
        Ok(())
    }

    fn state_period(
        &mut self,
        about: About<'_>,
        period: Period,
        [start, end]: &Cells<'_>,
    ) -> Result<(), Error> {
        self.state_date(about, START, start, period.start, period)?;
        self.state_date(about, END, end, period.end, period)
    }

    fn state_date(
        &mut self,
        about: About<'_>,
        property: &str,
        DateCell { text, style, holds }: &DateCell<'_>,
        column: Option<usize>,
        period: Period,
    ) -> Result<(), Error> {
        let Some(column) = column else { return self.state(about, property, "", Some(PLAIN), None) };
        let (layout, line, reading) = (self.layout, about.row.line, &self.table.plan.readings[column]);
        let is_left_unread = match holds {
            Holds::Placeholder | Holds::Present { is_placeholder: true } => {
                *self.summary.placeholders.entry((column, shortened(text))).or_default() += 1;
                return self.state(about, property, "", Some(PLAIN), Some(column));
            }
            Holds::Broken => reading.is_unreadable || period.is_guess,
            Holds::Text => reading.is_unreadable || reading.has_words,
            Holds::Reversed => true,
            _ => false,
        };
        if is_left_unread && !layout.is_stated(column) {
            self.state(about, property, text, Some(UNREAD), Some(column))?;
            let start = period.start.filter(|_| *holds == Holds::Reversed).map(|start| layout.label(start));
            let key = (column, start.is_some());
            let empty = || ColumnFault {
                header: layout.label(column),
                start,
                examples: Vec::new(),
                places: Vec::new(),
            };
            let fault = self.summary.column_faults.entry(key).or_insert_with(empty);
            fault.places.push(self.summary.places - 1);
            fault.add_example(&shortened(&text.split_whitespace().collect::<Vec<_>>().join(" ")));
            return Ok(());
        }
        let is_short = text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_digit());
        if is_short && !layout.is_standard && style.numbers == Numbers::Years {
            self.summary.short_years.add(line);
        }
        if style.century_from.is_some() {
            self.summary.guessed_centuries.add(line);
        }
        if let Some(order) = style.order.filter(|_| self.table.source.tables.options.date_order.is_none()) {
            self.summary.orders.insert(column, order);
        }
        if *holds == Holds::Text && !layout.is_stated(column) {
            self.summary.rare_texts.push(self.summary.places);
        }
        self.summary.has_guesses |= style.is_guess;
        self.state(about, property, text, Some(&style.datatype()), Some(column))
    }

    fn state_fault(&mut self, about: About<'_>, fault: RowFault) -> Result<(), Error> {
        self.state(about, END, &fault.to_string(), Some(ROW_FAULT), None)?;
        self.summary.faults.push(FaultyRow { place: self.summary.places - 1, fault });
        Ok(())
    }

    /// A name has no datatype.
    fn state(
        &mut self,
        about: About<'_>,
        property: &str,
        text: &str,
        datatype: Option<&str>,
        column: Option<usize>,
    ) -> Result<(), Error> {
        let object =
            datatype.map_or(Object::Node(Node::Named(text)), |datatype| Object::Literal { text, datatype });
        self.state_object(about, property, object, column)
    }

    fn state_link(
        &mut self,
        about: About<'_>,
        property: &str,
        to: Node<'_>,
        column: usize,
    ) -> Result<(), Error> {
        self.state_object(about, property, Object::Node(to), Some(column))
    }

    fn state_object(
        &mut self,
        About { node, row }: About<'_>,
        property: &str,
        object: Object<'_>,
        column: Option<usize>,
    ) -> Result<(), Error> {
        let place = if self.has_one_place_a_row() {
            self.summary.places - 1
        } else {
            next_place(&mut self.summary.places)?
        };
        self.give(RowStatement { node, property, object, place, row, column, during: None })
    }

    fn give(&mut self, statement: RowStatement<'_>) -> Result<(), Error> {
        if !self.is_muted {
            self.is_done |= (self.sink)(statement)?.is_break();
        }
        Ok(())
    }
}
