//! Finds functional properties that certainly have two values at one time.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sweep::{Met, touching};
use super::{Fact, Holdings, Times};
use crate::allen::clauses::{Atom, Comparison};
use crate::allen::layout::{B1, B2, E1, E2};
use crate::collections::{Bits, DisjointSets};
use crate::datalog::Entity;
use crate::error::Error;
use crate::evidence::Trial;
use crate::graph::vocabulary::{SchemaWord, Trait, Word};
use crate::graph::{Store, TermId, Triple, TripleId};
use crate::reason::{Engine, Known, Pair, Prover};
use crate::term::XSD;
use crate::value::{Decimal, datetime};

pub(crate) struct FactConflict {
    pub is_inverse: bool,
    /// Each fact, with its beginning and end as far as they are known.
    pub facts: [(Triple, [Option<String>; 2]); 2],
    pub triples: Vec<TripleId>,
}

/// Whether the input declares a property to have one value and has any time to give to facts.
pub(crate) fn may_conflict(store: &Store) -> bool {
    let has = |wanted: &[Word]| store.terms.words().any(|(_, word)| wanted.contains(&word));
    has(&[Trait::Functional, Trait::InverseFunctional].map(Word::Trait)) && !store.is_partial()
}

pub(crate) fn find_conflicts(trial: &Trial<'_>, engine: &Engine) -> Result<Vec<FactConflict>, Error> {
    let store = trial.store;
    let holdings = Holdings::of(store, &trial.reading.schema, engine)?;
    let mut things = DisjointSets::new(store.terms.len());
    holdings.same.iter().for_each(|&id| things.join(store[id].subject.0, store[id].object.0));
    join_equal_literals(store, &holdings, &mut things);
    let mut citer = Citer {
        trial,
        holdings: &holdings,
        prover: Prover::new(engine, trial),
        links: links(trial, &holdings),
    };
    let (mut times, mut used, mut conflicts) = (Times::new(engine), Bits::default(), Vec::new());
    for (kind, is_inverse) in [(Trait::Functional, false), (Trait::InverseFunctional, true)] {
        let mut keyed: Vec<_> = (holdings.facts.iter())
            .filter(|fact| holdings.traits.contains_key(&(fact.triple.predicate, kind)))
            // A blank node may stand for any of the other values.
            .filter(|fact| {
                !store
                    .terms
                    .parts(if is_inverse { fact.triple.subject } else { fact.triple.object })
                    .is_blank()
            })
            .map(|fact| {
                let [subject, object] =
                    [fact.triple.subject, fact.triple.object].map(|term| things.root(term.0));
                let (holder, value) = if is_inverse { (object, subject) } else { (subject, object) };
                ((holder, fact.triple.predicate), value, fact)
            })
            .collect();
        keyed.sort_by_key(|item| item.0);
        for group in keyed.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1) {
            let spans: Vec<_> = group.iter().map(|item| &item.2.span).collect();
            touching(&mut times, &spans, &mut |times, one, other| {
                let facts = [group[one].2, group[other].2];
                if group[one].1 == group[other].1 {
                    return Ok(Met::Alike);
                }
                if !times.share_time(spans[one], spans[other])? {
                    return Ok(Met::Nothing);
                }
                // One wrong row shows in several facts, as with a symmetric property. It is cited once.
                let origins = facts.map(|fact| holdings.origins(fact));
                if origins.iter().any(|origins| origins.iter().all(|&origin| used.contains(origin as u32))) {
                    return Ok(Met::Nothing);
                }
                let origins = origins.map(|origins| {
                    origins.into_iter().filter(|&origin| !used.contains(origin as u32)).collect()
                });
                let (triples, cited) = citer.cite(times, facts, origins, kind)?;
                used.extend(cited.into_iter().map(|origin| origin as u32));
                let scales = &trial.reading.scales;
                let dated = |fact: &Fact| {
                    (
                        fact.triple,
                        [
                            times.show(&fact.span.beginning, false, scales),
                            times.show(&fact.span.end, true, scales),
                        ],
                    )
                };
                conflicts.push(FactConflict { is_inverse, facts: facts.map(dated), triples });
                Ok(Met::BothDone)
            })?;
        }
    }
    Ok(conflicts)
}

/// Joins the objects of facts that are one number or one date, however they are spelt.
fn join_equal_literals(store: &Store, holdings: &Holdings, things: &mut DisjointSets) {
    let mut spellings = FxHashMap::default();
    for object in holdings.facts.iter().map(|fact| fact.triple.object) {
        let literal = store.terms.parts(object);
        let value = match literal.stem.strip_prefix(XSD).filter(|_| literal.is_literal()) {
            None | Some("string") => continue,
            Some("boolean") => {
                (Decimal::parse(if matches!(literal.text, "true" | "1") { "1" } else { "0" }).ok(), None)
            }
            Some(name) if name.starts_with("date") || name.starts_with("gYear") => (
                None,
                datetime::parse(literal.text).ok().map(|parsed| (parsed.value.clock(), parsed.value.range())),
            ),
            Some(_) => (Decimal::parse(literal.text).ok(), None),
        };
        if value != (None, None) {
            things.join(object.0, *spellings.entry(value).or_insert(object.0));
        }
    }
}

/// For each property, class and thing, the triples by which facts pass from it to another.
type Links = FxHashMap<TermId, Vec<(TermId, TripleId)>>;

fn links(trial: &Trial<'_>, holdings: &Holdings) -> Links {
    let schema =
        trial.reading.schema.links().iter().map(|&(id, link)| (id, link != SchemaWord::SubPropertyOf));
    let mut links = Links::default();
    for (id, is_mutual) in schema.chain(holdings.same.iter().map(|&id| (id, true))) {
        let Triple { subject, object, .. } = trial.store[id];
        links.entry(subject).or_default().push((object, id));
        if is_mutual {
            links.entry(object).or_default().push((subject, id));
        }
    }
    links
}

struct Citer<'a> {
    trial: &'a Trial<'a>,
    holdings: &'a Holdings,
    prover: Prover<'a>,
    links: Links,
}

impl Citer<'_> {
    /// The triples of a conflict, and the stated facts among them. Of the facts that each side
    /// was merged from, it cites one that clashes by itself, if there is one.
    fn cite(
        &mut self,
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
                    [only] => &super::Span::of(stated[only].time),
                    _ => &facts[1 - side].span,
                };
                if times.share_time(&super::Span::of(stated[origin].time), other)? {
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
        let schema: Vec<_> = triples
            .iter()
            .flat_map(|&id| self.trial.reading.schema.behind(self.trial.store, self.trial.store[id]))
            .collect();
        let mut seen = FxHashSet::default();
        Ok((triples.into_iter().chain(schema).filter(|&id| seen.insert(id)).collect(), cited))
    }

    /// The triples that prove as much as is certain of each time beginning before the other ends.
    fn contact(&self, times: &mut Times<'_>, one: Entity, other: Entity) -> Result<Vec<TripleId>, Error> {
        let mut triples = Vec::new();
        for (earlier, later) in [(B1, E2), (B2, E1)].into_iter().filter(|_| one != other) {
            let comparison =
                match Pair::new(times.engine, &mut times.scratch, one, other).order(earlier, later)? {
                    Known::Earlier => Comparison::Less,
                    Known::NoLater => Comparison::AtMost,
                    Known::Nothing => continue,
                };
            triples.extend(self.prover.clause(one, other, &[Atom(earlier, comparison, later)])?);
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
