//! Passes on `oxrdf` quads: the caller's, and those of the parsers of RDF/XML and JSON-LD.

use std::borrow::Cow;

use oxrdf::{BlankNodeRef, GraphNameRef, QuadRef, TermRef};
use rustc_hash::FxHashMap;

use super::triple::{RawTerm, RawTriple, Sink, next_place};
use super::{Parsed, Syntax, blank};
use crate::base::error::Error;

/// Numbers triples, and replaces the parsers' random labels by order of first appearance.
#[derive(Default)]
pub(super) struct Relay {
    numbers: FxHashMap<u128, usize>,
    count: u32,
    keeps_labels: bool,
}

/// A caller must know its blank nodes again, so they keep their labels.
pub(super) fn pass_all(quads: &[oxrdf::Quad], sink: Sink<'_>) -> Result<Parsed, Error> {
    let mut relay = Relay { keeps_labels: true, ..Relay::default() };
    quads.iter().try_for_each(|quad| relay.pass(quad.as_ref(), sink))?;
    Ok(Parsed::new(Syntax::NQuads, Vec::new(), relay.count()))
}

impl Relay {
    pub(super) fn count(&self) -> u64 {
        self.count.into()
    }

    pub(super) fn pass(&mut self, quad: QuadRef<'_>, sink: Sink<'_>) -> Result<(), Error> {
        let [mut subject, mut object, mut graph] = Default::default();
        sink(RawTriple {
            subject: self.term(quad.subject.into(), &mut subject),
            predicate: quad.predicate.as_str(),
            object: self.term(quad.object, &mut object),
            graph: match quad.graph_name {
                GraphNameRef::DefaultGraph => None,
                GraphNameRef::NamedNode(node) => Some(RawTerm::Iri(node.as_str())),
                GraphNameRef::BlankNode(node) => Some(self.term(node.into(), &mut graph)),
            },
            place: next_place(&mut self.count)?,
        })
    }

    /// Converts a term; `label` is room for a blank node's label.
    fn term<'t: 'l, 'l>(&mut self, term: TermRef<'t>, label: &'l mut Cow<'t, str>) -> RawTerm<'l> {
        match term {
            TermRef::NamedNode(node) => RawTerm::Iri(node.as_str()),
            TermRef::BlankNode(node) => {
                *label = self.label(node);
                RawTerm::Blank(label)
            }
            TermRef::Literal(literal) => {
                let text = literal.value();
                match literal.language() {
                    // `xml:lang=""` says that there is no language.
                    Some("") => RawTerm::Literal { text, datatype: oxrdf::vocab::xsd::STRING.as_str() },
                    Some(language) => RawTerm::Tagged { text, language },
                    None => RawTerm::Literal { text, datatype: literal.datatype().as_str() },
                }
            }
            // Another crate of the caller's may turn on the triple terms of `oxrdf`.
            #[allow(unreachable_patterns)]
            quoted => {
                *label = blank::quoted([RawTerm::Iri(&quoted.to_string()); 3]).into();
                RawTerm::Blank(label)
            }
        }
    }

    fn label<'t>(&mut self, node: BlankNodeRef<'t>) -> Cow<'t, str> {
        match node.unique_id() {
            // A user's label such as `b1` also counts as a number, but as a small one.
            Some(random) if random > u64::MAX.into() && !self.keeps_labels => {
                let next = self.numbers.len() + 1;
                blank::generated(*self.numbers.entry(random).or_insert(next)).into()
            }
            _ => match blank::writable(node.as_str()) {
                Cow::Borrowed(label) => blank::unlike_quoted(blank::unlike_generated(label)),
                escaped => escaped,
            },
        }
    }
}
