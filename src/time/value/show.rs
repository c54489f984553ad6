//! Values and bounds in the data's own terms.

use super::{Bound, Clock, Form, Range, Scale, Ticks, Unit, Value, Zone, datetime};

/// The value as it was written, near enough.
pub(crate) fn value(value: Value, scales: &[Scale]) -> String {
    let doubt = if value.is_doubtful() { "about " } else { "" };
    let beyond = match (value.is_lower_bound(), value.is_upper_bound()) {
        (true, _) => " or later",
        (_, true) => " or earlier",
        _ => "",
    };
    format!("{doubt}{}{beyond}", unhedged(value, scales))
}

fn unhedged(value: Value, scales: &[Scale]) -> String {
    match value.form {
        Form::Within(unit) | Form::Closing(unit) if unit > Unit::Year || unit == Unit::Week => {
            let finer = Some(if unit == Unit::Week { Unit::Day } else { Unit::Year });
            let [first, last] =
                [value.start, unit.end(value.start) - 1].map(|at| datetime::show(at, finer, value.zone));
            format!("{first} to {last}")
        }
        Form::Within(unit) | Form::Closing(unit) => datetime::show(value.start, Some(unit), value.zone),
        Form::Turn(unit) if unit >= Unit::Day => {
            format!("the start of {}", datetime::show(value.start, Some(unit), value.zone))
        }
        Form::Position(scale) => scales[usize::from(scale)].show(value.start),
        _ if !Bound::at(value.start).is_finite() => infinity(value.start),
        _ => datetime::show(value.start, None, value.zone),
    }
}

fn infinity(sign: Ticks) -> String {
    if sign < 0 { "minus infinity" } else { "plus infinity" }.into()
}

/// Shows moments of a clock the way that one value of the data is written.
#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    pub like: Value,
    pub clock: Clock,
    pub scales: &'a [Scale],
}

impl Style<'_> {
    fn zone(self) -> Zone {
        match (self.clock, self.like.zone) {
            (Clock::Local, _) => Zone::Absent,
            (Clock::Utc, Zone::Offset(minutes)) => Zone::Offset(minutes),
            (Clock::Utc, _) => Zone::Offset(0),
        }
    }

    /// A lower bound as the unit that it opens, or an upper bound as the unit that it closes.
    /// Gives too whether that is a calendar unit and not a moment.
    pub(crate) fn bound(self, moment: Ticks, is_upper: bool) -> (String, bool) {
        let (zone, wall) = (self.zone(), moment + self.zone().offset());
        let coarsest = match self.like.form {
            _ if !Bound::at(moment).is_finite() => return (infinity(moment), false),
            Form::Position(scale) => return (self.scales[usize::from(scale)].show(moment), false),
            Form::Turn(unit) if unit.start(wall) == wall => {
                return (unhedged(Value::new(wall, zone, self.like.form), self.scales), false);
            }
            Form::Within(unit) | Form::Closing(unit) => Some(unit),
            _ => None,
        };
        let fits = |&unit: &Unit| Some(unit) <= coarsest && unit.start(wall) == wall;
        let unit = [Unit::Year, Unit::Month, Unit::Day].into_iter().find(fits);
        (datetime::show(wall - Ticks::from(is_upper && unit.is_some()), unit, zone), unit.is_some())
    }

    /// The moment, or else the finest day, month, year, decade or century that holds the range.
    /// `is_end` lets the range take in the unit's closing midnight.
    pub(crate) fn range(self, range: Range, is_end: bool) -> Option<String> {
        if !range.earliest.is_finite() || !range.latest.is_finite() {
            return None;
        }
        let zone = self.zone();
        if let Form::Position(scale) = self.like.form {
            let moment = if range == self.like.range() {
                Some(self.like.start)
            } else {
                range.is_pinned().then(|| range.earliest.floor())
            };
            return moment.map(|moment| self.scales[usize::from(scale)].show(moment));
        }
        let wall = range.shifted(zone.offset());
        let first = wall.earliest.floor();
        if range.is_pinned() {
            return Some(datetime::show(first, None, zone));
        }
        let holds = |start, unit: Unit| {
            let close = Bound::at(unit.end(start));
            wall.latest <= if is_end { close } else { close.just_before() }
        };
        if let Some(unit) =
            [Unit::Day, Unit::Month, Unit::Year].into_iter().find(|&unit| holds(unit.start(first), unit))
        {
            return Some(datetime::show(first, Some(unit), zone));
        }
        let year = datetime::show(first, Some(Unit::Year), Zone::Absent);
        let masked = [1, 2].map(|digits| format!("{}{}", &year[..year.len() - digits], "#".repeat(digits)));
        masked.into_iter().find(|text| {
            let masked = super::parse_value(text, super::Dialect::Masked).ok();
            masked
                .is_some_and(|masked| matches!(masked.form, Form::Within(unit) if holds(masked.start, unit)))
        })
    }
}
