//! Where a date leaves a moment, and how two such compare.

use crate::reason::facts::{Moment, Times};
use crate::time::value::{Clock, Range, SECOND, Ticks, Window, ZONE_SPREAD, Zone};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Point {
    pub range: Range,
    clock: Clock,
}

impl Point {
    pub(super) const UNKNOWN: Self = Self { range: Range::ANY, clock: Clock::Utc };

    /// A doubtful date is unknown. `timezone` is that of the values which have none.
    pub(super) fn of_window(window: Window, timezone: Option<i16>) -> Self {
        let points = window.values().filter(|value| !value.is_doubtful()).map(|mut value| {
            if let (Zone::Absent, Some(minutes)) = (value.zone, timezone) {
                value.zone = Zone::Offset(minutes);
            }
            Self { range: value.range(), clock: value.clock() }
        });
        points.reduce(|one, other| one.combine(other, Range::intersection)).unwrap_or(Self::UNKNOWN)
    }

    /// On the clock that knows the moment best.
    pub(super) fn of_moment(times: &Times<'_>, moment: &Moment) -> Self {
        let points = times.engine.clocks().map(|clock| Self { range: times.range(moment, clock), clock });
        let is_within = |one: Range, other: Range| one.intersection(other) == one;
        points
            .reduce(|one, other| if is_within(one.range, other.range) { one } else { other })
            .unwrap_or(Self::UNKNOWN)
    }

    fn on(self, clock: Clock) -> Range {
        if self.clock == clock { self.range } else { self.range.widened(ZONE_SPREAD) }
    }

    fn combine(self, other: Self, by: impl Fn(Range, Range) -> Range) -> Self {
        Self { range: by(self.range, other.on(self.clock)), ..self }
    }

    /// Somewhere from the earlier to the later.
    pub(super) fn hull(self, other: Self) -> Self {
        self.combine(other, |a, b| Range {
            earliest: a.earliest.min(b.earliest),
            latest: a.latest.max(b.latest),
        })
    }

    pub(super) fn earlier(self, other: Self) -> Self {
        self.combine(other, |a, b| Range {
            earliest: a.earliest.min(b.earliest),
            latest: a.latest.min(b.latest),
        })
    }

    pub(super) fn later(self, other: Self) -> Self {
        self.combine(other, |a, b| Range {
            earliest: a.earliest.max(b.earliest),
            latest: a.latest.max(b.latest),
        })
    }

    /// As the end of a thing, a day or a year takes in its closing midnight.
    pub(super) fn closing(self) -> Self {
        let latest = self.range.latest;
        if !(latest.is_finite() && latest.is_open()) {
            return self;
        }
        Self {
            range: Range { latest: crate::time::value::Bound::at(latest.ceiling()), ..self.range },
            ..self
        }
    }

    /// The reverse of [`Self::closing`].
    pub(super) fn as_written(self) -> Self {
        let latest = self.range.latest;
        if !latest.is_finite() || self.range.is_pinned() {
            return self;
        }
        Self { range: Range { latest: latest.just_before(), ..self.range }, ..self }
    }

    pub(super) fn is_dated(self) -> bool {
        self.range.earliest.is_finite() && self.range.latest.is_finite()
    }

    /// Whether all of it lies before all of `other`.
    pub(super) fn is_before(self, other: Self) -> bool {
        self.range.latest < other.on(self.clock).earliest
    }

    /// Its earliest and latest in milliseconds, for statistics.
    pub(super) fn roughly(self) -> [f64; 2] {
        const MILLISECOND: Ticks = SECOND / 1000;
        [self.range.earliest, self.range.latest].map(|bound| bound.floor().div_euclid(MILLISECOND) as f64)
    }
}
