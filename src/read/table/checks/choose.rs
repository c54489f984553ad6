//! Picks the checks that the first rows of a table bear out.

use super::dated::{At, DatedRow, Tally};
use super::restated::{self, Counting};
use super::{RowCheck, RowChecks, Unreported, usual};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::read::naming::DateName;
use crate::read::table::dates::DateReader;
use crate::read::table::headers;
use crate::read::table::layout::TableLayout;
use crate::read::table::options::Role;
use crate::read::table::periods::Period;
use crate::read::table::profile::all_periods;
use crate::read::table::rows::Row;
use crate::read::table::span::{DAY, YEAR};
use crate::time::allen::layout::Side;
use crate::time::value::Numbers;

/// Of so many rows, one may break a check that its column's name or a life explains.
pub(super) const ONE_IN_NAMED: usize = 50;
/// The same for a cell that says the dates again, and for an order that only the rows show.
const ONE_IN_RESTATED: usize = 10;
const ONE_IN_UNNAMED: usize = 100;
/// How many periods and other dates of a row are compared with each other.
const MOST_PERIODS: usize = 12;
/// A column that repeats the dates shows it within this many rows, and this many of its cells.
const FIRST_ROWS: usize = 2000;
const FIRST_CELLS: usize = 40;
/// No birth or death before 2020 is taken to lie in the future, unless it is among the latest of its column.
const SURELY_PAST: f64 = 50.0 * YEAR;

struct Chooser<'a> {
    layout: &'a TableLayout,
    rows: Vec<DatedRow<'a>>,
    periods: &'a [Period],
    checks: RowChecks,
}

impl RowChecks {
    pub(in crate::read::table) fn choose(reader: &DateReader<'_>, rows: &[Row]) -> Result<Self, Error> {
        let layout = reader.layout;
        let periods: Vec<_> = all_periods(layout).take(MOST_PERIODS.max(layout.periods.len())).collect();
        let rows = rows.iter().map(|row| DatedRow::read(reader, row, &periods)).collect::<Result<_, _>>()?;
        let mut chooser = Chooser { layout, rows, periods: &periods, checks: Self::default() };
        // Ages run over orders of magnitude, and have no today.
        let is_of_ages = |column: usize| matches!(reader.readings[column].style.numbers, Numbers::Ages(_));
        let own = || {
            (0..layout.periods.len().min(MOST_PERIODS)).filter(|&at| !periods[at].columns().any(is_of_ages))
        };
        for column in (0..layout.header.len()).filter(|&it| !layout.date_columns().any(|date| date == it)) {
            chooser.add_written(column, own());
            chooser.add_length(column);
        }
        for period in own() {
            chooser.add_orders(period);
        }
        for period in own() {
            chooser.add_limits(period);
        }
        let mut checks = chooser.checks;
        let compared = checks.all.iter().flat_map(|check| match *check {
            RowCheck::Lasts { ends, .. } | RowCheck::InOrder { ends, .. } => ends.map(|at| at.period + 1),
            _ => [0; 2],
        });
        checks.periods = periods[..compared.fold(layout.periods.len(), usize::max)].to_vec();
        Ok(checks)
    }
}

impl Chooser<'_> {
    fn tally(&self, check: RowCheck, rows: usize) -> Tally {
        let mut tally = Tally::default();
        for is_broken in self.rows.iter().take(rows).filter_map(|row| check.is_broken(row)) {
            tally.add(is_broken);
        }
        tally
    }

    /// The check that the most rows keep, if it is usual enough. Of equals it is the first.
    fn best(&self, checks: impl Iterator<Item = RowCheck>) -> Option<(RowCheck, Tally)> {
        let tallies = checks.map(|check| (check, self.tally(check, FIRST_ROWS)));
        let usual = tallies.filter(|(_, tally)| tally.is_usual(ONE_IN_RESTATED));
        usual.min_by_key(|(_, tally)| 1000 * tally.broken / tally.kept)
    }

    fn add_written(&mut self, column: usize, periods: impl Iterator<Item = usize>) {
        let cells = self.rows.iter().take(FIRST_ROWS).map(|row| row.row.cell(column));
        let mut with_digits =
            cells.filter(|cell| cell.len() > 4 && cell.contains(char::is_numeric)).take(FIRST_CELLS);
        if !with_digits.any(|cell| restated::range_in(cell).is_some()) {
            return;
        }
        let checks = periods
            .filter(|&at| self.periods[at].is_pair())
            .map(|period| RowCheck::Written { column, period });
        let is_named = DateName::of(self.layout.header.cell(column)).is_some();
        let best = self.best(checks).filter(|(_, tally)| is_named || tally.kept >= 5 * tally.broken.max(1));
        self.checks.all.extend(best.map(|(check, _)| check));
    }

    fn add_length(&mut self, column: usize) {
        let (layout, header) = (self.layout, self.layout.header.cell(column));
        let is_stated = layout.named.of(Role::Length).any(|it| it == column);
        if !is_stated
            && (!headers::is_length(header) || layout.is_read(column) || layout.named.gives(Role::Length))
        {
            return;
        }
        let own = 0..layout.periods.len().min(MOST_PERIODS);
        let mut all_ends: Vec<_> =
            own.clone().filter(|&at| self.periods[at].is_pair()).map(At::both).collect();
        // An age runs from a birth to any other date.
        for life in own.filter(|&at| self.periods[at].is_life && !is_stated) {
            let others = (0..self.periods.len()).filter(|&at| at != life).flat_map(At::both);
            all_ends.extend(others.map(|at| [At { period: life, side: Side::Beginning }, at]));
        }
        let countings = Counting::all_under(header);
        let checks = all_ends.iter().flat_map(|&ends| {
            // Dates this coarse would agree with any count.
            let grain = self.grain(ends[0]);
            let tells = move |counting: &&Counting| {
                20.0 * counting.seconds() >= grain || headers::unit_of_length(header).is_some()
            };
            countings.iter().filter(tells).map(move |&counting| RowCheck::Lasts { column, ends, counting })
        });
        let best = self.best(checks).map(|(check, _)| check);
        if is_stated {
            let is_in_years = countings.len() > 2 && self.grain(At::both(0)[0]) > 300.0 * DAY;
            let plain =
                RowCheck::Lasts { column, ends: At::both(0), counting: countings[usize::from(is_in_years)] };
            self.checks.stated.push(best.unwrap_or(plain));
        } else {
            self.checks.all.extend(best);
        }
    }

    /// How finely most dates there are written.
    fn grain(&self, at: At) -> f64 {
        let mut widths: Vec<_> =
            self.rows.iter().take(FIRST_ROWS).filter_map(|row| Some(row.point(at)?.span.width())).collect();
        widths.order_by(f64::total_cmp);
        widths.get(widths.len() / 2).copied().unwrap_or_default()
    }

    /// That the other dates of a row lie within this period.
    fn add_orders(&mut self, outer: usize) {
        let period = self.periods[outer];
        if !period.is_life && !period.is_pair() {
            return;
        }
        let [start, end] = At::both(outer);
        for inner in (0..self.periods.len()).filter(|&at| at != outer && !self.periods[at].is_life) {
            let [first, last] = At::both(inner);
            let mut orders = vec![[start, if self.periods[inner].start.is_some() { first } else { last }]];
            if !period.is_guess {
                orders.extend([[first, end], [last, end]]);
            }
            for ends in orders {
                let check = RowCheck::InOrder { ends, is_of_life: period.is_life };
                let tally = self.tally(check, usize::MAX);
                let is_shown = tally.kept >= ONE_IN_UNNAMED * tally.broken.max(1);
                if is_shown || (period.is_life && tally.is_usual(ONE_IN_NAMED)) {
                    self.checks.all.push(check);
                } else if period.is_life && tally.is_usual(5) {
                    let [later, earlier] = ends.map(|at| self.layout.label(self.rows[0].column(at)));
                    self.checks.unreported.push(Unreported { later, earlier, rows: tally.broken });
                }
            }
        }
    }

    fn add_limits(&mut self, period: usize) {
        let [start, end] = At::both(period);
        let dates_at = |at| {
            self.rows
                .iter()
                .filter_map(move |row| row.point(at))
                .map(|it| it.span)
                .filter(|it| it.is_bounded())
        };
        let sorted = |mut numbers: Vec<f64>| {
            numbers.order_by(f64::total_cmp);
            numbers
        };
        let mut checks = Vec::new();
        let length = |row: &DatedRow<'_>| Some(row.point(end)?.span.first - row.point(start)?.span.first);
        let lengths = sorted(self.rows.iter().filter_map(length).filter(|it| it.is_finite()).collect());
        // Among single dates, any range would be long.
        let may_last =
            self.periods[period].is_pair() || lengths.get(lengths.len() / 2).is_some_and(|&it| it > 0.0);
        let longest =
            usual::longest(&lengths, self.grain(end), self.periods[period].is_life).filter(|_| may_last);
        let rounded =
            |most: f64| if most >= YEAR { (most / YEAR).round() * YEAR } else { (most / DAY).ceil() * DAY };
        checks.extend(longest.map(|most| RowCheck::NoLonger { period, most: rounded(most) }));
        let ends =
            dates_at(end).filter(|_| self.periods[period].is_pair() || self.periods[period].start.is_none());
        let dates = sorted(dates_at(start).chain(ends).map(|span| span.first).collect());
        if let Some(extent) =
            usual::extent(&dates).filter(|[_, latest]| (0.0..8000.0).contains(&(1970.0 + latest / YEAR)))
        {
            checks.extend([start, end].map(|at| RowCheck::Among { at, extent }));
        }
        // These come last, since only the rules know today. An end is in the future if its beginning is.
        for at in [end, start].into_iter().filter(|_| self.periods[period].is_life) {
            let dates = sorted(dates_at(at).map(|span| span.first).collect());
            // Many lives in centuries to come are a story's.
            let is_fiction =
                dates.get(dates.len() * 2 / 3).is_some_and(|&date| date > 130.0 * YEAR) && dates.len() > 3;
            let latest = dates.get(dates.len().saturating_sub(3)).filter(|_| !is_fiction);
            checks.extend(latest.map(|date| RowCheck::Past { at, from: date.min(SURELY_PAST) }));
        }
        self.checks.all.extend(checks);
    }
}
