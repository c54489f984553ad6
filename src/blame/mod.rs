//! Judges each contradiction against the whole graph: which of its lines is wrong?
//!
//! The answer is the statements in a smallest set without which the graph is consistent. No
//! contradiction spans two groups of the sieve's suspects, so each group is judged by itself.

mod hitting;
mod leads;
mod mending;
mod suspects;

use rustc_hash::{FxHashMap, FxHashSet};

use self::hitting::{Conflict, OutOfBudget, Suspect};
use self::leads::Leads;
use self::mending::Mendings;
use self::suspects::{Suspects, is_declaration};
use crate::constraints::Budget;
use crate::error::Error;
use crate::evidence::{SubsetChecker, conflicts_within, groups};
use crate::facts::conflicts_among;
use crate::graph::{Triple, TripleId};
use crate::model::Model;
use crate::report::Confidence;
use crate::threads;

/// A group may be gone over this often, and a small one more often.
const LEAST_ROUNDS: usize = 32;
const MOST_ROUNDS: usize = 400;
/// How many statements a small group may go over in all, for each step of the budget.
const STATEMENTS_PER_STEP: usize = 2;
/// All of a group's searches over disjunctions get the budget divided by this, and a step for each statement.
const SHARE_FOR_SEARCH: u64 = 50;

/// The blame of one contradiction.
#[derive(Clone, Default)]
pub(crate) struct Culprits {
    /// The triples of each statement, the likeliest first.
    pub statements: Vec<Vec<TripleId>>,
    pub confidence: Confidence,
    pub opposed_by: usize,
}

#[derive(Default)]
pub(crate) struct Blamed {
    /// For each contradiction, in the order given.
    pub culprits: Vec<Culprits>,
    /// The triples of the likeliest mending.
    pub wrong: FxHashSet<Triple>,
    /// Those of any smallest one, and of the contradictions whose blame is a guess.
    pub disputed: FxHashSet<Triple>,
}

/// The share of [`Blamed`] that one group has.
struct Ruling {
    culprits: Vec<(usize, Culprits)>,
    wrong: Vec<Triple>,
    disputed: Vec<Triple>,
}

/// Gives the evidence of some conflicts that are left without these triples.
type Remaining<'a> = dyn Fn(&FxHashSet<Triple>) -> Option<Vec<Vec<TripleId>>> + 'a;

pub(crate) struct Judge<'a> {
    checker: &'a SubsetChecker<'a>,
    evidence: &'a [&'a [TripleId]],
    leads: Leads<'a>,
    blamed: Blamed,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(checker: &'a SubsetChecker<'a>, evidence: &'a [&'a [TripleId]]) -> Self {
        let leads = Leads::new(checker, evidence.iter().copied().flatten().copied());
        let culprits = vec![Culprits::default(); evidence.len()];
        Self { checker, evidence, leads, blamed: Blamed { culprits, ..Blamed::default() } }
    }

    /// Blames the contradictions with these indices, which all lie in `region`.
    pub(crate) fn blame_timeline(&mut self, indices: &[usize], region: &Model) -> Result<(), Error> {
        let store = self.checker.store;
        let groups = groups(self.checker, region)?;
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
                self.checker.stated(self.evidence[index]).filter_map(|it| homes.get(&it)).collect();
            let mut shared = each.iter().min_by_key(|homes| homes.len()).into_iter().copied().flatten();
            if let Some(&home) =
                shared.find(|home| each.iter().all(|homes| homes.binary_search(home).is_ok()))
            {
                members[home].push(index);
            }
        }
        let groups: Vec<_> =
            groups.into_iter().zip(members).filter(|(_, indices)| !indices.is_empty()).collect();
        let rulings = threads::map(groups, region.statements.len() * LEAST_ROUNDS, |(group, indices)| {
            let suspects = Suspects::of(self.checker, &group, &[]);
            let budget = Budget::new(self.checker.budget / SHARE_FOR_SEARCH + group.statements.len() as u64);
            self.blame(&indices, &suspects, group.statements.len(), &|without| {
                let rest = group.without(|id| without.contains(&store[id]));
                conflicts_within(self.checker, &rest, Some(&budget))
            })
        });
        rulings.into_iter().for_each(|ruling| self.record(ruling));
        Ok(())
    }

    /// Blames the conflicts of facts with these indices. `around` are the triples that bear on them.
    pub(crate) fn blame_facts(&mut self, indices: &[usize], around: &[TripleId]) {
        if indices.is_empty() {
            return;
        }
        let checker = self.checker;
        let suspects = Suspects::of(checker, &checker.model(around), around);
        let ruling = self.blame(indices, &suspects, around.len(), &|without| {
            let rest: Vec<_> =
                around.iter().copied().filter(|&id| !without.contains(&checker.store[id])).collect();
            conflicts_among(checker, &rest).ok()
        });
        self.record(ruling);
    }

    fn record(&mut self, ruling: Ruling) {
        self.blamed.wrong.extend(ruling.wrong);
        self.blamed.disputed.extend(ruling.disputed);
        ruling.culprits.into_iter().for_each(|(index, culprits)| self.blamed.culprits[index] = culprits);
    }

    fn blame(
        &self,
        indices: &[usize],
        suspects: &Suspects,
        size: usize,
        remaining: &Remaining<'_>,
    ) -> Ruling {
        let (checker, store) = (self.checker, self.checker.store);
        let content = |suspect: &Suspect| suspects.triples(*suspect).iter().map(|&id| store[id]);
        let conflicts: Vec<_> =
            indices.iter().map(|&at| suspects.conflict(checker, self.evidence[at])).collect();
        let rounds = (STATEMENTS_PER_STEP.saturating_mul(checker.budget as usize) / size.max(1))
            .clamp(LEAST_ROUNDS, MOST_ROUNDS);
        let known = conflicts.iter().filter(|conflict| !conflict.is_empty()).cloned().collect();
        let mendings = Mendings::of(known, rounds, &mut |without| {
            let left = remaining(&without.iter().flat_map(content).collect()).ok_or(OutOfBudget)?;
            Ok(left.iter().map(|evidence| suspects.conflict(checker, evidence)).collect())
        });
        let opponents = mendings.opponents();
        let culprits = conflicts.into_iter().map(|conflict| {
            let (blamed, confidence) = self.choose(conflict, suspects, &mendings);
            Culprits {
                opposed_by: blamed.first().and_then(|first| opponents.get(first)).map_or(0, FxHashSet::len),
                statements: blamed.iter().map(|&suspect| suspects.triples(suspect).to_vec()).collect(),
                confidence,
            }
        });
        Ruling {
            culprits: indices.iter().copied().zip(culprits).collect(),
            wrong: mendings.best.iter().flat_map(content).collect(),
            disputed: mendings.best.iter().chain(&mendings.possible).flat_map(content).collect(),
        }
    }

    /// The suspects of one conflict that are equally best, the likeliest first.
    fn choose(
        &self,
        mut conflict: Conflict,
        suspects: &Suspects,
        mendings: &Mendings,
    ) -> (Vec<Suspect>, Confidence) {
        let is_open = |suspect: &Suspect| mendings.open.contains(suspect);
        let is_certain = |suspect: &Suspect| mendings.certain.contains(suspect) && !is_open(suspect);
        if conflict.iter().any(is_certain) {
            conflict.retain(is_certain);
            return (conflict, Confidence::SingledOut);
        }
        let is_guess = conflict.iter().any(is_open);
        conflict.retain(|suspect| mendings.possible.contains(suspect) || is_open(suspect));
        let triples: Vec<_> =
            conflict.iter().flat_map(|&suspect| suspects.triples(suspect)).copied().collect();
        let leads = self.leads.among(&triples);
        conflict.retain(|&suspect| !leads.contains(&self.checker.store[suspects.triples(suspect)[0]]));
        conflict.sort_by_key(|suspect| !mendings.best.contains(suspect));
        match conflict[..] {
            _ if is_guess => (conflict, Confidence::Guess),
            [_] => (conflict, Confidence::SingledOut),
            _ => (conflict, Confidence::Tied),
        }
    }

    /// A contradiction that could not be judged is blamed on all its lines, as a guess.
    pub(crate) fn finish(mut self) -> Blamed {
        for (culprits, evidence) in self.blamed.culprits.iter_mut().zip(self.evidence) {
            if culprits.statements.is_empty() {
                let stated = evidence.iter().filter(|&&id| !is_declaration(self.checker, id));
                *culprits = Culprits {
                    statements: stated.map(|&id| vec![id]).collect(),
                    confidence: Confidence::Guess,
                    opposed_by: 0,
                };
            }
            if culprits.confidence == Confidence::Guess {
                let stated = culprits.statements.iter().flatten().map(|&id| self.checker.store[id]);
                self.blamed.wrong.extend(stated.clone());
                self.blamed.disputed.extend(stated);
            }
        }
        self.blamed
    }
}
