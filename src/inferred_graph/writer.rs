//! Writes the inferred graph as Turtle or N-Triples, fast enough for millions of triples.

use std::fmt::Write as _;
use std::io::Write;

use super::Inference;
use crate::allen::Relation;
use crate::allen::layout::Side;
use crate::error::{Error, ErrorKind};
use crate::graph::{Prefixes, Store};
use crate::ids::{Endpoint, Entity};
use crate::model::Model;
use crate::term::{EscapedIri, OWT, RDF, TIME, Term};

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(super) enum Resource {
    Entity(Entity),
    Minted(Endpoint),
    /// The shared part of two intervals.
    Overlap(Entity, Entity),
}

pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    buffer: String,
    is_turtle: bool,
    /// Each entity as it is written, then as it is part of a minted name, all end to end.
    names: String,
    ends: Vec<usize>,
    /// What goes before and after a local name of OWL-Time.
    time: [String; 2],
    relations: u64,
    limit: u64,
}

impl<'a> Writer<'a> {
    pub(super) fn new(store: &Store, model: &Model, inference: &Inference, out: &'a mut dyn Write) -> Self {
        let (prefixes, is_turtle) = (Prefixes::of(store), !inference.is_ntriples);
        let (mut names, mut ends) = (String::new(), vec![0]);
        for term in model.entities.iter().map(|&term| store.term(term)) {
            // Writing to a string cannot fail.
            let _ =
                if is_turtle { names.write_str(&prefixes.turtle(&term)) } else { write!(names, "{term}") };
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
        let prefix = prefixes.all.iter().find(|pair| pair.1 == TIME && is_turtle);
        let time =
            prefix.map_or([format!("<{TIME}"), ">".into()], |pair| [format!("{}:", pair.0), String::new()]);
        let buffer = if is_turtle { prefixes.declarations() } else { String::new() };
        Self { out, buffer, is_turtle, names, ends, time, relations: 0, limit: inference.limit }
    }

    pub(super) fn entity(
        &mut self,
        node: Resource,
        classes: impl Iterator<Item = &'static str>,
        ends: impl Iterator<Item = (Side, Resource)>,
    ) -> Result<(), Error> {
        for (at, class) in classes.enumerate() {
            match (self.is_turtle, at) {
                (true, 0) => self.node(node).text(" a "),
                (true, _) => self.text(", "),
                (false, _) => self
                    .text(if at == 0 { "" } else { " .\n" })
                    .node(node)
                    .text(" <")
                    .text(RDF)
                    .text("type> "),
            }
            .word(class);
        }
        for (side, end) in ends {
            if self.is_turtle { self.text(" ;\n  ") } else { self.text(" .\n").node(node).text(" ") }
                .word(if side == Side::Beginning { "hasBeginning" } else { "hasEnd" })
                .text(" ")
                .node(end);
        }
        self.end_statement()
    }

    pub(super) fn relation(
        &mut self,
        subject: Resource,
        relation: Relation,
        object: Entity,
    ) -> Result<(), Error> {
        self.expect_room(1)?;
        self.relations += 1;
        self.node(subject)
            .text(" ")
            .word(relation.name())
            .text(" ")
            .node(Resource::Entity(object))
            .end_statement()
    }

    pub(super) fn expect_room(&self, more: u64) -> Result<(), Error> {
        if self.relations + more <= self.limit {
            return Ok(());
        }
        let advice = "narrow it with --relations, --direct or --about, or raise --limit";
        Err(Error::new(
            ErrorKind::Limit,
            format!("the inferred graph is past the limit of {} relations; {advice}", self.limit),
        ))
    }

    /// Gives the number of relations written.
    pub(super) fn finish(self) -> Result<u64, Error> {
        self.out.write_all(self.buffer.as_bytes())?;
        Ok(self.relations)
    }

    fn end_statement(&mut self) -> Result<(), Error> {
        self.text(" .\n");
        if self.buffer.len() >= BUFFER_BYTES {
            self.out.write_all(self.buffer.as_bytes())?;
            self.buffer.clear();
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.buffer.push_str(text);
        self
    }

    fn word(&mut self, local: &str) -> &mut Self {
        self.buffer.extend([&self.time[0], local, &self.time[1]]);
        self
    }

    /// A minted name is a function of what it is minted for. That of a blank node is blank.
    fn node(&mut self, node: Resource) -> &mut Self {
        let name = |entity: Entity, form: usize| {
            &self.names[self.ends[2 * entity.index() + form]..self.ends[2 * entity.index() + form + 1]]
        };
        let is_blank = |entity| name(entity, 0).starts_with("_:");
        match node {
            Resource::Entity(entity) => self.buffer.push_str(name(entity, 0)),
            Resource::Minted(endpoint) => {
                let (side, of) = (
                    if endpoint.side() == Side::Beginning { "beginning" } else { "end" },
                    name(endpoint.entity(), 1),
                );
                match of.strip_prefix("_:") {
                    Some(label) => self.buffer.extend(["_:", side, "-", label]),
                    None => self.buffer.extend(["<", OWT, side, ":", of, ">"]),
                }
            }
            Resource::Overlap(first, second) if is_blank(first) || is_blank(second) => {
                self.buffer.push_str(&format!("_:overlap-{}-{}", first.0, second.0));
            }
            Resource::Overlap(first, second) => {
                self.buffer.extend(["<", OWT, "overlap:", name(first, 1), "#", name(second, 1), ">"])
            }
        }
        self
    }
}
