//! The triples of the input, and where each came from.

mod editing;
mod filling;
mod guessing;
mod loading;
mod rows;
mod scanning;
mod statement_forms;

use std::ops::Index;

use rustc_hash::FxHashMap;

use self::guessing::Guess;
use self::statement_forms::StatementForm;
use super::bundled::Mapping;
use super::detection::{self, Detection};
use super::input::{Input, Origin};
use super::interest::Interest;
use super::periods::Periods;
use super::terms::{Kind, TermId, Terms};
use super::vocabulary::Word;
use crate::base::collections::{Bits, Runs};
use crate::base::sorting::Sorting;
use crate::base::term::Term;
use crate::read::{Excerpt, Parsed, RawTerm, ReadOptions, Syntax, TableRun, UnreadableFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TripleId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Triple {
    pub subject: TermId,
    pub predicate: TermId,
    pub object: TermId,
}

/// How a store is loaded.
#[derive(Clone, Default)]
pub(crate) struct LoadSettings {
    pub read: ReadOptions,
    pub tables: TableRun,
    /// Keep the triples that do not bear on time too.
    pub keeps_all: bool,
    /// Keep the triples of these predicates and classes too.
    pub wanted: Vec<String>,
    /// Add the bundled mappings whose terms appear.
    pub detects_vocabularies: bool,
    /// Do not pair other properties by their names, though vocabularies are detected.
    pub omits_guesses: bool,
    /// How many entities are too many for what will be done with them, and the words to refuse in.
    pub too_many: Option<(usize, String)>,
}

#[derive(Clone)]
pub(crate) struct File {
    pub input: Input,
    pub parsed: Parsed,
    /// The first triple after this file's.
    end: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Store {
    pub terms: Terms,
    pub files: Vec<File>,
    triples: Vec<Triple>,
    /// For each triple, what its file's reader needs to find it again: the last byte, and the rest.
    places: (Vec<u8>, Runs<u32>),
    graphs: Runs<Option<TermId>>,
    /// Predicates are few and on every line, so they have a table of their own.
    predicates: FxHashMap<Box<str>, (TermId, Option<Word>)>,
    interest: Interest,
    detection: Detection,
    /// The inputs that were given, and how many triples they have. Those that were detected follow.
    inputs: Vec<Input>,
    given: u32,
    settings: LoadSettings,
    /// While there can be too many: the terms that are certainly entities, and their count.
    entities: (Bits, usize),
    pub periods: Periods,
    pub statement_forms: FxHashMap<TermId, StatementForm>,
    guesses: Vec<Guess>,
}

impl Index<TripleId> for Store {
    type Output = Triple;

    fn index(&self, id: TripleId) -> &Triple {
        &self.triples[id.0 as usize]
    }
}

impl Store {
    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = TripleId> + Clone + use<> {
        (0..self.triples.len() as u32).map(TripleId)
    }

    /// The triples of the inputs that were given, without those of detected mappings.
    /// Nor do they have those that bring a table's rows under its checks.
    pub(crate) fn given_ids(&self) -> impl Iterator<Item = TripleId> + Clone {
        let has_checks = self.has_checks();
        (0..self.given).map(TripleId).filter(move |&id| !has_checks || self.doubt(id).is_none())
    }

    pub(crate) fn origin(&self, triple: TripleId) -> &Origin {
        &self.files[self.file_of(triple)].input.origin
    }

    pub(crate) fn is_detected(&self, triple: TripleId) -> bool {
        triple.0 >= self.given && matches!(self.origin(triple), Origin::Detected(_) | Origin::Guessed)
    }

    /// Whether a mapping was learnt, or guessed from names.
    pub(crate) fn has_guessed_mapping(&self) -> bool {
        !self.guesses.is_empty() || self.inputs.last().is_some_and(|input| input.origin == Origin::Learnt)
    }

    pub(crate) fn is_of_guessed_mapping(&self, triple: TripleId) -> bool {
        matches!(self.origin(triple), Origin::Learnt | Origin::Guessed)
    }

    /// The term of a predicate that the input uses.
    pub(crate) fn predicate_named(&self, iri: &str) -> Option<TermId> {
        self.predicates.get(iri).map(|&(term, _)| term)
    }

    /// Whether the input has triples that were not kept.
    pub(crate) fn has_skipped(&self) -> bool {
        self.interest.has_skipped()
    }

    /// The names of the bundled mappings in use, sorted.
    pub(crate) fn vocabularies(&self) -> Vec<&'static str> {
        let names = self.files.iter().filter_map(|file| file.input.bundled()).map(Mapping::name);
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// How many dates each predicate that is not built in has, kept or not.
    pub(crate) fn date_counts(&self) -> impl Iterator<Item = (TermId, u64)> {
        self.detection.dates.iter().map(|(&predicate, &count)| (predicate, count))
    }

    /// Whether a triple with this object is among [`Self::date_counts`].
    pub(crate) fn counts_as_date(&self, object: TermId) -> bool {
        let Term::Literal { text, datatype } = &self.term(object) else { return false };
        detection::is_date(RawTerm::Literal { text, datatype }) && !self.detection.checks(datatype)
    }

    /// The predicates and classes in use that say nothing of time. As a rule their triples are not kept.
    pub(crate) fn unread(&self) -> impl Iterator<Item = TermId> {
        self.interest.unread()
    }

    /// Whether only a part of the input is about time, be the rest kept or not.
    pub(crate) fn has_unread(&self) -> bool {
        self.unread().next().is_some()
    }

    /// If so, every triple is kept.
    pub(crate) fn may_have_fact_conflicts(&self) -> bool {
        self.interest.may_have_fact_conflicts(&self.terms)
    }

    pub(crate) fn file_of(&self, triple: TripleId) -> usize {
        self.files.partition_point(|file| file.end <= triple.0)
    }

    /// Sentences on the files that were skipped, on how tables were read, and on what else was guessed.
    pub(crate) fn file_notes(&self) -> impl Iterator<Item = String> {
        let notes =
            |file: &File| file.input.source.code_page_note().into_iter().chain(file.parsed.notes.clone());
        self.settings
            .read
            .skipped
            .iter()
            .cloned()
            .chain(self.files.iter().flat_map(notes))
            .chain(self.guess_notes())
    }

    pub(crate) fn unreadable_files(&self) -> &[UnreadableFile] {
        &self.settings.read.unreadable
    }

    pub(crate) fn is_from_table(&self, triple: TripleId) -> bool {
        self.files[self.file_of(triple)].parsed.syntax == Syntax::Table
    }

    pub(crate) fn graph_of(&self, triple: TripleId) -> Option<TermId> {
        self.graphs.of(triple.0)
    }

    pub(crate) fn has_named_graphs(&self) -> bool {
        !self.graphs.is_empty()
    }

    pub(crate) fn term(&self, term: TermId) -> Term {
        let parts = self.terms.parts(term);
        let (stem, text) = (parts.stem.to_owned(), parts.lexical());
        match parts.kind {
            Kind::Iri => Term::Iri(text),
            Kind::Literal => Term::Literal { text, datatype: stem },
            Kind::Tagged => Term::Tagged { text, language: stem },
            Kind::Blank(file) => Term::Blank(format!("f{file}-{text}")),
        }
    }

    /// The source lines of `triples`, which are sorted. This reads their files again.
    pub(crate) fn locate(&self, triples: &[TripleId]) -> Vec<Option<Excerpt>> {
        let in_one_file = triples.chunk_by(|&a, &b| self.file_of(a) == self.file_of(b));
        in_one_file
            .flat_map(|triples| {
                let file = &self.files[self.file_of(triples[0])];
                let place = |triple: &TripleId| self.place(*triple);
                let mut places: Vec<_> = triples.iter().map(place).collect();
                places.order();
                places.dedup();
                let options = ReadOptions { progress: None, ..self.options_for(&file.input) };
                let found = file.input.source.locate(file.parsed.syntax, &options, &places);
                let at = move |triple| places.binary_search(&place(triple)).ok();
                triples.iter().map(move |triple| found.get(at(triple)?)?.clone())
            })
            .collect()
    }
}
