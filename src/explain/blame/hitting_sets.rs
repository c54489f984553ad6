//! Cheapest hitting sets, by branch and bound. Sets that share nothing are solved apart.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::collections::DisjointSets;
use crate::base::sorting::Sorting;

/// How unlikely something is, in tenths of a natural logarithm: 23 more is ten times as rare.
pub(crate) type Cost = i32;

/// An item in this many sets ties them together, and is first compared with hitting each by itself.
const WIDELY_SHARED: i64 = 16;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct OutOfBudget;

/// The sets, in parts that share no key.
pub(super) fn parts<Key: Hash + Eq, Keys: Iterator<Item = Key>>(
    sets: Vec<Vec<u32>>,
    keys: impl Fn(u32) -> Keys,
) -> Vec<Vec<Vec<u32>>> {
    if sets.len() == 1 {
        return vec![sets];
    }
    let (mut joined, mut first_with) = (DisjointSets::new(sets.len()), FxHashMap::default());
    for (set, at) in sets.iter().zip(0..) {
        for key in set.iter().flat_map(|&item| keys(item)) {
            joined.join(at, *first_with.entry(key).or_insert(at));
        }
    }
    let mut parts = vec![Vec::new(); sets.len()];
    for (set, at) in sets.into_iter().zip(0..) {
        parts[joined.root(at) as usize].push(set);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

pub(super) struct Search<'a> {
    /// The cost of each item, which is more than zero.
    pub costs: &'a [Cost],
    pub steps: &'a mut u64,
}

impl Search<'_> {
    /// The cheapest choice that has an item of each set, if it costs at most `most`.
    pub(super) fn cheapest(
        &mut self,
        sets: Vec<Vec<u32>>,
        most: Cost,
    ) -> Result<Option<Vec<u32>>, OutOfBudget> {
        let size = sets.iter().map(|set| set.len() as u64).sum();
        *self.steps = self.steps.checked_sub(size).ok_or(OutOfBudget)?;
        if sets.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        let parts: Vec<_> =
            parts(sets, std::iter::once).into_iter().map(|part| (self.lower_bound(&part), part)).collect();
        let mut spare = most - parts.iter().map(|(least, _)| least).sum::<Cost>();
        if spare < 0 {
            return Ok(None);
        }
        let mut all = Vec::new();
        for (least, part) in parts {
            let Some(mut found) = self.branch(part, least, least + spare)? else { return Ok(None) };
            spare -= self.total(&found) - least;
            all.append(&mut found);
        }
        Ok(Some(all))
    }

    fn total(&self, items: &[u32]) -> Cost {
        items.iter().map(|&item| self.costs[item as usize]).sum()
    }

    /// Each set in turn pays as much as none of its items has been paid in full.
    fn lower_bound(&self, sets: &[Vec<u32>]) -> Cost {
        let (mut shortest_first, mut paid) = (Vec::from_iter(sets), FxHashMap::<u32, Cost>::default());
        shortest_first.order_by_key(|set| set.len());
        let mut total = 0;
        for set in shortest_first {
            let unpaid = |item: &u32| self.costs[*item as usize] - paid.get(item).unwrap_or(&0);
            let share = set.iter().map(unpaid).min().unwrap_or(0);
            for &item in set {
                *paid.entry(item).or_default() += share;
            }
            total += share;
        }
        total
    }

    /// Leaves out each widely shared item that costs more than other items for all its sets would.
    /// Gives whether there was one. The sets may then fall apart, as the records under a period do.
    fn drop_dearer(&self, sets: &mut [Vec<u32>], counts: &FxHashMap<u32, i64>) -> bool {
        let is_shared = |item: &&u32| counts[*item] >= WIDELY_SHARED;
        let cost = |item: &u32| self.costs[*item as usize];
        let mut instead = FxHashMap::<u32, Cost>::default();
        for set in &*sets {
            let cheapest = set.iter().filter(|item| !is_shared(item)).map(cost).min().unwrap_or(Cost::MAX);
            for &item in set.iter().filter(is_shared) {
                let total = instead.entry(item).or_default();
                *total = total.saturating_add(cheapest);
            }
        }
        instead.retain(|item, total| *total < cost(item));
        if !instead.is_empty() {
            sets.iter_mut().for_each(|set| set.retain(|item| !instead.contains_key(item)));
        }
        !instead.is_empty()
    }

    /// Tries each item of the shortest set, first those that cost least for each set that they hit.
    fn branch(
        &mut self,
        mut sets: Vec<Vec<u32>>,
        least: Cost,
        mut most: Cost,
    ) -> Result<Option<Vec<u32>>, OutOfBudget> {
        let mut counts = FxHashMap::<u32, i64>::default();
        for &item in sets.iter().flatten() {
            *counts.entry(item).or_default() += 1;
        }
        if self.drop_dearer(&mut sets, &counts) {
            return self.cheapest(sets, most);
        }
        let mut items = sets.iter().min_by_key(|set| set.len()).cloned().unwrap_or_default();
        items.order_by_key(|&item| (1000 * i64::from(self.costs[item as usize]) / counts[&item], item));
        let (mut best, mut cheapest_tried) = (None, Cost::MAX);
        for item in items {
            let cost = self.costs[item as usize];
            // An item that hits only this set can do no better than a cheaper one has.
            if counts[&item] > 1 || cost < cheapest_tried {
                let unhit = sets.iter().filter(|set| !set.contains(&item)).cloned().collect();
                if let Some(mut found) = self.cheapest(unhit, most - cost)? {
                    found.push(item);
                    most = self.total(&found) - 1;
                    best = Some(found);
                }
                cheapest_tried = cheapest_tried.min(cost);
            }
            if most < least {
                break;
            }
            for set in &mut sets {
                set.retain(|&other| other != item);
            }
        }
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_choice_hits_every_set_and_no_cheaper_one_does() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let costs: Vec<Cost> = (0..9).map(|_| rng.i32(1..6)).collect();
            let sets: Vec<Vec<u32>> = (0..rng.usize(1..12))
                .map(|_| {
                    let size = rng.usize(1..4);
                    rng.choose_multiple(0..9, size)
                })
                .collect();
            let hits = |choice: u32| sets.iter().all(|set| set.iter().any(|at| choice >> at & 1 == 1));
            let cost =
                |choice: u32| (0..9).filter(|at| choice >> at & 1 == 1).map(|at| costs[at]).sum::<Cost>();
            let least = (0..1 << 9).filter(|&choice| hits(choice)).map(cost).min().unwrap();
            let mut search = Search { costs: &costs, steps: &mut 1_000_000 };
            let found = search.cheapest(sets.clone(), 100).unwrap().unwrap();
            assert!(hits(found.iter().map(|at| 1 << at).sum()), "seed {seed}");
            assert_eq!(search.total(&found), least, "seed {seed}");
            assert_eq!(search.cheapest(sets, least - 1), Ok(None), "seed {seed}");
        }
    }

    #[test]
    fn many_sets_that_share_one_item_take_few_steps() {
        let sets: Vec<_> = (1..=1000).map(|own| vec![0, own]).collect();
        for (shared, least) in [(999, 999), (1001, 1000)] {
            let costs: Vec<_> = [shared].into_iter().chain([1; 1000]).collect();
            let mut search = Search { costs: &costs, steps: &mut 10_000 };
            let found = search.cheapest(sets.clone(), Cost::MAX).unwrap().unwrap();
            assert_eq!(search.total(&found), least);
        }
    }

    #[test]
    fn the_search_stops_at_its_budget() {
        let mut search = Search { costs: &[1; 3], steps: &mut 3 };
        assert_eq!(search.cheapest(vec![vec![0, 1], vec![1, 2]], 2), Err(OutOfBudget));
    }
}
