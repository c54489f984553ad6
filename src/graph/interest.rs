//! Decides which triples are kept, so that those about other things than time cost no memory.
//!
//! A schema may follow the data that it gives meaning to. So the predicates and classes that
//! were passed over are remembered, and the input is read again if one of them turns out to count.

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{TermId, Terms};
use super::vocabulary::{SchemaWord, Trait, Word};

#[derive(Clone, Default)]
pub(super) struct Interest {
    everything: bool,
    /// The predicates and classes that count beside the built-in ones.
    wanted: FxHashSet<TermId>,
    /// The terms that become wanted when the key does.
    waiting: FxHashMap<TermId, Vec<TermId>>,
    skipped: FxHashSet<TermId>,
    has_lists: bool,
}

impl Interest {
    pub(super) fn want_everything(&mut self) {
        self.everything = true;
    }

    pub(super) fn has_skipped(&self) -> bool {
        !self.skipped.is_empty()
    }

    pub(super) fn skipped(&self) -> impl Iterator<Item = TermId> {
        self.skipped.iter().copied()
    }

    fn counts(&self, term: TermId, word: Option<Word>) -> bool {
        self.everything
            || match word {
                Some(Word::First | Word::Rest) => self.has_lists,
                Some(Word::Subject | Word::Predicate | Word::Object) => false,
                Some(_) => true,
                None => self.wanted.contains(&term),
            }
    }

    /// Whether to keep the triples of this predicate or class.
    pub(super) fn keeps(&mut self, term: TermId, word: Option<Word>) -> bool {
        let counts = self.counts(term, word);
        if !counts {
            self.skipped.insert(term);
        }
        counts
    }

    pub(super) fn see_schema(&mut self, terms: &Terms, subject: TermId, word: SchemaWord, object: TermId) {
        use SchemaWord::*;
        self.has_lists |= word == AnyOf;
        match word {
            AnyOf | PositionOn => self.want(subject),
            SubPropertyOf | SubClassOf | Domain | Range => self.want_with(terms, subject, object),
            EquivalentProperty | EquivalentClass | InverseOf => {
                self.want_with(terms, subject, object);
                self.want_with(terms, object, subject);
            }
        }
    }

    fn want_with(&mut self, terms: &Terms, term: TermId, other: TermId) {
        if terms.word(other).is_some() || self.wanted.contains(&other) {
            self.want(term);
        } else {
            self.waiting.entry(other).or_default().push(term);
        }
    }

    fn want(&mut self, term: TermId) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.wanted.insert(term);
            pending.extend(self.waiting.remove(&term).unwrap_or_default());
        }
    }

    /// Whether something that counts was passed over. If so, the next pass keeps it.
    pub(super) fn needs_another_pass(&mut self, terms: &Terms) -> bool {
        let has = |wanted: &[Word]| terms.words().any(|(_, word)| wanted.contains(&word));
        let has_one_value = has(&[Trait::Functional, Trait::InverseFunctional].map(Word::Trait));
        // Any predicate may be a fluent, or lead to a functional one.
        self.everything |= has(&[Word::TimeSliceOf])
            || (has_one_value && has(&[Word::HasTime, Word::Start, Word::End, Word::Subject]));
        let missed = self.skipped.iter().any(|&term| self.counts(term, terms.word(term)));
        if missed {
            self.skipped.clear();
        }
        missed
    }
}
