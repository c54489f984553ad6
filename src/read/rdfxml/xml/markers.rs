//! Carries RDF 1.2 through a parser of RDF 1.1, as properties of our own around the one concerned.
//!
//! `oxrdfxml` has it behind a feature, but that would also change what queries and JSON-LD mean.

use crate::base::error::Error;
use crate::base::term::RDF;
use crate::read::guard::syntax_error;
use crate::read::node::{Flattener, Node, REIFIES};
use crate::read::triple::{RawTriple, Sink};

const NAMESPACE: &str = "urn:owltime:xml-marker:";
const OPEN: &str = "open";
/// The property's object is the one triple within it.
const QUOTE: &str = "quote";
const REIFIES_FIRST: &str = "reifiesFirst";
const REIFIES_LAST: &str = "reifiesLast";
const CLOSE: &str = "close";

/// What RDF 1.2 says of one property element.
#[derive(Default)]
pub(super) struct Markers {
    pub(super) is_triple: bool,
    /// Whether the parser gives its triple before those within it.
    pub(super) comes_first: bool,
    /// The `rdf:` attribute and the value that name each reifier.
    pub(super) reifiers: Vec<(&'static str, String)>,
    pub(super) base: Option<String>,
}

impl Markers {
    /// Writes what goes before the element, and returns what goes after it.
    pub(super) fn write(self, out: &mut String) -> String {
        if !self.is_triple && self.reifiers.is_empty() {
            return String::new();
        }
        let marker = |name: &str, attributes: &str| format!("<{name} xmlns='{NAMESPACE}'{attributes}/>");
        *out += &marker(OPEN, "");
        let mut after = if self.is_triple { marker(QUOTE, "") } else { String::new() };
        let base = self.base.map(|base| format!(" xml:base=\"{base}\"")).unwrap_or_default();
        for (kind, value) in self.reifiers {
            let name = if self.comes_first { REIFIES_FIRST } else { REIFIES_LAST };
            after += &marker(name, &format!(" xmlns:r='{RDF}' r:{kind}=\"{value}\"{base}"));
        }
        after + &marker(CLOSE, "")
    }
}

/// Passes triples on, holding back those between markers until their meaning is known.
pub(in crate::read::rdfxml) struct Unmarker<'a> {
    out: Flattener<'a>,
    held: Vec<([Node; 3], u32)>,
    /// Where in `held` each open marker stands.
    open: Vec<usize>,
    pub(in crate::read::rdfxml) count: u64,
}

impl<'a> Unmarker<'a> {
    pub(in crate::read::rdfxml) fn new(sink: Sink<'a>) -> Self {
        Self { out: Flattener::new(sink), held: Vec::new(), open: Vec::new(), count: 0 }
    }

    pub(in crate::read::rdfxml) fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        let marker = triple.predicate.strip_prefix(NAMESPACE);
        if marker.is_none() && self.open.is_empty() {
            self.count += 1;
            return self.out.pass(triple);
        }
        let (subject, object) = (Node::of(triple.subject), Node::of(triple.object));
        let start = self.open.last().copied().unwrap_or_default();
        match marker {
            Some(OPEN) => self.open.push(self.held.len()),
            Some(QUOTE) => {
                let Ok([(inner, _), ([subject, predicate, _], place)]) =
                    <[_; 2]>::try_from(self.held.split_off(start))
                else {
                    return Err(syntax_error("`rdf:parseType=\"Triple\"` must hold exactly one triple"));
                };
                self.held.push(([subject, predicate, Node::triple(inner)], place));
            }
            Some(which @ (REIFIES_FIRST | REIFIES_LAST)) => {
                let mut own = self.held[start..].iter().filter(|(parts, _)| parts[0] == subject);
                if let Some((parts, place)) =
                    if which == REIFIES_FIRST { own.next() } else { own.next_back() }.cloned()
                {
                    self.held.push(([object, Node::iri(REIFIES), Node::triple(parts)], place));
                }
            }
            Some(CLOSE) => drop(self.open.pop()),
            _ => self.held.push(([subject, Node::iri(triple.predicate), object], triple.place)),
        }
        if self.open.is_empty() {
            for ([subject, predicate, object], place) in self.held.drain(..) {
                self.count += 1;
                self.out.give_rdf12(&subject, predicate.as_iri(), &object, place)?;
            }
        }
        Ok(())
    }
}
