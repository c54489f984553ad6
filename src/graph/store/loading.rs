//! Fills a store from its inputs, in as many passes as their schema calls for.

use super::{File, Settings, Store, Triple, TripleId};
use crate::error::{Error, ErrorKind};
use crate::graph::bundled::Mapping;
use crate::graph::detection::{self, Detection};
use crate::graph::vocabulary::Word;
use crate::graph::{Input, Kind, Origin, Parts, TermId};
use crate::read::{RawTerm, RawTriple, ReadOptions, Taker};
use crate::term::RDF;

/// A store, while it reads one of the user's files.
struct Filling<'a> {
    store: &'a mut Store,
    file: u32,
    is_table: bool,
}

impl Taker for Filling<'_> {
    fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        self.store.add(triple, self.file, self.is_table)
    }

    fn is_notable(object: RawTerm<'_>) -> bool {
        detection::is_date(object)
    }

    fn ignores(&self, predicate: &str) -> bool {
        matches!(self.store.predicates.get(predicate), Some(&(term, None)) if self.store.interest.passes_over(term))
    }

    fn revision(&self) -> usize {
        self.store.interest.revision()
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

    pub(super) fn options_for(&self, input: &Input) -> ReadOptions {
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
            input.source.parse_into(&options, &mut Filling { store: self, file, is_table })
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
}
