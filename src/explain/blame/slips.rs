//! The mistakes that could lie behind some conflicts, and how unlikely each is.
//!
//! One slip may show in many statements: a date that was copied, both dates of a record, or
//! neighbours with the same wrong year.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::hitting_sets::{Cost, parts};
use super::suspects::{Kin, Suspect, SuspectSet, Suspects};
use crate::base::sorting::Sorting;
use crate::explain::likelihood::Likes;
use crate::store::ids::Entity;

/// What it costs that a slip shows in more than one statement.
const SHARED: Cost = 10;
/// A record that lies far from the others is often right, and linked wrongly.
const MOST_ODDNESS_OF_A_RECORD: Cost = 20;
/// One wrong link is copied to at most this many records.
const MOST_COPIED_LINKS: usize = 12;
/// Records are filed under a wrong period in batches. An order is stated pair by pair, so each copy costs this.
const COPIED_ORDER: Cost = 45;
/// Among more conflicts than this, some dates are alike by chance. A shared slip must explain half.
const FEW_CONFLICTS: usize = 48;
/// So many records agree with any date by chance.
pub(super) const AGREE_BY_CHANCE: usize = 2;
/// The cost of overruling records that agree with a date. It grows by their root, since they
/// would agree with many other dates as well.
const OVERRULING: f64 = 72.0;
/// Records that stray from a period went wrong one by one. To explain each further one by the period
/// costs more than its own slip would, or enough of them would always outvote it.
const FURTHER_STRAY: Cost = 90;
/// A date that is this odd gains nothing from those that agree with it.
const ODD_BEYOND_SUPPORT: Cost = 40;

#[derive(Clone, Default)]
pub(super) struct Slip {
    pub suspects: SuspectSet,
    pub is_of_values: bool,
    /// What several suspects have in common.
    pub kin: Option<Kin>,
    /// The least that it can be said to cost, with its oddness taken off.
    pub cost: Cost,
    pub oddness: Cost,
    /// What it costs besides that other records agree with it.
    pub support: Cost,
    /// The part of that which comes from strays.
    pub strays: Cost,
}

impl Slip {
    /// The cost by which the likeliest mending is chosen. Here each copy counts a little, or
    /// many records of one year would outweigh the wrong period that they are in.
    pub(super) fn full_cost(&self) -> Cost {
        let each = if let Some(Kin::Link(..) | Kin::Order(..)) = self.kin { self.cost } else { SHARED };
        self.cost + self.support + each * (self.suspects.len() as Cost - 1)
    }
}

/// The conflicts, in parts that no slip spans.
pub(super) fn apart(conflicts: &[SuspectSet], suspects: &Suspects<'_>) -> Vec<Vec<SuspectSet>> {
    let joins = |kin: &&Kin| match kin {
        Kin::Record(_) => true,
        Kin::Date(_) | Kin::Year(_) => suspects.are_connected && conflicts.len() <= FEW_CONFLICTS,
        Kin::Link(..) | Kin::Order(..) => false,
    };
    parts(conflicts.to_vec(), |suspect| {
        let shared = suspects[suspect].kin.iter().filter(joins).map(|&kin| (None, Some(kin)));
        shared.chain([(Some(suspect), None)])
    })
}

/// The slips for conflicts that hang together.
pub(super) struct Slips {
    pub all: Vec<Slip>,
    /// For each conflict, the slips that would explain it, in rising order.
    pub explaining: Vec<Vec<u32>>,
    /// For each suspect, the conflicts that it is in.
    pub conflicts_of: BTreeMap<Suspect, Vec<u32>>,
}

impl Slips {
    pub(super) fn of(conflicts: &[SuspectSet], suspects: &Suspects<'_>, likes: &Likes<'_>) -> Self {
        let mut conflicts_of = BTreeMap::<_, Vec<_>>::new();
        for (conflict, at) in conflicts.iter().zip(0..) {
            for &suspect in conflict {
                conflicts_of.entry(suspect).or_default().push(at);
            }
        }
        let mut slips = Self { all: Vec::new(), explaining: vec![Vec::new(); conflicts.len()], conflicts_of };
        let mut families = BTreeMap::<Kin, Vec<Slip>>::new();
        let strays: Vec<_> = conflicts.iter().map(|conflict| stray_in(conflict, suspects, likes)).collect();
        let singles = slips.conflicts_of.iter().map(|(&suspect, its)| {
            let strays: FxHashSet<_> = its.iter().filter_map(|&at| strays[at as usize]).collect();
            single(suspect, its.len(), strays.len(), suspects)
        });
        for slip in singles.collect::<Vec<_>>() {
            for &kin in &suspects[slip.suspects[0]].kin {
                families.entry(kin).or_default().push(slip.clone());
            }
            slips.add(slip);
        }
        for (kin, members) in families.into_iter().filter(|(_, members)| members.len() > 1) {
            let slip = shared(kin, &members);
            if slips.could_be_one(&slip, conflicts, suspects) {
                slips.add(slip);
            }
        }
        slips
    }

    /// The conflicts that any of these suspects is in.
    pub(super) fn hit_by(&self, suspects: &[Suspect]) -> Vec<u32> {
        let mut hit: Vec<_> =
            suspects.iter().filter_map(|suspect| self.conflicts_of.get(suspect)).flatten().copied().collect();
        hit.order();
        hit.dedup();
        hit
    }

    fn add(&mut self, slip: Slip) {
        for conflict in self.hit_by(&slip.suspects) {
            self.explaining[conflict as usize].push(self.all.len() as u32);
        }
        self.all.push(slip);
    }

    fn could_be_one(&self, slip: &Slip, conflicts: &[SuspectSet], suspects: &Suspects<'_>) -> bool {
        let hit = self.hit_by(&slip.suspects);
        // To move all the dates of a conflict alike would not mend it.
        let moves_all = |&at: &u32| {
            let dates = conflicts[at as usize].iter().filter(|&&suspect| suspects[suspect].is_value);
            dates.clone().nth(1).is_some()
                && dates.clone().all(|date| slip.suspects.binary_search(date).is_ok())
        };
        let is_plausible = match slip.kin {
            Some(Kin::Record(_)) => return true,
            Some(Kin::Link(..) | Kin::Order(..)) => slip.suspects.len() <= MOST_COPIED_LINKS,
            _ => !hit.iter().any(moves_all),
        };
        is_plausible && (conflicts.len() <= FEW_CONFLICTS || 2 * hit.len() >= conflicts.len())
    }
}

/// The record that strays from its period, if the conflict is between a date of each.
fn stray_in(conflict: &[Suspect], suspects: &Suspects<'_>, likes: &Likes<'_>) -> Option<Entity> {
    let mut lines =
        conflict.iter().filter_map(|&it| likes.line(likes.context.store[suspects[it].triples[0]]));
    let (Some(one), Some(other), None) = (lines.next(), lines.next(), lines.next()) else { return None };
    likes.stray(one, other).or_else(|| likes.stray(other, one))
}

fn single(suspect: Suspect, conflicts: usize, strays: usize, suspects: &Suspects<'_>) -> Slip {
    let about = &suspects[suspect];
    let agreeing = about.dependents.saturating_sub(conflicts + AGREE_BY_CHANCE);
    let support = (OVERRULING * (agreeing as f64).sqrt()) as Cost;
    let strays = FURTHER_STRAY * strays.saturating_sub(1) as Cost;
    Slip {
        suspects: vec![suspect],
        is_of_values: about.is_value,
        kin: None,
        cost: about.cost - about.oddness,
        oddness: about.oddness,
        support: support * (ODD_BEYOND_SUPPORT - about.oddness).max(0) / ODD_BEYOND_SUPPORT + strays,
        strays,
    }
}

fn shared(kin: Kin, members: &[Slip]) -> Slip {
    let mut oddness = members.iter().map(|member| member.oddness).min().unwrap_or(0);
    if let Kin::Record(_) = kin {
        oddness = oddness.min(MOST_ODDNESS_OF_A_RECORD);
    }
    let dearest = members.iter().map(|member| member.cost + member.oddness).max().unwrap_or(0);
    let copies = members.len().min(MOST_COPIED_LINKS) as Cost - 1;
    let sharing = if let Kin::Order(..) = kin { COPIED_ORDER * copies } else { SHARED };
    let strays = members.iter().map(|member| member.strays).sum();
    Slip {
        suspects: members.iter().map(|member| member.suspects[0]).collect(),
        is_of_values: members[0].is_of_values,
        kin: Some(kin),
        cost: dearest + sharing - oddness,
        oddness,
        support: members.iter().map(|member| member.support - member.strays).max().unwrap_or(0) + strays,
        strays,
    }
}
