//! How far the usual values of a measure reach, when some of the values are wrong.

use crate::time::value::{Duration, Measures};

/// The units of limits, in milliseconds, each with the text around its count in an `xsd:duration`.
const UNITS: [(f64, &str, &str); 5] =
    [(YEAR, "P", "Y"), (86_400e3, "P", "D"), (3_600e3, "PT", "H"), (60e3, "PT", "M"), (1e3, "PT", "S")];
pub(super) const YEAR: f64 = 31_556_952e3;

/// The first fence lies this many times as far from the median as the quartile does.
const FENCE: f64 = 6.0;
/// The quartiles of few values are rough: with this many, the fence lies twice as far out.
const FEW: f64 = 20.0;
const TRIMS: usize = 3;
/// Each band of the tail reaches this many times as far from the median as the one before.
const BAND: f64 = 1.5;
/// A band with this share of the values belongs to the tail, however slowly that thins out.
const CROWDED: f64 = 0.025;
/// This share of the values can be a kind of record of its own.
const A_KIND: f64 = 0.01;
/// A long tail reaches this many times as far as its first quarter does.
const LONG_TAIL: f64 = 6.0;

/// The values of one measure in milliseconds, rising.
pub(super) struct Values {
    pub sorted: Vec<f64>,
    /// How coarse a typical value is.
    pub grain: f64,
    /// How far apart the dates of two unrelated cases typically lie.
    pub spread: f64,
}

/// A round length.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Limit {
    count: i64,
    unit: usize,
    measures: Measures,
}

pub(super) fn quantile(sorted: &[f64], share: f64) -> f64 {
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}

fn up_to(sorted: &[f64], limit: f64) -> usize {
    sorted.partition_point(|&value| value <= limit)
}

impl Values {
    pub(super) fn median(&self) -> f64 {
        quantile(&self.sorted, 0.5)
    }

    pub(super) fn ceiling(&self) -> Limit {
        Limit::no_less_than(self.reach(&self.sorted), self.grain)
    }

    pub(super) fn floor(&self) -> Limit {
        let mirrored: Vec<_> = self.sorted.iter().rev().map(|value| -value).collect();
        Limit::no_less_than(self.reach(&mirrored), self.grain).mirrored()
    }

    /// How many values lie in the range, which lacks its lower end.
    pub(super) fn between(&self, low: f64, high: f64) -> usize {
        up_to(&self.sorted, high).saturating_sub(up_to(&self.sorted, low))
    }

    fn reach(&self, sorted: &[f64]) -> f64 {
        // The quartiles are taken again without the outliers, which then have no part in them.
        let (mut kept, mut fence) = (sorted, self.fence(sorted));
        for _ in 0..TRIMS {
            kept = &kept[..up_to(kept, fence)];
            fence = self.fence(kept);
        }
        let median = quantile(kept, 0.5);
        // Values that gather closely around their median, as ages do, have no long tail.
        let is_skewed = fence - median > BAND * median.abs();
        let limit = if is_skewed { self.end_of_tail(sorted, median, fence) } else { fence };
        let beyond = &sorted[up_to(sorted, limit)..];
        if beyond.len() as f64 <= (A_KIND * self.sorted.len() as f64).max(1.0) {
            return limit;
        }
        let [near, far] = [0.25, 0.9].map(|share| quantile(beyond, share) - median);
        // A wrong date is seldom off by so little: these are the long stays among the short visits.
        let are_a_kind = near < self.spread.min(YEAR);
        // No valley parts these from the others, and they go on and on, as the ages of prehistory do.
        let distance = limit - median;
        let at_limit = up_to(sorted, median + distance * BAND) - up_to(sorted, median + distance / BAND);
        let are_a_tail = is_skewed && 4 * at_limit >= beyond.len() && far > LONG_TAIL * near;
        if are_a_kind || are_a_tail { self.reach(beyond) } else { limit }
    }

    fn fence(&self, sorted: &[f64]) -> f64 {
        let (median, quartile) = (quantile(sorted, 0.5), quantile(sorted, 0.75));
        let by_quartile = FENCE * (1.0 + FEW / sorted.len() as f64) * (quartile - median);
        median + by_quartile.max(median.abs() / 2.0).max(2.0 * self.grain)
    }

    /// True values thin out with distance, and wrong ones do not. The limit moves out while they do.
    fn end_of_tail(&self, sorted: &[f64], median: f64, fence: f64) -> f64 {
        let within = |distance: f64| up_to(sorted, median + distance);
        let mut distance = fence - median;
        loop {
            let next = (distance * BAND).max(distance + 2.0 * self.grain);
            let inner = within(distance) - within(distance * distance / next);
            let (outer, beyond) = (within(next) - within(distance), sorted.len() - within(next));
            let is_crowded = inner as f64 > CROWDED * self.sorted.len() as f64;
            if outer == 0 || outer > inner || !(is_crowded || 3 * outer <= 2 * inner || beyond < 2 * outer) {
                return median + distance;
            }
            distance = next;
        }
    }
}

impl Limit {
    pub(super) const NO_EARLIER: Self = Self { count: 0, unit: 1, measures: Measures::AtLeast };

    /// It is no finer than the dates are.
    fn no_less_than(length: f64, grain: f64) -> Self {
        let suits = |&(unit, ..): &(f64, _, _)| length.abs() >= 2.0 * unit || grain >= 0.9 * unit;
        let unit = UNITS.iter().position(suits).unwrap_or(UNITS.len() - 1);
        let count = length / UNITS[unit].0;
        let step = (5.0 * 10_f64.powf((count.abs() / 20.0).log10().floor())).max(1.0);
        Self { count: ((count / step).ceil() * step) as i64, unit, measures: Measures::AtMost }
    }

    /// The same limit on the measure taken the other way round.
    pub(super) fn mirrored(self) -> Self {
        Self { count: -self.count, measures: self.measures.opposite(), ..self }
    }

    pub(super) fn is_floor(self) -> bool {
        self.measures.has_floor()
    }

    pub(super) fn length(self) -> f64 {
        self.count as f64 * UNITS[self.unit].0
    }

    /// How far the value is past the limit.
    pub(super) fn excess(self, value: f64) -> f64 {
        if self.is_floor() { self.length() - value } else { value - self.length() }
    }

    pub(super) fn in_xsd(self) -> String {
        let (_, before, after) = UNITS[self.unit];
        format!("{}{before}{}{after}", if self.count < 0 { "-" } else { "" }, self.count.abs())
    }

    pub(super) fn duration(self) -> Duration {
        Duration::parse(&self.in_xsd()).unwrap_or_default().measuring(self.measures)
    }
}

/// A length in words, to the nearest of its largest unit.
pub(super) fn roughly(length: f64) -> String {
    let unit = UNITS.iter().position(|unit| length.abs() >= unit.0).unwrap_or(UNITS.len() - 1);
    let count = (length / UNITS[unit].0).round() as i64;
    Limit { count, unit, measures: Measures::Exactly }.duration().to_string()
}
