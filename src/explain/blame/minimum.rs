//! Finds the smallest sets of statements without which a graph is consistent.
//!
//! The conflicts are too many to list. So a smallest hitting set of the known ones is left out,
//! and the conflicts that remain become known, until none remains.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting_sets::{OutOfBudget, Suspect, SuspectSet, given_right, given_wrong, parts, smallest};

/// Steps of the hitting set search in one round, beside those for each suspect of a known conflict.
const FREE_STEPS: u64 = 300_000;
const STEPS_EACH: u64 = 32;

/// Gives some conflicts that are left without these suspects, or none if the rest is consistent.
pub(super) type Oracle<'a> = dyn FnMut(&[Suspect]) -> Result<Vec<SuspectSet>, OutOfBudget> + 'a;

#[derive(Default)]
pub(super) struct MinimumSets {
    /// The likeliest smallest mending, or the last attempt at one.
    pub best: FxHashSet<Suspect>,
    /// The suspects in some smallest mending, and those in every one.
    pub possible: FxHashSet<Suspect>,
    pub certain: FxHashSet<Suspect>,
    /// The suspects of which that could not be told within the budget.
    pub open: BTreeSet<Suspect>,
    pub conflicts: Vec<SuspectSet>,
}

impl MinimumSets {
    /// Settles each suspect of `conflicts`, asking the oracle at most `rounds` times.
    pub(super) fn of(conflicts: Vec<SuspectSet>, rounds: usize, oracle: &mut Oracle<'_>) -> Self {
        let open = conflicts.iter().flatten().copied().collect();
        let (mut minimum, mut rounds) = (Self { open, conflicts, ..Self::default() }, 0..rounds);
        let mut ask = |without: &[Suspect]| rounds.next().map_or(Err(OutOfBudget), |_| oracle(without));
        if minimum.find_one(&mut ask).is_ok() {
            // Whatever is unsettled stays in `open`.
            let _ = minimum.find_others(&mut ask);
        }
        minimum
    }

    fn steps(&self) -> u64 {
        FREE_STEPS + STEPS_EACH * self.conflicts.iter().map(|conflict| conflict.len() as u64).sum::<u64>()
    }

    fn find_one(&mut self, ask: &mut Oracle<'_>) -> Result<(), OutOfBudget> {
        loop {
            let attempt = smallest(self.conflicts.clone(), self.conflicts.len(), &mut self.steps())?;
            let attempt = attempt.ok_or(OutOfBudget)?;
            self.best = attempt.iter().copied().collect();
            let mut left = ask(&attempt)?;
            if left.is_empty() {
                (self.possible, self.certain) = (self.best.clone(), self.best.clone());
                return Ok(());
            }
            self.conflicts.append(&mut left);
        }
    }

    /// Each round varies the mending in every part that still has an open suspect.
    fn find_others(&mut self, ask: &mut Oracle<'_>) -> Result<(), OutOfBudget> {
        while !self.open.is_empty() {
            let (mut steps, mut variants) = (self.steps(), Vec::new());
            for part in parts(self.conflicts.clone()) {
                let suspects: BTreeSet<_> = part.iter().flatten().copied().collect();
                let known: Vec<_> = suspects.iter().copied().filter(|it| self.best.contains(it)).collect();
                let other = self.vary(&part, &suspects, known.len(), &mut steps)?;
                variants.push((known, other));
            }
            if variants.iter().all(|variant| variant.1.is_none()) {
                break;
            }
            let attempt = variants.iter().flat_map(|(known, other)| other.as_ref().unwrap_or(known));
            let mut left = ask(&attempt.copied().collect::<Vec<_>>())?;
            if left.is_empty() {
                self.confirm(variants);
            }
            self.conflicts.append(&mut left);
        }
        Ok(())
    }

    /// A hitting set of `size` that would settle an open suspect. Those that have none are settled.
    fn vary(
        &mut self,
        part: &[SuspectSet],
        suspects: &BTreeSet<Suspect>,
        size: usize,
        steps: &mut u64,
    ) -> Result<Option<Vec<Suspect>>, OutOfBudget> {
        for &suspect in suspects {
            if !self.open.contains(&suspect) {
                continue;
            }
            let found = if self.certain.contains(&suspect) {
                smallest(given_right(part.to_vec(), suspect), size, steps)?
            } else {
                smallest(given_wrong(part, suspect), size - 1, steps)?
                    .map(|rest| [rest, vec![suspect]].concat())
            };
            if found.is_some() {
                return Ok(found);
            }
            self.open.remove(&suspect);
        }
        Ok(None)
    }

    /// Notes a mending that worked.
    fn confirm(&mut self, variants: Vec<(Vec<Suspect>, Option<Vec<Suspect>>)>) {
        for (known, other) in variants {
            let Some(other) = other else { continue };
            for suspect in known.into_iter().filter(|suspect| !other.contains(suspect)) {
                self.certain.remove(&suspect);
                self.open.remove(&suspect);
            }
            for suspect in other {
                if self.possible.insert(suspect) {
                    self.open.remove(&suspect);
                }
            }
        }
    }

    /// For each suspect in the best mending, the others that it was seen in a conflict with.
    pub(super) fn opponents(&self) -> FxHashMap<Suspect, FxHashSet<Suspect>> {
        let mut opponents = FxHashMap::<_, FxHashSet<_>>::default();
        for conflict in &self.conflicts {
            for suspect in conflict.iter().filter(|suspect| self.best.contains(suspect)) {
                opponents
                    .entry(*suspect)
                    .or_default()
                    .extend(conflict.iter().filter(|&other| other != suspect));
            }
        }
        opponents
    }
}
