//! Points and periods that are known only to lie between two dates.

use super::calendar::Date;
use super::{Clock, DAY, Duration, Form, LARGEST, SECOND, Ticks, Unit, Value, Zone};

/// Somewhere from the beginning of `first` to the end of `last`. A missing one is open or unknown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Window {
    pub first: Option<Value>,
    pub last: Option<Value>,
}

impl From<Value> for Window {
    fn from(value: Value) -> Self {
        Self { first: Some(value), last: Some(value) }
    }
}

impl Window {
    /// The one value that the window is, or else its bounds.
    pub(crate) fn values(self) -> impl Iterator<Item = Value> {
        let values = if self.first == self.last {
            [self.first, None]
        } else {
            [self.first.map(Value::no_earlier), self.last.map(Value::no_later)]
        };
        values.into_iter().flatten()
    }

    pub(crate) fn map(self, change: impl Fn(Value) -> Value) -> Self {
        Self { first: self.first.map(&change), last: self.last.map(&change) }
    }

    pub(crate) fn doubted(self) -> Self {
        self.map(Value::doubted)
    }

    /// The same, where 23:59:59 stands for the whole last second of its day.
    pub(crate) fn with_last_second(self) -> Self {
        let is_last =
            |value: &Value| value.form == Form::Moment && value.start.rem_euclid(DAY) == DAY - SECOND;
        let whole = |value: Value| Value { form: Form::Within(Unit::Second), ..value };
        Self { last: self.last.filter(is_last).map(whole).or(self.last), ..self }
    }

    /// The least window that holds both.
    pub(crate) fn hull(self, other: Self) -> Self {
        // Widened to UTC, values on two clocks compare too.
        let range = |value: Value| value.range_on(Clock::Utc).unwrap_or(value.range());
        let outer = |one: Option<Value>, other: Option<Value>, is_outside: &dyn Fn(Value, Value) -> bool| {
            let (one, other) = one.zip(other)?;
            let mut outer = if is_outside(other, one) { other } else { one };
            let is_close = !one.is_before(other) && !other.is_before(one);
            if outer.zone == Zone::Absent && one.clock() != other.clock() && is_close {
                outer.zone = Zone::Unresolved;
            }
            // A doubtful value may in truth lie beyond the other.
            Some(if one.is_doubtful() || other.is_doubtful() { outer.doubted() } else { outer })
        };
        Self {
            first: outer(self.first, other.first, &|a, b| range(a).earliest < range(b).earliest),
            last: outer(self.last, other.last, &|a, b| range(a).latest > range(b).latest),
        }
    }
}

/// What a literal says of a stretch of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Period {
    pub beginning: Window,
    pub end: Window,
    pub duration: Option<Duration>,
}

impl Period {
    /// A period that begins and ends within the window.
    pub(crate) fn within(window: Window) -> Self {
        Self { beginning: window, end: window, duration: None }
    }

    /// Where the beginning and the end lie. One that is not written follows from the other and the duration.
    pub(crate) fn sides(self) -> [Window; 2] {
        let Some(duration) = self.duration else { return [self.beginning, self.end] };
        let (months, (rest, _), whole) = (duration.months(), duration.beyond_months(), self.window());
        let at = |like: Value, start: Ticks| {
            (start.abs() <= LARGEST).then_some(Value { start, form: Form::Moment, ..like })
        };
        let earliest_end = self.beginning.first.and_then(|it| at(it, plus_months(it.start, months) + rest));
        let latest_beginning = self
            .end
            .last
            .and_then(|it| at(it, plus_months(it.wall_range().latest.ceiling() - rest, -months)));
        [
            Window { first: whole.first, last: self.beginning.last.or(latest_beginning) },
            Window { first: self.end.first.or(earliest_end), last: whole.last },
        ]
    }

    /// All that the period can cover.
    pub(crate) fn window(self) -> Window {
        let (first, last) = (self.beginning.first, self.end.last);
        let Some(duration) = self.duration else { return Window { first, last } };
        let (months, (_, rest)) = (duration.months(), duration.beyond_months());
        let at = |like: Value, start: Ticks| {
            (start.abs() <= LARGEST).then_some(Value { start, form: Form::Moment, ..like })
        };
        let before = |end: Value| at(end, plus_months(end.start - rest, -months));
        let after = |beginning: Value| {
            // The sum starts from the unit's last tick, as its closing midnight may be in another month.
            let latest = beginning.wall_range().latest;
            at(beginning, plus_months(latest.floor(), months) + rest + Ticks::from(latest.is_open()))
        };
        Window {
            first: first.or_else(|| before(self.end.first?)),
            last: last.or_else(|| after(self.beginning.last?)),
        }
    }
}

fn plus_months(moment: Ticks, months: i64) -> Ticks {
    Date::of(moment).plus_months(months).midnight() + moment.rem_euclid(DAY)
}
