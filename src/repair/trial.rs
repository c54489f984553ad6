//! Applies proposals to a copy of the graph, and checks it again.
//!
//! All are applied at once, so a round costs one pass however many there are.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Proposal;
use crate::error::Error;
use crate::evidence::{SubsetChecker, conflicts_as_found};
use crate::facts::{conflicts_among, may_conflict};
use crate::graph::{Store, Triple, TripleId};
use crate::model::{Reading, read_all};
use crate::report::Change;

/// After this many rounds, what has not passed a clean one is not offered.
const MOST_ROUNDS: usize = 6;

/// The graph with some changes. Its triples keep their ids.
pub(super) fn apply<'a>(
    checker: &SubsetChecker<'_>,
    changes: impl Iterator<Item = &'a Change>,
) -> Result<(Store, Reading), Error> {
    let mut store =
        checker.store.edited(changes.map(|change| (change.triple, change.replacement.as_ref())))?;
    let reading = read_all(&mut store, checker.reading.context.timezone)?;
    Ok((store, reading))
}

/// Makes each change apply to every copy of its triple.
pub(super) fn cover_copies<'a>(store: &Store, proposals: impl Iterator<Item = &'a mut Proposal>) {
    let mut proposals: Vec<_> = proposals.collect();
    let changed = proposals.iter().flat_map(|proposal| &proposal.changes);
    let copies = store.copies(changed.map(|change| change.triple));
    for proposal in &mut proposals {
        let mut seen = FxHashSet::default();
        let of_one = |change: Change| {
            copies[&store[change.triple]].iter().map(move |&triple| Change { triple, ..change.clone() })
        };
        let all = std::mem::take(&mut proposal.changes).into_iter().flat_map(of_one);
        proposal.changes = all.filter(|change| seen.insert(change.triple)).collect();
    }
}

/// For each list, the first proposal that leaves no contradiction. The other `wrong` lines count as mended.
pub(super) fn first_that_mend(
    checker: &SubsetChecker<'_>,
    wrong: &FxHashSet<Triple>,
    mut lists: Vec<Vec<Proposal>>,
) -> Result<Vec<Option<Proposal>>, Error> {
    let store = checker.store;
    cover_copies(store, lists.iter_mut().flatten());
    let mut lists: Vec<VecDeque<_>> = lists.into_iter().map(VecDeque::from).collect();
    let dropped: Vec<_> = store
        .ids()
        .filter(|&id| wrong.contains(&store[id]))
        .map(|triple| Change { triple, replacement: None })
        .collect();
    for _ in 0..MOST_ROUNDS {
        let owners = claim_triples(&mut lists);
        if owners.is_empty() {
            break;
        }
        let changes = lists.iter().filter_map(VecDeque::front).flat_map(|proposal| &proposal.changes);
        let (edited, reading) = apply(checker, dropped.iter().chain(changes))?;
        let Some(faults) =
            faults(&SubsetChecker { store: &edited, reading: &reading, budget: checker.budget })
        else {
            break;
        };
        // Dropping a line can make a contradiction too, by taking a closing midnight away.
        let by_object: FxHashMap<_, _> = owners.iter().map(|(&id, &at)| (store[id].object, at)).collect();
        let mut failed = FxHashSet::default();
        for fault in faults {
            let direct: Vec<_> = fault.iter().filter_map(|id| owners.get(id)).copied().collect();
            if direct.is_empty() {
                failed.extend(fault.iter().filter_map(|&id| by_object.get(&edited[id].subject)).copied());
            }
            failed.extend(direct);
        }
        if failed.is_empty() {
            return Ok(lists.into_iter().map(|mut list| list.pop_front()).collect());
        }
        failed.into_iter().for_each(|at| drop(lists[at].pop_front()));
    }
    Ok(vec![None; lists.len()])
}

/// The list whose first proposal changes each triple. A proposal for a triple that is taken is dropped.
fn claim_triples(lists: &mut [VecDeque<Proposal>]) -> FxHashMap<TripleId, usize> {
    let mut owners = FxHashMap::default();
    for (at, list) in lists.iter_mut().enumerate() {
        list.retain(|proposal| !proposal.changes.iter().any(|change| owners.contains_key(&change.triple)));
        owners.extend(
            list.front().into_iter().flat_map(|first| &first.changes).map(|change| (change.triple, at)),
        );
    }
    owners
}

/// The triples of each contradiction that is left, if that can be decided.
fn faults(checker: &SubsetChecker<'_>) -> Option<Vec<Vec<TripleId>>> {
    let in_time = conflicts_as_found(checker, &checker.reading.model)?;
    if in_time.is_empty() && may_conflict(checker.store) {
        return conflicts_among(checker, &checker.store.ids().collect::<Vec<_>>()).ok();
    }
    Some(in_time)
}
