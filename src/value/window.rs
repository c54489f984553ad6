//! Points and periods that are known only to lie between two dates.
#![allow(dead_code)]

use super::{Clock, Duration, Value};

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

    /// The least window that holds both.
    pub(crate) fn hull(self, other: Self) -> Self {
        // Widened to UTC, values on two clocks compare too.
        let range = |value: Value| value.range_on(Clock::Utc).unwrap_or(value.range());
        let outer = |one: Option<Value>, other: Option<Value>, is_outside: &dyn Fn(Value, Value) -> bool| {
            let (one, other) = one.zip(other)?;
            let outer = if is_outside(other, one) { other } else { one };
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
}
