//! Tells a record that strays from its period from one that a wrong bound has cut off.
//!
//! Past a wrong bound the period's records go on as densely as before it. Past a right one they thin out at once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::dependents::Resting;
use super::sides::Sides;
use crate::store::ids::Entity;
use crate::time::allen::layout::Side;

/// Strays lie at most this densely, as a share of the records inside the bound.
const MOST_DENSITY: f64 = 0.5;
/// How much likelier two densities must be than one, as a natural logarithm.
const LEAST_EVIDENCE: f64 = 4.0;
/// The density inside a bound is taken over this many records, if it has them.
const FEWEST_INSIDE: usize = 10;

/// The dates of the records that rest on each period.
#[derive(Default)]
pub(super) struct Crowds {
    periods: FxHashMap<Entity, Vec<Entity>>,
    /// The beginnings and the ends, each in rising order.
    dates: FxHashMap<Entity, [Vec<i64>; 2]>,
}

impl Crowds {
    /// The crowds that `records` are in.
    pub(super) fn of(sides: &Sides<'_>, resting: &[Resting], records: &FxHashSet<Entity>) -> Self {
        let mut crowds = Self::default();
        for &Resting { hub, leaf } in resting.iter().filter(|it| records.contains(&it.leaf)) {
            crowds.periods.entry(leaf).or_default().push(hub);
            crowds.dates.entry(hub).or_default();
        }
        for Resting { hub, leaf } in resting {
            if let Some([beginnings, ends]) = crowds.dates.get_mut(hub) {
                let [beginning, end] = [Side::Beginning, Side::End].map(|side| sides.seconds(*leaf, side));
                beginnings.extend(beginning.or(end));
                ends.extend(end.or(beginning));
            }
        }
        crowds.dates.values_mut().flatten().for_each(|dates| dates.sort_unstable());
        crowds
    }

    /// Whether the record, at `at`, is one of a thin few past `bound`. All are in seconds.
    pub(super) fn strays(&self, record: Entity, at: i64, bound: i64, grain: f64) -> bool {
        self.periods.get(&record).into_iter().flatten().any(|period| {
            let is_late = at > bound;
            let dates = &self.dates[period][usize::from(is_late)];
            let (earlier, later) =
                dates.split_at(dates.partition_point(|&date| date < bound || (is_late && date == bound)));
            let distance = |date: i64| date.abs_diff(bound) as f64 + grain;
            let earlier = Run { count: earlier.len(), nth: &|n| distance(earlier[earlier.len() - 1 - n]) };
            let later = Run { count: later.len(), nth: &|n| distance(later[n]) };
            let (inside, outside) = if is_late { (earlier, later) } else { (later, earlier) };
            let nearer = dates.partition_point(|&date| date <= at.max(bound))
                - dates.partition_point(|&date| date < at.min(bound));
            thins_out(&inside, &outside, nearer)
        })
    }
}

/// The records on one side of a bound.
struct Run<'a> {
    count: usize,
    /// The distance of each from the bound, the nearest first.
    nth: &'a dyn Fn(usize) -> f64,
}

/// Compares the density of the `nearest` records outside, or of half of them, with that inside.
fn thins_out(inside: &Run<'_>, outside: &Run<'_>, nearest: usize) -> bool {
    if outside.count == 0 || outside.count >= inside.count {
        return false;
    }
    let few = nearest.clamp(outside.count.div_ceil(2), outside.count);
    let many = (2 * few).max(FEWEST_INSIDE).min(inside.count);
    let (far, near) = ((outside.nth)(few - 1), (inside.nth)(many - 1));
    let (few, many) = (few as f64, many as f64);
    let fit = |count: f64, length: f64| count * (count / length).ln();
    few / far <= MOST_DENSITY * many / near
        && fit(few, far) + fit(many, near) - fit(few + many, far + near) >= LEAST_EVIDENCE
}
