//! A cell's date as plain numbers. That is enough to profile a column and to clear ordinary rows; the rules judge the rest.

use crate::time::value::{Bound, CellStyle, Dialect, MEAN_YEAR, SECOND, Ticks, Unreadable, Window, parse};

pub(super) const DAY: f64 = 86_400.0;
pub(super) const YEAR: f64 = (MEAN_YEAR / SECOND) as f64;

/// The moment at a whole second. An infinity becomes one beyond all dates.
pub(super) fn ticks(seconds: f64) -> Ticks {
    seconds.clamp(-4e18, 4e18) as Ticks * SECOND
}

/// The seconds since 1970 between which a date lies. An open side is infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) first: f64,
    /// For a day, its closing midnight.
    pub(super) last: f64,
    pub(super) is_doubtful: bool,
}

impl Span {
    /// A cell that is open or unknown has none.
    pub(super) fn of(text: &str, style: CellStyle) -> Result<Option<Self>, Unreadable> {
        let Some(parsed) = parse(text, Dialect::Cell { is_year: false, style })? else { return Ok(None) };
        let Window { first, last } = parsed.period.window();
        let seconds = |bound: Bound| (bound.floor() >> 32) as f64 / (SECOND as f64 / 2_f64.powi(32));
        // Whole milliseconds make the end of one day equal to the start of the next.
        let rounded = |bound| (seconds(bound) * 1e3).round() / 1e3;
        Ok(first.or(last).map(|either| Self {
            first: first.map_or(f64::NEG_INFINITY, |value| rounded(value.range().earliest)),
            last: last.map_or(f64::INFINITY, |value| rounded(value.range().latest)),
            is_doubtful: either.is_doubtful(),
        }))
    }

    pub(super) fn is_bounded(self) -> bool {
        self.first.is_finite() && self.last.is_finite()
    }

    pub(super) fn width(self) -> f64 {
        self.last - self.first
    }

    /// As written, one day is before the next.
    pub(super) fn is_before(self, other: Self) -> bool {
        self.last <= other.first && self.first < other.first
    }
}
