//! Reads the cells of dates, each as its column's profile says.

use std::borrow::Cow;

use super::grid::Grid;
use super::layout::TableLayout;
use super::periods::{Parts, Period};
use super::placeholders::{self, Placeholders};
use super::rows::Row;
use super::sample::{SERIALS, number};
use super::span::{Span, ticks};
use super::survey::Surveys;
use crate::base::error::Error;
use crate::read::Source;
use crate::time::value::written::{self, Shows, is_open, is_present, order_shown, split_range};
use crate::time::value::{CellStyle, Numbers, Unit, is_date};

/// How one column is read.
#[derive(Clone, Default)]
pub(super) struct Reading {
    pub(super) style: CellStyle,
    /// Bare numbers are years BC.
    pub(super) is_before_christ: bool,
    pub(super) placeholders: Placeholders,
    /// Much of it is no date that we can read, so a single such cell shows no mistake.
    pub(super) is_unreadable: bool,
    /// Words recur in it, so they are a custom of its keepers.
    pub(super) has_words: bool,
    /// Much of it comes before the start that it should be the end of.
    pub(super) is_reversed: bool,
    /// Many dates are the first moment of such a unit, and so may stand for all of it.
    pub(super) padded_to: Option<Unit>,
}

/// What a cell turns out to hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    /// Also whatever was not looked at.
    Nothing,
    /// A word or a far date for an end that has not come.
    Present {
        is_placeholder: bool,
    },
    Placeholder,
    Date(Span),
    /// A date that needs an order of day and month.
    Ambiguous,
    /// A day that no calendar has, garbled figures, or a spreadsheet's error.
    Broken,
    /// Words, which may be a date that we cannot read.
    Text,
    /// An end before its start, in a column that has many.
    Reversed,
}

#[derive(Clone)]
pub(super) struct DateCell<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) style: CellStyle,
    pub(super) holds: Holds,
}

impl DateCell<'_> {
    const EMPTY: Self = Self { text: Cow::Borrowed(""), style: CellStyle::PLAIN, holds: Holds::Nothing };

    pub(super) fn span(&self) -> Option<Span> {
        if let Holds::Date(span) = self.holds { Some(span) } else { None }
    }
}

/// The start and the end of one period in one row.
pub(super) type Cells<'a> = [DateCell<'a>; 2];

/// The two dates, if the end is certainly before the start.
pub(super) fn reversal([start, end]: &Cells<'_>) -> Option<[Span; 2]> {
    let (start, end) = start.span().zip(end.span())?;
    (end.last < start.first).then_some([start, end])
}

#[derive(Clone, Copy)]
pub(super) struct DateReader<'a> {
    pub(super) source: &'a Source,
    pub(super) grid: Grid,
    pub(super) layout: &'a TableLayout,
    pub(super) surveys: &'a Surveys,
    /// One for each column.
    pub(super) readings: &'a [Reading],
    /// Whether to find what each cell holds. Under the standard headers nothing depends on it.
    pub(super) parses: bool,
}

impl DateReader<'_> {
    pub(super) fn period<'r>(&self, row: &'r Row, period: Period) -> Result<Cells<'r>, Error> {
        let read =
            |side: Option<usize>| side.map_or(Ok(DateCell::EMPTY), |it| self.cell(self.text(row, it), it));
        let mut cells = match period.start.filter(|_| period.is_one_column()) {
            Some(column) => self.range(self.text(row, column), column)?,
            None => [read(period.start)?, read(period.end)?],
        };
        if let (Some([start, end]), Some(column)) =
            (reversal(&cells), period.end.filter(|_| period.is_pair()))
        {
            let reading = &self.readings[column];
            let may_be_filler =
                !self.layout.is_standard && !matches!(reading.style.numbers, Numbers::Ages(_));
            let unit_of = |unit: Unit, span: Span| unit.start(ticks(span.first));
            if may_be_filler && placeholders::excuses_reversal(end, start) {
                cells[1].holds = Holds::Placeholder;
            } else if may_be_filler && placeholders::excuses_reversal(start, end) {
                cells[0].holds = Holds::Placeholder;
            } else if reading.is_reversed {
                cells[1].holds = Holds::Reversed;
            } else if reading.padded_to.is_some_and(|unit| unit_of(unit, start) == ticks(end.first)) {
                cells[1].style.is_guess = true;
            }
        }
        Ok(cells)
    }

    fn range<'r>(&self, text: Cow<'r, str>, column: usize) -> Result<Cells<'r>, Error> {
        if let Some([start, end]) = split_range(&text) {
            return Ok([self.cell(start.into(), column)?, self.cell(end.into(), column)?]);
        }
        let cell = self.cell(text, column)?;
        // What is wrong with it is said once.
        let end = if cell.span().is_some() { cell.clone() } else { DateCell::EMPTY };
        Ok([cell, end])
    }

    /// The cell's text, with its month and day if those have columns of their own.
    pub(super) fn text<'r>(&self, row: &'r Row, column: usize) -> Cow<'r, str> {
        let text = row.cell(column);
        match self.layout.parts_of(column) {
            Some(parts) if !self.is_named_no_date(text) => joined(row, parts).map_or(text.into(), Cow::Owned),
            _ => text.into(),
        }
    }

    fn is_named_no_date(&self, text: &str) -> bool {
        self.source.tables.options.no_dates.iter().any(|value| value.eq_ignore_ascii_case(text))
    }

    pub(super) fn cell<'r>(&self, mut text: Cow<'r, str>, column: usize) -> Result<DateCell<'r>, Error> {
        if self.is_named_no_date(&text) {
            return Ok(DateCell::EMPTY);
        }
        let reading = &self.readings[column];
        let mut style = reading.style;
        if reading.is_before_christ && !text.starts_with('-') && is_date(&format!("{text} BC")) {
            text.to_mut().push_str(" BC");
        }
        let widened = style.widened(&text);
        match widened {
            Cow::Owned(_) => style.is_guess = true,
            Cow::Borrowed(_) => style.century_from = None,
        }
        if style.numbers == Numbers::Serials {
            // Among serial numbers, 1998 may be a day in 1905 or a year.
            style.is_guess |= number(&text).is_some_and(|number| number < SERIALS.start);
        }
        style.order = match (order_shown(&widened), self.source.tables.options.date_order) {
            (None, _) | (Some(Shows::Only(_)), None) => None,
            (Some(_), Some(given)) => Some(given),
            (Some(Shows::Either), None) => match self.surveys.orders(self)?.get(&column) {
                Some(&order) => Some(order),
                None => return Ok(DateCell { text, style, holds: Holds::Ambiguous }),
            },
        };
        let holds = if self.parses { self.holds(&text, &widened, style, column) } else { Holds::Nothing };
        Ok(DateCell { text, style, holds })
    }

    fn holds(&self, text: &str, widened: &str, style: CellStyle, column: usize) -> Holds {
        let placeholders = &self.readings[column].placeholders;
        match Span::of(text, style) {
            Ok(Some(span)) if !placeholders.contain(span) => Holds::Date(span),
            Ok(Some(span)) if placeholders.is_late(span) => Holds::Present { is_placeholder: true },
            Ok(Some(_)) => Holds::Placeholder,
            Ok(None) if is_present(text) => Holds::Present { is_placeholder: false },
            Ok(None) => Holds::Nothing,
            Err(_) if text.contains(['0', '9']) && placeholders::is_filler(text) => Holds::Placeholder,
            Err(_) if written::has_shape_of_day(widened) || is_garbled(text) => Holds::Broken,
            Err(_) => Holds::Text,
        }
    }
}

/// Whether a text that is no date is one mistyped number, such as `19y0` or `19988`, or a spreadsheet's `#REF!`.
fn is_garbled(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_number = text.starts_with(is_digit) && text.ends_with(is_digit) && text.len() > 3;
    let others = text.chars().filter(|&c| !is_digit(c)).count();
    text.starts_with(['#', '=']) || (is_number && others <= 1 && !text.contains([' ', '/', ',', ';', '&']))
}

/// The date as in XSD, as far as it is known. There is none if the year says all, or is no year.
fn joined(row: &Row, parts: Parts) -> Option<String> {
    let field = |column: usize| {
        let cell = row.cell(column);
        match number(cell) {
            // Surveys write an unknown part as 0, -9 or 99.
            Some(number) => {
                (number >= 1.0 && ![88.0, 99.0].contains(&number)).then(|| format!("{number:02}"))
            }
            None if is_open(cell) => None,
            None => Some(written::month_number(cell).map_or(cell.into(), |month| format!("{month:02}"))),
        }
    };
    let year =
        number(row.cell(parts.year)).filter(|year| year.fract() == 0.0 && (1.0..9998.0).contains(year))?;
    let month = field(parts.month)?;
    Some(match parts.day.and_then(field) {
        Some(day) => format!("{year:04}-{month}-{day}"),
        None => format!("{year:04}-{month}"),
    })
}
