//! Finds the likeliest slips without which a graph is consistent, and what could stand in for each.
//!
//! The conflicts are too many to list. So the cheapest slips that explain the known ones are left
//! out, and the conflicts that remain become known, until none remains.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hitting_sets::{Cost, OutOfBudget, Search};
use super::slips::{Slip, Slips, apart};
use super::suspects::{Suspect, SuspectSet, Suspects};
use crate::base::collections::Bits;
use crate::explain::likelihood::Likes;

/// Steps of the hitting set search in one round, beside those for each suspect of a known conflict.
const FREE_STEPS: u64 = 300_000;
const STEPS_EACH: u64 = 64;
/// A slip is proven if every other mending costs this much more. Two wrong dates in place of one slip cost less.
const PROOF: Cost = 100;
/// In that test a wrong link costs this much more. Dates go wrong in twos, as they are copied and
/// worked out from each other; links do not.
const FURTHER_LINK: Cost = 25;

/// Gives some conflicts that are left without these suspects, or none if the rest is consistent.
pub(super) type Oracle<'a> = dyn FnMut(&[Suspect]) -> Result<Vec<SuspectSet>, OutOfBudget> + 'a;

/// A slip of the likeliest mending.
pub(super) struct Chosen {
    pub slip: Slip,
    /// Every single slip that would do instead, or else the cheapest set of them short of a proof.
    pub alternatives: Vec<Alternative>,
    /// Whether the search for those ran out of budget.
    pub is_open: bool,
    /// How many conflicts its part had when they were sought.
    sought_among: usize,
}

/// A mending that does without a chosen slip.
pub(super) struct Alternative {
    /// The slips that it has beside chosen ones.
    pub slips: Vec<Slip>,
    /// How much more it costs than the likeliest mending.
    pub regret: Cost,
    /// The chosen slips that it does without.
    spares: Vec<usize>,
}

impl Alternative {
    pub(super) fn suspects(&self) -> impl Iterator<Item = Suspect> {
        self.slips.iter().flat_map(|slip| slip.suspects.iter().copied())
    }
}

/// A chosen slip, and the suspects of an alternative to it.
type Question = (usize, SuspectSet);

pub(super) struct Mending<'a> {
    suspects: &'a Suspects<'a>,
    likes: &'a Likes<'a>,
    /// The likeliest mending, or the last attempt at one.
    pub chosen: Vec<Chosen>,
    /// Whether the graph is consistent without them.
    pub is_found: bool,
    pub conflicts: Vec<SuspectSet>,
    /// The alternatives that left no conflict. One that was never tried counts all the same.
    confirmed: FxHashSet<Question>,
}

impl<'a> Mending<'a> {
    /// Starts from some conflicts, and asks the oracle at most `rounds` times.
    pub(super) fn of(
        conflicts: Vec<SuspectSet>,
        suspects: &'a Suspects<'a>,
        likes: &'a Likes<'a>,
        rounds: usize,
        oracle: &mut Oracle<'_>,
    ) -> Self {
        let mut mending = Self {
            suspects,
            likes,
            chosen: Vec::new(),
            is_found: false,
            conflicts,
            confirmed: FxHashSet::default(),
        };
        let mut rounds = 0..rounds;
        let mut ask = |without: &[Suspect]| rounds.next().map_or(Err(OutOfBudget), |_| oracle(without));
        mending.is_found = mending.choose(&mut ask).is_ok();
        while mending.is_found && mending.try_alternatives(&mut ask) == Ok(true) {}
        mending
    }

    /// For each suspect of a chosen slip, the place of that slip.
    pub(super) fn owners(&self) -> FxHashMap<Suspect, usize> {
        let each = self.chosen.iter().enumerate();
        each.flat_map(|(at, chosen)| chosen.slip.suspects.iter().map(move |&suspect| (suspect, at))).collect()
    }

    fn steps(&self) -> u64 {
        FREE_STEPS + STEPS_EACH * self.conflicts.iter().map(|conflict| conflict.len() as u64).sum::<u64>()
    }

    fn choose(&mut self, ask: &mut Oracle<'_>) -> Result<(), OutOfBudget> {
        // Of mendings that tie, the one that adds the fewest findings is taken, in whatever order they come.
        let cited: Bits = self.conflicts.iter().flatten().copied().collect();
        let cost = |slip: &Slip| {
            2 * slip.full_cost() + Cost::from(!slip.suspects.iter().any(|&it| cited.contains(it)))
        };
        loop {
            let (mut steps, mut attempt) = (self.steps(), Vec::new());
            for part in apart(&self.conflicts, self.suspects) {
                let Slips { all, explaining, .. } = Slips::of(&part, self.suspects, self.likes);
                let costs: Vec<_> = all.iter().map(cost).collect();
                let found = Search { costs: &costs, steps: &mut steps }.cheapest(explaining, Cost::MAX)?;
                attempt.extend(found.ok_or(OutOfBudget)?.into_iter().map(|at| all[at as usize].clone()));
            }
            let without: Vec<_> = attempt.iter().flat_map(|slip| slip.suspects.iter().copied()).collect();
            let chosen = |slip| Chosen { slip, alternatives: Vec::new(), is_open: true, sought_among: 0 };
            self.chosen = attempt.into_iter().map(chosen).collect();
            let mut left = ask(&without)?;
            if left.is_empty() {
                return Ok(());
            }
            self.conflicts.append(&mut left);
        }
    }

    /// Tries as many alternatives at once as do not touch. Gives whether there were any to try.
    fn try_alternatives(&mut self, ask: &mut Oracle<'_>) -> Result<bool, OutOfBudget> {
        let (owners, mut steps) = (self.owners(), self.steps());
        let (mut questions, mut spared) = (Vec::new(), FxHashSet::<usize>::default());
        for conflicts in apart(&self.conflicts, self.suspects) {
            let part = Part::new(&conflicts, &owners, self);
            let mut is_touched = Bits::default();
            for &at in &part.chosen {
                if self.chosen[at].sought_among != conflicts.len() {
                    let found = part.alternatives(at, &self.chosen, &mut steps);
                    let chosen = &mut self.chosen[at];
                    (chosen.is_open, chosen.sought_among) = (found.is_err(), conflicts.len());
                    chosen.alternatives = found.unwrap_or_default();
                }
                for alternative in &self.chosen[at].alternatives {
                    let question = (at, alternative.suspects().collect());
                    let touched = || alternative.spares.iter().flat_map(|spare| &part.hit_by[spare]).copied();
                    if !self.confirmed.contains(&question) && !touched().any(|it| is_touched.contains(it)) {
                        is_touched.extend(touched());
                        spared.extend(&alternative.spares);
                        questions.push((question, alternative.spares.clone()));
                    }
                }
            }
        }
        if questions.is_empty() {
            return Ok(false);
        }
        let kept = self.chosen.iter().enumerate().filter(|(at, _)| !spared.contains(at));
        let without = (kept.flat_map(|(_, chosen)| &chosen.slip.suspects))
            .chain(questions.iter().flat_map(|((_, suspects), _)| suspects));
        let mut left = ask(&without.copied().collect::<Vec<_>>())?;
        let needed: FxHashSet<_> = left.iter().flatten().filter_map(|suspect| owners.get(suspect)).collect();
        for (question, spares) in questions {
            if !spares.iter().any(|spare| needed.contains(spare)) {
                self.confirmed.insert(question);
            }
        }
        self.conflicts.append(&mut left);
        Ok(true)
    }
}

/// Known conflicts that hang together, with the chosen slips that explain them.
struct Part {
    slips: Slips,
    chosen: Vec<usize>,
    /// The conflicts of each chosen slip.
    hit_by: FxHashMap<usize, Vec<u32>>,
    /// For each chosen slip, the other slips that explain all that it alone explains.
    stand_ins: FxHashMap<usize, Vec<u32>>,
    /// For each of those, the cost of all the chosen slips that it can stand in for.
    savings: FxHashMap<u32, Cost>,
}

impl Part {
    fn new(conflicts: &[SuspectSet], owners: &FxHashMap<Suspect, usize>, mending: &Mending<'_>) -> Self {
        let slips = Slips::of(conflicts, mending.suspects, mending.likes);
        let mut part = Self {
            slips,
            chosen: Vec::new(),
            hit_by: FxHashMap::default(),
            stand_ins: FxHashMap::default(),
            savings: FxHashMap::default(),
        };
        for (conflict, place) in conflicts.iter().zip(0..) {
            let explainers: Vec<_> = conflict.iter().filter_map(|it| owners.get(it)).copied().collect();
            for &at in &explainers {
                if !part.hit_by.contains_key(&at) {
                    part.chosen.push(at);
                }
                part.hit_by.entry(at).or_default().push(place);
            }
            if let [only, ..] = explainers[..]
                && explainers.iter().all(|&at| at == only)
            {
                let explaining = &part.slips.explaining[place as usize];
                let stand_ins = part.stand_ins.entry(only).or_insert_with(|| explaining.clone());
                stand_ins.retain(|slip| explaining.binary_search(slip).is_ok());
            }
        }
        for (&at, stand_ins) in &mut part.stand_ins {
            let chosen = &mending.chosen[at].slip;
            let all = &part.slips.all;
            stand_ins.retain(|&slip| !overlap(&all[slip as usize], chosen));
            drop_needless(all, stand_ins);
            for &slip in &*stand_ins {
                *part.savings.entry(slip).or_default() += chosen.cost + chosen.support;
            }
        }
        part
    }

    fn alternatives(
        &self,
        at: usize,
        chosen: &[Chosen],
        steps: &mut u64,
    ) -> Result<Vec<Alternative>, OutOfBudget> {
        let stand_in = |place: &u32| {
            let slip = self.slips.all[*place as usize].clone();
            let regret = slip.cost + slip.support - self.savings[place];
            Alternative { regret, slips: vec![slip], spares: vec![at] }
        };
        match self.stand_ins.get(&at) {
            Some(stand_ins) if !stand_ins.is_empty() => Ok(stand_ins.iter().map(stand_in).collect()),
            _ => Ok(Vec::from_iter(self.cheapest_without(at, chosen, steps)?)),
        }
    }

    /// Here no date has the support of other records, so that none is ruled out for that alone.
    fn cheapest_without(
        &self,
        at: usize,
        chosen: &[Chosen],
        steps: &mut u64,
    ) -> Result<Option<Alternative>, OutOfBudget> {
        let (all, own) = (&self.slips.all, &chosen[at].slip);
        let mut explaining = self.slips.explaining.clone();
        for slips in &mut explaining {
            slips.retain(|&slip| !overlap(&all[slip as usize], own));
        }
        let known: FxHashSet<_> = self.chosen.iter().map(|&other| &chosen[other].slip.suspects).collect();
        let is_further_link = |slip: &Slip| !slip.is_of_values && !known.contains(&slip.suspects);
        let costs: Vec<_> =
            all.iter().map(|it| it.cost + if is_further_link(it) { FURTHER_LINK } else { 0 }).collect();
        let spent: Cost = self.chosen.iter().map(|&other| chosen[other].slip.cost).sum();
        let most = spent + own.support + own.oddness + PROOF - 1;
        let Some(found) = Search { costs: &costs, steps }.cheapest(explaining, most)? else {
            return Ok(None);
        };
        let mut slips: Vec<_> = found.into_iter().map(|slip| all[slip as usize].clone()).collect();
        let mut spares = self.chosen.clone();
        spares.retain(|&other| {
            let kept = slips.iter().position(|slip| slip.suspects == chosen[other].slip.suspects);
            kept.map(|place| slips.remove(place)).is_none()
        });
        let cost = |slip: &Slip| slip.cost + slip.support;
        let saved: Cost = spares.iter().map(|&other| cost(&chosen[other].slip)).sum();
        Ok(Some(Alternative { regret: slips.iter().map(cost).sum::<Cost>() - saved, slips, spares }))
    }
}

fn overlap(one: &Slip, other: &Slip) -> bool {
    let [fewer, more] = if one.suspects.len() < other.suspects.len() { [one, other] } else { [other, one] };
    fewer.suspects.iter().any(|suspect| more.suspects.binary_search(suspect).is_ok())
}

/// Leaves out each slip of which a part would do. Single ones are looked up, as a long chain has thousands.
fn drop_needless(all: &[Slip], places: &mut Vec<u32>) {
    let suspects = |place: u32| &all[place as usize].suspects;
    let is_single = |&place: &u32| suspects(place).len() == 1;
    let singles: Bits = places.iter().copied().filter(is_single).map(|place| suspects(place)[0]).collect();
    places.retain(|place| is_single(place) || !suspects(*place).iter().any(|&it| singles.contains(it)));
    let shared: Vec<_> = places.iter().copied().filter(|place| !is_single(place)).collect();
    places.retain(|place| is_single(place) || !shared.iter().any(|&it| makes_needless(all, it, *place)));
}

/// Whether one slip lies within another, and comes first if they are equal.
fn makes_needless(all: &[Slip], inner: u32, outer: u32) -> bool {
    let [few, many] = [inner, outer].map(|slip| &all[slip as usize].suspects);
    (few.len(), inner) < (many.len(), outer) && few.iter().all(|suspect| many.binary_search(suspect).is_ok())
}
