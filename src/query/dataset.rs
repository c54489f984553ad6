//! The input and its facts as the RDF dataset that `spareval` reads.
//!
//! The default graph has the input's triples and each fact without its time. Each time is the
//! name of a graph, which has the facts that hold for exactly that time.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::convert::Infallible;
use std::rc::Rc;

use oxrdf::vocab::rdf;
use rustc_hash::FxHashMap;
use spareval::{CancellationToken, InternalQuad, QueryableDataset};

use super::QueryFault;
use super::alike::{ALIKE, Alike};
use super::classes::{Carriers, memberships};
use super::entailed::Entailed;
use super::index::{Index, Quad};
use super::periods::PeriodTerms;
use super::values::from_ground;
use crate::base::term::{TIME, Term};
use crate::output::rdf::Inference;
use crate::store::{TermId, Triple};
use crate::time::allen::Relation;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Whole,
    /// With what `infer` would write.
    Entailed,
    /// Without time slices, and without the triples that lead into events.
    WithoutEncoding,
}

/// A term during evaluation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum QueryTerm {
    Known(TermId),
    /// One that only the query has.
    Foreign(Rc<oxrdf::Term>),
}

pub(super) struct Dataset<'a> {
    periods: &'a PeriodTerms,
    /// `rdf:type`, which has an id even if the input never uses it.
    pub is_a: TermId,
    pub timeless: Index,
    timed: Index,
    /// The terms that neither the input nor its periods have, from [`PeriodTerms::first_free_id`] on.
    added: Vec<Term>,
    added_ids: FxHashMap<Term, TermId>,
    relations: Vec<Entailed>,
    /// The values of each property that `IN` has looked into.
    alike: RefCell<FxHashMap<TermId, Alike>>,
    view: View,
    /// Whether a pattern has asked for a relation that only stated triples could match.
    pub may_miss_entailed: Cell<bool>,
    pub stop: CancellationToken,
}

fn quad(triple: Triple, time: TermId) -> Quad {
    [triple.subject.0, triple.predicate.0, triple.object.0, time.0]
}

impl<'a> Dataset<'a> {
    pub(super) fn new(
        periods: &'a PeriodTerms,
        view: View,
        stop: CancellationToken,
    ) -> Result<Self, QueryFault> {
        let mut dataset = Self {
            periods,
            is_a: TermId(0),
            timeless: Index::new(Vec::new()),
            timed: Index::new(Vec::new()),
            added: Vec::new(),
            added_ids: FxHashMap::default(),
            relations: Vec::new(),
            alike: RefCell::default(),
            view,
            may_miss_entailed: Cell::new(false),
            stop,
        };
        dataset.is_a = dataset.intern(Term::iri(rdf::TYPE.as_str()));
        let entailed =
            |it: Relation| Entailed::new(it, dataset.intern(Term::Iri([TIME, it.name()].concat())));
        dataset.relations = Relation::all().map(entailed).collect();
        dataset.fill()?;
        Ok(dataset)
    }

    fn fill(&mut self) -> Result<(), QueryFault> {
        let (periods, view, is_a) = (self.periods, self.view, self.is_a);
        let knowledge = &*periods.knowledge;
        let (store, facts, carriers) =
            (knowledge.store(), &knowledge.fact_base().facts, Carriers::of(knowledge));
        let is_encoding = |triple: &Triple| {
            carriers.slices.contains(&triple.subject)
                || carriers.slices.contains(&triple.object)
                || carriers.events.contains(&triple.object)
        };
        let stated = store
            .given_ids()
            .map(|id| store[id])
            .filter(|triple| view != View::WithoutEncoding || !is_encoding(triple));
        let triples: Vec<_> = stated.chain(facts.iter().map(|fact| fact.triple)).collect();
        let types = memberships(knowledge, &triples, is_a, &carriers)?;
        let types = types.into_iter().map(|(subject, object)| Triple { subject, predicate: is_a, object });
        let mut timeless: Vec<_> =
            triples.into_iter().chain(types).map(|triple| quad(triple, TermId(0))).collect();
        if view == View::Entailed {
            Inference::new().relations([]).visit(store, knowledge.engine(), None, &mut |triple| {
                let [subject, predicate, object] = triple.map(|term| self.intern(term).0);
                timeless.push([subject, predicate, object, 0]);
            })?;
        }
        let timed = facts.iter().zip(&periods.of_facts).map(|(fact, &time)| quad(fact.triple, time));
        (self.timeless, self.timed) = (Index::new(timeless), Index::new(timed.collect()));
        Ok(())
    }

    fn intern(&mut self, term: Term) -> TermId {
        self.find(&term).unwrap_or_else(|| {
            let id = TermId(self.periods.first_free_id().0 + self.added.len() as u32);
            self.added.push(term.clone());
            self.added_ids.insert(term, id);
            id
        })
    }

    pub(super) fn find(&self, term: &Term) -> Option<TermId> {
        self.periods.find(term).or_else(|| self.added_ids.get(term).copied())
    }

    pub(super) fn term(&self, id: TermId) -> Term {
        match id.0.checked_sub(self.periods.first_free_id().0) {
            Some(at) => self.added[at as usize].clone(),
            None => self.periods.term(id),
        }
    }

    /// The triples of the default graph that have the given ids.
    pub(super) fn matching(
        &self,
        [subject, predicate, object]: [Option<u32>; 3],
    ) -> impl Iterator<Item = Quad> {
        // `infer` writes a union only when it is asked for by name.
        let is_asked =
            move |it: &&Entailed| predicate.map_or(!it.relation.is_union(), |id| id == it.predicate.0);
        let mut relations = &self.relations[..];
        if self.view != View::Entailed {
            let is_named = predicate.is_some() && relations.iter().any(|it| is_asked(&it));
            self.may_miss_entailed.set(self.may_miss_entailed.get() || is_named);
            relations = &[];
        }
        let entailed = relations
            .iter()
            .filter(is_asked)
            .map(|it| it.beyond(&self.timeless, &*self.periods.knowledge, &self.stop));
        let indexes = [&self.timeless].into_iter().chain(entailed);
        indexes.flat_map(move |index| index.matching([subject, predicate, object, None])).copied()
    }

    /// The values that may equal the term, if the predicate is one that asks for them.
    fn alike(&self, term: TermId, predicate: &oxrdf::Term) -> Option<Vec<TermId>> {
        let oxrdf::Term::NamedNode(predicate) = predicate else { return None };
        let property = self.find(&Term::iri(predicate.as_str().strip_prefix(ALIKE)?))?;
        let index = || {
            let values: BTreeSet<_> =
                self.matching([None, Some(property.0), None]).map(|quad| TermId(quad[2])).collect();
            Alike::among(values.into_iter().map(|id| (id, self.term(id))))
        };
        Some(self.alike.borrow_mut().entry(property).or_insert_with(index).to(&self.term(term)))
    }

    /// Fails if a pattern could not be matched in full.
    pub(super) fn was_whole(&self) -> Result<(), QueryFault> {
        self.relations.iter().find_map(|it| it.failure.take()).map_or(Ok(()), |error| Err(error.into()))
    }
}

impl<'a> QueryableDataset<'a> for &'a Dataset<'a> {
    type InternalTerm = QueryTerm;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&QueryTerm>,
        predicate: Option<&QueryTerm>,
        object: Option<&QueryTerm>,
        graph: Option<Option<&QueryTerm>>,
    ) -> impl Iterator<Item = Result<InternalQuad<QueryTerm>, Infallible>> + use<'a> {
        let dataset: &'a Dataset<'a> = self;
        let is_timed = !matches!(graph, Some(None));
        let id = |node: &QueryTerm| match node {
            QueryTerm::Known(id) => id.0,
            // No quad has this id.
            QueryTerm::Foreign(_) => u32::MAX,
        };
        let pattern = [subject, predicate, object, graph.flatten()].map(|node| node.map(id));
        let timed = if is_timed { dataset.timed.matching(pattern) } else { &[] };
        let timeless = (!is_timed).then(|| dataset.matching([pattern[0], pattern[1], pattern[2]]));
        let mut alike = Vec::new();
        if let (Some(&QueryTerm::Known(term)), Some(predicate @ QueryTerm::Foreign(asking))) =
            (subject, predicate)
        {
            let values = dataset.alike(term, asking).into_iter().flatten();
            let wanted = values.filter(|value| pattern[2].is_none_or(|object| object == value.0));
            alike.extend(wanted.map(|value| InternalQuad {
                subject: QueryTerm::Known(term),
                predicate: predicate.clone(),
                object: QueryTerm::Known(value),
                graph_name: None,
            }));
        }
        let stored = timed.iter().copied().chain(timeless.into_iter().flatten()).map(move |quad| {
            let [subject, predicate, object, time] = quad.map(|id| QueryTerm::Known(TermId(id)));
            InternalQuad { subject, predicate, object, graph_name: is_timed.then_some(time) }
        });
        stored.chain(alike).map(Ok)
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<QueryTerm, Infallible> {
        let term = from_ground(term);
        let id = self.find(&Term::from(&term));
        Ok(id.map_or_else(|| QueryTerm::Foreign(Rc::new(term)), QueryTerm::Known))
    }

    fn externalize_term(&self, node: QueryTerm) -> Result<oxrdf::Term, Infallible> {
        Ok(match node {
            QueryTerm::Known(id) => oxrdf::Term::from(self.term(id)),
            QueryTerm::Foreign(term) => Rc::unwrap_or_clone(term),
        })
    }
}
