//! The user's schema: what each property and class means, and which triples say so.

use std::collections::VecDeque;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::remarks::Remarks;
use crate::allen::layout::Layout;
use crate::allen::{AllenSet, Relation};
use crate::code::Code;
use crate::datalog::schema::{self, BuiltInClass, Defined, IsA, Means, Sense};
use crate::graph::vocabulary::{Namespace, SchemaWord, Word};
use crate::graph::{Store, TermId, Triple, TripleId};

/// A term, as a property with a sense and a direction, or as a class.
type Reading = (TermId, Sense, bool);

#[derive(Default)]
pub(crate) struct Schema {
    senses: FxHashMap<TermId, Vec<(Sense, bool)>>,
    classes: FxHashMap<TermId, Vec<Word>>,
    links: Vec<(TripleId, SchemaWord)>,
    /// The senses that terms have by definition, with the triples that define them.
    definitions: FxHashMap<(TermId, Sense), Vec<TripleId>>,
    /// For each reading, the link that gives it and the reading that it comes from.
    derivations: OnceLock<FxHashMap<Reading, (TripleId, Reading)>>,
}

fn is_class(word: Word) -> bool {
    matches!(word, Word::Class(_) | Word::Trait(_) | Word::Event | Word::TimeSlice | Word::January)
}

/// Whether the triple only repeats how OWL-Time's own terms relate, as the ontology does.
fn is_built_in(store: &Store, triple: Triple, link: SchemaWord) -> bool {
    let is_time = |term| store.terms.namespace(term).is_some_and(Namespace::is_time);
    let relation = |term| if let Some(Word::Relation(r)) = store.terms.word(term) { Some(r) } else { None };
    let says_more = |(narrower, wider): (Relation, Relation)| {
        let turn = |layout: Layout| if link == SchemaWord::InverseOf { layout.converse() } else { layout };
        Layout::all().iter().any(|&layout| narrower.holds_in(layout) && !wider.holds_in(turn(layout)))
    };
    if link == SchemaWord::SubClassOf {
        return is_time(triple.subject) && store.terms.parts(triple.object).is_blank();
    }
    matches!(link, SchemaWord::SubPropertyOf | SchemaWord::InverseOf)
        && is_time(triple.subject)
        && is_time(triple.object)
        && !relation(triple.subject).zip(relation(triple.object)).is_some_and(says_more)
}

impl Schema {
    /// Reads the schema among `triples`. `words` are the built-in terms that they use.
    pub(super) fn read(
        store: &Store,
        triples: impl Iterator<Item = TripleId>,
        words: &FxHashMap<TermId, Word>,
        remarks: &mut Remarks,
    ) -> Self {
        let mut schema = Self::default();
        if words.values().any(|word| matches!(word, Word::Schema(_) | Word::OnProperty)) {
            schema.collect(store, triples, words, remarks);
        }
        for (&term, &word) in words {
            let sense = if is_class(word) { Sense::Typed(word) } else { Sense::Property(word) };
            schema.definitions.insert((term, sense), Vec::new());
        }
        schema.evaluate(store);
        schema
    }

    /// Gathers the links, and the definitions of the user's own terms.
    fn collect(
        &mut self,
        store: &Store,
        triples: impl Iterator<Item = TripleId>,
        words: &FxHashMap<TermId, Word>,
        remarks: &mut Remarks,
    ) {
        let (mut unions, mut values, mut cells) = (Vec::new(), Vec::new(), FxHashMap::default());
        for id in triples {
            let triple = store[id];
            match words.get(&triple.predicate) {
                Some(Word::Schema(SchemaWord::AnyOf)) => unions.push(id),
                Some(Word::Schema(SchemaWord::PositionOn)) => {
                    self.definitions.insert((triple.subject, Sense::PositionOn(triple.object)), vec![id]);
                }
                Some(&Word::Schema(link)) if !is_built_in(store, triple, link) => self.links.push((id, link)),
                Some(Word::HasValue) => values.push(id),
                Some(&cell @ (Word::First | Word::Rest | Word::OnProperty)) => {
                    cells.insert((triple.subject, cell), id);
                }
                _ => {}
            }
        }
        for id in unions {
            match read_union(store, id, &cells) {
                Some((set, triples)) => {
                    drop(self.definitions.insert((store[id].subject, Sense::AnyOf(set)), triples))
                }
                None => {
                    remarks.add(
                        Code::InvalidValue,
                        [id],
                        "{s} is not read as a union: {p} takes a list of interval relations of OWL-Time",
                    );
                }
            }
        }
        for has_value in values {
            let Triple { subject: class, object: value, .. } = store[has_value];
            if let Some(&on_property) = cells.get(&(class, Word::OnProperty))
                && let Some(Word::Field(field)) = store.terms.word(store[on_property].object)
            {
                let sense = Sense::Typed(Word::Having(field, value));
                self.definitions.insert((class, sense), vec![on_property, has_value]);
            }
        }
    }

    fn evaluate(&mut self, store: &Store) {
        let links =
            self.links.iter().map(|&(id, link)| schema::Schema(store[id].subject, link, store[id].object));
        let (mut properties, mut classes) = (Vec::new(), Vec::new());
        for &(term, sense) in self.definitions.keys() {
            match sense {
                Sense::Typed(word) => classes.push(BuiltInClass(term, word)),
                _ => properties.push(Defined(term, sense)),
            }
        }
        let (means, is_a) = schema::evaluate(links, properties, classes);
        for Means(property, sense, flipped) in means {
            self.senses.entry(property).or_default().push((sense, flipped));
        }
        for IsA(class, word) in is_a {
            self.classes.entry(class).or_default().push(word);
        }
        self.senses.values_mut().for_each(|senses| senses.sort_unstable());
        self.classes.values_mut().for_each(|words| words.sort_unstable());
    }

    /// What a triple with this predicate says, and whether of its object and subject.
    pub(crate) fn senses(&self, property: TermId) -> &[(Sense, bool)] {
        self.senses.get(&property).map_or(&[], Vec::as_slice)
    }

    /// The built-in classes that this class is within.
    pub(crate) fn classes(&self, class: TermId) -> &[Word] {
        self.classes.get(&class).map_or(&[], Vec::as_slice)
    }

    /// The triples that relate terms to each other, and how.
    pub(crate) fn links(&self) -> &[(TripleId, SchemaWord)] {
        &self.links
    }

    /// Whether the user's classes or properties lead to a restriction that fixes a field.
    pub(crate) fn fixes_fields(&self, store: &Store) -> bool {
        let mut linked = self.links.iter().flat_map(|&(id, _)| [store[id].subject, store[id].object]);
        linked.any(|class| self.classes(class).iter().any(|word| matches!(word, Word::Having(..))))
    }

    /// Whether some property in use can say this.
    pub(crate) fn mentions(&self, word: Word) -> bool {
        self.definitions.keys().any(|&(_, sense)| sense == Sense::Property(word))
    }

    /// The subject and object of `triple`, in the order of `word`, if the triple says `word`.
    pub(crate) fn as_word(&self, triple: Triple, word: Word) -> Option<(TermId, TermId)> {
        let &(_, flipped) =
            self.senses(triple.predicate).iter().find(|said| said.0 == Sense::Property(word))?;
        Some(if flipped { (triple.object, triple.subject) } else { (triple.subject, triple.object) })
    }

    /// The schema triples that give `triple` its meaning, by the shortest chains.
    pub(crate) fn behind(&self, store: &Store, triple: Triple) -> Vec<TripleId> {
        let derivations = self.derivations.get_or_init(|| self.derive(store));
        let senses = self.senses(triple.predicate).iter();
        let as_property = senses.map(|&(sense, flipped)| (triple.predicate, sense, flipped));
        let is_typing = self.as_word(triple, Word::Type).is_some();
        let classes = if is_typing { self.classes(triple.object) } else { &[] }.iter();
        let mut triples = Vec::new();
        for mut reading in as_property.chain(classes.map(|&word| (triple.object, Sense::Typed(word), false)))
        {
            while let Some(&(link, from)) = derivations.get(&reading) {
                triples.push(link);
                reading = from;
            }
            triples.extend(self.definitions.get(&(reading.0, reading.1)).into_iter().flatten());
        }
        triples
    }

    /// Retraces, breadth first, how the rules spread each meaning.
    fn derive(&self, store: &Store) -> FxHashMap<Reading, (TripleId, Reading)> {
        use SchemaWord::{EquivalentClass, EquivalentProperty, InverseOf, Range};
        let mut heirs = FxHashMap::<_, Vec<_>>::default();
        for &(id, link) in &self.links {
            let (Triple { subject, object, .. }, flips) = (store[id], matches!(link, InverseOf | Range));
            heirs.entry(object).or_default().push((subject, flips, id));
            if matches!(link, EquivalentClass | EquivalentProperty | InverseOf) {
                heirs.entry(subject).or_default().push((object, flips, id));
            }
        }
        let mut queue: VecDeque<Reading> =
            self.definitions.keys().map(|&(term, sense)| (term, sense, false)).collect();
        let mut seen: FxHashSet<_> = queue.iter().copied().collect();
        let mut derivations = FxHashMap::default();
        while let Some(from @ (term, sense, flipped)) = queue.pop_front() {
            for &(heir, flips, link) in heirs.get(&term).into_iter().flatten() {
                let reading = (heir, sense, flipped != flips);
                if seen.insert(reading) {
                    derivations.insert(reading, (link, from));
                    queue.push_back(reading);
                }
            }
        }
        derivations
    }
}

/// The relations that an `owt:anyOf` lists, and the triples of the list.
fn read_union(
    store: &Store,
    any_of: TripleId,
    cells: &FxHashMap<(TermId, Word), TripleId>,
) -> Option<(AllenSet, Vec<TripleId>)> {
    let (mut set, mut triples, mut cell) = (AllenSet::EMPTY, vec![any_of], store[any_of].object);
    while store.terms.namespace(cell) != Some(Namespace::Rdf) {
        let (first, rest) = (*cells.get(&(cell, Word::First))?, *cells.get(&(cell, Word::Rest))?);
        let Word::Relation(relation) = store.terms.word(store[first].object)? else { return None };
        let is_between_intervals =
            relation.is_allen() || matches!(relation, Relation::IntervalIn | Relation::IntervalDisjoint);
        if !is_between_intervals || triples.len() > cells.len() {
            return None;
        }
        set = set.union(relation.into());
        triples.extend([first, rest]);
        cell = store[rest].object;
    }
    (!set.is_empty()).then_some((set, triples))
}
