//! Triples on their way from a thread that parses to the thread that interns.
//!
//! A batch holds each of its terms once, so the interning thread looks each up only once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{RawTerm, RawTriple};
use crate::base::error::{Error, ErrorKind};

/// Long prefixes can blow a little text up past this. Such text has to be streamed.
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Iri,
    Blank,
    Literal,
    Tagged,
}

/// A term's one or two strings, as places in the batch's text.
#[derive(Clone, Copy)]
struct Packed {
    kind: Kind,
    start: u32,
    middle: u32,
    end: u32,
}

/// A triple, by the numbers that its terms have in the batch. They count up as terms first appear.
#[derive(Clone, Copy)]
pub(crate) struct Numbered {
    pub subject: u32,
    pub predicate: u32,
    pub object: u32,
    graph: Option<u32>,
    place: u32,
}

#[derive(Default)]
pub(crate) struct Batch {
    text: String,
    terms: Vec<Packed>,
    /// The number of each term, and its hash.
    index: HashTable<(u32, u32)>,
    triples: Vec<Numbered>,
}

fn strings(term: RawTerm<'_>) -> (Kind, &str, &str) {
    match term {
        RawTerm::Iri(iri) => (Kind::Iri, iri, ""),
        RawTerm::Blank(label) => (Kind::Blank, label, ""),
        RawTerm::Literal { text, datatype } => (Kind::Literal, text, datatype),
        RawTerm::Tagged { text, language } => (Kind::Tagged, text, language),
    }
}

fn long_hash(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}

impl Batch {
    /// With room for the triples that so many bytes of text usually have.
    pub(super) fn for_text(bytes: usize) -> Self {
        Self {
            text: String::with_capacity(2 * bytes),
            terms: Vec::with_capacity(bytes / 40),
            index: HashTable::with_capacity(bytes / 40),
            triples: Vec::with_capacity(bytes / 24),
        }
    }

    pub(crate) fn triples(&self) -> &[Numbered] {
        &self.triples
    }

    pub(crate) fn term_count(&self) -> u32 {
        self.terms.len() as u32
    }

    pub(super) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.triples[..])
    }

    pub(super) fn has_graph(&self) -> bool {
        self.triples.iter().any(|triple| triple.graph.is_some())
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.terms.clear();
        self.index.clear();
        self.triples.clear();
    }

    #[inline]
    pub(crate) fn term(&self, number: u32) -> RawTerm<'_> {
        let Packed { kind, start, middle, end } = self.terms[number as usize];
        let (text, more) =
            (&self.text[start as usize..middle as usize], || &self.text[middle as usize..end as usize]);
        match kind {
            Kind::Iri => RawTerm::Iri(text),
            Kind::Blank => RawTerm::Blank(text),
            Kind::Literal => RawTerm::Literal { text, datatype: more() },
            Kind::Tagged => RawTerm::Tagged { text, language: more() },
        }
    }

    #[inline]
    pub(crate) fn triple(&self, triple: Numbered) -> RawTriple<'_> {
        RawTriple {
            subject: self.term(triple.subject),
            predicate: strings(self.term(triple.predicate)).1,
            object: self.term(triple.object),
            graph: triple.graph.map(|graph| self.term(graph)),
            place: triple.place,
        }
    }

    /// Takes the last triple off the list.
    pub(super) fn pop(&mut self) -> Option<RawTriple<'_>> {
        self.triples.pop().map(|last| self.triple(last))
    }

    #[inline]
    fn is(&self, number: u32, (kind, text, more): (Kind, &str, &str)) -> bool {
        let (packed, bytes) = (self.terms[number as usize], self.text.as_bytes());
        packed.kind == kind
            && bytes[packed.start as usize..packed.middle as usize] == *text.as_bytes()
            && (packed.end - packed.middle) as usize == more.len()
            && (more.is_empty() || bytes[packed.middle as usize..packed.end as usize] == *more.as_bytes())
    }

    fn pack(&mut self, (kind, text, more): (Kind, &str, &str)) -> Packed {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.text.push_str(more);
        Packed { kind, start, middle: start + text.len() as u32, end: self.text.len() as u32 }
    }

    #[inline]
    fn number(&mut self, term: RawTerm<'_>) -> u32 {
        let strings = strings(term);
        let hash = (FxBuildHasher.hash_one((strings.1.as_bytes(), strings.2.as_bytes())) >> 16) as u32;
        if let Some(known) = self.index.find(long_hash(hash), |it| it.1 == hash && self.is(it.0, strings)) {
            return known.0;
        }
        let (number, packed) = (self.term_count(), self.pack(strings));
        self.terms.push(packed);
        self.index.insert_unique(long_hash(hash), (number, hash), |it| long_hash(it.1));
        number
    }

    pub(super) fn add(&mut self, triple: RawTriple<'_>) {
        // Triples come in runs with one subject.
        let subject = match self.triples.last() {
            Some(last) if self.is(last.subject, strings(triple.subject)) => last.subject,
            _ => self.number(triple.subject),
        };
        let (predicate, object) = (self.number(RawTerm::Iri(triple.predicate)), self.number(triple.object));
        let graph = triple.graph.map(|graph| self.number(graph));
        self.triples.push(Numbered { subject, predicate, object, graph, place: triple.place });
    }

    /// The same, for a batch that is to hold all of some text. It fails if that is too much.
    pub(super) fn add_if_room(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        self.add(triple);
        if self.bytes() > MOST_BYTES {
            Err(Error::new(ErrorKind::Limit, "the batch is full"))
        } else {
            Ok(())
        }
    }

    /// Puts the batch after so many places. `relabel` may write a new label for a blank node,
    /// and tells whether it did. No triple can be added afterwards.
    pub(super) fn move_on(&mut self, places: u32, relabel: impl Fn(&str, &mut String) -> bool) {
        self.triples.iter_mut().for_each(|triple| triple.place += places);
        let mut label = String::new();
        for number in 0..self.term_count() {
            label.clear();
            if self.terms[number as usize].kind == Kind::Blank
                && relabel(strings(self.term(number)).1, &mut label)
            {
                self.terms[number as usize] = self.pack((Kind::Blank, &label, ""));
            }
        }
    }
}
