//! The input and its facts as the RDF dataset that `spareval` reads.
//!
//! The default graph has the input's triples and each fact without its time. Each time is the
//! name of a graph, which has the facts that hold for exactly that time.

use std::convert::Infallible;
use std::rc::Rc;

use oxrdf::vocab::rdf;
use spareval::{InternalQuad, QueryableDataset};

use super::Fault;
use super::classes::{Carriers, memberships};
use super::index::{Index, Quad};
use super::periods::Periods;
use super::values::{from_ground, from_rdf, to_rdf};
use crate::graph::{TermId, Triple};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Whole,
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
    periods: &'a Periods,
    /// `rdf:type`, which has an id even if the input never uses it.
    pub is_a: TermId,
    pub timeless: Index,
    timed: Index,
}

fn quad(triple: Triple, time: TermId) -> Quad {
    [triple.subject.0, triple.predicate.0, triple.object.0, time.0]
}

impl<'a> Dataset<'a> {
    pub(super) fn new(periods: &'a Periods, view: View) -> Result<Self, Fault> {
        let knowledge = &*periods.knowledge;
        let (store, facts, carriers) =
            (knowledge.store(), &knowledge.holdings().facts, Carriers::of(knowledge));
        let is_a = store.terms.find_iri(rdf::TYPE.as_str()).unwrap_or(periods.first_free_id());
        let is_encoding = |triple: &Triple| {
            carriers.slices.contains(&triple.subject)
                || carriers.slices.contains(&triple.object)
                || carriers.events.contains(&triple.object)
        };
        let stated = store
            .given_ids()
            .map(|id| store[id])
            .filter(|triple| view == View::Whole || !is_encoding(triple));
        let triples: Vec<_> = stated.chain(facts.iter().map(|fact| fact.triple)).collect();
        let types = memberships(knowledge, &triples, is_a, &carriers)?;
        let types = types.into_iter().map(|(subject, object)| Triple { subject, predicate: is_a, object });
        let timeless = triples.into_iter().chain(types).map(|triple| quad(triple, TermId(0)));
        let timed = facts.iter().zip(&periods.of_facts).map(|(fact, &time)| quad(fact.triple, time));
        Ok(Self {
            periods,
            is_a,
            timeless: Index::new(timeless.collect()),
            timed: Index::new(timed.collect()),
        })
    }

    pub(super) fn term(&self, id: TermId) -> Term {
        if id == self.is_a { Term::iri(rdf::TYPE.as_str()) } else { self.periods.term(id) }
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
        let index = if is_timed { &dataset.timed } else { &dataset.timeless };
        index.matching(pattern).iter().map(move |quad| {
            let [subject, predicate, object, time] = quad.map(|id| QueryTerm::Known(TermId(id)));
            Ok(InternalQuad { subject, predicate, object, graph_name: is_timed.then_some(time) })
        })
    }

    fn internalize_term(&self, term: oxrdf::Term) -> Result<QueryTerm, Infallible> {
        let term = from_ground(term);
        let id = match &term {
            oxrdf::Term::NamedNode(iri) if *iri == rdf::TYPE => Some(self.is_a),
            _ => self.periods.find(&from_rdf(&term)),
        };
        Ok(id.map_or_else(|| QueryTerm::Foreign(Rc::new(term)), QueryTerm::Known))
    }

    fn externalize_term(&self, node: QueryTerm) -> Result<oxrdf::Term, Infallible> {
        Ok(match node {
            QueryTerm::Known(id) => to_rdf(self.term(id)),
            QueryTerm::Foreign(term) => Rc::unwrap_or_clone(term),
        })
    }
}
