//! The triples that say less than their property does, because of what else is said of their subject.
//!
//! This is settled for the whole graph, so that leaving a triple out never makes another say more.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::schema::Sense;
use crate::model::Schema;
use crate::store::detection::{DERIVED_FROM, is_citation};
use crate::store::vocabulary::{Mark, Word};
use crate::store::{Store, TermId, Triple};

#[derive(Default)]
pub(super) struct Apart {
    /// For each property with an `owt:periodFor`, those classes.
    classes: FxHashMap<TermId, Vec<TermId>>,
    /// Their members, each after its class.
    members: FxHashSet<(TermId, TermId)>,
    /// The links that relate nothing: one of several of which only one is right, or a mere citation.
    idle_links: FxHashSet<Triple>,
}

impl Apart {
    pub(super) fn of(store: &Store, schema: &Schema) -> Self {
        let (mut apart, mut has_rival_links) = (Self::default(), false);
        let is_link = |sense| matches!(sense, Sense::Property(Word::Relation(_) | Word::Order(..)));
        for (property, senses) in schema.all_senses() {
            for &(sense, _) in senses {
                if let Sense::PeriodFor(class) = sense {
                    apart.classes.entry(property).or_default().push(class);
                }
                has_rival_links |=
                    sense == Sense::Marked(Mark::Rival) && senses.iter().any(|it| is_link(it.0));
            }
        }
        let derived_from = store.predicate_named(DERIVED_FROM).filter(|&it| schema.is_temporal(it));
        if apart.classes.is_empty() && !has_rival_links && derived_from.is_none() {
            return apart;
        }
        let classes: FxHashSet<_> = apart.classes.values().flatten().copied().collect();
        let mut firsts = FxHashMap::default();
        let ids = store.ids().filter(|_| derived_from.is_some());
        let same = ids.filter_map(|id| schema.as_word(store[id], Word::SameAs));
        // Such a name stands for a record under `prov:wasDerivedFrom`, and for its topic under `owl:sameAs`.
        let records: FxHashSet<_> = same.flat_map(<[TermId; 2]>::from).collect();
        let cites = |Triple { subject, object, .. }| {
            subject == object || records.contains(&object) || is_citation(store.terms.parts(object).stem)
        };
        for triple in store.ids().map(|id| store[id]) {
            if Some(triple.predicate) == derived_from && cites(triple) {
                apart.idle_links.insert(triple);
            }
            for &(sense, flipped) in schema.senses(triple.predicate) {
                let holder = if flipped { triple.object } else { triple.subject };
                let words = match &sense {
                    Sense::Property(Word::Type) => schema.classes(triple.object),
                    Sense::Typed(word) => std::slice::from_ref(word),
                    _ => &[],
                };
                for word in words {
                    if let Word::Member(class) = *word
                        && classes.contains(&class)
                    {
                        apart.members.insert((class, holder));
                    }
                }
                if sense == Sense::Marked(Mark::Rival) && !store.terms.is_literal(triple.object) {
                    let first = *firsts.entry((triple.predicate, holder)).or_insert(triple);
                    apart.idle_links.extend([first, triple].into_iter().filter(|_| first != triple));
                }
            }
        }
        apart
    }

    /// There is no answer if the property means the same for everything.
    fn is_member(&self, property: TermId, subject: TermId) -> Option<bool> {
        Some(self.classes.get(&property)?.iter().any(|&class| self.members.contains(&(class, subject))))
    }

    /// Whether the property gives this subject the named period that it has.
    pub(super) fn has_period(&self, property: TermId, subject: TermId) -> bool {
        self.is_member(property, subject) != Some(false)
    }

    /// Whether `property` says nothing in this sense of the subject, by way of the triple.
    #[inline]
    pub(super) fn silences(&self, property: TermId, sense: Sense, subject: TermId, triple: Triple) -> bool {
        match sense {
            Sense::Property(Word::Relation(_) | Word::Order(..)) => {
                !self.idle_links.is_empty()
                    && property == triple.predicate
                    && self.idle_links.contains(&triple)
            }
            _ if self.classes.is_empty() => false,
            Sense::Property(_) => self.is_member(property, subject) == Some(true),
            Sense::SideOf(..) => !self.has_period(property, subject),
            _ => false,
        }
    }
}
