//! Interned terms.
//!
//! A term is a stem, which many terms share (a namespace, a datatype, a file's blank nodes),
//! and a text of its own. The texts lie end to end in one string.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::vocabulary::{Namespace, Word};
use crate::base::error::{Error, ErrorKind};
use crate::read::RawTerm;

/// Past this many stems, new namespaces stay part of each term's own text.
const MOST_NAMESPACES: usize = 50_000;
/// How many terms [`Terms::look_ahead`] takes.
pub(super) const AT_ONCE: usize = 32;
/// Leaves room in a `u32` for two points a term, and for markers.
const MOST_TERMS: usize = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Iri,
    Literal,
    Tagged,
    /// A blank node of the file with this index.
    Blank(u32),
}

/// A term, in the two parts that it is stored in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Parts<'a> {
    pub kind: Kind,
    /// The namespace, datatype or language.
    pub stem: &'a str,
    /// The local name, lexical form or label.
    pub text: &'a str,
}

impl<'a> Parts<'a> {
    pub(crate) fn of(term: RawTerm<'a>, file: u32) -> Self {
        let (kind, stem, text) = match term {
            RawTerm::Iri(iri) => {
                let last = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':'));
                let (namespace, local) = iri.split_at(last.map_or(0, |at| at + 1));
                (Kind::Iri, namespace, local)
            }
            RawTerm::Blank(label) => (Kind::Blank(file), "", label),
            RawTerm::Literal { text, datatype } => (Kind::Literal, datatype, text),
            RawTerm::Tagged { text, language } => (Kind::Tagged, language, text),
        };
        Self { kind, stem, text }
    }

    pub(crate) fn is_literal(self) -> bool {
        matches!(self.kind, Kind::Literal | Kind::Tagged)
    }

    pub(crate) fn is_blank(self) -> bool {
        matches!(self.kind, Kind::Blank(_))
    }

    /// The whole IRI, or the text of any other term.
    pub(crate) fn lexical(self) -> String {
        if self.kind == Kind::Iri { [self.stem, self.text].concat() } else { self.text.to_owned() }
    }
}

#[derive(Clone)]
struct Stem {
    kind: Kind,
    text: Box<str>,
    namespace: Option<Namespace>,
}

#[derive(Clone, Copy)]
struct Entry {
    stem: u32,
    /// Where the term's text ends, and the next one's begins.
    end: u32,
}

/// A term and half its hash, so that the table grows without reading any text.
type Slot = (TermId, u32);

#[derive(Clone, Default)]
pub(crate) struct Terms {
    stems: Vec<Stem>,
    stem_index: HashTable<u32>,
    /// The stems used last. Most terms have one of them.
    recent: [u32; 4],
    texts: String,
    entries: Vec<Entry>,
    index: OnceLock<HashTable<Slot>>,
    words: FxHashMap<TermId, Word>,
}

fn short_hash(stem: u32, text: &str) -> u32 {
    (FxBuildHasher.hash_one((stem, text.as_bytes())) >> 16) as u32
}

fn long_hash(short: u32) -> u64 {
    u64::from(short) << 32 | u64::from(short)
}

impl Terms {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn parts(&self, term: TermId) -> Parts<'_> {
        let (stem, text) = self.key(term);
        let stem = &self.stems[stem as usize];
        Parts { kind: stem.kind, stem: &stem.text, text }
    }

    pub(crate) fn word(&self, term: TermId) -> Option<Word> {
        self.words.get(&term).copied()
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = (TermId, Word)> {
        self.words.iter().map(|(&term, &word)| (term, word))
    }

    pub(crate) fn namespace(&self, term: TermId) -> Option<Namespace> {
        self.stems[self.entries[term.0 as usize].stem as usize].namespace
    }

    pub(crate) fn is_literal(&self, term: TermId) -> bool {
        let stem = &self.stems[self.entries[term.0 as usize].stem as usize];
        matches!(stem.kind, Kind::Literal | Kind::Tagged)
    }

    pub(crate) fn find(&self, parts: Parts<'_>) -> Option<TermId> {
        match self.find_stem(parts) {
            Some(stem) => self.find_key(stem, parts.text),
            None if parts.kind == Kind::Iri => {
                self.find_key(self.find_stem(Parts { stem: "", ..parts })?, &parts.lexical())
            }
            None => None,
        }
    }

    /// Looks some terms up at once. Each step is taken for all of them before the next, so that the
    /// processor waits for memory once and not for each. A term that is not found may still be known.
    pub(super) fn look_ahead<'a>(&self, terms: impl Iterator<Item = Parts<'a>>) -> [Option<TermId>; AT_ONCE] {
        let (mut keys, index) = ([(u32::MAX, "", 0); AT_ONCE], self.index());
        for (key, parts) in keys.iter_mut().zip(terms) {
            if let Some(stem) = self.find_stem(parts) {
                *key = (stem, parts.text, short_hash(stem, parts.text));
            }
        }
        let candidates = keys.map(|(.., hash)| index.find(long_hash(hash), |slot| slot.1 == hash));
        let ends = candidates.map(|slot| slot.map_or(0, |slot| self.entries[slot.0.0 as usize].end));
        std::hint::black_box(
            ends.map(|end| self.texts.as_bytes().get((end as usize).wrapping_sub(1)).copied()),
        );
        std::array::from_fn(|at| {
            candidates[at].map(|slot| slot.0).filter(|&term| self.key(term) == (keys[at].0, keys[at].1))
        })
    }

    pub(crate) fn find_iri(&self, iri: &str) -> Option<TermId> {
        self.find(Parts::of(RawTerm::Iri(iri), 0))
    }

    pub(crate) fn intern(&mut self, parts: Parts<'_>) -> Result<TermId, Error> {
        let stem = match self.find_stem(parts) {
            Some(stem) => stem,
            None if self.has_no_room_for(parts) => {
                return self.intern(Parts { stem: "", text: &parts.lexical(), ..parts });
            }
            None => self.add_stem(parts),
        };
        if !self.recent.contains(&stem) {
            self.recent.rotate_right(1);
            self.recent[0] = stem;
        }
        match self.find_key(stem, parts.text) {
            Some(term) => Ok(term),
            None => self.add(stem, parts.text),
        }
    }

    /// Frees the table that finds terms by their text. It is built again if it is needed.
    pub(crate) fn forget_index(&mut self) {
        self.index.take();
    }

    fn key(&self, term: TermId) -> (u32, &str) {
        let at = term.0 as usize;
        let start = at.checked_sub(1).map_or(0, |previous| self.entries[previous].end);
        let Entry { stem, end } = self.entries[at];
        (stem, &self.texts[start as usize..end as usize])
    }

    fn find_stem(&self, parts: Parts<'_>) -> Option<u32> {
        let is_it = |&stem: &u32| {
            let stem = self.stems.get(stem as usize);
            stem.is_some_and(|stem| stem.kind == parts.kind && *stem.text == *parts.stem)
        };
        let hashed = || self.stem_index.find(FxBuildHasher.hash_one((parts.kind, parts.stem)), is_it);
        self.recent.into_iter().find(is_it).or_else(|| hashed().copied())
    }

    fn has_no_room_for(&self, parts: Parts<'_>) -> bool {
        self.stems.len() >= MOST_NAMESPACES
            && parts.kind == Kind::Iri
            && !parts.stem.is_empty()
            && Namespace::of(parts.stem).is_none()
    }

    fn add_stem(&mut self, Parts { kind, stem: text, .. }: Parts<'_>) -> u32 {
        let stem = self.stems.len() as u32;
        let namespace = if kind == Kind::Iri { Namespace::of(text) } else { None };
        self.stems.push(Stem { kind, text: text.into(), namespace });
        let hash = |&stem: &u32| {
            let stem = &self.stems[stem as usize];
            FxBuildHasher.hash_one((stem.kind, &*stem.text))
        };
        self.stem_index.insert_unique(hash(&stem), stem, hash);
        stem
    }

    fn index(&self) -> &HashTable<Slot> {
        self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.len());
            for term in (0..self.len() as u32).map(TermId) {
                let (stem, text) = self.key(term);
                insert(&mut index, (term, short_hash(stem, text)));
            }
            index
        })
    }

    fn find_key(&self, stem: u32, text: &str) -> Option<TermId> {
        let hash = short_hash(stem, text);
        let is_it = |slot: &Slot| slot.1 == hash && self.key(slot.0) == (stem, text);
        self.index().find(long_hash(hash), is_it).map(|slot| slot.0)
    }

    fn add(&mut self, stem: u32, text: &str) -> Result<TermId, Error> {
        let (Ok(end), ..MOST_TERMS) = (u32::try_from(self.texts.len() + text.len()), self.len()) else {
            let limit = "the input is past the limit of a billion terms, or 4 GiB of their text";
            return Err(Error::new(ErrorKind::Limit, limit));
        };
        let term = TermId(self.len() as u32);
        self.texts.push_str(text);
        self.entries.push(Entry { stem, end });
        if let Some(index) = self.index.get_mut() {
            insert(index, (term, short_hash(stem, text)));
        }
        if let Some(word) = self.namespace(term).and_then(|namespace| namespace.word(text)) {
            self.words.insert(term, word);
        }
        Ok(term)
    }
}

fn insert(index: &mut HashTable<Slot>, slot: Slot) {
    index.insert_unique(long_hash(slot.1), slot, |slot| long_hash(slot.1));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_are_found_again_past_the_limit_on_namespaces() {
        let mut terms = Terms::default();
        let iri = |number: usize| format!("http://example.org/{number}/time");
        let numbers = 0..MOST_NAMESPACES + 10;
        for number in numbers.clone().chain(numbers.clone()) {
            let term = terms.intern(Parts::of(RawTerm::Iri(&iri(number)), 0)).unwrap();
            assert_eq!(term.0 as usize, number);
        }
        terms.forget_index();
        for number in numbers {
            let term = terms.find_iri(&iri(number)).unwrap();
            assert_eq!(terms.parts(term).lexical(), iri(number));
        }
    }
}
