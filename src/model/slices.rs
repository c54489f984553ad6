//! Time slices that a fluent joins have equal intervals (Welty and Fikes).

use rustc_hash::FxHashMap;

use super::Schema;
use crate::graph::vocabulary::Word;
use crate::graph::{Store, TermId, TripleId};

/// The pairs of intervals that fluents make equal, with the triples that say so.
pub(super) fn equal_intervals(
    store: &Store,
    schema: &Schema,
    triples: impl Iterator<Item = TripleId> + Clone,
) -> Vec<(TermId, TermId, [TripleId; 5])> {
    if !schema.mentions(Word::TimeSliceOf) {
        return Vec::new();
    }
    let by_subject = |word| -> FxHashMap<_, _> {
        let said = triples.clone().filter_map(|id| Some((id, schema.as_word(store[id], word)?)));
        said.map(|(id, (subject, object))| (subject, (object, id))).collect()
    };
    let (wholes, times) = (by_subject(Word::TimeSliceOf), by_subject(Word::HasTime));
    let slice = |term| {
        Some((wholes.get(&term)?.1, *times.get(&term).filter(|time| !store.terms.is_literal(time.0))?))
    };
    triples
        .filter(|&id| schema.senses(store[id].predicate).is_empty())
        .filter_map(|fluent| {
            let (one_is_slice, (one, one_has_time)) = slice(store[fluent].subject)?;
            let (other_is_slice, (other, other_has_time)) = slice(store[fluent].object)?;
            let triples = [fluent, one_has_time, other_has_time, one_is_slice, other_is_slice];
            (one != other).then_some((one, other, triples))
        })
        .collect()
}
