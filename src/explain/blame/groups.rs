//! Runs the search for a mending in each group of contradictions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Charge;
use super::explanations::{Account, Accounts};
use super::hitting_sets::OutOfBudget;
use super::mending::Mending;
use super::suspects::Suspects;
use super::value_paths::ValuePaths;
use crate::base::error::Error;
use crate::base::threads;
use crate::explain::evidence::{conflicts_sharing_dates, groups};
use crate::explain::facts::conflicts_among;
use crate::explain::likelihood::Likes;
use crate::model::Model;
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::{Triple, TripleId};

/// A group may be gone over this often, and a small one more often.
const LEAST_ROUNDS: usize = 32;
const MOST_ROUNDS: usize = 400;
/// How many statements a small group may go over in all, for each step of the budget.
const STATEMENTS_PER_STEP: usize = 2;
/// All of a group's searches over disjunctions get the budget divided by this, and a step for each statement.
const SHARE_FOR_SEARCH: u64 = 50;

/// What the search has found in one group.
pub(super) struct Ruling {
    pub accounts: Vec<(usize, Account)>,
    pub unlisted: Vec<(Charge, Account)>,
    pub wrong: Vec<Triple>,
    pub disputed: Vec<Triple>,
}

/// Gives the evidence of some conflicts that are left without these triples.
pub(super) type Remaining<'a> = dyn Fn(&FxHashSet<Triple>) -> Option<Vec<Vec<TripleId>>> + 'a;

pub(super) struct Blamer<'a> {
    pub context: &'a Context<'a>,
    pub charges: &'a [Charge],
    pub likes: &'a Likes<'a>,
    pub value_paths: ValuePaths<'a>,
}

impl Blamer<'_> {
    /// Judges the contradictions with these indices, which all lie in `region`.
    pub(super) fn judge_timeline(&self, indices: &[usize], region: &Model) -> Result<Vec<Ruling>, Error> {
        let store = self.context.store;
        let groups = groups(self.context, region)?;
        // A triple that only types an entity may be in two groups, so the evidence votes.
        let mut homes = FxHashMap::<_, Vec<_>>::default();
        for (at, group) in groups.iter().enumerate() {
            for id in group.statements.iter().flat_map(|statement| group.triples(statement.support)) {
                let homes = homes.entry(store[id]).or_default();
                homes.extend((homes.last() != Some(&at)).then_some(at));
            }
        }
        let mut members = vec![Vec::new(); groups.len()];
        for &index in indices {
            let each: Vec<_> =
                self.context.stated(&self.charges[index].triples).filter_map(|it| homes.get(&it)).collect();
            let mut shared = each.iter().min_by_key(|homes| homes.len()).into_iter().copied().flatten();
            if let Some(&home) =
                shared.find(|home| each.iter().all(|homes| homes.binary_search(home).is_ok()))
            {
                members[home].push(index);
            }
        }
        let groups: Vec<_> =
            groups.into_iter().zip(members).filter(|(_, indices)| !indices.is_empty()).collect();
        Ok(threads::map(groups, region.statements.len() * LEAST_ROUNDS, |(group, indices)| {
            let suspects = Suspects::of(self.likes, &self.value_paths, &group, &[]).connected();
            let budget = Budget::new(self.context.budget / SHARE_FOR_SEARCH + group.statements.len() as u64);
            self.judge(&indices, &suspects, group.statements.len(), &|without| {
                let rest = group.without(|id| without.contains(&store[id]));
                conflicts_sharing_dates(self.context, &rest, &budget)
            })
        }))
    }

    /// Judges the conflicts of facts with these indices. `around` are the triples that bear on them.
    pub(super) fn judge_facts(&self, indices: &[usize], around: &[TripleId]) -> Ruling {
        let context = self.context;
        let suspects = Suspects::of(self.likes, &self.value_paths, &context.model(around), around);
        self.judge(indices, &suspects, around.len(), &|without| {
            let rest: Vec<_> =
                around.iter().copied().filter(|&id| !without.contains(&context.store[id])).collect();
            let conflicts = conflicts_among(context, &rest).ok()?;
            Some(conflicts.into_iter().map(|conflict| conflict.triples).collect())
        })
    }

    pub(super) fn judge(
        &self,
        indices: &[usize],
        suspects: &Suspects<'_>,
        size: usize,
        remaining: &Remaining<'_>,
    ) -> Ruling {
        let conflicts = indices.iter().map(|&at| (at, suspects.conflict(&self.charges[at].triples)));
        let (listed, known): (Vec<_>, Vec<_>) =
            conflicts.filter(|(_, conflict)| !conflict.is_empty()).unzip();
        let rounds = (STATEMENTS_PER_STEP.saturating_mul(self.context.budget as usize) / size.max(1))
            .clamp(LEAST_ROUNDS, MOST_ROUNDS);
        let mut later_evidence = Vec::new();
        let mending = Mending::of(known, suspects, self.likes, rounds, &mut |without| {
            let without = without.iter().flat_map(|&suspect| suspects.content(suspect)).collect();
            let mut left = remaining(&without).ok_or(OutOfBudget)?;
            let conflicts: Vec<_> = left.iter().map(|evidence| suspects.conflict(evidence)).collect();
            if conflicts.iter().any(Vec::is_empty) {
                return Err(OutOfBudget);
            }
            later_evidence.append(&mut left);
            Ok(conflicts)
        });
        let mut accounts = Accounts::new(&mending, suspects);
        let is_of_facts = self.charges[indices[0]].is_of_facts;
        let mut unlisted = Vec::new();
        for at in accounts.unlisted(listed.len()) {
            let triples = std::mem::take(&mut later_evidence[at - listed.len()]);
            unlisted.push((Charge { triples, is_of_facts }, accounts.of(&mending.conflicts[at])));
        }
        Ruling {
            accounts: listed.iter().zip(&mending.conflicts).map(|(&at, it)| (at, accounts.of(it))).collect(),
            unlisted,
            wrong: accounts.wrong(),
            disputed: accounts.disputed(),
        }
    }
}
