//! Chooses for each column of dates the reading that its cells support.

use super::body::Body;
use super::dates::{DateReader, Holds, Reading, reversal};
use super::headers::Units;
use super::layout::TableLayout;
use super::periods::Period;
use super::placeholders::Placeholders;
use super::rows::Row;
use super::sample::{SERIALS, counts_back, number};
use super::span::{Span, ticks};
use crate::base::error::Error;
use crate::read::naming::is_much;
use crate::time::value::written::{is_open, short_year};
use crate::time::value::{AgeUnit, Numbers, Unit};

/// How many rows, and how much of their text, a profile rests on.
const MOST_ROWS: usize = 50_000;
const MOST_BYTES: usize = 8 << 20;
/// From this many cells of words on, a column gets one finding for them all.
const RECURRING: usize = 3;

/// The first rows of data.
pub(super) fn first_rows(mut body: Body<'_>) -> Result<Vec<Row>, Error> {
    let (mut rows, mut bytes) = (Vec::new(), 0);
    while rows.len() < MOST_ROWS && bytes < MOST_BYTES && body.advance()? {
        if !body.is_shifted() {
            bytes += body.row.size();
            rows.push(body.row.text_only());
        }
    }
    Ok(rows)
}

/// The periods, and each other column of dates as one.
pub(super) fn all_periods(layout: &TableLayout) -> impl Iterator<Item = Period> {
    let others =
        layout.unread_dates.iter().map(|&column| Period { is_guess: true, ..Period::within(column) });
    layout.periods.iter().copied().chain(others)
}

/// A reading for each column. `reader` has none yet.
pub(super) fn readings(reader: DateReader<'_>, rows: &[Row]) -> Result<Vec<Reading>, Error> {
    let layout = reader.layout;
    let mut readings = vec![Reading::default(); layout.header.len()];
    if layout.is_standard {
        return Ok(readings);
    }
    let century_from = century(layout, rows);
    for period in all_periods(layout) {
        let guessed_age = guessed_age(rows, period);
        for column in period.columns() {
            let (units, reading) = (Units::of(layout.header.cell(column)), &mut readings[column]);
            let stated_age = period.columns().find_map(|it| Units::of(layout.header.cell(it)).age);
            let guessed_age = guessed_age.filter(|_| stated_age.is_none() && !units.is_before_christ);
            reading.is_before_christ = units.is_before_christ;
            reading.style.century_from = Some(century_from);
            reading.style.is_guess = period.is_guess
                || guessed_age.is_some()
                || (stated_age.is_none() && has_only_short_years(rows, period));
            reading.style.numbers = match units.age.or(stated_age).or(guessed_age) {
                Some(unit) => Numbers::Ages(unit),
                None if has_serials(rows, column) => Numbers::Serials,
                None => Numbers::Years,
            };
        }
    }
    for period in all_periods(layout) {
        let mut spans = [Vec::new(), Vec::new()];
        for (spans, column) in spans.iter_mut().zip(period.columns()) {
            let Cells { dates, broken, words } =
                cells_in(DateReader { readings: &readings, ..reader }, rows, column)?;
            readings[column].is_unreadable = is_much(broken + words, broken + words + dates.len());
            readings[column].has_words = words >= RECURRING;
            *spans = dates;
        }
        for (at, column) in period.columns().enumerate() {
            if !matches!(readings[column].style.numbers, Numbers::Ages(_)) {
                readings[column].placeholders = Placeholders::among(&spans[at], &spans[1 - at]);
                readings[column].padded_to = padding(&spans[at]);
            }
        }
    }
    for period in layout.periods.iter().filter(|period| period.is_pair()) {
        let (Some(start), Some(end)) = (period.start, period.end) else { continue };
        let (mut reversed, mut dated) = (0, 0);
        for row in rows {
            let cells = DateReader { readings: &readings, ..reader }.period(row, *period)?;
            dated += usize::from(cells.iter().all(|cell| cell.span().is_some()));
            reversed += usize::from(reversal(&cells).is_some());
        }
        if is_much(reversed, dated) && !layout.is_stated(end) {
            readings[end].is_reversed = true;
            readings[start].style.is_guess = true;
            readings[end].style.is_guess = true;
        }
    }
    Ok(readings)
}

/// The dates of a column, and how many of its cells cannot be read.
#[derive(Default)]
struct Cells {
    dates: Vec<Span>,
    broken: usize,
    words: usize,
}

fn cells_in(reader: DateReader<'_>, rows: &[Row], column: usize) -> Result<Cells, Error> {
    let mut cells = Cells::default();
    for row in rows {
        match reader.cell(reader.text(row, column), column)?.holds {
            Holds::Date(span) => cells.dates.push(span),
            Holds::Broken => cells.broken += 1,
            Holds::Text => cells.words += 1,
            _ => {}
        }
    }
    Ok(cells)
}

/// The first of the hundred years that years of two digits lie in. They are cut where they leave the widest gap.
fn century(layout: &TableLayout, rows: &[Row]) -> i16 {
    let mut is_used = [false; 100];
    for column in all_periods(layout).flat_map(Period::columns) {
        for cell in rows.iter().map(|row| row.cell(column)) {
            if let Some(year) = short_year(cell).and_then(|at| cell[at..at + 2].parse::<usize>().ok()) {
                is_used[year] = true;
            }
        }
    }
    let gap_after = |year: usize| (1..100).take_while(|ahead| !is_used[(year + ahead) % 100]).count();
    // Where all are used, the cut is at 2030, as in spreadsheets.
    let used = (30..130).map(|year| year % 100).filter(|&year| is_used[year]);
    let last = used.max_by_key(|&year| gap_after(year)).unwrap_or(29);
    let latest = last + if last < 50 { 2000 } else { 1900 };
    (latest + gap_after(last) / 2) as i16 - 99
}

/// Numbers that count back with no unit are taken for millions of years if they have fractions.
fn guessed_age(rows: &[Row], period: Period) -> Option<AgeUnit> {
    let (start, end) = period.start.zip(period.end).filter(|&(start, end)| counts_back(rows, start, end))?;
    let mut numbers =
        rows.iter().flat_map(|row| [start, end].map(|column| number(row.cell(column)))).flatten();
    Some(if numbers.any(|number| number.fract() != 0.0) { AgeUnit::Millions } else { AgeUnit::Years })
}

fn filled(rows: &[Row], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().map(move |row| row.cell(column)).filter(|cell| !is_open(cell))
}

fn has_serials(rows: &[Row], column: usize) -> bool {
    let is_serial = |cell: &&str| cell.len() >= 5 && number(cell).is_some_and(|it| SERIALS.contains(&it));
    let is_year = |cell: &&str| cell.len() == 4;
    let serials = filled(rows, column).filter(is_serial).count();
    serials > filled(rows, column).filter(is_year).count() && 10 * serials >= 3 * filled(rows, column).count()
}

/// Such years may well have lost their century.
fn has_only_short_years(rows: &[Row], period: Period) -> bool {
    period.columns().flat_map(|column| filled(rows, column)).all(|cell| cell.len() <= 2)
}

/// The largest unit whose first moment many of the dates are, though they are written more finely.
fn padding(spans: &[Span]) -> Option<Unit> {
    let is_padded = |&(unit, tenths): &(Unit, usize)| {
        let is_first = |span: &&Span| {
            let first = ticks(span.first);
            span.is_bounded() && unit.start(first) == first && ticks(span.last) < unit.end(first)
        };
        let some = &spans[..spans.len().min(2000)];
        let firsts = some.iter().filter(is_first).count();
        firsts > 1 && 10 * firsts >= tenths * some.len()
    };
    [(Unit::Year, 1), (Unit::Month, 5), (Unit::Day, 1)].into_iter().find(is_padded).map(|(unit, _)| unit)
}
