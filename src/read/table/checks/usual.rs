//! How long a column's rows usually last, and when they usually lie.
//!
//! A limit is found by walking outward from the middle of the values, as far as each is within a step
//! of the last. So it follows a long tail, and stops at the first wide gap with few rows beyond it.

use crate::read::table::span::{DAY, YEAR};

/// With fewer rows, no length or date is unusual.
const FEWEST_LENGTHS: usize = 5;
const FEWEST_DATES: usize = 20;
/// Below this many rows, a tail is too thin to be dense.
const FEW: usize = 100;
/// A mistyped century moves a date by twice this.
const HALF_A_CENTURY: f64 = 45.0 * YEAR;
/// Lengths up to here may be lives, and show a mistyped century by its size.
const LIFETIME: f64 = 125.0 * YEAR;
const LONG_LIFE: f64 = 115.0 * YEAR;

/// `next` gives the farthest value that is within a step of another.
fn walk(sorted: &[f64], most_beyond: usize, next: &dyn Fn(f64) -> f64) -> f64 {
    let start = (sorted.len() - 1) * 3 / 4;
    let mut limit = next(sorted[start]);
    for (at, &value) in sorted.iter().enumerate().skip(start + 1) {
        // More than a few rows are a second kind of record, unless they are a century off.
        let is_century_off = value - sorted[at - 1] > HALF_A_CENTURY && sorted[at - 1] < LIFETIME;
        let allowed = if is_century_off { most_beyond.max(sorted.len() / 20) } else { most_beyond };
        if value > limit && sorted.len() - at <= allowed.max(1) {
            break;
        }
        limit = limit.max(next(value));
    }
    limit
}

/// The longest that is usual. `grain` is how finely the dates are written.
pub(super) fn longest(sorted: &[f64], grain: f64, is_life: bool) -> Option<f64> {
    if sorted.len() < FEWEST_LENGTHS {
        return None;
    }
    let (grain, is_few) = (grain.max(1.0), sorted.len() < FEW);
    let median = sorted[sorted.len() / 2].max(grain);
    let next = |length: f64| {
        let length = length.max(median);
        let is_like_life = is_life || (!is_few && median > 40.0 * YEAR && length < 2.0 * median);
        let factor = (length / median).max(if is_few { 30.0 } else { 10.0 });
        if length >= LIFETIME {
            length * if is_few { 5.0 } else { 3.0 }
        } else if is_like_life {
            (length + 10.0 * YEAR).max(LONG_LIFE)
        } else {
            let step = if is_few { length.max(HALF_A_CENTURY) } else { HALF_A_CENTURY };
            (length * factor).max(30.0 * grain.min(DAY)).min(length + step)
        }
    };
    Some(walk(sorted, sorted.len() / 100, &next))
}

/// The earliest and the latest that is usual. Dates that spread over centuries may reach back any distance.
pub(super) fn extent(sorted: &[f64]) -> Option<[f64; 2]> {
    if sorted.len() < FEWEST_DATES {
        return None;
    }
    let spread = sorted[sorted.len() * 19 / 20 - 1] - sorted[sorted.len() / 20];
    let step = spread.max(HALF_A_CENTURY + 15.0 * YEAR);
    let outward = |sign: f64| {
        let middle = sorted[sorted.len() / 2];
        let mut distances: Vec<_> = sorted.iter().map(|date| sign * (date - middle)).collect();
        if sign < 0.0 {
            distances.reverse();
        }
        middle + sign * walk(&distances, sorted.len() / 1000, &|distance| distance + step)
    };
    Some([if spread > LIFETIME { f64::NEG_INFINITY } else { outward(-1.0) }, outward(1.0)])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::sorting::Sorting;

    fn limit(years: impl Iterator<Item = u32>, is_life: bool) -> u32 {
        let mut lengths: Vec<_> = years.map(|years| f64::from(years) * YEAR).collect();
        lengths.order_by(f64::total_cmp);
        (longest(&lengths, YEAR, is_life).unwrap() / YEAR).round() as u32
    }

    #[test]
    fn a_limit_follows_a_dense_tail_and_stops_at_a_gap() {
        let lives = || (0..1000).map(|at| 40 + at % 60);
        assert_eq!(limit(lives().chain([160]), true), 115);
        assert_eq!(limit(lives().chain(100..=300), false), 900);
        assert_eq!(limit([5, 8, 11, 13, 14, 6309].into_iter(), false), 59);
    }

    #[test]
    fn a_second_kind_of_record_is_usual() {
        let visits = (0..200).map(|at| if at < 190 { 900.0 } else { 5.0 * DAY });
        assert!(longest(&visits.collect::<Vec<_>>(), 0.0, false).unwrap() > 5.0 * DAY);
    }
}
