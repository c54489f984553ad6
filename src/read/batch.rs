//! Carries triples from the thread that parses to the thread that interns.

use std::sync::mpsc::{channel, sync_channel};

use super::{Parsed, RawTerm, RawTriple, ReadOptions, Source};
use crate::error::{Error, ErrorKind};
use crate::threads;

/// Small enough to stay in the cache that the two threads share.
const BATCH_BYTES: usize = 256 * 1024;
const BATCHES_IN_FLIGHT: usize = 64;

/// A term's kind and the lengths of its strings, which lie in the batch's text.
#[derive(Clone, Copy)]
enum Shape {
    Iri(u32),
    Blank(u32),
    Literal(u32, u32),
    Tagged(u32, u32),
}

impl Shape {
    fn length(self) -> u32 {
        match self {
            Self::Iri(text) | Self::Blank(text) => text,
            Self::Literal(text, more) | Self::Tagged(text, more) => text + more,
        }
    }
}

struct Packed {
    subject: Shape,
    predicate: u32,
    object: Shape,
    graph: Option<Shape>,
    place: u32,
}

#[derive(Default)]
pub(super) struct Batch {
    text: String,
    triples: Vec<Packed>,
}

impl Batch {
    /// With room for the triples that so many bytes of Turtle usually have.
    pub(super) fn for_text(bytes: usize) -> Self {
        Self { text: String::with_capacity(4 * bytes), triples: Vec::with_capacity(bytes / 24) }
    }

    pub(super) fn len(&self) -> usize {
        self.triples.len()
    }

    /// Takes the last triple off the list.
    pub(super) fn pop(&mut self) -> Option<RawTriple<'_>> {
        let last = self.triples.pop()?;
        let terms = [last.subject, last.object].into_iter().chain(last.graph);
        let length = last.predicate + terms.map(Shape::length).sum::<u32>();
        Some(Unpacker(&self.text[self.text.len() - length as usize..]).triple(&last))
    }

    fn add_text(&mut self, text: &str) -> u32 {
        self.text.push_str(text);
        text.len() as u32
    }

    fn add_term(&mut self, term: RawTerm<'_>) -> Shape {
        match term {
            RawTerm::Iri(iri) => Shape::Iri(self.add_text(iri)),
            RawTerm::Blank(label) => Shape::Blank(self.add_text(label)),
            RawTerm::Literal { text, datatype } => {
                Shape::Literal(self.add_text(text), self.add_text(datatype))
            }
            RawTerm::Tagged { text, language } => Shape::Tagged(self.add_text(text), self.add_text(language)),
        }
    }

    pub(super) fn add(&mut self, triple: RawTriple<'_>) {
        let packed = Packed {
            subject: self.add_term(triple.subject),
            predicate: self.add_text(triple.predicate),
            object: self.add_term(triple.object),
            graph: triple.graph.map(|graph| self.add_term(graph)),
            place: triple.place,
        };
        self.triples.push(packed);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = RawTriple<'_>> {
        let mut rest = Unpacker(&self.text);
        self.triples.iter().map(move |packed| rest.triple(packed))
    }
}

struct Unpacker<'a>(&'a str);

impl<'a> Unpacker<'a> {
    #[inline]
    fn triple(&mut self, packed: &Packed) -> RawTriple<'a> {
        RawTriple {
            subject: self.term(packed.subject),
            predicate: self.text(packed.predicate),
            object: self.term(packed.object),
            graph: packed.graph.map(|graph| self.term(graph)),
            place: packed.place,
        }
    }

    fn text(&mut self, length: u32) -> &'a str {
        let text;
        (text, self.0) = self.0.split_at(length as usize);
        text
    }

    fn term(&mut self, shape: Shape) -> RawTerm<'a> {
        match shape {
            Shape::Iri(iri) => RawTerm::Iri(self.text(iri)),
            Shape::Blank(label) => RawTerm::Blank(self.text(label)),
            Shape::Literal(text, datatype) => {
                RawTerm::Literal { text: self.text(text), datatype: self.text(datatype) }
            }
            Shape::Tagged(text, language) => {
                RawTerm::Tagged { text: self.text(text), language: self.text(language) }
            }
        }
    }
}

/// Parses `source` on a second thread, if it may, and gives its triples, in order, to `sink` on this one.
pub(super) fn parse_alongside(
    source: &Source,
    options: &ReadOptions,
    mut sink: impl FnMut(RawTriple<'_>) -> Result<(), Error>,
) -> Result<Parsed, Error> {
    if threads::count() == 1 {
        return source.parse(options, &mut sink);
    }
    let stopped = || Error::new(ErrorKind::Io, "reading stopped early");
    let (send_full, full) = sync_channel::<Batch>(BATCHES_IN_FLIGHT);
    let (send_spent, spent) = channel::<Batch>();
    std::thread::scope(|scope| {
        let parser =
            std::thread::Builder::new().stack_size(threads::STACK_BYTES).spawn_scoped(scope, move || {
                let mut batch = Batch::default();
                let parsed = source.parse(options, &mut |triple| {
                    batch.add(triple);
                    if batch.text.len() >= BATCH_BYTES {
                        let next = spent.try_recv().unwrap_or_default();
                        send_full.send(std::mem::replace(&mut batch, next)).map_err(|_| stopped())?;
                    }
                    Ok(())
                })?;
                send_full.send(batch).map_err(|_| stopped())?;
                Ok(parsed)
            })?;
        for mut batch in full {
            batch.iter().try_for_each(&mut sink)?;
            batch.text.clear();
            batch.triples.clear();
            // The parser may be done by now, and then needs no more.
            send_spent.send(batch).ok();
        }
        let failed = || Error::new(ErrorKind::Syntax, "the parser failed on this input");
        parser.join().map_err(|_| failed())?
    })
}
