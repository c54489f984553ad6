//! A row with its dates, and how two of them compare.

use crate::base::error::Error;
use crate::read::table::dates::{Cells, DateReader, reversal};
use crate::read::table::details::Quote;
use crate::read::table::layout::{TableLayout, shortened};
use crate::read::table::periods::Period;
use crate::read::table::rows::Row;
use crate::read::table::span::Span;
use crate::time::allen::layout::Side;

/// One side of one of a row's periods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read::table) struct At {
    pub period: usize,
    pub side: Side,
}

impl At {
    pub(in crate::read::table) fn both(period: usize) -> [Self; 2] {
        Side::BOTH.map(|side| Self { period, side })
    }
}

/// A date that can be compared.
#[derive(Clone, Copy)]
pub(in crate::read::table) struct Point {
    pub span: Span,
    pub side: Side,
}

impl Point {
    /// As the rules have it: an end may lie at the midnight that closes its day.
    pub(in crate::read::table) fn is_before(self, other: Self) -> bool {
        if self.side == Side::End {
            self.span.last < other.span.first
        } else {
            self.span.is_before(other.span)
        }
    }

    /// The least and the most time from here to there.
    pub(super) fn until(self, other: Self) -> [f64; 2] {
        [other.span.first - self.span.last, other.span.last - self.span.first]
    }
}

pub(in crate::read::table) struct DatedRow<'a> {
    pub row: &'a Row,
    pub periods: &'a [Period],
    /// Those of each period.
    pub cells: Vec<Cells<'a>>,
}

impl<'a> DatedRow<'a> {
    pub(in crate::read::table) fn read(
        reader: &DateReader<'_>,
        row: &'a Row,
        periods: &'a [Period],
    ) -> Result<Self, Error> {
        let cells = periods.iter().map(|&period| reader.period(row, period)).collect::<Result<_, _>>()?;
        Ok(Self { row, periods, cells })
    }

    /// There is none if the date is doubtful, or its period has a finding already.
    pub(in crate::read::table) fn point(&self, At { period, side }: At) -> Option<Point> {
        let cells = &self.cells[period];
        let span =
            cells[side as usize].span().filter(|span| !span.is_doubtful && reversal(cells).is_none())?;
        Some(Point { span, side })
    }

    pub(in crate::read::table) fn column(&self, at: At) -> usize {
        self.periods[at.period].at(at.side).unwrap_or_default()
    }

    pub(in crate::read::table) fn quote(&self, layout: &TableLayout, at: At) -> Quote {
        Quote {
            header: layout.label(self.column(at)),
            text: shortened(&self.cells[at.period][at.side as usize].text),
        }
    }
}

/// How many rows keep a rule, and how many break it.
#[derive(Clone, Copy, Default)]
pub(in crate::read::table) struct Tally {
    pub kept: usize,
    pub broken: usize,
}

impl Tally {
    pub(in crate::read::table) fn add(&mut self, is_broken: bool) {
        self.kept += usize::from(!is_broken);
        self.broken += usize::from(is_broken);
    }

    /// Whether the exceptions are few enough to be slips: three, or one in `one_in`.
    pub(in crate::read::table) fn is_usual(self, one_in: usize) -> bool {
        self.kept >= 2 * self.broken.max(1)
            && (self.broken <= 3 || self.broken * one_in <= self.kept + self.broken)
    }
}
