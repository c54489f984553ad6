//! Picks the `owl:sameAs` links that bear on time.

use rustc_hash::FxHashMap;

use crate::base::collections::DisjointSets;
use crate::store::{TermId, TripleId};

pub(super) type SameAs = (TripleId, TermId, TermId);

/// The links that, alone or in a chain, join two temporal entities.
/// A link from an entity to a page about it says nothing of time, and makes no new entity.
pub(super) fn between_entities(links: &[SameAs], is_entity: impl Fn(TermId) -> bool) -> Vec<SameAs> {
    let mut numbers = FxHashMap::default();
    for term in links.iter().flat_map(|&(_, one, other)| [one, other]) {
        let next = numbers.len() as u32;
        numbers.entry(term).or_insert(next);
    }
    let mut sets = DisjointSets::new(numbers.len());
    for (_, one, other) in links {
        sets.join(numbers[one], numbers[other]);
    }
    let mut entities = vec![0; numbers.len()];
    for (&term, &number) in &numbers {
        entities[sets.root(number) as usize] += usize::from(is_entity(term));
    }
    links.iter().copied().filter(|link| entities[sets.root(numbers[&link.1]) as usize] > 1).collect()
}
