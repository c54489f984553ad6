//! Keys by which a join finds the spans that may share time, without trying all pairs.
//!
//! Places in time are the leaves of a binary tree. Two stretches overlap if one covers the other's
//! start, and then a node of the one's cover lies above the leaf of the other's start.

use rustc_hash::FxHashMap;

use super::{Moment, Span, Times};
use crate::base::sorting::Sorting;
use crate::datalog::entailment::{Role, TimeKey};
use crate::model::facts::extract::Stated;
use crate::reason::solver::Gap;
use crate::store::TermId;
use crate::time::value::{Bound, Clock};

/// Where fewer facts meet, trying all their pairs is quicker.
const LEAST_FOR_HUB: u32 = 128;

#[derive(Default)]
pub(crate) struct TimeKeys {
    /// How many facts mention each term.
    mentions: FxHashMap<TermId, u32>,
    /// The bounds of the facts' times on each clock, and their positions on one timeline. Sorted.
    bounds: Vec<(Clock, Vec<Bound>)>,
    positions: Vec<Gap>,
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.order();
    items.dedup();
    items
}

impl TimeKeys {
    pub(crate) fn of(times: &Times<'_>, stated: &[Stated]) -> Self {
        let (engine, mut mentions) = (times.engine, FxHashMap::default());
        for term in stated.iter().flat_map(|fact| [fact.triple.subject, fact.triple.object]) {
            *mentions.entry(term).or_default() += 1;
        }
        mentions.retain(|_, count| *count >= LEAST_FOR_HUB);
        // Only a search can tell what is certain of such times.
        if mentions.is_empty() || stated.iter().any(|fact| engine.needs_search([fact.time; 2])) {
            return Self::default();
        }
        let endpoints = || stated.iter().flat_map(|fact| [fact.time.beginning(), fact.time.end()]);
        let bounds_on = |clock| {
            let ranges = endpoints().map(|endpoint| times.range(&Moment::At(endpoint), clock));
            (clock, sorted(ranges.flat_map(|range| [range.earliest, range.latest])))
        };
        let positions = sorted(endpoints().map(|endpoint| engine.position(endpoint)));
        Self { mentions, bounds: engine.clocks().map(bounds_on).collect(), positions }
    }

    /// If two spans at `middle` certainly share time, the one in each role has a cell of the other's.
    pub(crate) fn at(&self, times: &Times<'_>, middle: TermId, span: &Span, role: Role) -> Vec<TimeKey> {
        if !self.mentions.contains_key(&middle) {
            return vec![TimeKey::default()];
        }
        let mut cells = Vec::new();
        // By dates: a span certainly covers the time from its latest beginning to its earliest end.
        for (clock, bounds) in &self.bounds {
            let core = [times.range(&span.beginning, *clock).latest, times.range(&span.end, *clock).earliest];
            if core[0] != Bound::NEVER && core[1] != Bound::EVER {
                let leaves = core.map(|bound| bounds.partition_point(|&other| other < bound));
                add(&mut cells, u32::MAX - *clock as u32, leaves, bounds.len(), role);
            }
        }
        // By relations: within one part of the network, and on one timeline at hand.
        let leaves = [&span.beginning, &span.end].map(|moment| {
            let position =
                moment.fold(&|plain| plain.endpoints().first().map(|&at| times.engine.position(at)));
            self.positions.partition_point(|&other| Some(other) < position)
        });
        let endpoints = span.beginning.endpoints().into_iter().chain(span.end.endpoints());
        for part in sorted(endpoints.map(|endpoint| times.engine.part(endpoint.entity()))) {
            add(&mut cells, part, leaves, self.positions.len(), role);
        }
        cells
    }
}

/// Adds the nodes above the first leaf, and the fewest that cover all from it to the last.
fn add(cells: &mut Vec<TimeKey>, tree: u32, [first, last]: [usize; 2], leaves: usize, role: Role) {
    let [mut from, mut to] = [first, last + 1].map(|leaf| (leaves + 1).next_power_of_two() + leaf);
    // A start in one role meets a cover in the other.
    let cell = |node: usize, is_start: bool| TimeKey(tree, node as u32, is_start == (role == Role::Leading));
    cells.extend((0..=from.ilog2()).map(|height| cell(from >> height, true)));
    while from < to {
        cells.extend((from % 2 == 1).then(|| cell(from, false)));
        cells.extend((to % 2 == 1).then(|| cell(to - 1, false)));
        (from, to) = (from.div_ceil(2), to / 2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_stretches_have_a_cell_in_common_just_if_one_covers_the_others_start() {
        let stretches: Vec<_> = (0..=9).flat_map(|first| (0..=9).map(move |last| [first, last])).collect();
        let cells = |stretch, role| {
            let mut cells = Vec::new();
            add(&mut cells, 0, stretch, 9, role);
            cells
        };
        for (&one, &other) in stretches.iter().flat_map(|one| stretches.iter().map(move |other| (one, other)))
        {
            let meet =
                cells(one, Role::Leading).iter().any(|cell| cells(other, Role::Following).contains(cell));
            assert_eq!(
                meet,
                (one[0]..=one[1]).contains(&other[0]) || (other[0]..=other[1]).contains(&one[0])
            );
        }
    }
}
