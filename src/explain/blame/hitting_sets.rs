//! Smallest hitting sets, by branch and bound. Conflicts that share nothing are solved apart.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::collections::DisjointSets;
use crate::base::sorting::Sorting;

/// A statement that may be wrong. The lower its number, the likelier.
pub(super) type Suspect = u32;
/// Suspects that cannot all be right.
pub(super) type SuspectSet = Vec<Suspect>;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct OutOfBudget;

/// The conflicts, in parts that share no suspect.
pub(super) fn parts(conflicts: Vec<SuspectSet>) -> Vec<Vec<SuspectSet>> {
    if conflicts.len() == 1 {
        return vec![conflicts];
    }
    let (mut sets, mut first_with) = (DisjointSets::new(conflicts.len()), FxHashMap::default());
    first_with.reserve(conflicts.len());
    for (conflict, at) in conflicts.iter().zip(0..) {
        conflict.iter().for_each(|&suspect| sets.join(at, *first_with.entry(suspect).or_insert(at)));
    }
    let mut parts = vec![Vec::new(); conflicts.len()];
    conflicts.into_iter().zip(0..).for_each(|(conflict, at)| parts[sets.root(at) as usize].push(conflict));
    parts.retain(|part| !part.is_empty());
    parts
}

/// The conflicts that are left if the suspect is wrong.
pub(super) fn given_wrong(conflicts: &[SuspectSet], suspect: Suspect) -> Vec<SuspectSet> {
    conflicts.iter().filter(|conflict| !conflict.contains(&suspect)).cloned().collect()
}

/// The conflicts if the suspect is right.
pub(super) fn given_right(mut conflicts: Vec<SuspectSet>, suspect: Suspect) -> Vec<SuspectSet> {
    conflicts.iter_mut().for_each(|conflict| conflict.retain(|&other| other != suspect));
    conflicts
}

/// A smallest set of at most `most` suspects that has one of each conflict.
pub(super) fn smallest(
    conflicts: Vec<SuspectSet>,
    most: usize,
    steps: &mut u64,
) -> Result<Option<Vec<Suspect>>, OutOfBudget> {
    let size = conflicts.iter().map(|conflict| conflict.len() as u64).sum();
    *steps = steps.checked_sub(size).ok_or(OutOfBudget)?;
    if conflicts.iter().any(Vec::is_empty) {
        return Ok(None);
    }
    let parts: Vec<_> = parts(conflicts).into_iter().map(|part| (lower_bound(&part), part)).collect();
    let Some(mut spare) = most.checked_sub(parts.iter().map(|part| part.0).sum()) else { return Ok(None) };
    let mut all = Vec::new();
    for (least, part) in parts {
        let Some(mut found) = branch(part, least, least + spare, steps)? else { return Ok(None) };
        spare -= found.len() - least;
        all.append(&mut found);
    }
    Ok(Some(all))
}

/// The size of some family of conflicts that share no suspect.
fn lower_bound(conflicts: &[SuspectSet]) -> usize {
    let (mut shortest_first, mut taken) = (Vec::from_iter(conflicts), FxHashSet::default());
    shortest_first.order_by_key(|conflict| conflict.len());
    let mut count = 0;
    for conflict in shortest_first {
        if !conflict.iter().any(|suspect| taken.contains(suspect)) {
            taken.extend(conflict.iter().copied());
            count += 1;
        }
    }
    count
}

/// Tries each suspect of the shortest conflict, those in most conflicts first.
fn branch(
    mut conflicts: Vec<SuspectSet>,
    least: usize,
    mut most: usize,
    steps: &mut u64,
) -> Result<Option<Vec<Suspect>>, OutOfBudget> {
    let mut counts = FxHashMap::<_, usize>::default();
    conflicts.iter().flatten().for_each(|&suspect| *counts.entry(suspect).or_default() += 1);
    let mut suspects = conflicts.iter().min_by_key(|conflict| conflict.len()).cloned().unwrap_or_default();
    suspects.order_by_key(|suspect| (Reverse(counts[suspect]), *suspect));
    let mut best = None;
    for suspect in suspects {
        if let Some(mut rest) = smallest(given_wrong(&conflicts, suspect), most - 1, steps)? {
            most = rest.len();
            rest.push(suspect);
            best = Some(rest);
        }
        if most < least {
            break;
        }
        conflicts = given_right(conflicts, suspect);
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_set_hits_every_conflict_and_no_smaller_one_does() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let conflicts: Vec<SuspectSet> = (0..rng.usize(1..12))
                .map(|_| {
                    let size = rng.usize(1..4);
                    rng.choose_multiple(0..9, size)
                })
                .collect();
            let hits =
                |set: u32| conflicts.iter().all(|conflict| conflict.iter().any(|at| set >> at & 1 == 1));
            let fewest = (0..1 << 9).filter(|&set| hits(set)).map(u32::count_ones).min().unwrap() as usize;
            let found = smallest(conflicts.clone(), 9, &mut 1_000_000).unwrap().unwrap();
            assert!(hits(found.iter().map(|at| 1 << at).sum()), "seed {seed}");
            assert_eq!(found.len(), fewest, "seed {seed}");
            assert_eq!(smallest(conflicts, fewest - 1, &mut 1_000_000), Ok(None), "seed {seed}");
        }
    }

    #[test]
    fn the_search_stops_at_its_budget() {
        assert_eq!(smallest(vec![vec![0, 1], vec![1, 2]], 2, &mut 3), Err(OutOfBudget));
    }
}
