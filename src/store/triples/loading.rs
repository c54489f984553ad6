//! Fills a store from its inputs, in as many passes as their schema calls for.

use super::filling::{Filling, Known};
use super::{File, LoadSettings, Store};
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::base::term::RDF;
use crate::base::threads;
use crate::read::{Batch, Parsed, RawTerm, ReadOptions, Syntax, Taker};
use crate::store::bundled::{Mapping, Vocabulary};
use crate::store::detection::Detection;
use crate::store::{Input, Kind, Origin, Parts};

impl LoadSettings {
    /// Settles how the tables among the inputs are read together, and tells whether there are any.
    pub(crate) fn prepare_tables(&self, inputs: &mut [Input]) -> Result<bool, Error> {
        let data = inputs.iter_mut().filter(|input| input.is_data()).map(|input| &mut input.source);
        let mut tables: Vec<_> = data.filter(|source| source.is_table(&self.read)).collect();
        self.tables.prepare(&mut tables).map(|()| !tables.is_empty())
    }
}

impl Store {
    pub(crate) fn load(inputs: &[Input], settings: LoadSettings) -> Result<Self, Error> {
        let detection = Detection::new(settings.detects_vocabularies, inputs);
        let mut store = Self { detection, inputs: inputs.to_vec(), settings, ..Self::default() };
        // Entailed facts may need it where the input has no use of it.
        store.terms.intern(Parts { kind: Kind::Iri, stem: RDF, text: "type" })?;
        if store.settings.keeps_all {
            store.interest.want_everything();
        }
        for iri in &store.settings.wanted {
            store.interest.want(store.terms.intern(Parts::of(RawTerm::Iri(iri), 0))?);
            if iri.strip_prefix(RDF) == Some("subject") {
                store.interest.want_statements();
            }
        }
        inputs.iter().filter_map(Input::bundled).try_for_each(|mapping| store.want_terms_of(mapping))?;
        loop {
            store.read_all(inputs)?;
            store.given = store.triples.len() as u32;
            let mut found = store.detection.found.clone();
            found.order_by_key(|input| input.bundled().cloned());
            let guesses = store.detection.is_on && !store.settings.omits_guesses;
            let lacks_dates = guesses
                && store.has_skipped()
                && !store.interest.keeps_dates
                && store.has_dates_behind_nodes();
            store.interest.keeps_dates |= lacks_dates;
            found.extend(guesses.then(|| store.guess_periods()).flatten());
            found.extend(store.checks_of_tables());
            store.read_all(&found)?;
            if !store.interest.needs_another_pass(&store.terms) && !lacks_dates {
                store.find_statement_forms()?;
                store.terms.forget_index();
                return Ok(store);
            }
            let Self { terms, interest, mut detection, inputs, settings, .. } = store;
            // Afresh, so that terms get the ids, and facts the order, that they have with `keeps_all`.
            if interest.wants_everything() {
                return Self::load(&inputs, LoadSettings { keeps_all: true, ..settings });
            }
            detection.dates.clear();
            store = Self { terms, interest, detection, inputs, settings, ..Self::default() };
        }
    }

    /// The same input with every triple kept, if this store lacks any.
    pub(crate) fn completed(&self) -> Option<Result<Self, Error>> {
        let settings = LoadSettings { keeps_all: true, ..self.settings.clone() };
        self.interest.has_skipped().then(|| Self::load(&self.inputs, settings))
    }

    /// The input to learn from: it has no guesses, and the triples of these predicates and
    /// classes too, or else all.
    pub(crate) fn for_learning(&self, wanted: Option<Vec<String>>) -> Result<Self, Error> {
        let mut settings = LoadSettings { omits_guesses: true, ..self.settings_to_read_again() };
        settings.keeps_all |= wanted.is_none();
        Self::load(&self.inputs, LoadSettings { wanted: wanted.unwrap_or_default(), ..settings })
    }

    pub(crate) fn is_fit_for_learning(&self) -> bool {
        !self.has_skipped() && self.guesses.is_empty()
    }

    /// The same input, if it has tables, with what can be learnt from how their rows follow each other.
    pub(crate) fn with_learning_tables(&self) -> Result<Option<Self>, Error> {
        let (mut inputs, mut settings) = (self.inputs.clone(), self.settings_to_read_again());
        settings.tables.learns = true;
        settings.prepare_tables(&mut inputs)?;
        inputs.iter().any(|it| it.source.links_rows()).then(|| Self::load(&inputs, settings)).transpose()
    }

    /// The same input and one more. It comes last, so that blank nodes keep their labels.
    pub(crate) fn with_input(&self, input: Input) -> Result<Self, Error> {
        Self::load(&[&self.inputs[..], &[input]].concat(), self.settings_to_read_again())
    }

    fn settings_to_read_again(&self) -> LoadSettings {
        let mut settings = self.settings.clone();
        settings.read.progress = None;
        settings
    }

    pub(super) fn options_for(&self, input: &Input) -> ReadOptions {
        match input.origin {
            Origin::Data => self.settings.read.clone(),
            Origin::Mapping => {
                ReadOptions { contexts: self.settings.read.contexts.clone(), ..ReadOptions::default() }
            }
            Origin::Checks | Origin::Guessed | Origin::Learnt | Origin::Named(_) | Origin::Detected(_) => {
                ReadOptions::default()
            }
        }
    }

    /// Reads the inputs in their order, while other threads parse the small ones that come next.
    fn read_all(&mut self, inputs: &[Input]) -> Result<(), Error> {
        let with_options: Vec<_> = inputs.iter().map(|input| (input, self.options_for(input))).collect();
        let mut result = Ok(());
        threads::in_order(
            with_options.iter(),
            |(input, options)| (input, options, input.source.parse_if_small(options)),
            |(input, options, small)| {
                result = self.read(input, options, small).map_err(|error| error.in_file(input.source.name()));
                result.is_ok()
            },
        );
        result
    }

    fn read(
        &mut self,
        input: &Input,
        options: &ReadOptions,
        small: Option<(Batch, Parsed)>,
    ) -> Result<(), Error> {
        let file = self.files.len() as u32;
        let parsed = match small {
            // These are small and whole, and their lists are no reason to keep the user's.
            Some((batch, parsed)) if input.bundled().is_some() || input.origin == Origin::Guessed => {
                for raw in batch.triples().iter().map(|&triple| batch.triple(triple)) {
                    let predicate = self.terms.intern(Parts::of(RawTerm::Iri(raw.predicate), file))?;
                    let object = self.terms.intern(Parts::of(raw.object, file))?;
                    self.keep(raw, &mut Known::default(), [predicate, object], file)?;
                }
                parsed
            }
            Some((batch, parsed)) => {
                Filling { store: self, file, is_table: parsed.syntax == Syntax::Table }.take_batch(&batch)?;
                parsed
            }
            None => {
                let is_table = input.source.is_table(options);
                input.source.parse_into(options, &mut Filling { store: self, file, is_table })?
            }
        };
        self.files.push(File { input: input.clone(), parsed, end: self.triples.len() as u32 });
        Ok(())
    }

    pub(super) fn want_terms_of(&mut self, mapping: &Mapping) -> Result<(), Error> {
        let Vocabulary { terms, classes } = mapping.vocabulary();
        for iri in terms.into_iter().chain(classes) {
            self.interest.want(self.terms.intern(Parts::of(RawTerm::Iri(&iri), 0))?);
        }
        Ok(())
    }
}
