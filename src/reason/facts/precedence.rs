//! Finds the facts that certainly begin before one that should precede them, without trying all pairs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entail::triple_of;
use super::merge::Run;
use super::{FactBase, Moment, Times};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::entailment::Holds;
use crate::reason::inference::Known;
use crate::store::TermId;

impl FactBase {
    /// Pairs of a fact of `second` and a fact of `first` that it certainly begins before. `pieces`
    /// have one subject. No fact is in two pairs; a later round takes up what is left.
    pub(crate) fn out_of_order(
        &self,
        times: &mut Times<'_>,
        pieces: &[Holds],
        [first, second]: [TermId; 2],
    ) -> Result<Vec<[Run; 2]>, Error> {
        let followers: Vec<_> = pieces.iter().copied().filter(|piece| piece.1 == second).collect();
        if followers.is_empty() {
            return Ok(Vec::new());
        }
        let leaders = self.whole_runs(times, pieces, first)?;
        let early: Vec<_> = followers.iter().map(|&piece| &self.span(piece).beginning).collect();
        let late: Vec<_> = leaders.iter().map(|run| &run.span.beginning).collect();
        let (mut pairs, mut is_paired) = (Vec::new(), [vec![false; early.len()], vec![false; late.len()]]);
        candidates(times, &early, &late, &mut |times, one, other| {
            if is_paired[0][one] || is_paired[1][other] {
                return Ok(());
            }
            // The run's own beginning may leave out some that could not be ordered.
            for &piece in &leaders[other].pieces {
                if times.order(early[one], &self.span(piece).beginning)? != Known::Earlier {
                    return Ok(());
                }
            }
            (is_paired[0][one], is_paired[1][other]) = (true, true);
            pairs.push([followers[one], leaders[other].pieces[0]].map(|piece| self.run_of_one(piece)));
            Ok(())
        })?;
        Ok(pairs)
    }

    /// The merged facts of the property that have all their pieces among `pieces`, in that order.
    /// A piece that carries a fact on is no new beginning, even if the one before it is cited already.
    fn whole_runs(
        &self,
        times: &mut Times<'_>,
        pieces: &[Holds],
        property: TermId,
    ) -> Result<Vec<Run>, Error> {
        let mut runs = Vec::new();
        let triples = pieces.chunk_by(|&one, &other| triple_of(one) == triple_of(other));
        for left in triples.filter(|left| left[0].1 == property) {
            let places: FxHashMap<_, _> = left.iter().zip(0..).collect();
            let mut whole = self.merge(times, self.pieces_of(triple_of(left[0])))?;
            whole.retain(|run| run.pieces.iter().all(|piece| places.contains_key(piece)));
            whole.iter_mut().for_each(|run| run.pieces.order_by_key(|piece| places[piece]));
            whole.order_by_key(|run| places[&run.pieces[0]]);
            runs.extend(whole);
        }
        Ok(runs)
    }
}

type Visit<'a> = dyn FnMut(&mut Times<'_>, usize, usize) -> Result<(), Error> + 'a;

/// Calls `visit` on pairs of indices. If a moment of `early` is certainly before one of `late`, so is one pair's.
fn candidates(
    times: &mut Times<'_>,
    early: &[&Moment],
    late: &[&Moment],
    visit: &mut Visit<'_>,
) -> Result<(), Error> {
    let engine = times.engine;
    // By dates: the earliest with the latest, and so on inwards.
    for clock in engine.clocks() {
        let mut rising: Vec<_> =
            early.iter().map(|moment| times.range(moment, clock).latest).zip(0..).collect();
        let falling = late.iter().map(|moment| std::cmp::Reverse(times.range(moment, clock).earliest));
        let mut falling: Vec<_> = falling.zip(0..).collect();
        rising.order();
        falling.order();
        for (one, other) in rising.into_iter().zip(falling).take_while(|(one, other)| one.0 <= other.0.0) {
            visit(times, one.1, other.1)?;
        }
    }
    let is_plain =
        |moment: &&Moment| matches!(moment, Moment::At(at) if !engine.needs_search([at.entity(); 2]));
    if !early.iter().chain(late).all(is_plain) {
        return (0..early.len())
            .try_for_each(|one| (0..late.len()).try_for_each(|other| visit(times, one, other)));
    }
    // By relations: within one part of the network, and in the order that one timeline at hand has.
    let place = |moment: &&Moment| {
        let endpoint = moment.endpoints()[0];
        (engine.part(endpoint.entity()), engine.position(endpoint))
    };
    let parts: FxHashSet<_> = early.iter().map(|moment| place(moment).0).collect();
    let mut placed: Vec<_> = late.iter().map(place).zip(0..).filter(|it| parts.contains(&it.0.0)).collect();
    placed.order();
    for (own, one) in early.iter().map(place).zip(0..) {
        let later = &placed[placed.partition_point(|other| other.0 <= own)..];
        for other in later.iter().take_while(|other| other.0.0 == own.0) {
            visit(times, one, other.1)?;
        }
    }
    Ok(())
}
