//! The input triples behind a conflict of two facts.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Fact, Holdings, Span, Times};
use crate::allen::clauses::{Atom, Comparison};
use crate::allen::layout::{B1, B2, E1, E2};
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::graph::vocabulary::{SchemaWord, Trait};
use crate::graph::{TermId, Triple, TripleId};
use crate::ids::Entity;
use crate::inference::{Engine, Known, Pair, Prover};

/// For each property, class and thing, the triples by which facts pass from it to another.
type Links = FxHashMap<TermId, Vec<(TermId, TripleId)>>;

fn links(checker: &SubsetChecker<'_>, holdings: &Holdings) -> Links {
    let schema =
        checker.reading.schema.links().iter().map(|&(id, link)| (id, link != SchemaWord::SubPropertyOf));
    let mut links = Links::default();
    for (id, is_mutual) in schema.chain(holdings.same.iter().map(|&id| (id, true))) {
        let Triple { subject, object, .. } = checker.store[id];
        links.entry(subject).or_default().push((object, id));
        if is_mutual {
            links.entry(object).or_default().push((subject, id));
        }
    }
    links
}

pub(super) struct Citer<'a> {
    checker: &'a SubsetChecker<'a>,
    holdings: &'a Holdings,
    prover: Prover<'a>,
    links: Links,
}

impl<'a> Citer<'a> {
    pub(super) fn new(checker: &'a SubsetChecker<'a>, engine: &'a Engine, holdings: &'a Holdings) -> Self {
        Self { checker, holdings, prover: Prover::new(engine, checker), links: links(checker, holdings) }
    }

    /// The triples of a conflict, and the stated facts among them. Of the facts that each side
    /// was merged from, it cites one that clashes by itself, if there is one.
    pub(super) fn cite(
        &self,
        times: &mut Times<'_>,
        facts: [&Fact; 2],
        mut origins: [Vec<usize>; 2],
        kind: Trait,
    ) -> Result<(Vec<TripleId>, Vec<usize>), Error> {
        let stated = &self.holdings.stated;
        for side in 0..2 {
            let is_direct = facts[side].pieces.iter().all(|piece| (piece.0 as usize) < stated.len());
            for &origin in origins[side].iter().filter(|_| is_direct) {
                let other = match origins[1 - side][..] {
                    [only] => &Span::of(stated[only].time),
                    _ => &facts[1 - side].span,
                };
                if times.share_time(&Span::of(stated[origin].time), other)? {
                    origins[side] = vec![origin];
                    break;
                }
            }
        }
        let mut triples = Vec::new();
        for (fact, origins) in facts.iter().zip(&origins) {
            for origin in origins.iter().map(|&origin| &stated[origin]) {
                triples.extend(&origin.source);
                triples.extend(self.derivation(origin.triple, fact.triple, origins.len() > 1));
            }
        }
        let cited = origins.concat();
        // Neighbours in this list are what the merges and the clash rest on.
        let ring = cited.iter().zip(cited.iter().cycle().skip(1)).take(if cited.len() == 2 {
            1
        } else {
            cited.len()
        });
        for (&one, &other) in ring {
            triples.extend(self.contact(times, stated[one].time, stated[other].time)?);
        }
        triples.push(self.holdings.traits[&(facts[0].triple.predicate, kind)]);
        Ok((self.checker.with_schema(triples.into_iter()), cited))
    }

    /// The triples that prove as much as is certain of each time beginning before the other ends.
    fn contact(&self, times: &mut Times<'_>, one: Entity, other: Entity) -> Result<Vec<TripleId>, Error> {
        let mut triples = Vec::new();
        let mut pair = Pair::new(times.engine, &mut times.scratch, one, other);
        for (beginning, others) in [(B1, [B2, E2]), (B2, [B1, E1])].into_iter().filter(|_| one != other) {
            let atom = match [pair.order(beginning, others[0])?, pair.order(beginning, others[1])?] {
                [_, Known::Earlier] => Atom(beginning, Comparison::Less, others[1]),
                [_, Known::Nothing] => continue,
                [Known::Nothing, _] => Atom(beginning, Comparison::AtMost, others[1]),
                _ => Atom(beginning, Comparison::AtMost, others[0]),
            };
            triples.extend(self.prover.clause(one, other, &[atom])?);
        }
        Ok(triples)
    }

    /// The schema and `owl:sameAs` triples that turn a stated fact into an entailed one.
    fn derivation(&self, stated: Triple, entailed: Triple, is_combined: bool) -> Vec<TripleId> {
        let declared = |of| {
            self.holdings
                .traits
                .get(&(entailed.predicate, of))
                .or(self.holdings.traits.get(&(stated.predicate, of)))
        };
        let straight =
            self.path(stated.subject, entailed.subject).zip(self.path(stated.object, entailed.object));
        let turned =
            || self.path(stated.subject, entailed.object).zip(self.path(stated.object, entailed.subject));
        let mut triples = self.path(stated.predicate, entailed.predicate).unwrap_or_default();
        triples.extend(declared(Trait::Symmetric).filter(|_| straight.is_none()));
        triples.extend(
            straight.or_else(turned).into_iter().flat_map(|(subject, object)| [subject, object].concat()),
        );
        triples.extend(
            [Trait::Transitive, Trait::Continuous].into_iter().filter_map(declared).filter(|_| is_combined),
        );
        triples
    }

    fn path(&self, from: TermId, to: TermId) -> Option<Vec<TripleId>> {
        let (mut via, mut queue) = (FxHashMap::default(), VecDeque::from([from]));
        while let Some(term) = queue.pop_front() {
            if term == to {
                let back = std::iter::successors(via.get(&to), |(previous, _)| via.get(previous));
                return Some(back.map(|step: &(TermId, TripleId)| step.1).collect());
            }
            for &(next, link) in self.links.get(&term).into_iter().flatten().filter(|link| link.0 != from) {
                via.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    (term, link)
                });
            }
        }
        None
    }
}
