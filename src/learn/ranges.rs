//! The ranges of moments, as the statistics need them.

use crate::reason::facts::{Moment, Times};
use crate::time::value::{Bound, ClockRange, SECOND, Ticks};

/// The moment's range on the clock that knows it best.
pub(super) fn range_of(times: &Times<'_>, moment: &Moment) -> ClockRange {
    let ranges = times.engine.clocks().map(|clock| ClockRange { range: times.range(moment, clock), clock });
    ranges
        .reduce(|one, other| if one.range.is_within(other.range) { one } else { other })
        .unwrap_or(ClockRange::UNKNOWN)
}

pub(super) fn milliseconds(bound: Bound) -> f64 {
    const MILLISECOND: Ticks = SECOND / 1000;
    bound.floor().div_euclid(MILLISECOND) as f64
}
