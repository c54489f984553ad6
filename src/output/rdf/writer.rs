//! Writes the inferred graph as Turtle or N-Triples, fast enough for millions of triples.

use std::io::Write;

use super::naming::{Naming, Resource};
use super::{Inference, Output, property_of};
use crate::base::error::Error;
use crate::base::term::{RDF, TIME};
use crate::model::Model;
use crate::store::ids::Entity;
use crate::store::{Prefixes, Store};
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;

const BUFFER_BYTES: usize = 1 << 16;

pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    buffer: String,
    is_turtle: bool,
    naming: Naming,
    /// What goes before and after a local name of OWL-Time.
    time: [String; 2],
}

impl<'a> Writer<'a> {
    pub(super) fn new(store: &Store, model: &Model, inference: &Inference, out: &'a mut dyn Write) -> Self {
        let (prefixes, is_turtle) = (Prefixes::of(store), !inference.is_ntriples);
        let naming = Naming::new(store, model, is_turtle.then_some(&prefixes));
        let prefix = prefixes.all.iter().find(|pair| pair.1 == TIME && is_turtle);
        let time =
            prefix.map_or([format!("<{TIME}"), ">".into()], |pair| [format!("{}:", pair.0), String::new()]);
        let buffer = if is_turtle { prefixes.declarations() } else { String::new() };
        Self { out, buffer, is_turtle, naming, time }
    }

    pub(super) fn finish(self) -> Result<(), Error> {
        Ok(self.out.write_all(self.buffer.as_bytes())?)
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

    fn node(&mut self, node: Resource) -> &mut Self {
        self.naming.write(node, &mut self.buffer);
        self
    }
}

impl Output for Writer<'_> {
    fn entity(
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
                .word(property_of(side))
                .text(" ")
                .node(end);
        }
        self.end_statement()
    }

    fn relation(&mut self, subject: Resource, relation: Relation, object: Entity) -> Result<(), Error> {
        self.node(subject)
            .text(" ")
            .word(relation.name())
            .text(" ")
            .node(Resource::Entity(object))
            .end_statement()
    }
}
