//! XSD date arithmetic on ranges: where a duration leads from somewhere within one.

use super::calendar::{Date, day_of};
use super::{Bound, DAY, Duration, Range, Ticks};

/// Over more days than this, a month can be taken to have any of its lengths.
const MOST_DAYS: i64 = 800;

impl Duration {
    /// Where the limit lets the far end lie, if the near one is within `range`.
    pub(crate) fn allows(self, range: Range, is_forward: bool) -> Range {
        let sum = |range| if is_forward { forward(range, self).1 } else { backward(range, self).1 };
        let (floor, ceiling) = (self.measures.has_floor(), self.measures.has_ceiling());
        let (has_earliest, has_latest) = if is_forward { (floor, ceiling) } else { (ceiling, floor) };
        Range {
            earliest: if has_earliest {
                sum(Range { latest: Bound::NEVER, ..range }).earliest
            } else {
                Bound::EVER
            },
            latest: if has_latest {
                sum(Range { earliest: Bound::EVER, ..range }).latest
            } else {
                Bound::NEVER
            },
        }
    }

    /// Whether some moment of `to` lies this far after some moment of `from`.
    pub(crate) fn can_lead(self, from: Range, to: Range) -> bool {
        !self.allows(from, true).intersection(to).is_empty()
    }

    /// Whether every moment of `to` lies this far after every moment of `from`, wherever the months fall.
    pub(crate) fn must_lead(self, from: Range, to: Range) -> bool {
        let (shortest, longest) = self.lengths();
        let is_long_enough = || from.latest.is_finite() && to.earliest >= from.latest.shifted(longest);
        let is_short_enough = || to.latest.is_finite() && to.latest <= from.earliest.shifted(shortest);
        (!self.measures.has_floor() || is_long_enough())
            && (!self.measures.has_ceiling() || is_short_enough())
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
pub(crate) fn forward(wall: Range, duration: Duration) -> ((Ticks, Ticks), Range) {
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
pub(crate) fn backward(wall: Range, duration: Duration) -> ((Ticks, Ticks), Range) {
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
    use crate::time::value::{Dialect, Value, parse_value};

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
