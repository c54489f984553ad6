//! The triples of the input, and where each came from.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::batch::parse_alongside;
use super::interest::Interest;
use super::terms::{Kind, Parts, TermId, Terms};
use super::vocabulary::Word;
use crate::error::{Error, ErrorKind, printable};
use crate::read::{Excerpt, Parsed, RawTerm, RawTriple, ReadOptions, Source, Syntax};
use crate::term::{RDF, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TripleId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Triple {
    pub subject: TermId,
    pub predicate: TermId,
    pub object: TermId,
}

/// A source, and whether it is one of our mappings and so not the user's to count.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub source: Source,
    pub is_bundled: bool,
}

pub(crate) struct File {
    pub input: Input,
    pub parsed: Parsed,
    /// The first triple after this file's.
    end: u32,
}

#[derive(Default)]
pub(crate) struct Store {
    pub terms: Terms,
    pub files: Vec<File>,
    triples: Vec<Triple>,
    /// For each triple, what its file's reader needs to find it again.
    places: Vec<u32>,
    /// The named graph of the triples from each id on.
    graphs: Vec<(TripleId, Option<TermId>)>,
    /// Predicates are few and on every line, so they have a table of their own.
    predicates: FxHashMap<Box<str>, (TermId, Option<Word>)>,
    interest: Interest,
    options: ReadOptions,
}

impl Index<TripleId> for Store {
    type Output = Triple;

    fn index(&self, id: TripleId) -> &Triple {
        &self.triples[id.0 as usize]
    }
}

impl Store {
    /// Reads the inputs, keeping all their triples or only those that bear on time.
    pub(crate) fn load(inputs: &[Input], options: ReadOptions, keep_all: bool) -> Result<Self, Error> {
        let mut store = Self { options, ..Self::default() };
        // Entailed facts may need it where the input has no use of it.
        store.terms.intern(Parts { kind: Kind::Iri, stem: RDF, text: "type" })?;
        if keep_all {
            store.interest.want_everything();
        }
        loop {
            for input in inputs {
                store.read(input).map_err(|error| error.in_file(input.source.name()))?;
            }
            if !store.interest.needs_another_pass(&store.terms) {
                store.terms.forget_index();
                return Ok(store);
            }
            let Self { terms, interest, options, .. } = store;
            // Afresh, so that terms get the ids, and facts the order, that they have with `keep_all`.
            if interest.wants_everything() {
                return Self::load(inputs, options, true);
            }
            store = Self { terms, interest, options, ..Self::default() };
        }
    }

    /// The same input with every triple kept, if this store lacks any.
    pub(crate) fn completed(&self) -> Option<Result<Self, Error>> {
        let inputs: Vec<_> = self.files.iter().map(|file| file.input.clone()).collect();
        self.interest.has_skipped().then(|| Self::load(&inputs, self.options.clone(), true))
    }

    fn options_for(&self, input: &Input) -> ReadOptions {
        if input.is_bundled { ReadOptions::default() } else { self.options.clone() }
    }

    fn read(&mut self, input: &Input) -> Result<(), Error> {
        let file = self.files.len() as u32;
        let options = self.options_for(input);
        let is_table = input.source.is_table(&options);
        let parsed = parse_alongside(&input.source, &options, |triple| self.add(triple, file, is_table))?;
        self.files.push(File { input: input.clone(), parsed, end: self.triples.len() as u32 });
        Ok(())
    }

    fn predicate(&mut self, iri: &str) -> Result<(TermId, Option<Word>), Error> {
        if let Some(&known) = self.predicates.get(iri) {
            return Ok(known);
        }
        let term = self.terms.intern(Parts::of(RawTerm::Iri(iri), 0))?;
        Ok(*self.predicates.entry(iri.into()).or_insert((term, self.terms.word(term))))
    }

    fn add(&mut self, raw: RawTriple<'_>, file: u32, is_table: bool) -> Result<(), Error> {
        let (predicate, word) = self.predicate(raw.predicate)?;
        if raw.graph.is_some() {
            self.interest.see_named_graph();
        }
        // A row of a table is named by its cells, so they are kept.
        let is_cell = is_table && matches!(word, Some(Word::Subject | Word::Predicate | Word::Object));
        if !(is_cell || self.interest.keeps(predicate, word)) {
            return Ok(());
        }
        let object = self.terms.intern(Parts::of(raw.object, file))?;
        if word == Some(Word::Type) && !self.interest.keeps(object, self.terms.word(object)) {
            return Ok(());
        }
        let subject = Parts::of(raw.subject, file);
        // Triples come in runs with one subject.
        let subject = match self.triples.last().filter(|last| self.terms.parts(last.subject) == subject) {
            Some(last) => last.subject,
            None => self.terms.intern(subject)?,
        };
        if let Some(Word::Schema(word)) = word {
            self.interest.see_schema(&self.terms, subject, word, object);
        }
        if self.triples.len() >= i32::MAX as usize {
            return Err(Error::new(ErrorKind::Limit, "the input is past the limit of 2 billion triples"));
        }
        let graph = raw.graph.map(|graph| self.terms.intern(Parts::of(graph, file))).transpose()?;
        if graph != self.graphs.last().and_then(|run| run.1) {
            self.graphs.push((TripleId(self.triples.len() as u32), graph));
        }
        self.triples.push(Triple { subject, predicate, object });
        self.places.push(raw.place);
        Ok(())
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = TripleId> + Clone + use<> {
        (0..self.triples.len() as u32).map(TripleId)
    }

    /// The predicates and classes in use that say nothing of time. As a rule their triples are not kept.
    pub(crate) fn skipped(&self) -> impl Iterator<Item = TermId> {
        self.interest.unread()
    }

    /// Whether only a part of the input is about time, be the rest kept or not.
    pub(crate) fn is_partial(&self) -> bool {
        self.skipped().next().is_some()
    }

    /// If so, every triple is kept.
    pub(crate) fn may_have_fact_conflicts(&self) -> bool {
        self.interest.may_have_fact_conflicts(&self.terms)
    }

    pub(crate) fn file_of(&self, triple: TripleId) -> usize {
        self.files.partition_point(|file| file.end <= triple.0)
    }

    /// Sentences on the files whose encoding was guessed.
    pub(crate) fn encoding_notes(&self) -> impl Iterator<Item = String> {
        let sources =
            self.files.iter().map(|file| &file.input.source).filter(|source| source.has_legacy_text());
        let advice = "is not UTF-8, and is read as Windows-1252; if its names look wrong, save it as UTF-8";
        sources.map(move |source| format!("{} {advice}", printable(source.name())))
    }

    pub(crate) fn is_from_table(&self, triple: TripleId) -> bool {
        self.files[self.file_of(triple)].parsed.syntax == Syntax::Table
    }

    pub(crate) fn graph_of(&self, triple: TripleId) -> Option<TermId> {
        let runs_begun = self.graphs.partition_point(|run| run.0 <= triple);
        self.graphs[..runs_begun].last()?.1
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

    /// The inverse of [`Self::term`].
    pub(crate) fn find(&self, term: &Term) -> Option<TermId> {
        let (raw, file) = match term {
            Term::Iri(iri) => (RawTerm::Iri(iri), 0),
            Term::Literal { text, datatype } => (RawTerm::Literal { text, datatype }, 0),
            Term::Tagged { text, language } => (RawTerm::Tagged { text, language }, 0),
            Term::Blank(label) => {
                let (file, label) = label.strip_prefix('f')?.split_once('-')?;
                (RawTerm::Blank(label), file.parse().ok()?)
            }
        };
        self.terms.find(Parts::of(raw, file))
    }

    /// The source lines of `triples`, which are sorted. This reads their files again.
    pub(crate) fn locate(&self, triples: &[TripleId]) -> Vec<Option<Excerpt>> {
        let in_one_file = triples.chunk_by(|&a, &b| self.file_of(a) == self.file_of(b));
        in_one_file
            .flat_map(|triples| {
                let file = &self.files[self.file_of(triples[0])];
                let place = |triple: &TripleId| self.places[triple.0 as usize];
                let mut places: Vec<_> = triples.iter().map(place).collect();
                places.sort_unstable();
                places.dedup();
                let options = ReadOptions { progress: None, ..self.options_for(&file.input) };
                let found = file.input.source.locate(file.parsed.syntax, &options, &places);
                let at = move |triple| places.binary_search(&place(triple)).ok();
                triples.iter().map(move |triple| found.get(at(triple)?)?.clone())
            })
            .collect()
    }

    /// Calls `visit` on each triple of a file, kept or not. This reads the file again.
    pub(crate) fn scan(&self, file: u32, mut visit: impl FnMut(RawTriple<'_>)) {
        let input = &self.files[file as usize].input;
        let options = ReadOptions { progress: None, ..self.options_for(input) };
        // The file was read before; should it fail now, its blank nodes keep plainer names.
        let _ = input.source.parse(&options, &mut |triple| {
            visit(triple);
            Ok(())
        });
    }
}
