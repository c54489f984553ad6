//! Runs temporal entailment, and merges the facts that it gives.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::time_keys::TimeKeys;
use super::{Span, Times};
use crate::base::error::{Error, ErrorKind};
use crate::datalog::entailment::{self as rules, Holds, Role, SpanId, Step, TimeKey, Timed, Timing};
use crate::model::Schema;
use crate::model::facts::declared::Declared;
use crate::model::facts::extract::{Stated, stated_facts};
use crate::read::ALIAS;
use crate::reason::inference::{Engine, Known};
use crate::store::vocabulary::{SchemaWord, Trait, Word};
use crate::store::{Store, TermId, Triple, TripleId};

/// The most spans that transitivity may add.
const MOST_INTERSECTIONS: usize = 5_000_000;

/// A fact, for the whole of a stretch in which it certainly holds.
pub(crate) struct Fact {
    pub triple: Triple,
    pub span: Span,
    /// Whether a merged fact covers it but for a first moment that may also be its last.
    /// Questions need such a fact; a list of facts does not.
    pub is_merged_away: bool,
}

/// All the facts of a graph.
pub(crate) struct FactBase {
    /// Sorted by triple.
    pub facts: Vec<Fact>,
    /// The facts before merging, sorted.
    pub(crate) pieces: Vec<Holds>,
    pub(crate) steps: Vec<Step>,
    pub(crate) stated: Vec<Stated>,
    /// The span of each stated fact, and then the intersections.
    pub(crate) spans: Vec<Span>,
    pub(crate) declared: Declared,
}

pub(crate) fn triple_of(Holds(subject, predicate, object, _): Holds) -> Triple {
    Triple { subject, predicate, object }
}

struct Intersections<'a> {
    times: Times<'a>,
    spans: Vec<Span>,
    ids: FxHashMap<Span, SpanId>,
    cells: TimeKeys,
    failure: Option<Error>,
}

impl Timing for RefCell<Intersections<'_>> {
    fn intersect(&self, one: SpanId, other: SpanId) -> Option<SpanId> {
        let mut this = self.borrow_mut();
        this.intersect([one, other]).map_err(|error| this.failure = Some(error)).ok()?
    }

    fn cells(&self, middle: TermId, span: SpanId, role: Role) -> Vec<TimeKey> {
        let this = self.borrow();
        this.cells.at(&this.times, middle, &this.spans[span.0 as usize], role)
    }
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
        if self.ids.len() >= MOST_INTERSECTIONS {
            return Err(Error::new(
                ErrorKind::Limit,
                "transitive properties give more than the limit of 5 million spans of time",
            ));
        }
        Ok(Some(*self.ids.entry(span).or_insert_with_key(|span| {
            self.spans.push(span.clone());
            SpanId(self.spans.len() as u32 - 1)
        })))
    }
}

impl FactBase {
    pub(crate) fn of(store: &Store, schema: &Schema, engine: &Engine) -> Result<Self, Error> {
        Self::among(store, store.ids(), schema, engine)
    }

    /// The facts of some triples. `schema` and `engine` are those of the same triples.
    pub(crate) fn among(
        store: &Store,
        triples: impl Iterator<Item = TripleId> + Clone,
        schema: &Schema,
        engine: &Engine,
    ) -> Result<Self, Error> {
        let declared = Declared::among(store, triples.clone(), schema);
        let stated = stated_facts(store, triples, schema, &declared, &|term| engine.entity_of(term))?;
        let (times, is_transitive) =
            (Times::new(engine), declared.traits.keys().any(|it| it.1 == Trait::Transitive));
        let intersections = RefCell::new(Intersections {
            cells: if is_transitive { TimeKeys::of(&times, &stated) } else { TimeKeys::default() },
            times,
            spans: stated.iter().map(|fact| Span::of(fact.time)).collect(),
            ids: FxHashMap::default(),
            failure: None,
        });
        let (facts, pieces, steps, spans) = Default::default();
        let mut fact_base = Self { facts, pieces, steps, stated, spans, declared };
        (fact_base.pieces, fact_base.steps) = fact_base.entail(store, schema, &intersections);
        let Intersections { mut times, spans, failure, .. } = intersections.into_inner();
        failure.map_or(Ok(()), Err)?;
        fact_base.spans = spans;
        fact_base.pieces.sort_unstable();
        fact_base.facts = fact_base.merged_facts(&mut times)?;
        Ok(fact_base)
    }

    pub(crate) fn stated_holds(&self) -> impl Iterator<Item = Holds> {
        let triples = self.stated.iter().map(|fact| fact.triple).zip(0..);
        triples
            .map(|(Triple { subject, predicate, object }, id)| Holds(subject, predicate, object, SpanId(id)))
    }

    /// The merged facts of one triple.
    pub(crate) fn facts_of(&self, triple: Triple) -> &[Fact] {
        let from_first = &self.facts[self.facts.partition_point(|fact| fact.triple < triple)..];
        &from_first[..from_first.partition_point(|fact| fact.triple == triple)]
    }

    /// The facts of one triple, before merging.
    pub(crate) fn pieces_of(&self, triple: Triple) -> &[Holds] {
        let from_first = &self.pieces[self.pieces.partition_point(|&piece| triple_of(piece) < triple)..];
        &from_first[..from_first.partition_point(|&piece| triple_of(piece) == triple)]
    }

    fn entail(&self, store: &Store, schema: &Schema, timing: &dyn Timing) -> (Vec<Holds>, Vec<Step>) {
        let mut program = rules::Program::new();
        program.extend([rules::Spans(Timed(timing))]);
        for Holds(subject, predicate, object, span) in self.stated_holds() {
            program.extend([rules::Stated(subject, predicate, object, span)]);
            if store.terms.is_literal(object) {
                program.extend([rules::Literal(object)]);
            }
        }
        program.extend(
            store.terms.words().filter(|word| word.1 == Word::Type).map(|word| rules::TypeProperty(word.0)),
        );
        // Our own terms describe time and the encodings. They are no facts about the world.
        let is_worldly = |term| store.terms.word(term).is_none_or(|word| word == Word::Type);
        for &(by, link) in schema.links().iter().filter(|link| is_worldly(store[link.0].object)) {
            let Triple { subject: one, object: other, .. } = store[by];
            let both_ways = [(one, other), (other, one)];
            match link {
                SchemaWord::SubPropertyOf => program.extend([rules::SubProperty(one, other, by)]),
                SchemaWord::EquivalentProperty => {
                    program.extend(both_ways.map(|(one, other)| rules::SubProperty(one, other, by)))
                }
                SchemaWord::InverseOf => {
                    program.extend(both_ways.map(|(one, other)| rules::Inverse(one, other, by)))
                }
                SchemaWord::SubClassOf => program.extend([rules::SubClass(one, other, by)]),
                SchemaWord::EquivalentClass => {
                    program.extend(both_ways.map(|(one, other)| rules::SubClass(one, other, by)))
                }
                SchemaWord::Domain => program.extend([rules::Domain(one, other, by)]),
                SchemaWord::Range => program.extend([rules::Range(one, other, by)]),
                _ => {}
            }
        }
        for (&(property, of), &by) in &self.declared.traits {
            match of {
                Trait::Symmetric => program.extend([rules::Inverse(property, property, by)]),
                Trait::Transitive => program.extend([rules::Transitive(property, by)]),
                _ => {}
            }
        }
        for &(one, other, by) in self.declared.same.iter().filter(|link| !store.terms.is_literal(link.1)) {
            // A reifier's alias is our own device, and no name for it in facts.
            let name = store.terms.parts(one);
            if !(name.is_blank() && name.text.starts_with(ALIAS)) {
                program.extend([rules::Same(one, other, by), rules::Same(other, one, by)]);
            }
        }
        rules::evaluate(program)
    }

    fn merged_facts(&self, times: &mut Times<'_>) -> Result<Vec<Fact>, Error> {
        let mut facts = Vec::new();
        for pieces in self.pieces.chunk_by(|&one, &other| triple_of(one) == triple_of(other)) {
            let triple = triple_of(pieces[0]);
            for run in self.merge(times, pieces)? {
                let closing = self.closing_pieces(times, &run)?;
                facts.push(Fact { triple, span: run.span, is_merged_away: false });
                for span in closing {
                    let may_last = times.order(&span.end, &span.beginning)? == Known::Nothing;
                    facts.push(Fact { triple, span: span.clone(), is_merged_away: may_last });
                }
            }
        }
        Ok(facts)
    }
}
