//! Decides which triples are kept, so that those about other things than time cost no memory.
//!
//! A schema may follow the data that it gives meaning to. So the predicates and classes that
//! were passed over are remembered, and the input is read again if one of them turns out to count.

use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::{TermId, Terms};
use super::vocabulary::{Mark, SchemaWord, Scope, Trait, Word};

const VALUES_IN: Word = Word::Schema(SchemaWord::ValuesIn);

/// What is kept of a predicate that nothing maps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kept {
    /// Its bare years are only counted.
    Nothing,
    Dates,
    DatesAndNodes,
}

#[derive(Clone, Default)]
pub(super) struct Interest {
    everything: bool,
    /// The predicates and classes that count beside the built-in ones.
    wanted: FxHashSet<TermId>,
    /// The terms that become wanted when the key does.
    waiting: FxHashMap<TermId, Vec<TermId>>,
    /// The predicates and classes in use that say nothing of time. They are the same whether or
    /// not their triples are kept, so that no note depends on it.
    unread: FxHashSet<TermId>,
    /// The predicates whose names speak of time, and what of them is kept in case they make a pair.
    named: FxHashMap<TermId, Kept>,
    /// Whether the dates of all predicates are kept, since a pair leads to nodes.
    pub(super) keeps_dates: bool,
    /// The properties that have a chain.
    chained: Vec<TermId>,
    has_lists: bool,
    /// Whether a triple of a wanted predicate was passed over, as it only cites a source.
    has_citations: bool,
    has_rules_on_facts: bool,
    has_date_datatype: bool,
    has_named_graphs: bool,
}

impl Interest {
    pub(super) fn want_everything(&mut self) {
        self.everything = true;
    }

    pub(super) fn want_statements(&mut self) {
        self.has_rules_on_facts = true;
    }

    pub(super) fn wants_everything(&self) -> bool {
        self.everything
    }

    pub(super) fn has_skipped(&self) -> bool {
        !self.everything && (!self.unread.is_empty() || self.has_citations)
    }

    pub(super) fn unread(&self) -> impl Iterator<Item = TermId> {
        self.unread.iter().copied()
    }

    fn counts(&self, term: TermId, word: Option<Word>) -> bool {
        match word {
            Some(Word::First | Word::Rest) => self.has_lists,
            Some(Word::Subject | Word::Predicate | Word::Object) => self.has_rules_on_facts,
            Some(_) => true,
            None => self.wanted.contains(&term),
        }
    }

    /// Whether to keep the triples of this predicate or class.
    pub(super) fn keeps(&mut self, term: TermId, word: Option<Word>) -> bool {
        let counts = self.counts(term, word);
        if !counts {
            self.unread.insert(term);
        }
        counts || self.everything
    }

    /// Whether this predicate, which is not built in, is known to be one whose triples are not kept.
    pub(super) fn passes_over(&self, predicate: TermId) -> bool {
        !self.everything
            && !self.wanted.contains(&predicate)
            && self.unread.contains(&predicate)
            && !self.named.contains_key(&predicate)
    }

    pub(super) fn is_wanted(&self, term: TermId) -> bool {
        self.wanted.contains(&term)
    }

    pub(super) fn is_unseen(&self, class: TermId) -> bool {
        !self.unread.contains(&class) && !self.wanted.contains(&class)
    }

    pub(super) fn see_name(&mut self, predicate: TermId, kept: Kept) {
        self.named.insert(predicate, kept);
    }

    /// There is no answer if its name says nothing of time.
    pub(super) fn kept_by_name(&self, predicate: TermId) -> Option<Kept> {
        self.named.get(&predicate).copied()
    }

    pub(super) fn is_side(&self, predicate: TermId) -> bool {
        self.kept_by_name(predicate).is_some_and(|kept| kept != Kept::Nothing)
    }

    /// The predicates that may make a pair, and that no mapping reads.
    pub(super) fn unmapped_sides(&self) -> impl Iterator<Item = TermId> {
        self.named.keys().copied().filter(|&it| self.is_side(it) && !self.wanted.contains(&it))
    }

    /// Within a pass, what is passed over stays so until this changes.
    pub(super) fn revision(&self) -> usize {
        self.wanted.len() + usize::from(self.has_rules_on_facts)
    }

    pub(super) fn see_citation(&mut self) {
        self.has_citations = true;
    }

    pub(super) fn see_named_graph(&mut self) {
        self.has_named_graphs = true;
    }

    /// Whether the input has an axiom that facts can break, and any way to state a fact. How a
    /// fact gets its time is left open: there are too many ways.
    pub(super) fn may_have_fact_conflicts(&self, terms: &Terms) -> bool {
        let has = |wanted: &[Word]| terms.words().any(|(_, word)| wanted.contains(&word));
        let [functional, inverse] = [Trait::Functional, Trait::InverseFunctional].map(Word::Trait);
        has(&[functional, inverse, Word::PropertyDisjointWith, Word::Precedes])
            && (self.has_named_graphs || has(&[Word::Subject, Word::Event, Word::TimeSliceOf, VALUES_IN]))
    }

    pub(super) fn see_schema(&mut self, terms: &Terms, subject: TermId, word: Word, object: TermId) {
        use SchemaWord::*;
        match word {
            Word::Schema(AnyOf) => {
                self.has_lists = true;
                self.want(subject);
            }
            Word::Schema(For(scope)) => {
                self.has_rules_on_facts |= matches!(scope, Scope::Facts | Scope::ToFacts);
                self.want(object);
            }
            Word::Schema(PeriodFor) => self.want(object),
            Word::Schema(PositionOn | SideOf(_) | FlaggedIf(_)) => self.want(subject),
            Word::Schema(SubPropertyOf | SubClassOf | Domain | Range) => {
                self.want_with(terms, subject, object)
            }
            Word::Schema(EquivalentProperty | EquivalentClass | InverseOf) => {
                self.want_with(terms, subject, object);
                self.want_with(terms, object, subject);
            }
            // A chain's list is wanted with its property, and each cell and step with the list.
            Word::Schema(Chain) => {
                self.chained.push(subject);
                self.want_with(terms, object, subject);
            }
            Word::First | Word::Rest => self.want_with(terms, object, subject),
            Word::OnProperty if matches!(terms.word(object), Some(Word::Field(_))) => self.want(subject),
            // Any triple may have a literal of such a datatype.
            Word::Type if terms.word(object) == Some(Word::Mark(Mark::DateDatatype)) => {
                self.has_date_datatype = true
            }
            _ => {}
        }
    }

    fn want_with(&mut self, terms: &Terms, term: TermId, other: TermId) {
        if terms.word(other).is_some() || self.wanted.contains(&other) {
            self.want(term);
        } else {
            self.waiting.entry(other).or_default().push(term);
        }
    }

    pub(super) fn want(&mut self, term: TermId) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.wanted.insert(term);
            pending.extend(self.waiting.remove(&term).unwrap_or_default());
        }
    }

    /// Whether something that counts was passed over. If so, the next pass keeps it.
    pub(super) fn needs_another_pass(&mut self, terms: &Terms) -> bool {
        self.has_lists |= self.chained.iter().any(|&property| self.counts(property, terms.word(property)));
        let (has_skipped, mut unread) = (self.has_skipped(), std::mem::take(&mut self.unread));
        let unread_before = unread.len();
        unread.retain(|&term| !self.counts(term, terms.word(term)));
        // Any predicate may be a fluent, or lead to one that an axiom is about.
        self.everything |= self.has_date_datatype
            || terms
                .words()
                .any(|(_, word)| word == Word::TimeSliceOf || (word == VALUES_IN && self.has_rules_on_facts))
            || self.may_have_fact_conflicts(terms);
        let missed = has_skipped && (self.everything || unread.len() < unread_before);
        if !missed {
            self.unread = unread;
        }
        missed
    }
}
