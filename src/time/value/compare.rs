//! Compares what is known of two moments, or of two times.

use std::cmp::Reverse;

use super::{Bound, Clock, Range, Ticks, Value, Window, ZONE_SPREAD, Zone};
use crate::base::sorting::Sorting;

/// The range that a moment lies in, and the clock that the range is read on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ClockRange {
    pub range: Range,
    pub clock: Clock,
}

impl From<Value> for ClockRange {
    #[inline]
    fn from(value: Value) -> Self {
        Self { range: value.range(), clock: value.clock() }
    }
}

impl ClockRange {
    pub(crate) const UNKNOWN: Self = Self { range: Range::ANY, clock: Clock::Utc };

    /// A doubtful date is unknown. `timezone` is the zone of the values that have none.
    pub(crate) fn of_window(window: Window, timezone: Option<i16>) -> Self {
        let ranges = window.values().filter(|value| !value.is_doubtful()).map(|mut value| {
            if let (Zone::Absent, Some(minutes)) = (value.zone, timezone) {
                value.zone = Zone::Offset(minutes);
            }
            Self::from(value)
        });
        ranges.reduce(|one, other| one.combine(other, Range::intersection)).unwrap_or(Self::UNKNOWN)
    }

    /// The range on any clock. The two clocks may differ by as much as zones do.
    #[inline]
    pub(crate) fn on(self, clock: Clock) -> Range {
        if self.clock == clock { self.range } else { self.range.widened(ZONE_SPREAD) }
    }

    /// Combines the two ranges on the clock of this one.
    pub(crate) fn combine(self, other: Self, by: fn(Range, Range) -> Range) -> Self {
        Self { range: by(self.range, other.on(self.clock)), ..self }
    }

    /// See [`Range::closing`].
    pub(crate) fn closing(self) -> Self {
        Self { range: self.range.closing(), ..self }
    }

    /// See [`Range::as_written`].
    pub(crate) fn as_written(self) -> Self {
        Self { range: self.range.as_written(), ..self }
    }

    /// Whether a date bounds the range on each side.
    pub(crate) fn is_dated(self) -> bool {
        self.range.earliest.is_finite() && self.range.latest.is_finite()
    }

    /// Whether all of this range lies before all of `other`, in any zone.
    pub(crate) fn is_before(self, other: Self) -> bool {
        self.range.latest < other.on(self.clock).earliest
    }
}

/// The part of a time that its dates make certain.
#[derive(Clone, Copy)]
pub(crate) struct Core {
    /// The latest that the time can begin.
    begun_by: Bound,
    /// The last moment that the time certainly has not ended before.
    lasts_to: Bound,
}

impl Core {
    /// A core that shares time with any other.
    pub(crate) const ALWAYS: Self = Self { begun_by: Bound::EVER, lasts_to: Bound::NEVER };

    pub(crate) fn between(beginning: Range, end: Range) -> Self {
        // A time lacks its last moment, unless that may be its first too.
        let lasts_to =
            if end.earliest > beginning.earliest { end.earliest.just_before() } else { beginning.earliest };
        Self { begun_by: beginning.latest.min(end.latest), lasts_to }
    }

    pub(crate) fn widened(self, by: Ticks) -> Self {
        Self { begun_by: self.begun_by.shifted(-by), lasts_to: self.lasts_to.shifted(by) }
    }

    /// False if no two of the times are certain to share a moment. It sorts the cores.
    pub(crate) fn may_overlap(cores: &mut [Self]) -> bool {
        cores.order_by_key(|core| (core.begun_by, Reverse(core.lasts_to)));
        cores.windows(2).any(|pair| pair[1].begun_by <= pair[0].lasts_to)
    }
}
