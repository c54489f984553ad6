//! Runs temporal entailment, and merges the facts that it gives.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::extract::{Stated, stated_facts};
use super::sweep::{Met, touching};
use super::{Span, Times};
use crate::collections::DisjointSets;
use crate::datalog::entailment::{self as rules, Holds, Intersect, SpanId};
use crate::error::{Error, ErrorKind};
use crate::graph::vocabulary::{SchemaWord, Trait, Word};
use crate::graph::{Store, TermId, Triple, TripleId};
use crate::inference::Engine;
use crate::model::Schema;

/// The most spans that transitivity may add.
const MOST_INTERSECTIONS: usize = 5_000_000;
/// How many beginnings, or ends, that cannot be ordered a merged fact keeps. Dropping the
/// others only makes the fact shorter than it may be.
const MOST_UNORDERED: usize = 8;

/// A fact, for the whole of a stretch in which it certainly holds.
pub(crate) struct Fact {
    pub triple: Triple,
    pub span: Span,
    /// The spans that it was merged from.
    pub(super) pieces: Box<[SpanId]>,
}

/// All the facts of a graph.
pub(crate) struct Holdings {
    /// Sorted by triple.
    pub facts: Vec<Fact>,
    pub(super) stated: Vec<Stated>,
    /// The two spans of each intersection. Their ids follow those of the stated facts.
    pub(super) intersected: Vec<[SpanId; 2]>,
    /// The triple that gives each property each of its traits.
    pub(super) traits: FxHashMap<(TermId, Trait), TripleId>,
    pub(super) same: Vec<TripleId>,
}

struct Intersections<'a> {
    times: Times<'a>,
    spans: Vec<Span>,
    ids: FxHashMap<Span, SpanId>,
    sources: Vec<[SpanId; 2]>,
    failure: Option<Error>,
}

impl Intersections<'_> {
    fn intersect(&mut self, ids: [SpanId; 2]) -> Result<Option<SpanId>, Error> {
        let [one, other] = ids.map(|id| &self.spans[id.0 as usize]);
        if self.failure.is_some() || !self.times.share_time(one, other)? {
            return Ok(None);
        }
        let beginning =
            self.times.extreme([&one.beginning, &other.beginning].into_iter(), true, usize::MAX)?;
        let span = Span {
            beginning,
            end: self.times.extreme([&one.end, &other.end].into_iter(), false, usize::MAX)?,
        };
        if self.sources.len() >= MOST_INTERSECTIONS {
            return Err(Error::new(
                ErrorKind::Limit,
                "transitive properties give more than the limit of 5 million spans of time",
            ));
        }
        Ok(Some(*self.ids.entry(span).or_insert_with_key(|span| {
            self.spans.push(span.clone());
            self.sources.push(ids);
            SpanId(self.spans.len() as u32 - 1)
        })))
    }
}

impl Holdings {
    pub(crate) fn of(store: &Store, schema: &Schema, engine: &Engine) -> Result<Self, Error> {
        let stated = stated_facts(store, schema, engine);
        let mut holdings = Self {
            facts: Vec::new(),
            stated,
            intersected: Vec::new(),
            traits: FxHashMap::default(),
            same: Vec::new(),
        };
        for id in store.ids() {
            let classes =
                schema.as_word(store[id], Word::Type).map_or(&[][..], |(_, class)| schema.classes(class));
            let traits =
                classes.iter().filter_map(|&class| if let Word::Trait(of) = class { Some(of) } else { None });
            holdings.traits.extend(traits.map(|of| ((store[id].subject, of), id)));
            holdings.same.extend(schema.as_word(store[id], Word::SameAs).map(|_| id));
        }
        let spans = holdings.stated.iter().map(|fact| Span::of(fact.time)).collect();
        let intersections = RefCell::new(Intersections {
            times: Times::new(engine),
            spans,
            ids: FxHashMap::default(),
            sources: Vec::new(),
            failure: None,
        });
        let mut holds = holdings.entail(store, schema, &|one, other| {
            let mut intersections = intersections.borrow_mut();
            intersections.intersect([one, other]).map_err(|error| intersections.failure = Some(error)).ok()?
        });
        let Intersections { mut times, spans, sources, failure, .. } = intersections.into_inner();
        failure.map_or(Ok(()), Err)?;
        holdings.intersected = sources;
        holds.sort_unstable_by_key(|&Holds(subject, property, object, span)| {
            (subject, property, object, span)
        });
        for group in holds.chunk_by(|a, b| (a.0, a.1, a.2) == (b.0, b.1, b.2)) {
            holdings.merge(&mut times, &spans, group)?;
        }
        Ok(holdings)
    }

    fn entail(
        &self,
        store: &Store,
        schema: &Schema,
        intersect: &dyn Fn(SpanId, SpanId) -> Option<SpanId>,
    ) -> Vec<Holds> {
        let mut program = rules::Program::new();
        program.extend([rules::Spans(Intersect(intersect))]);
        for (fact, id) in self.stated.iter().zip(0..) {
            let Triple { subject, predicate, object } = fact.triple;
            program.extend([rules::Stated(subject, predicate, object, SpanId(id))]);
            program.extend(store.terms.is_literal(object).then_some(rules::Literal(object)));
        }
        program.extend(
            store.terms.words().filter(|word| word.1 == Word::Type).map(|word| rules::TypeProperty(word.0)),
        );
        // Our own terms describe time and the encodings. They are no facts about the world.
        let is_worldly = |term| store.terms.word(term).is_none_or(|word| word == Word::Type);
        for &(id, link) in schema.links().iter().filter(|link| is_worldly(store[link.0].object)) {
            let Triple { subject: one, object: other, .. } = store[id];
            match link {
                SchemaWord::SubPropertyOf => program.extend([rules::SubProperty(one, other)]),
                SchemaWord::EquivalentProperty => {
                    program.extend([rules::SubProperty(one, other), rules::SubProperty(other, one)])
                }
                SchemaWord::InverseOf => {
                    program.extend([rules::Inverse(one, other), rules::Inverse(other, one)])
                }
                SchemaWord::SubClassOf => program.extend([rules::SubClass(one, other)]),
                SchemaWord::EquivalentClass => {
                    program.extend([rules::SubClass(one, other), rules::SubClass(other, one)])
                }
                SchemaWord::Domain => program.extend([rules::Domain(one, other)]),
                SchemaWord::Range => program.extend([rules::Range(one, other)]),
                SchemaWord::AnyOf | SchemaWord::PositionOn => {}
            }
        }
        for &(property, of) in self.traits.keys() {
            program.extend((of == Trait::Symmetric).then_some(rules::Inverse(property, property)));
            program.extend((of == Trait::Transitive).then_some(rules::Transitive(property)));
        }
        let same =
            self.same.iter().map(|&id| store[id]).filter(|triple| !store.terms.is_literal(triple.object));
        program
            .extend(same.flat_map(|t| [rules::Same(t.subject, t.object), rules::Same(t.object, t.subject)]));
        rules::evaluate(program)
    }

    /// Adds one fact for each run of the group's spans that certainly has no gap.
    fn merge(&mut self, times: &mut Times<'_>, spans: &[Span], group: &[Holds]) -> Result<(), Error> {
        let triple = Triple { subject: group[0].0, predicate: group[0].1, object: group[0].2 };
        let members: Vec<_> = group.iter().map(|holds| &spans[holds.3.0 as usize]).collect();
        if let [only] = members[..] {
            self.facts.push(Fact { triple, span: only.clone(), pieces: [group[0].3].into() });
            return Ok(());
        }
        let mut runs = DisjointSets::new(group.len());
        if self.traits.contains_key(&(triple.predicate, Trait::Continuous)) {
            (1..group.len() as u32).for_each(|at| runs.join(0, at));
        } else {
            touching(times, &members, &mut |times, one, other| {
                if !times.touch(members[one], members[other])? {
                    return Ok(Met::Nothing);
                }
                runs.join(one as u32, other as u32);
                Ok(Met::Alike)
            })?;
        }
        let mut by_run: Vec<_> = (0..group.len()).map(|at| (runs.root(at as u32), at)).collect();
        by_run.sort_unstable();
        for run in by_run.chunk_by(|one, other| one.0 == other.0) {
            let beginning = times.extreme(
                run.iter().map(|member| &members[member.1].beginning),
                false,
                MOST_UNORDERED,
            )?;
            let end = times.extreme(run.iter().map(|member| &members[member.1].end), true, MOST_UNORDERED)?;
            self.facts.push(Fact {
                triple,
                span: Span { beginning, end },
                pieces: run.iter().map(|member| group[member.1].3).collect(),
            });
        }
        Ok(())
    }

    /// The indices of the stated facts that a fact comes of.
    pub(super) fn origins(&self, fact: &Fact) -> Vec<usize> {
        let (mut pending, mut seen, mut origins) = (fact.pieces.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(SpanId(id)) = pending.pop() {
            match (id as usize).checked_sub(self.stated.len()) {
                _ if !seen.insert(id) => {}
                Some(at) => pending.extend(self.intersected[at]),
                None => origins.push(id as usize),
            }
        }
        origins.sort_unstable();
        origins
    }
}
