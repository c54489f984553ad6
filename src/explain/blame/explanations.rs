//! The ways to account for each conflict of a group, as its mending gives them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::mending::{Chosen, Mending};
use super::slips::Slip;
use super::suspects::{Kin, Suspect, Suspects};
use super::{Confidence, Cost};
use crate::base::sorting::Sorting;
use crate::explain::likelihood::{Explanation, Shape};
use crate::store::Triple;

/// What the search says of one conflict, before its dates are looked at closely.
#[derive(Clone, Default)]
pub(super) struct Account {
    /// That of the likeliest mending comes first.
    pub explanations: Vec<Explanation>,
    /// The most that can be claimed for the likeliest.
    pub at_best: Confidence,
    /// Whether nothing short of three slips would do in its place.
    pub is_proven: bool,
    /// For each explanation, how many other statements were seen to disagree with its first.
    pub opposed_by: Vec<usize>,
}

pub(super) struct Accounts<'a> {
    mending: &'a Mending<'a>,
    suspects: &'a Suspects<'a>,
    owners: FxHashMap<Suspect, usize>,
    /// For each suspect, the known conflicts that it is in.
    conflicts_of: FxHashMap<Suspect, Vec<usize>>,
    /// For some conflicts, how many suspects they have together.
    sizes: FxHashMap<Vec<usize>, usize>,
}

impl<'a> Accounts<'a> {
    pub(super) fn new(mending: &'a Mending<'a>, suspects: &'a Suspects<'a>) -> Self {
        let mut conflicts_of = FxHashMap::<_, Vec<_>>::default();
        for (at, conflict) in mending.conflicts.iter().enumerate() {
            for &suspect in conflict {
                conflicts_of.entry(suspect).or_default().push(at);
            }
        }
        Self { mending, suspects, owners: mending.owners(), conflicts_of, sizes: FxHashMap::default() }
    }

    /// The places of the chosen slips that explain the conflict.
    fn explainers(&self, conflict: &[Suspect]) -> Vec<usize> {
        let mut places: Vec<_> = conflict.iter().filter_map(|it| self.owners.get(it)).copied().collect();
        places.order();
        places.dedup();
        places
    }

    /// Known conflicts beyond the first `listed`, one for each chosen slip that explains none of those.
    pub(super) fn unlisted(&self, listed: usize) -> Vec<usize> {
        let conflicts = &self.mending.conflicts;
        let mut shown: FxHashSet<_> = conflicts[..listed].iter().flat_map(|it| self.explainers(it)).collect();
        let shows_another =
            |&at: &usize| matches!(self.explainers(&conflicts[at])[..], [only] if shown.insert(only));
        if self.mending.is_found {
            (listed..conflicts.len()).filter(shows_another).collect()
        } else {
            Vec::new()
        }
    }

    pub(super) fn of(&mut self, conflict: &[Suspect]) -> Account {
        let mut explainers: Vec<_> =
            self.explainers(conflict).into_iter().map(|at| &self.mending.chosen[at]).collect();
        // Of two slips in one conflict, the surer has it.
        explainers.order_by_key(|chosen| {
            let regret = chosen.alternatives.iter().map(|alternative| alternative.regret).min();
            (chosen.is_open, regret.map(std::cmp::Reverse))
        });
        let Some(chosen) = explainers.first().filter(|chosen| !chosen.is_open) else {
            return self.guess(conflict);
        };
        let mut account = Account {
            at_best: if self.has_rivals(&chosen.slip) { Confidence::Tied } else { Confidence::SingledOut },
            is_proven: self.is_proven(chosen),
            ..Account::default()
        };
        self.add(&mut account, conflict, std::slice::from_ref(&chosen.slip), 0);
        for alternative in &chosen.alternatives {
            self.add(&mut account, conflict, &alternative.slips, alternative.regret);
        }
        account
    }

    fn has_rivals(&self, slip: &Slip) -> bool {
        slip.suspects.iter().any(|&suspect| self.suspects[suspect].has_rivals)
    }

    fn is_proven(&self, chosen: &Chosen) -> bool {
        !chosen.is_open && chosen.alternatives.is_empty() && !self.has_rivals(&chosen.slip)
    }

    /// Each suspect by itself, those of the last attempt first.
    fn guess(&mut self, conflict: &[Suspect]) -> Account {
        let mut suspects = conflict.to_vec();
        suspects.order_by_key(|suspect| !self.owners.contains_key(suspect));
        let mut account = Account { at_best: Confidence::Guess, ..Account::default() };
        for suspect in suspects {
            let slip = Slip { suspects: vec![suspect], ..Slip::default() };
            self.add(&mut account, conflict, &[slip], 0);
        }
        account
    }

    fn add(&mut self, account: &mut Account, conflict: &[Suspect], slips: &[Slip], regret: Cost) {
        let mut suspects: Vec<_> = slips.iter().flat_map(|slip| slip.suspects.iter().copied()).collect();
        let is_cited = |suspect: &Suspect| conflict.binary_search(suspect).is_ok();
        suspects.order_by_key(|suspect| !is_cited(suspect));
        let shape = match slips {
            [slip] if self.has_rivals(slip) => Shape::Rivals,
            [Slip { kin: None | Some(Kin::Date(_)), .. }] => Shape::OneValue,
            [Slip { kin: Some(Kin::Year(_)), .. }] => Shape::OneYear,
            [Slip { kin: Some(Kin::Record(_)), .. }] => Shape::OneRecord,
            [_] => Shape::OneLink,
            _ => Shape::SeveralSlips,
        };
        account.opposed_by.push(suspects.first().map_or(0, |&first| self.opponents(first)));
        account.explanations.push(Explanation {
            statements: suspects.iter().map(|&suspect| self.suspects[suspect].triples.clone()).collect(),
            cited: suspects.iter().filter(|suspect| is_cited(suspect)).count(),
            regret,
            oddness: slips.iter().map(|slip| slip.oddness).sum(),
            support: slips.iter().map(|slip| slip.support).sum(),
            shape,
        });
    }

    fn opponents(&mut self, suspect: Suspect) -> usize {
        let Some(conflicts) = self.conflicts_of.get(&suspect) else { return 0 };
        let size = self.sizes.entry(conflicts.clone()).or_insert_with(|| {
            conflicts.iter().flat_map(|&at| &self.mending.conflicts[at]).collect::<FxHashSet<_>>().len()
        });
        *size - 1
    }

    /// The triples of the likeliest mending.
    pub(super) fn wrong(&self) -> Vec<Triple> {
        self.owners.keys().flat_map(|&suspect| self.suspects.content(suspect)).collect()
    }

    /// The triples that some plausible mending may have: all that is in a conflict with an unproven slip.
    pub(super) fn disputed(&self) -> Vec<Triple> {
        let is_in_doubt = |conflict: &&Vec<Suspect>| {
            let explainers = self.explainers(conflict);
            explainers.is_empty() || explainers.iter().any(|&at| !self.is_proven(&self.mending.chosen[at]))
        };
        let suspects: FxHashSet<_> = self.mending.conflicts.iter().filter(is_in_doubt).flatten().collect();
        suspects.into_iter().flat_map(|&suspect| self.suspects.content(suspect)).chain(self.wrong()).collect()
    }
}
