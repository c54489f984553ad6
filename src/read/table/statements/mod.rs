//! What each row says: a fact or an interval for each of its periods.

mod compared;

use std::ops::ControlFlow;

use oxrdf::vocab::rdf;

pub(super) use self::compared::ComparedColumn;
use super::body::Body;
use super::details::{FaultyRow, ROW_FAULT, RowFault};
use super::grid::{Grid, Rows};
use super::headers::Units;
use super::layout::{TableLayout, shortened};
use super::periods::PeriodColumns;
use super::rows::Row;
use super::summary::Summary;
use super::survey::Surveys;
use super::{Settings, written_iri};
use crate::base::error::Error;
use crate::read::triple::next_place;
use crate::time::value::is_date;
use crate::time::value::table_date::DATATYPES;
use crate::time::value::written::{Shows, order_shown, split_range};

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

/// One triple, with the cell that it comes from.
pub(super) struct RowStatement<'a> {
    pub(super) node: Node<'a>,
    pub(super) property: &'static str,
    pub(super) text: &'a str,
    /// A name has none.
    pub(super) datatype: Option<&'static str>,
    /// With the five standard columns a row has one place. Otherwise each statement has its own.
    pub(super) place: u32,
    pub(super) row: &'a Row,
    pub(super) column: Option<usize>,
    /// The node for whose time alone it holds.
    pub(super) during: Option<Node<'a>>,
}

/// Takes statements until it has had enough.
pub(super) type StatementSink<'a> = &'a mut dyn FnMut(RowStatement<'_>) -> Result<ControlFlow<()>, Error>;

/// Gives `sink` what `rows` say, which are all of the grid's or a run of them.
pub(super) fn read_rows(
    grid: &impl Grid,
    rows: impl Rows,
    layout: &TableLayout,
    settings: &Settings,
    surveys: &Surveys,
    sink: StatementSink<'_>,
) -> Result<Summary, Error> {
    let units = layout.date_columns().map(|column| (column, Units::of(layout.header.cell(column))));
    let before_christ = units.filter(|it| it.1.is_before_christ).map(|it| it.0).collect();
    let mut reader = RowReader {
        grid,
        layout,
        settings,
        sink,
        before_christ,
        surveys,
        is_done: false,
        summary: Summary::default(),
    };
    if let Some(header) = &settings.options.one_at_a_time {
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

struct RowReader<'a, G> {
    grid: &'a G,
    layout: &'a TableLayout,
    settings: &'a Settings,
    sink: StatementSink<'a>,
    /// The columns whose bare numbers are years BC.
    before_christ: Vec<usize>,
    surveys: &'a Surveys,
    is_done: bool,
    summary: Summary,
}

/// The node that statements are being made about, and its row.
#[derive(Clone, Copy)]
struct About<'a> {
    node: Node<'a>,
    row: &'a Row,
}

impl<G: Grid> RowReader<'_, G> {
    fn has_one_place_a_row(&self) -> bool {
        self.layout.is_standard && !self.grid.is_sheet()
    }

    fn read_row(&mut self, body: &Body<'_, impl Rows>) -> Result<(), Error> {
        let (layout, row, subject) = (self.layout, &body.row, body.subject.as_str());
        let fact = About { node: Node::Row(self.summary.rows), row };
        if self.has_one_place_a_row() {
            next_place(&mut self.summary.places)?;
        }
        if body.is_shifted() {
            let fault = RowFault::Shifted {
                cells: row.len(),
                headers: layout.header.len(),
                can_quote_separator: self.grid.can_quote_separator(),
            };
            return self.state_fault(fact, fault);
        }
        let is_empty = |column: &usize| row.cell(*column).is_empty();
        let unnamed = layout.subject.first().filter(|_| subject.is_empty()).copied();
        // Without a predicate, a row that lacks its object still is an interval.
        let lacking =
            layout.predicate.into_iter().flat_map(|it| [Some(it), layout.object]).flatten().find(is_empty);
        if let Some(column) = unnamed.or(lacking) {
            let header = shortened(layout.header.cell(column));
            self.state_fault(fact, RowFault::EmptyCell { header })?;
        }
        let object = layout.object.filter(|column| layout.predicate.is_some() || !is_empty(column));
        let mut periods = &layout.periods[..];
        if let Some(object) = object {
            let predicate = layout.predicate.map_or(layout.header.cell(object), |column| row.cell(column));
            for (property, text, column) in [
                (rdf::SUBJECT, subject, layout.subject.first().copied()),
                (rdf::PREDICATE, predicate, layout.predicate),
                (rdf::OBJECT, row.cell(object), Some(object)),
            ] {
                if !text.is_empty() {
                    self.state(fact, property.as_str(), text, None, column)?;
                }
            }
            self.read_period(fact, periods[0])?;
            self.state_compared_row(fact, subject)?;
            periods = &periods[1..];
        }
        for &period in periods {
            let is_main = period == layout.periods[0];
            if is_main || period.columns().any(|column| !is_empty(&column)) {
                let name = self.name_of(subject, row, period)?;
                self.read_period(About { node: Node::Named(&name), row }, period)?;
                if is_main {
                    self.state_compared_row(About { node: Node::Named(&name), row }, subject)?;
                }
            }
        }
        Ok(())
    }

    /// A name that no other period has, unless the table says that they are one by giving an IRI.
    fn name_of(&mut self, subject: &str, row: &Row, period: PeriodColumns) -> Result<String, Error> {
        let layout = self.layout;
        let in_file = || format!("{}:{}", self.grid.name(), row.line);
        let mut details = Vec::new();
        // Where rows are facts, the subject itself lasts for its life.
        let own = match layout.object {
            Some(_) => layout.periods[1..].iter().find(|period| period.is_life()),
            None => layout.periods.first(),
        };
        if own != Some(&period) {
            details.push(
                period.columns().map(|it| shortened(layout.header.cell(it))).collect::<Vec<_>>().join("–"),
            );
        }
        if details.is_empty() && written_iri(subject).is_some() {
            return Ok(subject.to_owned());
        }
        let names = self.surveys.names(self.grid, layout)?;
        if self.settings.shared_names.repeats(subject) {
            details.push(in_file());
        } else if subject.is_empty() || names.repeats(subject) {
            details.push(format!("{} {}", self.grid.row_word(), row.line));
        }
        let is_repeated = names.repeats(subject) || self.settings.shared_names.repeats(subject);
        if is_repeated && !subject.is_empty() && own == Some(&period) {
            self.summary.repeated_names.add(row.line);
        }
        Ok(match details.join(", ") {
            details if details.is_empty() => subject.to_owned(),
            details if subject.is_empty() => details,
            details => format!("{subject} ({details})"),
        })
    }

    fn read_period(&mut self, about: About<'_>, period: PeriodColumns) -> Result<(), Error> {
        let cell = |column: Option<usize>| column.map_or("", |column| about.row.cell(column));
        match period {
            PeriodColumns::Between { start, end, .. } => {
                self.read_date(about, START, cell(start), start)?;
                self.read_date(about, END, cell(end), end)
            }
            PeriodColumns::Within(column) => {
                let text = about.row.cell(column);
                let sides = split_range(text);
                let [start, end] = match &sides {
                    Some([start, end]) => [start.as_str(), end],
                    None if is_date(text) && self.datatype(text, column)?.is_some() => [text, text],
                    // What is wrong with it is said once.
                    None => [text, ""],
                };
                self.read_date(about, START, start, Some(column))?;
                self.read_date(about, END, end, Some(column))
            }
        }
    }

    fn read_date(
        &mut self,
        about: About<'_>,
        property: &'static str,
        text: &str,
        column: Option<usize>,
    ) -> Result<(), Error> {
        let plain = DATATYPES[0].1;
        let Some(column) = column else { return self.state(about, property, text, Some(plain), None) };
        if self.before_christ.contains(&column) && !text.starts_with('-') {
            let with_era = format!("{text} BC");
            if is_date(&with_era) {
                return self.state(about, property, &with_era, Some(plain), Some(column));
            }
        }
        if !self.layout.is_standard && text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.summary.short_years.add(about.row.line);
        }
        let datatype = self.datatype(text, column)?.unwrap_or(plain);
        self.state(about, property, text, Some(datatype), Some(column))
    }

    /// The datatype that tells how to read the date. There is none if it needs an order that is unknown.
    fn datatype(&mut self, text: &str, column: usize) -> Result<Option<&'static str>, Error> {
        let order = match (order_shown(text), self.settings.options.date_order) {
            (None, _) | (Some(Shows::Only(_)), None) => None,
            (Some(_), Some(given)) => Some(given),
            (Some(Shows::Either), None) => {
                let orders = self.surveys.orders(self.grid, self.layout)?;
                let Some(&order) = orders.get(&column) else { return Ok(None) };
                self.summary.orders.insert(column, order);
                Some(order)
            }
        };
        Ok(DATATYPES.iter().find(|it| it.0 == order).map(|it| it.1))
    }

    fn state_fault(&mut self, about: About<'_>, fault: RowFault) -> Result<(), Error> {
        self.state(about, END, &fault.to_string(), Some(ROW_FAULT), None)?;
        self.summary.faults.push(FaultyRow { place: self.summary.places - 1, fault });
        Ok(())
    }

    fn state(
        &mut self,
        About { node, row }: About<'_>,
        property: &'static str,
        text: &str,
        datatype: Option<&'static str>,
        column: Option<usize>,
    ) -> Result<(), Error> {
        let place = if self.has_one_place_a_row() {
            self.summary.places - 1
        } else {
            next_place(&mut self.summary.places)?
        };
        self.give(RowStatement { node, property, text, datatype, place, row, column, during: None })
    }

    fn give(&mut self, statement: RowStatement<'_>) -> Result<(), Error> {
        self.is_done |= (self.sink)(statement)?.is_break();
        Ok(())
    }
}
