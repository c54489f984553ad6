//! Applies proposals to a copy of the graph, and checks it again.
//!
//! All are applied at once, so a round costs one pass however many there are.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Candidate;
use super::Change;
use crate::base::error::Error;
use crate::explain::evidence::conflicts_as_found;
use crate::explain::facts::{conflicts_among, may_conflict};
use crate::model::{Interpretation, interpret_all};
use crate::reason::Context;
use crate::store::{Store, Triple, TripleId};

/// After this many rounds, what has not passed a clean one is not offered.
const MOST_ROUNDS: usize = 6;

/// The graph with some changes. Its triples keep their ids.
pub(super) fn apply<'a>(
    context: &Context<'_>,
    changes: impl Iterator<Item = &'a Change>,
) -> Result<(Store, Interpretation), Error> {
    let mut store =
        context.store.edited(changes.map(|change| (change.triple, change.replacement.as_ref())))?;
    let interpretation = interpret_all(&mut store, context.interpretation.background.timezone)?;
    Ok((store, interpretation))
}

/// Makes each change apply to every copy of its triple.
pub(super) fn cover_copies<'a>(store: &Store, proposals: impl Iterator<Item = &'a mut Candidate>) {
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

/// What to try for the contradictions that blame the same lines.
pub(super) struct Trial {
    /// The best first.
    pub candidates: Vec<Candidate>,
    /// Their evidence and blame. These lines stay as they are, so that the repair alone must mend them.
    pub disputed: Vec<TripleId>,
}

/// For each trial, the first proposal that leaves no contradiction. The other `wrong` lines count as mended.
pub(super) fn first_that_mend(
    context: &Context<'_>,
    wrong: &FxHashSet<Triple>,
    mut trials: Vec<Trial>,
) -> Result<Vec<Option<Candidate>>, Error> {
    let store = context.store;
    if trials.iter().all(|trial| trial.candidates.is_empty()) {
        return Ok(vec![None; trials.len()]);
    }
    cover_copies(store, trials.iter_mut().flat_map(|trial| &mut trial.candidates));
    let mut lists: Vec<VecDeque<_>> =
        trials.iter_mut().map(|trial| std::mem::take(&mut trial.candidates).into()).collect();
    let wrong: Vec<_> = store.ids().filter(|&id| wrong.contains(&store[id])).collect();
    for _ in 0..MOST_ROUNDS {
        let owners = claim_triples(&mut lists);
        if owners.is_empty() {
            break;
        }
        let tried = trials.iter().zip(&lists).enumerate().filter(|(_, (_, list))| !list.is_empty());
        let keepers: FxHashMap<_, _> = tried
            .flat_map(|(at, (trial, _))| trial.disputed.iter().map(move |&id| (store[id], at)))
            .collect();
        let keeper = |id: &TripleId| keepers.get(&store[*id]).filter(|_| wrong.binary_search(id).is_ok());
        let dropped = wrong.iter().filter(|id| keeper(id).is_none());
        let dropped: Vec<_> = dropped.map(|&triple| Change { triple, replacement: None }).collect();
        let changes = lists.iter().filter_map(VecDeque::front).flat_map(|proposal| &proposal.changes);
        let (edited, interpretation) = apply(context, dropped.iter().chain(changes))?;
        let Some(faults) =
            faults(&Context { store: &edited, interpretation: &interpretation, budget: context.budget })
        else {
            break;
        };
        // Dropping a line can make a contradiction too, by taking a closing midnight away.
        let by_object: FxHashMap<_, _> = owners.iter().map(|(&id, &at)| (store[id].object, at)).collect();
        let mut failed = FxHashSet::default();
        for fault in faults {
            let direct: Vec<_> = fault.iter().filter_map(|id| owners.get(id)).copied().collect();
            if direct.is_empty() {
                failed.extend(fault.iter().filter_map(keeper).copied());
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
fn claim_triples(lists: &mut [VecDeque<Candidate>]) -> FxHashMap<TripleId, usize> {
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
fn faults(context: &Context<'_>) -> Option<Vec<Vec<TripleId>>> {
    let in_time = conflicts_as_found(context, &context.interpretation.model)?;
    if in_time.is_empty() && may_conflict(context.store) {
        let conflicts = conflicts_among(context, &context.store.ids().collect::<Vec<_>>()).ok()?;
        return Some(conflicts.into_iter().map(|conflict| conflict.triples).collect());
    }
    Some(in_time)
}
