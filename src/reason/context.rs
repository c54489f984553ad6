//! A graph with all that was read from it, and what any of its triples say by themselves.

use rustc_hash::FxHashSet;

use super::consistency::Sifted;
use super::solver::Budget;
use crate::base::error::Error;
use crate::base::stats::Stopwatch;
use crate::model::{Interpretation, Model, interpret_some, is_schema_triple};
use crate::store::ids::Cause;
use crate::store::vocabulary::{Field, Word};
use crate::store::{Store, Triple, TripleId};

/// What every stage after the model works with.
pub(crate) struct Context<'a> {
    pub store: &'a Store,
    pub interpretation: &'a Interpretation,
    pub budget: u64,
}

impl Context<'_> {
    /// The context that takes doubtful values as certain, if there are any.
    pub(crate) fn with_doubt(&self) -> Option<Self> {
        Some(Self { interpretation: self.interpretation.with_doubt.as_deref()?, ..*self })
    }

    /// The triples that are no schema.
    pub(crate) fn stated(&self, triples: &[TripleId]) -> impl Iterator<Item = Triple> {
        triples.iter().filter(|&&id| !self.is_schema(id)).map(|&id| self.store[id])
    }

    pub(crate) fn model(&self, triples: &[TripleId]) -> Model {
        interpret_some(self.store, triples, &self.interpretation.background).0
    }

    pub(crate) fn sift(&self, model: &Model) -> Result<Sifted, Error> {
        Sifted::of(self.store, model, || Budget::new(self.budget), &mut Stopwatch::default())
    }

    pub(crate) fn sift_within(&self, model: &Model, budget: &Budget) -> Result<Sifted, Error> {
        Sifted::of(self.store, model, || budget, &mut Stopwatch::default())
    }

    /// Whether the model is known to be inconsistent.
    pub(crate) fn fails(&self, model: &Model, budget: &Budget) -> bool {
        self.sift_within(model, budget).is_ok_and(|sifted| !sifted.is_clear())
    }

    /// The triples behind some statements, each once, followed by their schema.
    pub(crate) fn triples(&self, model: &Model, causes: impl Iterator<Item = Cause>) -> Vec<TripleId> {
        let statements = causes.filter_map(|cause| model.statement(cause));
        self.with_schema(statements.flat_map(|statement| model.triples(statement.support)))
    }

    /// The triples, each once, followed by their schema.
    pub(crate) fn with_schema(&self, triples: impl Iterator<Item = TripleId>) -> Vec<TripleId> {
        let mut seen = FxHashSet::default();
        let mut triples: Vec<_> = triples.filter(|&id| seen.insert(id)).collect();
        let mut usages = FxHashSet::default();
        for at in 0..triples.len() {
            let triple = self.store[triples[at]];
            let class = self.interpretation.schema.as_word(triple, Word::Type).map(|(_, class)| class);
            triples.extend(
                self.interpretation.schema.datatype_behind(self.store, triple).filter(|&id| seen.insert(id)),
            );
            if usages.insert((triple.predicate, class)) {
                triples.extend(
                    self.interpretation
                        .schema
                        .behind(self.store, triple)
                        .into_iter()
                        .filter(|&id| seen.insert(id)),
                );
            }
        }
        triples
    }

    /// Whether the triple says what terms mean, so that any number of findings may cite it.
    pub(crate) fn is_schema(&self, triple: TripleId) -> bool {
        use Field::{ScaleDirection, ScaleOrigin, ScaleUnit};
        let word = self.store.terms.word(self.store[triple].predicate);
        matches!(word, Some(Word::Field(ScaleOrigin | ScaleUnit | ScaleDirection)))
            || is_schema_triple(self.store, self.store[triple])
            || self.store.is_of_check(triple)
    }
}
