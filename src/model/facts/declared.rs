//! What the input declares about properties and things, beside the links of its schema.

use rustc_hash::FxHashMap;

use crate::datalog::schema::Sense;
use crate::model::Schema;
use crate::store::vocabulary::{Trait, Word};
use crate::store::{Store, TermId, Triple, TripleId};

/// Two terms, and the triple that relates them.
pub(crate) type Related = (TermId, TermId, TripleId);

#[derive(Default)]
pub(crate) struct Declared {
    /// The triple that gives each property each of its traits.
    pub traits: FxHashMap<(TermId, Trait), TripleId>,
    pub same: Vec<Related>,
    pub disjoint: Vec<Related>,
    pub precedes: Vec<Related>,
    /// The triple that makes each event one.
    pub events: FxHashMap<TermId, TripleId>,
}

impl Declared {
    pub(crate) fn among(store: &Store, triples: impl Iterator<Item = TripleId>, schema: &Schema) -> Self {
        let mut declared = Self::default();
        for id in triples {
            for (subject, sense, object) in senses(store, schema, id) {
                match sense {
                    Sense::Property(Word::SameAs) => declared.same.push((subject, object, id)),
                    Sense::Property(Word::PropertyDisjointWith) => {
                        declared.disjoint.push((subject, object, id))
                    }
                    Sense::Property(Word::Precedes) => declared.precedes.push((subject, object, id)),
                    Sense::Property(Word::Type) => {
                        schema.classes(object).iter().for_each(|&class| declared.classify(subject, class, id))
                    }
                    Sense::Typed(class) => declared.classify(subject, class, id),
                    _ => {}
                }
            }
        }
        declared
    }

    fn classify(&mut self, term: TermId, class: Word, by: TripleId) {
        match class {
            Word::Trait(of) => drop(self.traits.insert((term, of), by)),
            Word::Event => drop(self.events.insert(term, by)),
            _ => {}
        }
    }
}

/// All that a triple says, each with its subject and object the right way round.
pub(crate) fn senses<'a>(
    store: &'a Store,
    schema: &'a Schema,
    id: TripleId,
) -> impl Iterator<Item = (TermId, Sense, TermId)> {
    let Triple { subject, predicate, object } = store[id];
    schema.senses(predicate).iter().filter_map(move |&(sense, flipped)| match flipped {
        false => Some((subject, sense, object)),
        true if store.terms.is_literal(object) => None,
        true => Some((object, sense, subject)),
    })
}
