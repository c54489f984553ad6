//! Keeps guesses from the verdict, be they of `--learn`, of names or of how a cell is read:
//! all that needs one is only implausible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::vocabulary::Word;
use crate::store::{Triple, TripleId};

/// Whether the triple says something of time only by a mapping that is a guess.
fn is_read_by_guess(context: &Context<'_>, triple: Triple) -> bool {
    let (store, schema) = (context.store, &context.interpretation.schema);
    // These have their meaning already, though a learnt chain may lead through them.
    store.terms.word(triple.predicate).is_none()
        && schema.as_word(triple, Word::HasTime).is_none()
        && schema.behind(store, triple).into_iter().any(|id| store.is_of_guessed_mapping(id))
}

/// The triples that say what they do only by a guess.
pub(super) fn triples(context: &Context<'_>) -> FxHashSet<Triple> {
    let store = context.store;
    if !store.has_guessed_mapping() && !store.has_guessed_cells() {
        return FxHashSet::default();
    }
    let mut known = FxHashMap::default();
    let is_read = |it: &Triple| {
        store.is_guessed_cell(*it)
            || *known.entry(it.predicate).or_insert_with(|| is_read_by_guess(context, *it))
    };
    store.ids().map(|id| store[id]).filter(is_read).collect()
}

/// Whether the draft needs a guess, though it is no broken expectation.
pub(super) fn is_behind(context: &Context<'_>, draft: &Draft) -> bool {
    let store = context.store;
    if !store.has_guessed_mapping() && !store.has_guessed_cells() {
        return false;
    }
    let (guessed, given): (Vec<TripleId>, Vec<_>) = draft
        .triples()
        .iter()
        .partition(|&&id| store.is_of_guessed_mapping(id) || store.is_guessed_cell(store[id]));
    match draft {
        Draft::Conflict(_) => {
            !guessed.is_empty() && !context.fails(&context.model(&given), &Budget::new(context.budget))
        }
        Draft::Fact(_) => !guessed.is_empty(),
        Draft::Remark(_) => given.iter().any(|&id| is_read_by_guess(context, store[id])),
        Draft::Doubtful(_) | Draft::Breach(_) | Draft::SeveralValues { .. } => false,
    }
}
