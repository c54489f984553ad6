//! The first rows of a table, and what each column holds in them.

use rustc_hash::FxHashSet;

use super::grid::Rows;
use super::rows::Row;
use super::span::Span;
use crate::base::error::Error;
use crate::read::naming::DateName;
use crate::time::value::written::{is_open, split_range};
use crate::time::value::{CellStyle, is_date};

/// How many rows, and how much of their text, the roles of the columns are judged by.
const SAMPLE_ROWS: usize = 300;
const SAMPLE_BYTES: usize = 1 << 20;
/// Any century will do to see that a cell is a date.
const ANY_CENTURY: CellStyle = CellStyle { century_from: Some(1950), ..CellStyle::PLAIN };
/// The days from 1927 to 2119, as a spreadsheet counts them.
pub(super) const SERIALS: std::ops::Range<f64> = 10_000.0..80_000.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Empty, or a sign for that.
    Open,
    /// A date or a range that could hardly be a count or an amount.
    Date,
    /// A number from 1000 to 2199.
    Year,
    /// Another number that can be read as a year.
    FarYear,
    Serial,
    Number,
    TimeOfDay,
    /// A few words with a digit, which may be a date that we cannot read.
    Figures,
    Text,
    Prose,
}

impl Kind {
    fn of(cell: &str) -> Self {
        if is_open(cell) {
            return Self::Open;
        }
        if let Some(number) = number(cell) {
            return match is_date(cell) {
                _ if (-9.0..=0.0).contains(&number) && number.fract() == 0.0 => Self::Open,
                true if (1000.0..2200.0).contains(&number) => Self::Year,
                true if cell.len() == "20240331".len() && (1.7e7..2.2e7).contains(&number) => Self::Date,
                true if cell.len() > 2 => Self::FarYear,
                _ if SERIALS.contains(&number) => Self::Serial,
                _ => Self::Number,
            };
        }
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        // `120-125` may be pages, and `555-0100` a telephone.
        let is_range =
            |[start, _]: [String; 2]| number(&start).is_none_or(|it| (1000.0..2200.0).contains(&it));
        // Letters and digits alternate in a code, which is slow to rule out as a range.
        let switches =
            cell.as_bytes().windows(2).filter(|it| it[0].is_ascii_digit() && it[1].is_ascii_alphabetic());
        if (has_digit || cell.len() < 20)
            && switches.count() < 5
            && (is_date(&ANY_CENTURY.widened(cell)) || split_range(cell).is_some_and(is_range))
        {
            Self::Date
        } else if has_digit && cell.find(':').is_some_and(|at| at <= 2) {
            Self::TimeOfDay
        } else if cell.split(' ').nth(4).is_some() {
            Self::Prose
        } else if has_digit {
            Self::Figures
        } else {
            Self::Text
        }
    }

    fn is_number(self) -> bool {
        matches!(self, Self::Year | Self::FarYear | Self::Serial | Self::Number)
    }
}

/// The number that a cell is. Words such as `nan` and `inf` are none.
pub(super) fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|_| !cell.contains(char::is_alphabetic))
}

pub(super) struct Sample {
    pub(super) rows: Vec<Row>,
    kinds: Vec<Vec<Kind>>,
}

impl Sample {
    pub(super) fn of(mut all: Rows) -> Result<Self, Error> {
        let (mut row, mut rows, mut bytes) = (Row::default(), Vec::new(), 0);
        while rows.len() < SAMPLE_ROWS && bytes < SAMPLE_BYTES && all.next(&mut row)? {
            bytes += row.size();
            rows.push(row.clone());
        }
        let kinds = rows.iter().map(|row| row.cells().map(Kind::of).collect()).collect();
        Ok(Self { rows, kinds })
    }

    /// The rows from this one on.
    pub(super) fn from(&self, at: usize) -> Below<'_> {
        Below { rows: &self.rows[at..], kinds: &self.kinds[at..] }
    }

    /// Whether the row has dates or numbers where the rows below have them, and no words there.
    pub(super) fn is_like_data(&self, at: usize) -> bool {
        let below = self.from(at + 1);
        let mut is_alike = false;
        for (column, &kind) in self.kinds[at].iter().enumerate().filter(|(_, kind)| **kind != Kind::Open) {
            let content = below.content(column);
            let is_value = kind == Kind::Date || kind.is_number();
            if content.is_clearly_dates() && !is_value {
                return false;
            }
            is_alike |=
                is_value && (content.is_clearly_dates() || content.is_numbers() || below.rows.is_empty());
        }
        is_alike
    }
}

/// The rows under a header.
#[derive(Clone, Copy)]
pub(super) struct Below<'a> {
    pub(super) rows: &'a [Row],
    kinds: &'a [Vec<Kind>],
}

/// In how many rows one column's date comes before another's, and after it.
#[derive(Default)]
pub(super) struct Order {
    pub(super) rising: usize,
    pub(super) falling: usize,
    pub(super) level: usize,
}

impl<'a> Below<'a> {
    /// The column's cells. A row of one cell may be a heading or a footer.
    fn cells(self, column: usize) -> impl Iterator<Item = (&'a str, Kind)> {
        self.rows.iter().zip(self.kinds).filter_map(move |(row, kinds)| {
            let kind = kinds.get(column).copied().unwrap_or(Kind::Open);
            let is_data = matches!(kind, Kind::Date | Kind::Year) || row.filled().nth(1).is_some();
            is_data.then(|| (row.cell(column), kind))
        })
    }

    pub(super) fn content(self, column: usize) -> Content {
        let mut content = Content::default();
        for (cell, kind) in self.cells(column) {
            content.starts_filled |= content.rows == 0 && !cell.is_empty();
            content.rows += 1;
            content.counts[kind as usize] += 1;
        }
        content
    }

    pub(super) fn distinct(self, column: usize) -> usize {
        let filled = self.cells(column).filter(|(_, kind)| *kind != Kind::Open);
        filled.map(|(cell, _)| cell).collect::<FxHashSet<_>>().len()
    }

    pub(super) fn order(self, start: usize, end: usize) -> Order {
        let mut order = Order::default();
        for (row, kinds) in self.rows.iter().zip(self.kinds) {
            let span = |column: usize| {
                let cell = kinds.get(column).filter(|kind| **kind != Kind::Open).map(|_| row.cell(column))?;
                Span::of(cell, ANY_CENTURY).ok()?
            };
            match span(start).zip(span(end)) {
                Some((start, end)) if end.is_before(start) => order.falling += 1,
                Some((start, end)) if start.is_before(end) => order.rising += 1,
                Some(_) => order.level += 1,
                None => {}
            }
        }
        order
    }
}

/// Whether two columns of numbers count back in time, as ages do. An end that many rows share may be a placeholder.
pub(super) fn counts_back(rows: &[Row], start: usize, end: usize) -> bool {
    let pairs = rows.iter().filter_map(|row| number(row.cell(start)).zip(number(row.cell(end))));
    let (mut falling, mut rising, mut are_years) = (FxHashSet::default(), 0, true);
    for (start, end) in pairs.filter(|&(start, end)| start != end && end >= 0.0) {
        are_years &=
            [start, end].iter().all(|it| *it == 0.0 || (it.fract() == 0.0 && (1000.0..2200.0).contains(it)));
        if end < start {
            falling.insert(end.to_bits());
        } else {
            rising += 1;
        }
    }
    !are_years && falling.len() >= 3 && falling.len() >= 3 * rising
}

/// What the first cells of a column hold.
#[derive(Default)]
pub(super) struct Content {
    pub(super) starts_filled: bool,
    rows: usize,
    counts: [usize; Kind::Prose as usize + 1],
}

impl Content {
    fn count(&self, kinds: &[Kind]) -> usize {
        kinds.iter().map(|&kind| self.counts[kind as usize]).sum()
    }

    fn filled(&self) -> usize {
        self.rows - self.count(&[Kind::Open])
    }

    fn is_mostly(&self, kinds: &[Kind]) -> bool {
        2 * self.count(kinds) > self.filled()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.filled() == 0
    }

    pub(super) fn is_nearly_full(&self) -> bool {
        10 * self.filled() >= 9 * self.rows
    }

    /// Whether its dates could hardly be counts or amounts. Bare years must have next to no other number among them.
    pub(super) fn is_clearly_dates(&self) -> bool {
        let others = self.count(&[Kind::FarYear, Kind::Serial, Kind::Number]);
        self.is_mostly(&[Kind::Date])
            || (self.is_mostly(&[Kind::Date, Kind::Year]) && 5 * others <= self.filled())
    }

    pub(super) fn is_text(&self) -> bool {
        self.is_mostly(&[Kind::TimeOfDay, Kind::Figures, Kind::Text, Kind::Prose])
    }

    pub(super) fn is_prose(&self) -> bool {
        self.is_mostly(&[Kind::Prose])
    }

    pub(super) fn is_numbers(&self) -> bool {
        self.is_mostly(&[Kind::Year, Kind::FarYear, Kind::Serial, Kind::Number])
    }

    pub(super) fn is_times_of_day(&self) -> bool {
        self.is_mostly(&[Kind::TimeOfDay])
    }

    /// The plainer the header, the less the cells have to show.
    pub(super) fn bears_out(&self, name: &DateName) -> bool {
        let dates = self.count(&[Kind::Date, Kind::Year, Kind::FarYear]);
        let serials = if name.names_time { self.count(&[Kind::Serial]) } else { 0 };
        if self.is_times_of_day() || self.is_prose() {
            false
        } else if name.topic.is_empty() {
            3 * (dates + serials + self.count(&[Kind::Figures])) >= self.filled()
        } else if name.names_measure {
            self.is_mostly(&[Kind::Date]) && !self.is_numbers()
        } else if name.names_time {
            2 * (dates + serials) > self.filled()
        } else {
            self.is_mostly(&[Kind::Date, Kind::Year])
        }
    }
}
