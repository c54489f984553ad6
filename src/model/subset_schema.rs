//! Reads a schema without the statements that it is for.

use super::Schema;
use super::remarks::Remarks;
use crate::store::{Store, TripleId};

impl Schema {
    /// The schema of some triples by themselves.
    pub(crate) fn among(store: &Store, triples: &[TripleId]) -> Self {
        let terms = triples.iter().flat_map(|&id| [store[id].subject, store[id].predicate, store[id].object]);
        let words = terms.filter_map(|term| Some((term, store.terms.word(term)?))).collect();
        Self::read(store, triples.iter().copied(), &words, &mut Remarks::default())
    }
}
