//! Judges each contradiction against the whole graph: which of its lines is wrong?
//!
//! The answer is the statements in a smallest set without which the graph is consistent. No
//! contradiction spans two groups of the sieve's suspects, so each group is judged by itself.

mod confidence;
mod hitting_sets;
mod minimum;
mod suspects;
mod value_paths;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::confidence::Confidence;
use self::hitting_sets::{OutOfBudget, Suspect, SuspectSet};
use self::minimum::MinimumSets;
use self::suspects::{Suspects, is_declaration};
use self::value_paths::ValuePaths;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::threads;
use crate::explain::evidence::{conflicts_within, groups};
use crate::explain::facts::conflicts_among;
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

pub(crate) struct Blamer<'a> {
    context: &'a Context<'a>,
    evidence: &'a [&'a [TripleId]],
    value_paths: ValuePaths<'a>,
    blamed: Blamed,
}

impl<'a> Blamer<'a> {
    pub(crate) fn new(context: &'a Context<'a>, evidence: &'a [&'a [TripleId]]) -> Self {
        let value_paths = ValuePaths::new(context, evidence.iter().copied().flatten().copied());
        let culprits = vec![Culprits::default(); evidence.len()];
        Self { context, evidence, value_paths, blamed: Blamed { culprits, ..Blamed::default() } }
    }

    /// Blames the contradictions with these indices, which all lie in `region`.
    pub(crate) fn blame_timeline(&mut self, indices: &[usize], region: &Model) -> Result<(), Error> {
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
                self.context.stated(self.evidence[index]).filter_map(|it| homes.get(&it)).collect();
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
            let suspects = Suspects::of(self.context, &group, &[]);
            let budget = Budget::new(self.context.budget / SHARE_FOR_SEARCH + group.statements.len() as u64);
            self.blame(&indices, &suspects, group.statements.len(), &|without| {
                let rest = group.without(|id| without.contains(&store[id]));
                conflicts_within(self.context, &rest, Some(&budget))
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
        let context = self.context;
        let suspects = Suspects::of(context, &context.model(around), around);
        let ruling = self.blame(indices, &suspects, around.len(), &|without| {
            let rest: Vec<_> =
                around.iter().copied().filter(|&id| !without.contains(&context.store[id])).collect();
            conflicts_among(context, &rest).ok()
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
        let (context, store) = (self.context, self.context.store);
        let content = |suspect: &Suspect| suspects.triples(*suspect).iter().map(|&id| store[id]);
        let conflicts: Vec<_> =
            indices.iter().map(|&at| suspects.conflict(context, self.evidence[at])).collect();
        let rounds = (STATEMENTS_PER_STEP.saturating_mul(context.budget as usize) / size.max(1))
            .clamp(LEAST_ROUNDS, MOST_ROUNDS);
        let known = conflicts.iter().filter(|conflict| !conflict.is_empty()).cloned().collect();
        let minimum = MinimumSets::of(known, rounds, &mut |without| {
            let left = remaining(&without.iter().flat_map(content).collect()).ok_or(OutOfBudget)?;
            Ok(left.iter().map(|evidence| suspects.conflict(context, evidence)).collect())
        });
        let opponents = minimum.opponents();
        let culprits = conflicts.into_iter().map(|conflict| {
            let (blamed, confidence) = self.choose(conflict, suspects, &minimum);
            Culprits {
                opposed_by: blamed.first().and_then(|first| opponents.get(first)).map_or(0, FxHashSet::len),
                statements: blamed.iter().map(|&suspect| suspects.triples(suspect).to_vec()).collect(),
                confidence,
            }
        });
        Ruling {
            culprits: indices.iter().copied().zip(culprits).collect(),
            wrong: minimum.best.iter().flat_map(content).collect(),
            disputed: minimum.best.iter().chain(&minimum.possible).flat_map(content).collect(),
        }
    }

    /// The suspects of one conflict that are equally best, the likeliest first.
    fn choose(
        &self,
        mut conflict: SuspectSet,
        suspects: &Suspects,
        minimum: &MinimumSets,
    ) -> (Vec<Suspect>, Confidence) {
        let is_open = |suspect: &Suspect| minimum.open.contains(suspect);
        let is_certain = |suspect: &Suspect| minimum.certain.contains(suspect) && !is_open(suspect);
        if conflict.iter().any(is_certain) {
            conflict.retain(is_certain);
            return (conflict, Confidence::SingledOut);
        }
        let is_guess = conflict.iter().any(is_open);
        conflict.retain(|suspect| minimum.possible.contains(suspect) || is_open(suspect));
        let triples: Vec<_> =
            conflict.iter().flat_map(|&suspect| suspects.triples(suspect)).copied().collect();
        let value_paths = self.value_paths.among(&triples);
        conflict.retain(|&suspect| !value_paths.contains(&self.context.store[suspects.triples(suspect)[0]]));
        conflict.order_by_key(|suspect| !minimum.best.contains(suspect));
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
                let stated = evidence.iter().filter(|&&id| !is_declaration(self.context, id));
                *culprits = Culprits {
                    statements: stated.map(|&id| vec![id]).collect(),
                    confidence: Confidence::Guess,
                    opposed_by: 0,
                };
            }
            if culprits.confidence == Confidence::Guess {
                let stated = culprits.statements.iter().flatten().map(|&id| self.context.store[id]);
                self.blamed.wrong.extend(stated.clone());
                self.blamed.disputed.extend(stated);
            }
        }
        self.blamed
    }
}
