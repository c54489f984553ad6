//! Rows that come one at a time: those that have not ended, the gaps, and the overlaps that `--learn` finds.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::choose::ONE_IN_NAMED;
use super::claim::{Claim, End, Expectation, NodeName, Says};
use super::dated::Tally;
use super::links::Links;
use super::noted::{Between, Noted, each_row};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::read::table::dates::Holds;
use crate::read::table::details::Check;
use crate::read::table::headers::{self, Naming};
use crate::read::table::key::Key;
use crate::read::table::plan::Table;
use crate::read::table::span::DAY;
use crate::time::allen::layout::Side;

const INSIDE: &str = "http://www.w3.org/2006/time#inside";
/// A key is one of a succession if this many of its rows begin as another ends.
const FEWEST_HANDOVERS: usize = 10;

/// The rows with each value of a key.
type Successions = BTreeMap<String, Vec<Noted>>;

pub(in crate::read::table) fn add(
    tables: &[Table<'_>],
    learns: bool,
    links: &mut [Links],
) -> Result<(), Error> {
    let key_of = |at: usize| {
        Key::named(&tables[at].plan.layout, tables[at].source.tables.options.one_at_a_time.as_ref()?)
    };
    let allows_no_gaps = |at: usize| tables[at].source.tables.options.no_gaps;
    let (mut held, mut successions) = (FxHashSet::default(), Successions::new());
    for (at, key) in (0..tables.len()).filter_map(|at| Some((at, key_of(at)?))) {
        add_held(&tables[at], key, &mut held)?;
    }
    for at in 0..tables.len() {
        match key_of(at) {
            Some(key) if allows_no_gaps(at) || !held.is_empty() => {
                gather(
                    tables,
                    at,
                    key,
                    &|value| allows_no_gaps(at) || held.contains(value),
                    &mut successions,
                )?;
            }
            None if learns => learn(tables, at, links)?,
            _ => {}
        }
    }
    for (value, mut rows) in successions {
        in_order(&mut rows);
        add_present(&value, &rows, tables, links)?;
        for [earlier, later] in neighbours(&rows).filter(|[_, later]| allows_no_gaps(later.table)) {
            let Some((end, start)) = earlier.point(Side::End).zip(later.point(Side::Beginning)) else {
                continue;
            };
            // A moment may stand for its day, as where every end is a midnight.
            let (most, limit) = if end.span.width() < DAY / 2.0 { (DAY, "P1D") } else { (0.0, "P0D") };
            if start.span.first - end.span.last > most {
                let rule = Expectation::new(Check::NoGaps, Side::End, Side::Beginning);
                let rule = Expectation { at_most: Some(limit.into()), ..rule };
                Between { rows: [earlier, later], speaker: 1, column: None, rule }.add(tables, links)?;
            }
        }
    }
    Ok(())
}

/// Adds the values of the key that a row still holds.
fn add_held(table: &Table<'_>, mut key: Key, held: &mut FxHashSet<String>) -> Result<(), Error> {
    each_row(table, &mut |body, _| {
        let value = key.value(table, &body.row, &body.subject);
        let [_, end] = table.dates().period(&body.row, table.plan.layout.periods[0])?;
        if matches!(end.holds, Holds::Present { .. }) {
            held.insert(value);
        }
        Ok(ControlFlow::Continue(()))
    })
}

fn gather(
    tables: &[Table<'_>],
    at: usize,
    mut key: Key,
    is_wanted: &dyn Fn(&str) -> bool,
    successions: &mut Successions,
) -> Result<(), Error> {
    each_row(&tables[at], &mut |body, ordinal| {
        let value = key.value(&tables[at], &body.row, &body.subject);
        if !value.is_empty() && is_wanted(&value) {
            successions.entry(value).or_default().push(Noted::of(tables, at, body, ordinal, 0)?);
        }
        Ok(ControlFlow::Continue(()))
    })
}

/// A row whose start is unknown may have begun before all others, and one whose end is may outlast them.
fn reach(row: &Noted) -> [f64; 2] {
    let [start, end] = row.points;
    [start.map_or(f64::NEG_INFINITY, |it| it.span.first), end.map_or(f64::INFINITY, |it| it.span.last)]
}

fn in_order(rows: &mut [Noted]) {
    rows.order_by(|one, other| {
        let ([start, end], [other_start, other_end]) = (reach(one), reach(other));
        start.total_cmp(&other_start).then(end.total_cmp(&other_end))
    });
}

/// Each row but the first, after the one before it that ends last.
fn neighbours(rows: &[Noted]) -> impl Iterator<Item = [&Noted; 2]> {
    let mut last = rows.first();
    rows.iter().skip(1).filter_map(move |row| {
        let earlier = last?;
        last = Some(if reach(row)[1] >= reach(earlier)[1] { row } else { earlier });
        Some([earlier, row])
    })
}

/// Rows that have not ended share the present. Beside just one, a later holder is only unexpected.
fn add_present(value: &str, rows: &[Noted], tables: &[Table<'_>], links: &mut [Links]) -> Result<(), Error> {
    let holders: Vec<_> = rows.iter().filter(|row| row.is_present).collect();
    for holder in holders.iter().filter(|_| holders.len() > 1) {
        let to = End::Other(NodeName::Named(format!("the present ({value})")));
        let column = holder.column(tables, Side::End);
        links[holder.table]
            .add(holder.line, Claim { from: holder.own(), to, column, says: Says::Link(INSIDE) });
    }
    let Some((holder, start)) = holders.last().and_then(|&it| Some((it, it.point(Side::Beginning)?))) else {
        return Ok(());
    };
    let begins_later = |row: &&Noted| row.point(Side::Beginning).is_some_and(|it| start.is_before(it));
    let Some(later) = rows.iter().find(begins_later) else { return Ok(()) };
    let rule = Expectation::new(Check::StillHeld, Side::Beginning, Side::Beginning);
    let rule = Expectation { at_most: Some("P0D".into()), ..rule };
    let column = Some(holder.column(tables, Side::End));
    Between { rows: [holder, later], speaker: 0, column, rule }.add(tables, links)
}

/// Expects no overlap under the first key whose rows follow each other and nearly never have one.
fn learn(tables: &[Table<'_>], at: usize, links: &mut [Links]) -> Result<(), Error> {
    let layout = &tables[at].plan.layout;
    if layout.is_standard || !layout.periods[0].is_pair() {
        return Ok(());
    }
    let is_key = |&column: &usize| {
        matches!(headers::naming(layout.header.cell(column)), Naming::Holder | Naming::Identifier)
    };
    let ids = (0..layout.header.len()).filter(is_key).filter(|it| layout.subject != [*it]).take(3);
    let keys = [Vec::new(), layout.subject.clone()]
        .into_iter()
        .chain(layout.object.into_iter().chain(ids).map(|it| vec![it]));
    for key in keys {
        let mut successions = Successions::new();
        gather(tables, at, Key::of(key), &|_| true, &mut successions)?;
        for rows in successions.values_mut() {
            rows.retain(|row| row.points.iter().all(Option::is_some));
            in_order(rows);
        }
        let (mut tally, mut handovers, mut overlaps) = (Tally::default(), 0, Vec::new());
        for pair @ [earlier, later] in successions.values().flat_map(|rows| neighbours(rows)) {
            let Some((end, start)) = earlier.point(Side::End).zip(later.point(Side::Beginning)) else {
                continue;
            };
            tally.add(start.is_before(end));
            handovers += usize::from(!start.is_before(end) && start.span.first - end.span.last <= DAY);
            overlaps.extend(start.is_before(end).then_some(pair));
        }
        if tally.is_usual(ONE_IN_NAMED)
            && handovers >= FEWEST_HANDOVERS.max(tally.kept / 10).max(5 * tally.broken)
        {
            for rows in overlaps {
                let rule = Expectation::in_order(Check::UsuallyOneAtATime, Side::End, Side::Beginning);
                Between { rows, speaker: 1, column: None, rule }.add(tables, links)?;
            }
            break;
        }
    }
    Ok(())
}
