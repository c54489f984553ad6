//! Lets the findings of one expectation say which of its suspects another should name first.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::advice::Advised;
use crate::base::sorting::Sorting;
use crate::explain::blame::{Confidence, Culprits};
use crate::explain::breaches::Cited;
use crate::model::rules::Holding;
use crate::reason::Context;
use crate::reason::expectations::OwnDates;
use crate::store::vocabulary::Word;
use crate::store::{TermId, TripleId};
use crate::time::value::{Clock, Ticks};

/// Where two records lie too far apart, one that breaks an expectation by itself is the likelier to be wrong.
pub(super) fn put_odd_records_first(context: &Context<'_>, breaches: &[&Cited], all: &mut [Culprits]) {
    let by_themselves = breaches.iter().filter(|it| it.breach.case.from == it.breach.case.to);
    let odd: FxHashSet<_> = by_themselves.flat_map(|it| &it.expected).map(|&(date, _)| date).collect();
    let is_odd = |statement: &Vec<TripleId>| statement.iter().any(|&id| odd.contains(&context.store[id]));
    let mut citations = FxHashMap::<_, usize>::default();
    for &id in breaches.iter().flat_map(|it| &it.triples) {
        *citations.entry(id).or_default() += 1;
    }
    for culprits in all {
        // Where no search could tell, the date that breaks the most is the best guess.
        if culprits.confidence == Confidence::Guess {
            culprits.statements.order_by_key(|statement| {
                let is_date = context.store.terms.is_literal(context.store[statement[0]].object);
                Reverse((is_date, citations.get(&statement[0])))
            });
        }
        if let Some(at @ 1..) = culprits.statements.iter().position(is_odd) {
            culprits.statements[..=at].rotate_right(1);
            // These were said of the statement that came first.
            (culprits.correction, culprits.opposed_by) = Default::default();
        }
    }
}

/// What speaks against each of several values where one is expected.
pub(super) struct Suspicion<'a> {
    context: &'a Context<'a>,
    /// The nodes that other findings blame first.
    blamed: FxHashSet<TermId>,
    beginnings: FxHashMap<TermId, Ticks>,
    /// For each rule, the median beginning of its facts.
    medians: FxHashMap<u32, Ticks>,
}

impl<'a> Suspicion<'a> {
    pub(super) fn of(context: &'a Context<'a>, others: &[Advised]) -> Self {
        let firsts = others.iter().filter_map(|advised| advised.culprits.statements.first()?.first());
        let blamed = firsts.map(|&id| context.store[id].subject).collect();
        let model = &context.interpretation.model;
        let own_dates = OwnDates::of(model);
        let earliest =
            model.all_entities().map(|x| (x, own_dates.range(x.beginning(), Clock::Local).earliest));
        let beginnings =
            earliest.filter(|(_, at)| at.is_finite()).map(|(x, at)| (model.term(x), at.floor())).collect();
        let mut suspicion = Self { context, blamed, beginnings, medians: FxHashMap::default() };
        let holdings = context.interpretation.expected.holdings.iter();
        let mut dates: Vec<_> = holdings.filter_map(|it| Some((it.rule, suspicion.time_of(it)?.1))).collect();
        dates.order();
        suspicion.medians =
            dates.chunk_by(|one, other| one.0 == other.0).map(|it| it[it.len() / 2]).collect();
        suspicion
    }

    /// The time of the fact that gives the value, and its beginning.
    fn time_of(&self, holding: &Holding) -> Option<(TermId, Ticks)> {
        let (store, interpretation) = (self.context.store, self.context.interpretation);
        let nodes = interpretation.model.triples(holding.by).flat_map(|id| {
            let linked = interpretation.schema.as_word(store[id], Word::HasTime).map(|(_, time)| time);
            [linked, store.graph_of(id), Some(store[id].subject)].into_iter().flatten()
        });
        nodes
            .filter(|&node| node != holding.subject)
            .find_map(|node| Some((node, *self.beginnings.get(&node)?)))
    }

    /// First come the values whose dates are blamed already, and then those dated farthest from their like.
    pub(super) fn order(&self, holdings: &[Holding]) -> Vec<Holding> {
        let mut holdings = holdings.to_vec();
        holdings.order_by_cached_key(|holding| {
            let weigh = |(time, at): (_, Ticks)| {
                (self.blamed.contains(&time), (at - self.medians[&holding.rule]).abs())
            };
            Reverse(self.time_of(holding).map(weigh))
        });
        holdings
    }
}
