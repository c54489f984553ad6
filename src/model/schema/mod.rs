//! The user's schema: what each property and class means, and which triples say so.

mod derivations;
mod lists;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lists::{List, read_list, read_union};
use super::remarks::Remarks;
use crate::base::code::Code;
use crate::base::sorting::Sorting;
use crate::datalog::chains::LONGEST;
use crate::datalog::schema::{self, BuiltInClass, Defined, IsA, Means, Sense};
use crate::store::vocabulary::{Mark, Namespace, SchemaWord, Scope, Word};
use crate::store::{Store, TermId, Triple, TripleId};
use crate::time::allen::Relation;
use crate::time::allen::layout::Layout;

/// A term, as a property with a sense and a direction, or as a class.
type TermSense = (TermId, Sense, bool);

/// An `owl:propertyChainAxiom`.
pub(super) struct Chain {
    pub axiom: TripleId,
    pub property: TermId,
    /// The cells of its list, each of which has a step.
    pub cells: Vec<TermId>,
}

#[derive(Default)]
pub(crate) struct Schema {
    senses: FxHashMap<TermId, Vec<(Sense, bool)>>,
    classes: FxHashMap<TermId, Vec<Word>>,
    /// Those of the given inputs come first.
    links: Vec<(TripleId, SchemaWord)>,
    given_links: usize,
    chains: Vec<Chain>,
    /// The datatypes whose literals are checked by themselves, with the triple that says so.
    datatypes: FxHashMap<String, TripleId>,
    /// The properties that only detected mappings give a meaning in time.
    detected: FxHashSet<TermId>,
    /// The senses that terms have by definition, with the triples that define them.
    definitions: FxHashMap<(TermId, Sense), Vec<TripleId>>,
    /// For each reading, the link that gives it and the reading that it comes from.
    derivations: OnceLock<FxHashMap<TermSense, (TripleId, TermSense)>>,
}

/// Whether the triple says what terms mean.
pub(crate) fn is_schema_triple(store: &Store, triple: Triple) -> bool {
    match store.terms.word(triple.predicate) {
        Some(Word::Type) => {
            matches!(store.terms.word(triple.object), Some(Word::Mark(_) | Word::Strength(_)))
        }
        word => matches!(
            word,
            Some(Word::Schema(_) | Word::First | Word::Rest | Word::OnProperty | Word::HasValue)
        ),
    }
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
        triples: impl Iterator<Item = TripleId> + Clone,
        words: &FxHashMap<TermId, Word>,
        remarks: &mut Remarks,
    ) -> Self {
        if !words.values().any(|word| matches!(word, Word::Schema(_) | Word::OnProperty | Word::Mark(_))) {
            return Self::of(store, std::iter::empty(), words, remarks);
        }
        let (given, detected): (Vec<_>, Vec<_>) =
            triples.filter(|&id| is_schema_triple(store, store[id])).partition(|&id| !store.is_detected(id));
        if detected.is_empty() {
            return Self::of(store, given.into_iter(), words, remarks);
        }
        // What the user has mapped keeps the meaning that they gave it.
        let own = Self::of(store, given.iter().copied(), words, &mut Remarks::default());
        let is_mapped = |term| store.terms.word(term).is_none() && own.is_temporal(term);
        let free = detected.into_iter().filter(|&id| !is_mapped(store[id].subject));
        let mut schema = Self::of(store, given.into_iter().chain(free), words, remarks);
        let is_new = |property: &TermId| {
            !own.is_temporal(*property) && own.senses(*property) != schema.senses(*property)
        };
        schema.detected = schema.senses.keys().copied().filter(is_new).collect();
        schema.given_links = own.links.len();
        schema
    }

    fn of(
        store: &Store,
        triples: impl Iterator<Item = TripleId>,
        words: &FxHashMap<TermId, Word>,
        remarks: &mut Remarks,
    ) -> Self {
        let mut schema = Self::default();
        schema.collect(store, triples, words, remarks);
        for (&term, &word) in words {
            let sense = if is_class(word) { Sense::Typed(word) } else { Sense::Property(word) };
            schema.definitions.insert((term, sense), Vec::new());
        }
        schema.evaluate(store);
        schema.drop_idle_chains();
        schema.given_links = schema.links.len();
        schema
    }

    /// Keeps the chains that lead, alone or through others, to something about time.
    fn drop_idle_chains(&mut self) {
        let (mut idle, mut cells) = (std::mem::take(&mut self.chains), FxHashSet::default());
        loop {
            let counts = |sense| match sense {
                Sense::Step(cell) => cells.contains(&cell),
                _ => Sense::can_end_a_chain(sense),
            };
            let is_of_use = |chain: &mut Chain| self.senses(chain.property).iter().any(|said| counts(said.0));
            let of_use: Vec<_> = idle.extract_if(.., is_of_use).collect();
            if of_use.is_empty() {
                break;
            }
            cells.extend(of_use.iter().flat_map(|chain| chain.cells.iter().copied()));
            self.chains.extend(of_use);
        }
        for senses in self.senses.values_mut() {
            senses.retain(|said| !matches!(said.0, Sense::Step(cell) if !cells.contains(&cell)));
        }
    }

    /// Gathers the links, and the definitions of the user's own terms.
    fn collect(
        &mut self,
        store: &Store,
        triples: impl Iterator<Item = TripleId>,
        words: &FxHashMap<TermId, Word>,
        remarks: &mut Remarks,
    ) {
        let mut chains = Vec::new();
        let (mut unions, mut values, mut cells) = (Vec::new(), Vec::new(), FxHashMap::default());
        for id in triples {
            let triple = store[id];
            match words.get(&triple.predicate) {
                Some(Word::Schema(SchemaWord::AnyOf)) => unions.push(id),
                Some(Word::Schema(SchemaWord::PositionOn)) => {
                    self.definitions.insert((triple.subject, Sense::PositionOn(triple.object)), vec![id]);
                }
                Some(&Word::Schema(SchemaWord::For(scope))) => {
                    let sense = match scope {
                        Scope::Class => Sense::Typed(Word::Member(triple.object)),
                        Scope::Property => Sense::Links(triple.object),
                        Scope::Facts | Scope::ToFacts => Sense::Holds(triple.object),
                    };
                    // A rule cites its own lines.
                    self.definitions.insert((triple.object, sense), Vec::new());
                }
                Some(Word::Schema(SchemaWord::PeriodFor)) => {
                    self.definitions
                        .insert((triple.object, Sense::Typed(Word::Member(triple.object))), Vec::new());
                    self.definitions.insert((triple.subject, Sense::PeriodFor(triple.object)), Vec::new());
                }
                Some(Word::Schema(SchemaWord::Clause(_) | SchemaWord::ValuesIn | SchemaWord::FactsIn)) => {}
                Some(Word::Schema(SchemaWord::Chain)) => chains.push(id),
                Some(&Word::Schema(SchemaWord::SideOf(side))) => {
                    self.definitions.insert((triple.subject, Sense::SideOf(triple.object, side)), vec![id]);
                }
                Some(&Word::Schema(SchemaWord::FlaggedIf(flag))) => {
                    self.definitions.insert((triple.subject, Sense::Flags(flag, triple.object)), vec![id]);
                }
                Some(Word::Type) => match words.get(&triple.object) {
                    Some(Word::Mark(Mark::DateDatatype)) => {
                        self.datatypes.entry(store.terms.parts(triple.subject).lexical()).or_insert(id);
                    }
                    Some(&Word::Mark(mark)) => {
                        drop(self.definitions.insert((triple.subject, Sense::Marked(mark)), vec![id]))
                    }
                    _ => {}
                },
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
        for axiom in chains {
            match read_list(store, axiom, &cells).filter(|list| (1..=LONGEST).contains(&list.members.len())) {
                Some(List { members, triples }) => {
                    for &(cell, step) in &members {
                        self.definitions.insert((step, Sense::Step(cell)), triples.clone());
                    }
                    let cells = members.into_iter().map(|(cell, _)| cell).collect();
                    self.chains.push(Chain { axiom, property: store[axiom].subject, cells });
                }
                None if store.terms.word(store[axiom].subject).is_some() => {
                    remarks.uncompared(
                        axiom,
                        None,
                        "a chain is followed only if it is a list of one to six properties",
                    );
                }
                None => {}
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
        self.senses.values_mut().for_each(|senses| senses.order());
        self.classes.values_mut().for_each(|words| words.order());
    }

    /// What a triple with this predicate says, and whether of its object and subject.
    pub(crate) fn senses(&self, property: TermId) -> &[(Sense, bool)] {
        self.senses.get(&property).map_or(&[], Vec::as_slice)
    }

    pub(super) fn all_senses(&self) -> impl Iterator<Item = (TermId, &[(Sense, bool)])> {
        self.senses.iter().map(|(&property, senses)| (property, &senses[..]))
    }

    /// The built-in classes that this class is within.
    pub(crate) fn classes(&self, class: TermId) -> &[Word] {
        self.classes.get(&class).map_or(&[], Vec::as_slice)
    }

    /// The given triples that relate terms to each other, and how.
    pub(crate) fn links(&self) -> &[(TripleId, SchemaWord)] {
        &self.links[..self.given_links]
    }

    pub(super) fn chains(&self) -> &[Chain] {
        &self.chains
    }

    pub(super) fn may_have_unnamed_periods(&self) -> bool {
        let is_period =
            |sense| matches!(sense, Sense::Property(Word::HasTime | Word::Period) | Sense::SideOf(..));
        !self.datatypes.is_empty() || self.definitions.keys().any(|&(_, sense)| is_period(sense))
    }

    /// Whether a triple with this predicate says something of time.
    pub(crate) fn is_temporal(&self, property: TermId) -> bool {
        self.senses(property).iter().any(|said| said.0.is_temporal())
    }

    /// The triple that has the object checked as a period, for its datatype alone.
    pub(crate) fn datatype_behind(&self, store: &Store, triple: Triple) -> Option<TripleId> {
        if self.datatypes.is_empty() || !store.terms.is_literal(triple.object) {
            return None;
        }
        let is_read = self.is_temporal(triple.predicate);
        if is_read { None } else { self.datatypes.get(store.terms.parts(triple.object).stem).copied() }
    }

    pub(super) fn checks_by_itself(&self, store: &Store, triple: Triple) -> bool {
        self.datatype_behind(store, triple).is_some()
    }

    pub(super) fn is_only_detected(&self, property: TermId) -> bool {
        self.detected.contains(&property)
    }

    /// Whether the triple says something of time only by a mapping that the user did not ask for.
    pub(crate) fn needs_detection(&self, store: &Store, triple: Triple) -> bool {
        self.is_only_detected(triple.predicate)
            || self.datatype_behind(store, triple).is_some_and(|by| store.is_detected(by))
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
}
