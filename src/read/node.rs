//! Owned terms, and how a triple that is a term becomes plain triples.

use std::rc::Rc;

use oxrdf::vocab::rdf;
use rustc_hash::FxHashSet;

use super::blank;
use super::triple::{RawTerm, RawTriple, Sink};
use crate::base::error::Error;

pub(super) const REIFIES: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies";
const SAME_AS: &str = "http://www.w3.org/2002/07/owl#sameAs";

/// A term that outlives the text that it was read from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node {
    Iri(String),
    Blank(String),
    Literal { text: String, datatype: String },
    Tagged { text: String, language: String },
    Triple { label: String, parts: Rc<[Node; 3]> },
}

impl Node {
    pub(super) fn iri(iri: &str) -> Self {
        Self::Iri(iri.into())
    }

    pub(super) fn triple(parts: [Self; 3]) -> Self {
        Self::Triple { label: blank::quoted(parts.each_ref().map(Self::raw)), parts: Rc::new(parts) }
    }

    pub(super) fn of(term: RawTerm<'_>) -> Self {
        match term {
            RawTerm::Iri(iri) => Self::iri(iri),
            RawTerm::Blank(label) => Self::Blank(label.into()),
            RawTerm::Literal { text, datatype } => {
                Self::Literal { text: text.into(), datatype: datatype.into() }
            }
            RawTerm::Tagged { text, language } => {
                Self::Tagged { text: text.into(), language: language.into() }
            }
        }
    }

    pub(super) fn raw(&self) -> RawTerm<'_> {
        match self {
            Self::Iri(iri) => RawTerm::Iri(iri),
            Self::Blank(label) | Self::Triple { label, .. } => RawTerm::Blank(label),
            Self::Literal { text, datatype } => RawTerm::Literal { text, datatype },
            Self::Tagged { text, language } => RawTerm::Tagged { text, language },
        }
    }

    /// The text of a predicate.
    pub(super) fn as_iri(&self) -> &str {
        if let Self::Iri(iri) = self { iri } else { "" }
    }
}

/// Gives a sink triples whose terms may be triples, as reified statements.
pub(super) struct Flattener<'a> {
    sink: Sink<'a>,
    pub(super) graph: Option<Node>,
    /// The blank reifiers that stand for a triple already.
    taken: FxHashSet<String>,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(sink: Sink<'a>) -> Self {
        Self { sink, graph: None, taken: FxHashSet::default() }
    }

    pub(super) fn pass(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        (self.sink)(triple)
    }

    pub(super) fn give(
        &mut self,
        subject: &Node,
        predicate: &str,
        object: &Node,
        place: u32,
    ) -> Result<(), Error> {
        self.describe(subject, place)?;
        self.describe(object, place)?;
        self.plain(subject.raw(), predicate, object.raw(), place)
    }

    /// As [`Self::give`], with the meaning that RDF 1.2 gives `rdf:reifies`.
    pub(super) fn give_rdf12(
        &mut self,
        subject: &Node,
        predicate: &str,
        object: &Node,
        place: u32,
    ) -> Result<(), Error> {
        match object {
            Node::Triple { parts, .. } if predicate == REIFIES => self.reify(subject, parts, place),
            _ => self.give(subject, predicate, object, place),
        }
    }

    /// Makes `reifier` carry the triple as a fact.
    ///
    /// A statement with several subjects or objects stands for each combination. So a reifier that
    /// has a triple already, or may have one in another file, gets an alias to carry this one.
    pub(super) fn reify(&mut self, reifier: &Node, parts: &[Node; 3], place: u32) -> Result<(), Error> {
        if let Node::Blank(label) = reifier
            && self.taken.insert(label.clone())
        {
            return self.give_parts(reifier.raw(), parts, place);
        }
        let triple = blank::quoted(parts.each_ref().map(Node::raw));
        let digest = blank::quoted([reifier.raw(), RawTerm::Iri(REIFIES), RawTerm::Iri(&triple)]);
        let alias = digest.replace(blank::QUOTED, blank::ALIAS);
        self.give_parts(RawTerm::Blank(&alias), parts, place)?;
        self.plain(RawTerm::Blank(&alias), SAME_AS, reifier.raw(), place)
    }

    fn describe(&mut self, node: &Node, place: u32) -> Result<(), Error> {
        match node {
            Node::Triple { parts, .. } => self.give_parts(node.raw(), parts, place),
            _ => Ok(()),
        }
    }

    fn give_parts(&mut self, statement: RawTerm<'_>, parts: &[Node; 3], place: u32) -> Result<(), Error> {
        parts.iter().try_for_each(|part| self.describe(part, place))?;
        let mut properties = [rdf::SUBJECT, rdf::PREDICATE, rdf::OBJECT].into_iter().zip(parts);
        properties
            .try_for_each(|(property, part)| self.plain(statement, property.as_str(), part.raw(), place))
    }

    fn plain(
        &mut self,
        subject: RawTerm<'_>,
        predicate: &str,
        object: RawTerm<'_>,
        place: u32,
    ) -> Result<(), Error> {
        (self.sink)(RawTriple {
            subject,
            predicate,
            object,
            graph: self.graph.as_ref().map(Node::raw),
            place,
        })
    }
}
