//! Keeps what `--learn` has added from the verdict: all that needs it is only implausible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use crate::reason::Context;
use crate::reason::solver::Budget;
use crate::store::vocabulary::Word;
use crate::store::{Triple, TripleId};

/// Whether the triple says something of time only by what was learnt.
fn is_read_by_learning(context: &Context<'_>, triple: Triple) -> bool {
    let (store, schema) = (context.store, &context.interpretation.schema);
    // These have their meaning already, though a learnt chain may lead through them.
    store.terms.word(triple.predicate).is_none()
        && schema.as_word(triple, Word::HasTime).is_none()
        && schema.behind(store, triple).into_iter().any(|id| store.is_learnt(id))
}

/// The triples that a plain check would not read.
pub(super) fn triples(context: &Context<'_>) -> FxHashSet<Triple> {
    if !context.store.has_learnt() {
        return FxHashSet::default();
    }
    let mut known = FxHashMap::default();
    let is_read =
        |it: &Triple| *known.entry(it.predicate).or_insert_with(|| is_read_by_learning(context, *it));
    context.store.ids().map(|id| context.store[id]).filter(is_read).collect()
}

/// Whether a plain check would not have the draft, though it is no broken expectation.
pub(super) fn is_behind(context: &Context<'_>, draft: &Draft) -> bool {
    let store = context.store;
    if !store.has_learnt() {
        return false;
    }
    let (learnt, given): (Vec<TripleId>, Vec<_>) =
        draft.triples().iter().partition(|&&id| store.is_learnt(id));
    match draft {
        Draft::Conflict(_) => {
            !learnt.is_empty() && !context.fails(&context.model(&given), &Budget::new(context.budget))
        }
        Draft::Fact(_) => !learnt.is_empty(),
        Draft::Remark(_) => given.iter().any(|&id| is_read_by_learning(context, store[id])),
        Draft::Doubtful(_) | Draft::Breach(_) | Draft::SeveralValues { .. } => false,
    }
}
