//! The triples of the input, and where each came from.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::batch::parse_alongside;
use super::bundled::Mapping;
use super::detection::{self, Detection};
use super::input::{Input, Origin};
use super::interest::Interest;
use super::periods::Periods;
use super::terms::{Kind, Parts, TermId, Terms};
use super::vocabulary::Word;
use crate::error::{Error, ErrorKind, printable};
use crate::read::{Excerpt, Parsed, RawTerm, RawTriple, ReadOptions, Syntax};
use crate::term::{RDF, Term};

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
pub(crate) struct Settings {
    pub read: ReadOptions,
    /// Keep the triples that do not bear on time too.
    pub keeps_all: bool,
    /// Add the bundled mappings whose terms appear.
    pub detects_vocabularies: bool,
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
    detection: Detection,
    /// The inputs that were given, and how many triples they have. Those that were detected follow.
    inputs: Vec<Input>,
    given: u32,
    settings: Settings,
    pub periods: Periods,
}

impl Index<TripleId> for Store {
    type Output = Triple;

    fn index(&self, id: TripleId) -> &Triple {
        &self.triples[id.0 as usize]
    }
}

impl Store {
    pub(crate) fn load(inputs: &[Input], settings: Settings) -> Result<Self, Error> {
        let detection = Detection::new(settings.detects_vocabularies, inputs);
        let mut store = Self { detection, inputs: inputs.to_vec(), settings, ..Self::default() };
        // Entailed facts may need it where the input has no use of it.
        store.terms.intern(Parts { kind: Kind::Iri, stem: RDF, text: "type" })?;
        if store.settings.keeps_all {
            store.interest.want_everything();
        }
        inputs.iter().filter_map(Input::bundled).try_for_each(|mapping| store.want_terms_of(mapping))?;
        loop {
            inputs.iter().try_for_each(|input| store.read(input))?;
            store.given = store.triples.len() as u32;
            let mut found = store.detection.found.clone();
            found.sort_by_key(|input| input.bundled().cloned());
            found.iter().try_for_each(|input| store.read(input))?;
            if !store.interest.needs_another_pass(&store.terms) {
                store.terms.forget_index();
                return Ok(store);
            }
            let Self { terms, interest, mut detection, inputs, settings, .. } = store;
            // Afresh, so that terms get the ids, and facts the order, that they have with `keeps_all`.
            if interest.wants_everything() {
                return Self::load(&inputs, Settings { keeps_all: true, ..settings });
            }
            detection.dates.clear();
            store = Self { terms, interest, detection, inputs, settings, ..Self::default() };
        }
    }

    /// The same input with every triple kept, if this store lacks any.
    pub(crate) fn completed(&self) -> Option<Result<Self, Error>> {
        let settings = Settings { keeps_all: true, ..self.settings.clone() };
        self.interest.has_skipped().then(|| Self::load(&self.inputs, settings))
    }

    fn options_for(&self, input: &Input) -> ReadOptions {
        match input.origin {
            Origin::Data => self.settings.read.clone(),
            Origin::Mapping => {
                ReadOptions { contexts: self.settings.read.contexts.clone(), ..ReadOptions::default() }
            }
            Origin::Named(_) | Origin::Detected(_) => ReadOptions::default(),
        }
    }

    fn read(&mut self, input: &Input) -> Result<(), Error> {
        let (file, options) = (self.files.len() as u32, self.options_for(input));
        let parsed = if input.bundled().is_some() {
            // These are small and whole, and their lists are no reason to keep the user's.
            input.source.parse(&options, &mut |raw| {
                let (predicate, object) =
                    (Parts::of(RawTerm::Iri(raw.predicate), file), Parts::of(raw.object, file));
                let (predicate, object) = (self.terms.intern(predicate)?, self.terms.intern(object)?);
                self.keep(raw, predicate, object, file).map(drop)
            })
        } else {
            let is_table = input.source.is_table(&options);
            parse_alongside(&input.source, &options, |triple| self.add(triple, file, is_table))
        };
        let parsed = parsed.map_err(|error| error.in_file(input.source.name()))?;
        self.files.push(File { input: input.clone(), parsed, end: self.triples.len() as u32 });
        Ok(())
    }

    fn want_terms_of(&mut self, mapping: &Mapping) -> Result<(), Error> {
        for iri in mapping.terms() {
            self.interest.want(self.terms.intern(Parts::of(RawTerm::Iri(&iri), 0))?);
        }
        Ok(())
    }

    /// The mapping itself is read last, but its terms are kept from now on, which saves a pass.
    fn detect(&mut self, iri: &str) -> Result<(), Error> {
        self.detection.see(iri).map_or(Ok(()), |mapping| self.want_terms_of(&mapping))
    }

    fn predicate(&mut self, iri: &str) -> Result<(TermId, Option<Word>), Error> {
        if let Some(&known) = self.predicates.get(iri) {
            return Ok(known);
        }
        let term = self.terms.intern(Parts::of(RawTerm::Iri(iri), 0))?;
        if self.terms.word(term).is_none() {
            self.detect(iri)?;
        }
        Ok(*self.predicates.entry(iri.into()).or_insert((term, self.terms.word(term))))
    }

    fn add(&mut self, raw: RawTriple<'_>, file: u32, is_table: bool) -> Result<(), Error> {
        let (predicate, word) = self.predicate(raw.predicate)?;
        if raw.graph.is_some() {
            self.interest.see_named_graph();
        }
        // A row of a table is named by its cells, so they are kept.
        let is_cell = is_table && matches!(word, Some(Word::Subject | Word::Predicate | Word::Object));
        let is_dated_by_type = word.is_none() && self.see_object(predicate, raw.object)?;
        if !(is_cell || self.interest.keeps(predicate, word) || is_dated_by_type) {
            return Ok(());
        }
        let object = self.terms.intern(Parts::of(raw.object, file))?;
        if word == Some(Word::Type) && !self.interest.keeps(object, self.terms.word(object)) {
            return Ok(());
        }
        let subject = self.keep(raw, predicate, object, file)?;
        if let Some(word @ (Word::Schema(_) | Word::First | Word::Rest | Word::OnProperty | Word::Type)) =
            word
        {
            self.interest.see_schema(&self.terms, subject, word, object);
        }
        // The user's own properties may lie below those of a vocabulary.
        if let (Some(Word::Schema(_)), RawTerm::Iri(iri)) = (word, raw.object)
            && self.terms.word(object).is_none()
        {
            self.detect(iri)?;
        }
        Ok(())
    }

    /// Counts the object if it is a date, and gives whether its datatype has it checked instead.
    fn see_object(&mut self, predicate: TermId, object: RawTerm<'_>) -> Result<bool, Error> {
        if let Some(datatype) = detection::edtf_type(object) {
            self.detect(datatype)?;
            if self.detection.checks(datatype) {
                return Ok(true);
            }
        }
        if detection::is_date(object) {
            *self.detection.dates.entry(predicate).or_default() += 1;
        }
        Ok(false)
    }

    /// Stores the triple, and gives its subject.
    fn keep(
        &mut self,
        raw: RawTriple<'_>,
        predicate: TermId,
        object: TermId,
        file: u32,
    ) -> Result<TermId, Error> {
        let subject = Parts::of(raw.subject, file);
        // Triples come in runs with one subject.
        let subject = match self.triples.last().filter(|last| self.terms.parts(last.subject) == subject) {
            Some(last) => last.subject,
            None => self.terms.intern(subject)?,
        };
        if self.triples.len() >= i32::MAX as usize {
            return Err(Error::new(ErrorKind::Limit, "the input is past the limit of 2 billion triples"));
        }
        let graph = raw.graph.map(|graph| self.terms.intern(Parts::of(graph, file))).transpose()?;
        if graph != self.graphs.last().and_then(|run| run.1) {
            self.graphs.push((TripleId(self.triples.len() as u32), graph));
        }
        self.triples.push(Triple { subject, predicate, object });
        self.places.push(raw.place);
        Ok(subject)
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = TripleId> + Clone + use<> {
        (0..self.triples.len() as u32).map(TripleId)
    }

    /// The triples of the inputs that were given, without those of detected mappings.
    pub(crate) fn given_ids(&self) -> impl Iterator<Item = TripleId> + Clone + use<> {
        (0..self.given).map(TripleId)
    }

    pub(crate) fn origin(&self, triple: TripleId) -> &Origin {
        &self.files[self.file_of(triple)].input.origin
    }

    pub(crate) fn is_detected(&self, triple: TripleId) -> bool {
        triple.0 >= self.given && matches!(self.origin(triple), Origin::Detected(_))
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
