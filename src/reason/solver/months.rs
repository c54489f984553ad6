//! Narrows durations with months by XSD date arithmetic, wherever an end is known.
//!
//! A date is carried along equalities and durations with the zone that it was written in,
//! since the zone decides which day it is. The narrowest date reaches each node first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::system::{System, Vertex};
use crate::base::collections::Lists;
use crate::base::sorting::Sorting;
use crate::reason::network::{Edge, Length};
use crate::store::ids::Cause;
use crate::time::value::calendar::{Date, day_of};
use crate::time::value::{Bound, Clock, DAY, Duration, Form, Range, Ticks, Value, Zone};

/// Over more days than this, a month can be taken to have any of its lengths.
const MOST_DAYS: i64 = 800;

/// Where on the calendar a node is known to be.
#[derive(Clone, Copy)]
struct Anchor {
    node: Vertex,
    wall: Range,
    zone: Zone,
    cause: Cause,
    /// The index of the length that the anchor came over, if it came over one.
    over: Option<u32>,
}

impl Anchor {
    /// Holds another node to a range on this anchor's wall clock.
    fn place(self, system: &mut System, node: Vertex, wall: Range, cause: Cause) {
        let clock = if self.zone == Zone::Absent { Clock::Local } else { Clock::Utc };
        system.add_range(node, clock, wall.shifted(-self.zone.offset()), cause);
    }
}

pub(super) struct Calendar<'a> {
    lengths: &'a [Length],
    equalities: Vec<Edge>,
    lengths_at: Lists,
    equalities_at: Lists,
    offers: Vec<Anchor>,
    /// Days spanned, steps from a written date, and index in `offers`.
    best_first: BinaryHeap<Reverse<(i64, u32, u32)>>,
}

impl<'a> Calendar<'a> {
    pub(super) fn new(nodes: usize, lengths: &'a [Length], equalities: Vec<Edge>) -> Self {
        let ends =
            lengths.iter().zip(0..).flat_map(|(length, at)| [(length.beginning, at), (length.end, at)]);
        Self {
            lengths,
            lengths_at: Lists::new(nodes, ends),
            equalities_at: Lists::by_key(nodes, &equalities, |edge| edge.from),
            equalities,
            offers: Vec::new(),
            best_first: BinaryHeap::new(),
        }
    }

    pub(super) fn narrow(mut self, system: &mut System, dates: impl Iterator<Item = (Vertex, Value, Cause)>) {
        let mut bounds = Vec::new();
        for (node, value, cause) in dates {
            // A position in mean years is not on a calendar day that its author had in mind.
            let is_on_calendar =
                value.is_date() && !matches!(value.form, Form::Position(scale) if !scale.is_unix());
            if is_on_calendar && value.zone != Zone::Unresolved {
                let anchor = Anchor { node, wall: value.wall_range(), zone: value.zone, cause, over: None };
                if value.is_lower_bound() || value.is_upper_bound() {
                    bounds.push(anchor);
                } else {
                    self.offer(anchor, 0);
                }
            }
        }
        self.offer_bounds(system, bounds);
        let anchors = self.spread(system);
        for (length, index) in
            self.lengths.iter().zip(0..).filter(|(length, _)| length.duration.months() != 0)
        {
            let anchor = |node: Vertex| anchors[node as usize].map(|at| self.offers[at as usize]);
            let own = |node| anchor(node).filter(|anchor| anchor.over != Some(index));
            let (beginning, end) = (own(length.beginning), own(length.end));
            if let Some(beginning) = beginning {
                let cause = system.derive(vec![beginning.cause, length.cause]);
                let (lengths, wall) = forward(beginning.wall, length.duration);
                system.add_length(length, lengths, cause);
                beginning.place(system, length.end, wall, cause);
            }
            // Where the zones differ, the sum is made in that of the beginning.
            if let Some(end) = end
                && beginning.is_none_or(|beginning| beginning.zone == end.zone)
            {
                let cause = system.derive(vec![length.cause, end.cause]);
                let (lengths, wall) = backward(end.wall, length.duration);
                system.add_length(length, lengths, cause);
                end.place(system, length.beginning, wall, cause);
            }
        }
    }

    /// Offers each node's tightest bounds, and what lies between them if they are in one zone.
    fn offer_bounds(&mut self, system: &mut System, mut bounds: Vec<Anchor>) {
        bounds.order_by_key(|bound| bound.node);
        for of_node in bounds.chunk_by(|one, other| one.node == other.node) {
            let lower = of_node.iter().max_by_key(|bound| bound.wall.earliest);
            let upper = of_node.iter().min_by_key(|bound| bound.wall.latest);
            let Some((&lower, &upper)) = lower.zip(upper) else { continue };
            let wall = lower.wall.intersection(upper.wall);
            if lower.zone == upper.zone && wall != lower.wall && wall != upper.wall && !wall.is_empty() {
                let cause = system.derive(vec![lower.cause, upper.cause]);
                self.offer(Anchor { wall, cause, ..lower }, 0);
            } else {
                self.offer(if lower.wall.earliest.is_finite() { lower } else { upper }, 0);
            }
        }
    }

    fn offer(&mut self, anchor: Anchor, steps: u32) {
        let Range { earliest, latest } = anchor.wall;
        if earliest.is_finite() || latest.is_finite() {
            let is_closed = earliest.is_finite() && latest.is_finite();
            let days =
                if is_closed { day_of(latest.ceiling() - earliest.floor() + DAY - 1) } else { i64::MAX };
            self.best_first.push(Reverse((days, steps, self.offers.len() as u32)));
            self.offers.push(anchor);
        }
    }

    /// Gives each node's anchor, as an index in `offers`.
    fn spread(&mut self, system: &mut System) -> Vec<Option<u32>> {
        let mut anchors = vec![None; system.nodes];
        while let Some(Reverse((_, steps, at))) = self.best_first.pop() {
            let anchor = self.offers[at as usize];
            if anchors[anchor.node as usize].is_some() {
                continue;
            }
            anchors[anchor.node as usize] = Some(at);
            let equal = self.equalities_at.of(anchor.node).iter().map(|&at| self.equalities[at as usize]);
            let mut onward: Vec<_> = equal.map(|edge| (edge.to, anchor.wall, edge.cause, None)).collect();
            for &index in self.lengths_at.of(anchor.node) {
                let Length { cause, beginning, end, duration } = self.lengths[index as usize];
                let is_forward = beginning == anchor.node;
                let (node, (_, wall)) = if is_forward {
                    (end, forward(anchor.wall, duration))
                } else {
                    (beginning, backward(anchor.wall, duration))
                };
                onward.push((node, wall, cause, Some(index)));
            }
            for (node, wall, cause, over) in
                onward.into_iter().filter(|next| anchors[next.0 as usize].is_none())
            {
                let cause = system.derive(vec![anchor.cause, cause]);
                self.offer(Anchor { node, wall, cause, over, ..anchor }, steps + 1);
            }
        }
        anchors
    }
}

fn days_of(wall: Range) -> std::ops::RangeInclusive<i64> {
    day_of(wall.earliest.floor())..=day_of(wall.latest.floor())
}

fn plus_months(day: i64, months: i64) -> i64 {
    Date::from_days(day).plus_months(months).days()
}

/// The shortest and longest length of `duration`, given the days that its months can span.
fn lengths(duration: Duration, days: impl Iterator<Item = i64>) -> (Ticks, Ticks) {
    let (fewest, most) =
        days.fold((i64::MAX, i64::MIN), |(fewest, most), days| (fewest.min(days), most.max(days)));
    let (shortest, longest) = duration.beyond_months();
    (Ticks::from(fewest) * DAY + shortest, Ticks::from(most) * DAY + longest)
}

fn is_too_wide(wall: Range) -> bool {
    !wall.earliest.is_finite()
        || !wall.latest.is_finite()
        || !(0..=MOST_DAYS).contains(&(days_of(wall).end() - days_of(wall).start()))
}

/// Where `sum` takes a wide or open range. Only the days near its ends decide that, since the last
/// four days of a month are all that can lead to one day.
fn by_its_ends(wall: Range, sum: impl Fn(Range) -> Range) -> Range {
    let near = |bound: Bound, days: Ticks| {
        let other = bound.shifted(days * DAY);
        sum(Range { earliest: bound.min(other), latest: bound.max(other) })
    };
    let Range { mut earliest, mut latest } = wall;
    if earliest.is_finite() {
        earliest = near(earliest, 0).earliest.min(near(earliest, 4).earliest);
    }
    if latest.is_finite() {
        latest = near(latest, 0).latest.max(near(latest, -4).latest);
    }
    Range { earliest, latest }
}

fn moved(wall: Range, least: Ticks, most: Ticks) -> Range {
    Range { earliest: wall.earliest.shifted(least), latest: wall.latest.shifted(most) }
}

/// The least range that holds each day of `wall` when it is moved by so many days.
fn moved_by_day(wall: Range, moves: impl Iterator<Item = (i64, i64)>) -> Range {
    moves.fold(Range { earliest: Bound::NEVER, latest: Bound::EVER }, |all, (day, by)| {
        let midnight = Ticks::from(day) * DAY;
        let that_day =
            Range { earliest: Bound::at(midnight), latest: Bound::at(midnight + DAY).just_before() };
        let moved = wall.intersection(that_day).shifted(Ticks::from(by) * DAY);
        Range { earliest: all.earliest.min(moved.earliest), latest: all.latest.max(moved.latest) }
    })
}

/// The lengths that `duration` can have if it begins within `wall`, and where it then ends.
fn forward(wall: Range, duration: Duration) -> ((Ticks, Ticks), Range) {
    let months = duration.months();
    if months != 0 && is_too_wide(wall) && !wall.is_empty() {
        return (duration.lengths(), by_its_ends(wall, |near| forward(near, duration).1));
    }
    if months == 0 || is_too_wide(wall) {
        let (shortest, longest) = duration.lengths();
        return ((shortest, longest), moved(wall, shortest, longest));
    }
    let spans: Vec<_> = days_of(wall).map(|day| (day, plus_months(day, months) - day)).collect();
    let (ends, (shortest, longest)) = (moved_by_day(wall, spans.iter().copied()), duration.beyond_months());
    (lengths(duration, spans.iter().map(|span| span.1)), moved(ends, shortest, longest))
}

/// The lengths that `duration` can have if it ends within `wall`, and where it then begins.
fn backward(wall: Range, duration: Duration) -> ((Ticks, Ticks), Range) {
    let (months, (shortest, longest)) = (duration.months(), duration.beyond_months());
    let months_end = moved(wall, -longest, -shortest);
    if months != 0 && is_too_wide(wall) && !wall.is_empty() {
        return (duration.lengths(), by_its_ends(wall, |near| backward(near, duration).1));
    }
    if months == 0 || is_too_wide(months_end) {
        let (shortest, longest) = duration.lengths();
        return ((shortest, longest), moved(wall, -longest, -shortest));
    }
    // The last days of a long month all lead to the last of a short one, and no day leads the other way.
    let leading_to = |day| {
        let first = plus_months(day, -months);
        (first..first + 4)
            .filter(move |&start| plus_months(start, months) == day)
            .map(move |start| (day, start - day))
    };
    let mut moves: Vec<_> = days_of(months_end).flat_map(leading_to).collect();
    if moves.is_empty() {
        // Then XSD's difference stands in: a month before 31 March is the last of February.
        moves.extend(days_of(months_end).map(|day| (day, plus_months(day, -months) - day)));
    }
    (lengths(duration, moves.iter().map(|(_, by)| -by)), moved_by_day(months_end, moves.iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::time::value::{Dialect, parse_value};

    fn day(text: &str) -> Value {
        parse_value(text, Dialect::Xsd).unwrap()
    }

    #[test]
    fn a_bound_is_carried_over_months() {
        let month = Duration::parse("P1M").unwrap();
        let sum = |value: Value| forward(value.range(), month).1;
        assert_eq!(sum(day("2021-01-01").no_earlier()), day("2021-02-01").no_earlier().range());
        assert_eq!(sum(day("2021-01-30T12:00:00").no_earlier()), day("2021-02-28").no_earlier().range());
        assert_eq!(sum(day("2021-02-10").no_later()), day("2021-03-10").no_later().range());
        let back = |value: Value| backward(value.range(), month).1;
        assert_eq!(back(day("2021-02-28").no_later()), day("2021-01-31").no_later().range());
        assert_eq!(back(day("2021-03-31").no_earlier()), day("2021-02-28").no_earlier().range());
    }
}
