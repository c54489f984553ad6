//! Cuts evidence down to what it needs, by trying sets of triples by themselves.

use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::TripleId;
use crate::store::vocabulary::Word;
use crate::time::value::{Duration, Form, Value};

/// Up to this many triples, evidence is irreducible. Above it, a shortest chain is enough.
const MOST_TO_REDUCE: usize = 64;
/// Into how many pieces at most larger evidence from a search is cut, to try leaving each out.
const MOST_PIECES: usize = 512;
/// Such evidence need not be irreducible, so it gets the search's budget divided by this.
const SHARE_FOR_THINNING: u64 = 100;

impl Context<'_> {
    /// Leaves out triples for as long as `still_holds` is true of the rest.
    pub(crate) fn reduce(
        &self,
        triples: &mut Vec<TripleId>,
        is_loose: bool,
        still_holds: impl Fn(Model, &Budget) -> bool,
    ) {
        let has_fields = triples
            .iter()
            .any(|&id| matches!(self.store.terms.word(self.store[id].predicate), Some(Word::Field(_))));
        let as_written = has_fields.then(|| exact_readings(&self.model(triples)));
        // A description that loses a field may name another interval or duration. What follows
        // from that does not follow from the input.
        let is_enough = |rest: &[TripleId], budget: &Budget| {
            let model = self.model(rest);
            as_written.as_ref().is_none_or(|known| exact_readings(&model).is_subset(known))
                && still_holds(model, budget)
        };
        if is_loose && triples.len() > MOST_TO_REDUCE {
            let budget = Budget::new(self.budget / SHARE_FOR_THINNING);
            *triples = self.thin(triples, |rest| !budget.is_spent() && is_enough(rest, &budget));
        }
        let budget = Budget::new(self.budget);
        // Leaving one field out can free another, so one pass may not do.
        while triples.len() <= MOST_TO_REDUCE && leave_out(triples, 1, |rest| is_enough(rest, &budget)) {}
    }

    /// Leaves out ever smaller pieces. The schema comes and goes with the triples that it is for.
    fn thin(&self, triples: &[TripleId], is_enough: impl Fn(&[TripleId]) -> bool) -> Vec<TripleId> {
        let stated = triples.iter().copied().filter(|&id| !self.is_schema(id));
        let schema: FxHashSet<_> =
            self.with_schema(stated).into_iter().filter(|&id| self.is_schema(id)).collect();
        let mut kept: Vec<_> = triples.iter().copied().filter(|id| !schema.contains(id)).collect();
        let whole = |kept: &[TripleId]| self.with_schema(kept.iter().copied());
        let mut piece = kept.len() / 2;
        while piece > 0 && kept.len() / piece <= MOST_PIECES {
            leave_out(&mut kept, piece, |rest| is_enough(&whole(rest)));
            piece /= 2;
        }
        whole(&kept)
    }
}

/// Tries leaving out each piece of this size, the last first. Gives whether any went.
fn leave_out(triples: &mut Vec<TripleId>, piece: usize, is_enough: impl Fn(&[TripleId]) -> bool) -> bool {
    let (before, mut end) = (triples.len(), triples.len());
    while end > 0 {
        let start = end.saturating_sub(piece);
        let rest = [&triples[..start], &triples[end..]].concat();
        if !rest.is_empty() && is_enough(&rest) {
            *triples = rest;
        }
        end = start;
    }
    triples.len() < before
}

/// The calendar units that intervals are said to be, and the durations.
fn exact_readings(model: &Model) -> FxHashSet<(Option<Value>, Option<Duration>)> {
    let turns = model.values.iter().copied().filter(|value| matches!(value.form, Form::Turn(_)));
    turns
        .map(|turn| (Some(turn), None))
        .chain(model.durations.iter().map(|&duration| (None, Some(duration))))
        .collect()
}
