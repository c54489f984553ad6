//! Adds one file's triples to a store, or passes them over.

use super::{Store, Triple};
use crate::base::error::{Error, ErrorKind};
use crate::read::naming::{self, DateName};
use crate::read::{Batch, CHECKS, RawTerm, RawTriple, Taker};
use crate::store::interest::Kept;
use crate::store::terms::AT_ONCE;
use crate::store::vocabulary::Word;
use crate::store::{Parts, TermId, detection};

/// A store, while it reads one of the user's files.
pub(super) struct Filling<'a> {
    pub store: &'a mut Store,
    pub file: u32,
    pub is_table: bool,
}

/// The terms of a triple that need not be looked up. Those that are get filled in.
#[derive(Default)]
pub(super) struct Known {
    subject: Option<TermId>,
    predicate: Option<(TermId, Option<Word>)>,
    object: Option<TermId>,
}

impl Taker for Filling<'_> {
    fn take(&mut self, triple: RawTriple<'_>) -> Result<(), Error> {
        // Triples come in runs with one subject.
        let last = self.store.triples.last().map(|last| last.subject);
        let subject =
            last.filter(|&last| self.store.terms.parts(last) == Parts::of(triple.subject, self.file));
        self.store.add(triple, &mut Known { subject, ..Known::default() }, self.file, self.is_table)
    }

    fn take_batch(&mut self, batch: &Batch) -> Result<(), Error> {
        let (count, mut ids) =
            (batch.term_count(), Vec::with_capacity(batch.term_count() as usize + AT_ONCE));
        let mut predicates = Vec::new();
        for &triple in batch.triples() {
            let [subject, predicate, object] =
                [triple.subject, triple.predicate, triple.object].map(|it| it as usize);
            while ids.len() <= subject.max(object) {
                let next = (ids.len() as u32..count).map(|number| Parts::of(batch.term(number), self.file));
                ids.extend(self.store.terms.look_ahead(next));
            }
            if predicates.len() <= predicate {
                predicates.resize(predicate + 1, None);
            }
            let mut known =
                Known { subject: ids[subject], predicate: predicates[predicate], object: ids[object] };
            self.store.add(batch.triple(triple), &mut known, self.file, self.is_table)?;
            (ids[subject], predicates[predicate], ids[object]) =
                (known.subject, known.predicate, known.object);
        }
        Ok(())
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
            self.see_name(term);
        }
        Ok(*self.predicates.entry(iri.into()).or_insert((term, self.terms.word(term))))
    }

    fn see_name(&mut self, predicate: TermId) {
        let text = detection::without_code(self.terms.parts(predicate).text);
        let (name, may_pair) = (DateName::of(text), self.detection.is_on && naming::may_pair(text));
        if may_pair {
            let leads_to_date = name.is_some_and(|name| name.may_lead_to_date());
            self.interest.see_name(predicate, if leads_to_date { Kept::DatesAndNodes } else { Kept::Dates });
        } else if name.is_some_and(|name| name.names_time || name.is_life) {
            self.interest.see_name(predicate, Kept::Nothing);
        }
    }

    #[inline]
    fn id(&mut self, known: &mut Option<TermId>, term: RawTerm<'_>, file: u32) -> Result<TermId, Error> {
        Ok(match *known {
            Some(id) => id,
            None => *known.insert(self.terms.intern(Parts::of(term, file))?),
        })
    }

    #[inline(always)]
    fn add(&mut self, raw: RawTriple<'_>, known: &mut Known, file: u32, is_table: bool) -> Result<(), Error> {
        let (predicate, word) = match known.predicate {
            Some(predicate) => predicate,
            None => *known.predicate.insert(self.predicate(raw.predicate)?),
        };
        if raw.graph.is_some() {
            self.interest.see_named_graph();
        }
        // A row of a table is named by its cells, so they are kept.
        let is_cell = is_table && matches!(word, Some(Word::Subject | Word::Predicate | Word::Object));
        if is_table && word.is_none_or(|word| word == Word::Type) {
            self.want_check(raw, predicate)?;
        }
        let is_kept_by_object = word.is_none() && self.see_object(predicate, raw.object)?;
        if !(is_cell || self.interest.keeps(predicate, word) || is_kept_by_object) {
            return Ok(());
        }
        let is_citation = |iri| raw.predicate == detection::DERIVED_FROM && detection::is_citation(iri);
        if word.is_none()
            && matches!(raw.object, RawTerm::Iri(iri) if is_citation(iri))
            && !self.interest.wants_everything()
        {
            self.interest.see_citation();
            return Ok(());
        }
        let object = self.id(&mut known.object, raw.object, file)?;
        // A class comes before the dates that call for its vocabulary, and to want it at once saves a pass.
        if let (Some(Word::Type), RawTerm::Iri(class)) = (word, raw.object)
            && self.interest.is_unseen(object)
            && self.detection.may_need(class)
        {
            self.interest.want(object);
        }
        if word == Some(Word::Type) && !self.interest.keeps(object, self.terms.word(object)) {
            return Ok(());
        }
        let subject = self.keep(raw, known, [predicate, object], file)?;
        if self.settings.too_many.is_some() {
            self.count_entities(subject, word, object)?;
        }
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

    /// The expectations of tables are read last, but what brings a row under one is kept at once, which saves a pass.
    fn want_check(&mut self, raw: RawTriple<'_>, predicate: TermId) -> Result<(), Error> {
        match raw.object {
            _ if raw.predicate.starts_with(CHECKS) => self.interest.want(predicate),
            RawTerm::Iri(class) if class.starts_with(CHECKS) => {
                self.interest.want(self.terms.intern(Parts::of(raw.object, 0))?);
            }
            _ => {}
        }
        Ok(())
    }

    /// Refuses as soon as OWL-Time's own terms alone have made too many entities.
    fn count_entities(&mut self, subject: TermId, word: Option<Word>, object: TermId) -> Result<(), Error> {
        let entities: &[TermId] = match word {
            Some(Word::Relation(_) | Word::HasBeginning | Word::HasEnd) if !self.terms.is_literal(object) => {
                &[subject, object]
            }
            Some(Word::InXsd(_) | Word::HasXsdDuration | Word::Start | Word::End) => &[subject],
            _ => &[],
        };
        let (seen, count) = &mut self.entities;
        *count += entities.iter().filter(|entity| seen.insert(entity.0)).count();
        match &self.settings.too_many {
            Some((too_many, refusal)) if *count >= *too_many => {
                Err(Error::new(ErrorKind::Limit, refusal.clone()))
            }
            _ => Ok(()),
        }
    }

    /// Counts the object if it is a date, and gives whether its datatype has it checked, or a guess may need it.
    fn see_object(&mut self, predicate: TermId, object: RawTerm<'_>) -> Result<bool, Error> {
        if let Some(datatype) = detection::edtf_type(object) {
            self.detect(datatype)?;
            if self.detection.checks(datatype) {
                return Ok(true);
            }
        }
        let by_name = self.interest.kept_by_name(predicate);
        let is_year = || {
            let name = DateName::of(self.terms.parts(predicate).text);
            name.is_some_and(|name| !name.names_measure && (name.names_time || name.is_life))
        };
        let is_date = detection::is_date(object)
            || (by_name.is_some()
                && detection::is_bare_year(object)
                && *self.detection.has_years.entry(predicate).or_insert_with(is_year));
        if is_date {
            *self.detection.dates.entry(predicate).or_default() += 1;
        }
        Ok(match (object, by_name) {
            (_, None | Some(Kept::Nothing)) => is_date && self.interest.keeps_dates,
            (RawTerm::Literal { text, .. } | RawTerm::Tagged { text, .. }, _) => detection::may_be_date(text),
            (_, kept) => kept == Some(Kept::DatesAndNodes),
        })
    }

    /// Stores the triple, and gives its subject.
    #[inline(always)]
    pub(super) fn keep(
        &mut self,
        raw: RawTriple<'_>,
        known: &mut Known,
        [predicate, object]: [TermId; 2],
        file: u32,
    ) -> Result<TermId, Error> {
        let subject = self.id(&mut known.subject, raw.subject, file)?;
        if self.triples.len() >= i32::MAX as usize {
            return Err(Error::new(ErrorKind::Limit, "the input is past the limit of 2 billion triples"));
        }
        let graph = raw.graph.map(|graph| self.terms.intern(Parts::of(graph, file))).transpose()?;
        let id = self.triples.len() as u32;
        self.triples.push(Triple { subject, predicate, object });
        self.graphs.set_from(id, graph);
        self.places.0.push(raw.place as u8);
        self.places.1.set_from(id, raw.place >> 8);
        Ok(subject)
    }
}
