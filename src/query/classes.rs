//! Which classes things are in, whatever the time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::MAX_MEMBERSHIPS;
use super::{Knowledge, QueryFault};
use crate::datalog::schema::Sense;
use crate::store::vocabulary::{SchemaWord, Word};
use crate::store::{TermId, Triple};

/// The nodes that are there only to give facts a time.
#[derive(Default)]
pub(super) struct Carriers {
    pub slices: FxHashSet<TermId>,
    pub events: FxHashSet<TermId>,
}

impl Carriers {
    pub(super) fn of(knowledge: &dyn Knowledge) -> Self {
        let (store, schema) = (knowledge.store(), &knowledge.interpretation().schema);
        let mut carriers = Self::default();
        for Triple { subject, predicate, object } in store.given_ids().map(|id| store[id]) {
            for &(sense, flipped) in schema.senses(predicate) {
                let node = if flipped { object } else { subject };
                match sense {
                    Sense::Property(Word::TimeSliceOf) => carriers.slices.insert(node),
                    Sense::Typed(Word::Event) => carriers.events.insert(node),
                    Sense::Property(Word::Type) if schema.classes(object).contains(&Word::Event) => {
                        carriers.events.insert(node)
                    }
                    _ => false,
                };
            }
        }
        carriers
    }

    fn contains(&self, node: TermId) -> bool {
        self.slices.contains(&node) || self.events.contains(&node)
    }
}

/// Each thing and class that `rdfs:subClassOf`, `owl:equivalentClass`, `rdfs:domain` and
/// `rdfs:range` give for `triples`.
pub(super) fn memberships(
    knowledge: &dyn Knowledge,
    triples: &[Triple],
    is_a: TermId,
    carriers: &Carriers,
) -> Result<FxHashSet<(TermId, TermId)>, QueryFault> {
    let store = knowledge.store();
    let mut links = FxHashMap::<_, Vec<_>>::default();
    for &(id, link) in knowledge.interpretation().schema.links() {
        let Triple { subject, object, .. } = store[id];
        let mut add = |link, from, to| links.entry((link, from)).or_default().push(to);
        if link == SchemaWord::EquivalentClass {
            add(SchemaWord::SubClassOf, subject, object);
            add(SchemaWord::SubClassOf, object, subject);
        } else {
            add(link, subject, object);
        }
    }
    if links.is_empty() {
        return Ok(FxHashSet::default());
    }
    let linked = |link, from| links.get(&(link, from)).into_iter().flatten().copied();
    let (mut found, mut pending) = (FxHashSet::default(), Vec::new());
    for &Triple { subject, predicate, object } in triples {
        if predicate == is_a {
            pending.extend(linked(SchemaWord::SubClassOf, object).map(|class| (subject, class)));
        }
        // A slice of a company is no further company.
        for (link, node) in [(SchemaWord::Domain, subject), (SchemaWord::Range, object)] {
            if !carriers.contains(node) && !store.terms.is_literal(node) {
                pending.extend(linked(link, predicate).map(|class| (node, class)));
            }
        }
        while let Some((node, class)) = pending.pop() {
            if found.insert((node, class)) {
                pending.extend(linked(SchemaWord::SubClassOf, class).map(|wider| (node, wider)));
            }
        }
        if found.len() > MAX_MEMBERSHIPS {
            return Err(QueryFault::past_limit(MAX_MEMBERSHIPS, "inferred class memberships"));
        }
    }
    Ok(found)
}
