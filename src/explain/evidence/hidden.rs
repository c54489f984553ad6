//! Finds the contradictions that share a triple with a silenced one.
//!
//! Evidence uses its triples up, so a finding hides those that overlap it. A hidden one lacks at
//! least one triple of the silenced one, so each is left out in turn, for as long as the rules
//! still derive a violation that is wanted.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::conflict::{Conflict, Explanation};
use super::found::{Found, Wanted};
use super::gather::gather;
use super::region;
use crate::base::code::Code;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::model::Model;
use crate::reason::Context;
use crate::store::{Triple, TripleId};

/// How often the search may go over the graph's statements, on top of its share of the budget.
const PASSES: u64 = 32;
const SHARE_OF_BUDGET: u64 = 16;

/// How far the search got. The combinations grow exponentially where many silenced findings touch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    Partial,
    /// It stopped early too, but the wanted statements that are left lead away from the contradictions.
    AllButTypes,
    Whole,
}

/// Whether a contradiction with this code is wanted among these triples.
pub(crate) type IsWanted<'a> = &'a dyn Fn(Code, &[TripleId]) -> bool;

/// The wanted contradictions that share no triple with those of `known` that are wanted.
pub(crate) fn uncover<'a>(
    context: &Context<'_>,
    among: &Arc<Model>,
    known: impl Iterator<Item = &'a Conflict>,
    is_wanted: IsWanted<'_>,
) -> Result<(Explanation, Reach), Error> {
    let (used, pending, found) = Default::default();
    let mut search = Search { context, is_wanted, used, pending, found };
    let mut has_silenced = false;
    for conflict in known {
        has_silenced |= !search.use_up_if_wanted(conflict);
    }
    if has_silenced {
        search.pending.push_back((Arc::clone(among), FxHashSet::default()));
    }
    let mut work =
        context.budget / SHARE_OF_BUDGET + PASSES * context.interpretation.model.statements.len() as u64;
    let mut seen = FxHashSet::default();
    while let Some((model, left_out)) = search.pending.pop_front() {
        let Some(rest) = work.checked_sub(model.statements.len() as u64) else {
            let reach = search.reach_when_stopped()?;
            return Ok((search.found, reach));
        };
        work = rest;
        let is_out = |id| left_out.contains(&context.store[id]) || search.used.contains(&context.store[id]);
        let rest = model.without(is_out);
        let sifted = context.sift(&rest)?;
        search.found.is_undecided |= sifted.is_undecided;
        for group in region::groups(context.store, &rest, &sifted) {
            if seen.insert(triples_of(&group)) && search.may_hold_wanted(&group)? {
                search.look_into(Arc::new(group))?;
            }
        }
    }
    Ok((search.found, Reach::Whole))
}

struct Search<'a> {
    context: &'a Context<'a>,
    is_wanted: IsWanted<'a>,
    /// The triples of the wanted contradictions; by content, since the input may repeat a triple.
    used: FxHashSet<Triple>,
    /// Statements to look into, and the triples to leave out of them.
    pending: VecDeque<(Arc<Model>, FxHashSet<Triple>)>,
    found: Explanation,
}

fn triples_of(model: &Model) -> Vec<TripleId> {
    let mut triples: Vec<_> = model.statements.iter().flat_map(|s| model.triples(s.support)).collect();
    triples.order();
    triples.dedup();
    triples
}

impl Search<'_> {
    fn use_up_if_wanted(&mut self, conflict: &Conflict) -> bool {
        let is_wanted = (self.is_wanted)(conflict.violation.code, &conflict.triples);
        if is_wanted {
            self.used.extend(self.context.stated(&conflict.triples));
        }
        is_wanted
    }

    fn may_hold_wanted(&self, group: &Model) -> Result<bool, Error> {
        let mut sifted = self.context.sift(group)?;
        sifted.presume_refuted();
        let codes: BTreeSet<_> =
            sifted.violations(self.context.store, group).all.iter().map(|it| it.0).collect();
        let triples = self.context.with_schema(triples_of(group).into_iter());
        Ok(codes.into_iter().any(|code| (self.is_wanted)(code, &triples)))
    }

    /// A statement that links a suspect to a cleared entity adds no more than a type to a contradiction.
    fn reach_when_stopped(&self) -> Result<Reach, Error> {
        let rest =
            self.context.interpretation.model.without(|id| self.used.contains(&self.context.store[id]));
        let suspects = self.context.sift(&rest)?.suspects;
        let inner = rest.statements.iter().filter(|it| it.entities().all(|x| suspects.contains(x.0)));
        let may_hold_wanted = self.may_hold_wanted(&rest.part(inner.copied()))?;
        Ok(if may_hold_wanted { Reach::Partial } else { Reach::AllButTypes })
    }

    fn look_into(&mut self, group: Arc<Model>) -> Result<(), Error> {
        let traces = gather(Found::new(self.context, &group, Wanted::AllIrreducible))?;
        let explanation = Explanation::of(self.context, traces)?;
        self.found.is_undecided |= explanation.is_undecided;
        let (mut silenced, found_before) = (Vec::new(), self.found.conflicts.len());
        for conflict in explanation.conflicts {
            let stated: Vec<_> = self.context.stated(&conflict.triples).collect();
            // Two groups may share a statement that only types an entity.
            if stated.iter().any(|triple| self.used.contains(triple)) {
                self.pending.push_back((group, FxHashSet::default()));
                return Ok(());
            }
            if self.use_up_if_wanted(&conflict) {
                self.found.conflicts.push(conflict);
            } else if !stated.is_empty() {
                silenced.push(stated);
            }
        }
        if self.found.conflicts.len() > found_before {
            self.pending.push_back((group, FxHashSet::default()));
            return Ok(());
        }
        let Some(first) = silenced.first() else { return Ok(()) };
        if first.len() >= triples_of(&group).len() {
            return Ok(());
        }
        // Breaking all the silenced ones at once finds most of what they hide in a few passes.
        if silenced.len() > 1 {
            for turn in 0..first.len() {
                let one_of_each = silenced.iter().map(|triples| triples[turn % triples.len()]);
                self.pending.push_front((Arc::clone(&group), one_of_each.collect()));
            }
        }
        self.pending.extend(first.iter().map(|&triple| (Arc::clone(&group), [triple].into_iter().collect())));
        Ok(())
    }
}
