//! The names of the input's entities, and of the nodes that are minted for them.

use std::fmt::Write;

use crate::base::term::{EscapedIri, OWT, Term};
use crate::model::Model;
use crate::store::ids::{Endpoint, Entity};
use crate::store::{Prefixes, Store};
use crate::time::allen::layout::Side;

#[derive(Clone, Copy)]
pub(super) enum Resource {
    Entity(Entity),
    Minted(Endpoint),
    /// The shared part of two intervals.
    Overlap(Entity, Entity),
}

pub(super) struct Naming {
    /// Each entity as it is written, then as it is part of a minted name, all end to end.
    names: String,
    ends: Vec<usize>,
}

impl Naming {
    /// Without prefixes, names are those of N-Triples.
    pub(super) fn new(store: &Store, model: &Model, prefixes: Option<&Prefixes>) -> Self {
        let (mut names, mut ends) = (String::new(), vec![0]);
        for term in model.entities.iter().map(|&term| store.term(term)) {
            // Writing to a string cannot fail.
            let _ = match prefixes {
                Some(prefixes) => names.write_str(&prefixes.turtle(&term)),
                None => write!(names, "{term}"),
            };
            ends.push(names.len());
            let _ = match &term {
                // One IRI may not hold two of `#`, nor brackets in its path.
                Term::Iri(iri) if iri.contains(['#', '%', '[', ']']) => {
                    write!(
                        names,
                        "{}",
                        EscapedIri(
                            &iri.replace('%', "%25")
                                .replace('#', "%23")
                                .replace('[', "%5B")
                                .replace(']', "%5D")
                        )
                    )
                }
                Term::Iri(iri) => write!(names, "{}", EscapedIri(iri)),
                _ => write!(names, "{term}"),
            };
            ends.push(names.len());
        }
        Self { names, ends }
    }

    /// A minted name is a function of what it is minted for. That of a blank node is blank.
    pub(super) fn write(&self, node: Resource, out: &mut String) {
        let name = |entity: Entity, form: usize| {
            &self.names[self.ends[2 * entity.index() + form]..self.ends[2 * entity.index() + form + 1]]
        };
        let is_blank = |entity| name(entity, 0).starts_with("_:");
        match node {
            Resource::Entity(entity) => out.push_str(name(entity, 0)),
            Resource::Minted(endpoint) => {
                let (side, of) = (
                    if endpoint.side() == Side::Beginning { "beginning" } else { "end" },
                    name(endpoint.entity(), 1),
                );
                match of.strip_prefix("_:") {
                    Some(label) => out.extend(["_:", side, "-", label]),
                    None => out.extend(["<", OWT, side, ":", of, ">"]),
                }
            }
            Resource::Overlap(first, second) if is_blank(first) || is_blank(second) => {
                out.push_str(&format!("_:overlap-{}-{}", first.0, second.0));
            }
            Resource::Overlap(first, second) => {
                out.extend(["<", OWT, "overlap:", name(first, 1), "#", name(second, 1), ">"])
            }
        }
    }
}
