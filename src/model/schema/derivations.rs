//! Finds the schema triples that evidence must cite beside a triple.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Schema, TermSense};
use crate::datalog::schema::Sense;
use crate::store::vocabulary::{SchemaWord, Word};
use crate::store::{Store, Triple, TripleId};

impl Schema {
    /// The schema triples that give `triple` its meaning, by the shortest chains.
    pub(crate) fn behind(&self, store: &Store, triple: Triple) -> Vec<TripleId> {
        let derivations = self.derivations.get_or_init(|| self.derive(store));
        let as_property =
            |property| self.senses(property).iter().map(move |&(sense, flipped)| (property, sense, flipped));
        let is_typing = self.as_word(triple, Word::Type).is_some();
        let classes = if is_typing { self.classes(triple.object) } else { &[] }.iter();
        let as_class = classes.map(|&word| (triple.object, Sense::Typed(word), false));
        let mut pending: VecDeque<_> = as_property(triple.predicate).chain(as_class).collect();
        let (mut triples, mut chained) = (Vec::new(), FxHashSet::default());
        while let Some(mut interpretation) = pending.pop_front() {
            while let Some(&(link, from)) = derivations.get(&interpretation) {
                triples.push(link);
                interpretation = from;
            }
            let definition =
                self.definitions.get(&(interpretation.0, interpretation.1)).map_or(&[][..], Vec::as_slice);
            triples.extend(definition);
            // A step means what its chain's property does.
            if let (Sense::Step(_), Some(&axiom)) = (interpretation.1, definition.first())
                && chained.insert(store[axiom].subject)
            {
                pending.extend(as_property(store[axiom].subject));
            }
        }
        triples
    }

    /// Retraces, breadth first, how the rules spread each meaning.
    fn derive(&self, store: &Store) -> FxHashMap<TermSense, (TripleId, TermSense)> {
        use SchemaWord::{EquivalentClass, EquivalentProperty, InverseOf, Range};
        let mut heirs = FxHashMap::<_, Vec<_>>::default();
        for &(id, link) in &self.links {
            let (Triple { subject, object, .. }, flips) = (store[id], matches!(link, InverseOf | Range));
            heirs.entry(object).or_default().push((subject, flips, id));
            if matches!(link, EquivalentClass | EquivalentProperty | InverseOf) {
                heirs.entry(subject).or_default().push((object, flips, id));
            }
        }
        let mut queue: VecDeque<TermSense> =
            self.definitions.keys().map(|&(term, sense)| (term, sense, false)).collect();
        let mut seen: FxHashSet<_> = queue.iter().copied().collect();
        let mut derivations = FxHashMap::default();
        while let Some(from @ (term, sense, flipped)) = queue.pop_front() {
            for &(heir, flips, link) in heirs.get(&term).into_iter().flatten() {
                let interpretation = (heir, sense, flipped != flips);
                if seen.insert(interpretation) {
                    derivations.insert(interpretation, (link, from));
                    queue.push_back(interpretation);
                }
            }
        }
        derivations
    }
}
