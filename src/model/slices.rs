//! Time slices that a fluent joins have equal intervals (Welty and Fikes).

use rustc_hash::FxHashMap;

use super::Schema;
use crate::datalog::schema::Sense;
use crate::store::vocabulary::Word;
use crate::store::{Store, TermId, Triple, TripleId};

impl Schema {
    /// Whether the triple says something of the world, and not of time or of an encoding of facts.
    pub(crate) fn is_fluent(&self, triple: Triple) -> bool {
        self.is_only_detected(triple.predicate)
            || self.senses(triple.predicate).iter().all(|&(sense, flipped)| match sense {
                Sense::Property(Word::Type) => {
                    let classes = self.classes(if flipped { triple.subject } else { triple.object });
                    classes.iter().all(|class| matches!(class, Word::Member(_)))
                }
                sense => !sense.is_temporal(),
            })
    }
}

/// The pairs of intervals that fluents make equal, with the triples that say so.
pub(super) fn equal_intervals(
    store: &Store,
    schema: &Schema,
    triples: impl Iterator<Item = TripleId> + Clone,
) -> Vec<(TermId, TermId, Vec<TripleId>)> {
    if !schema.mentions(Word::TimeSliceOf) {
        return Vec::new();
    }
    let said = |word| triples.clone().filter_map(move |id| Some((id, schema.as_word(store[id], word)?)));
    let slices: FxHashMap<_, _> = said(Word::TimeSliceOf).map(|(id, (slice, _))| (slice, id)).collect();
    // A slice with several times says nothing of which one the other slice has.
    let mut sole_times = FxHashMap::default();
    for (id, (slice, time)) in said(Word::HasTime).filter(|(_, (slice, _))| slices.contains_key(slice)) {
        let sole = sole_times.entry(slice).or_insert(Some((time, id)));
        *sole = sole.filter(|&(first, _)| first == time && !store.terms.is_literal(time));
    }
    let time_of = |slice| {
        let is_slice = *slices.get(&slice)?;
        match sole_times.get(&slice) {
            Some(sole) => sole.map(|(time, has_time)| (time, Some(has_time), is_slice)),
            None => Some((slice, None, is_slice)),
        }
    };
    let equality = |fluent: TripleId| {
        let (one, one_has_time, one_is_slice) = time_of(store[fluent].subject)?;
        let (other, other_has_time, other_is_slice) = time_of(store[fluent].object)?;
        let triples = [Some(fluent), one_has_time, other_has_time, Some(one_is_slice), Some(other_is_slice)];
        (one != other).then(|| (one, other, triples.into_iter().flatten().collect()))
    };
    triples.clone().filter(|&id| schema.is_fluent(store[id])).filter_map(equality).collect()
}
