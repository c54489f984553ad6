//! Finds the facts in each of the ways that RDF has of giving a statement a time.

use std::borrow::Cow;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declared::{Declared, senses};
use crate::base::error::{Error, ErrorKind};
use crate::datalog::schema::Sense;
use crate::model::Schema;
use crate::store::ids::Entity;
use crate::store::vocabulary::{Flag, Word};
use crate::store::{Store, TermId, Triple, TripleId};

/// The most triples that one reified statement may stand for.
const MOST_READINGS: usize = 10_000;

/// A fact as the input has it.
pub(crate) struct Stated {
    pub triple: Triple,
    pub time: Entity,
    /// The triples that state it and link it to its time.
    pub source: Box<[TripleId]>,
}

/// A node, and the triple that leads to it.
type Via = (TermId, TripleId);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Subject,
    Predicate,
    Object,
}

#[derive(Default)]
struct Links(FxHashMap<TermId, Vec<Via>>);

impl Links {
    fn add(&mut self, from: TermId, to: TermId, by: TripleId) {
        self.0.entry(from).or_default().push((to, by));
    }

    fn from(&self, term: TermId) -> &[Via] {
        self.0.get(&term).map_or(&[], Vec::as_slice)
    }
}

/// Takes a fact, its time and the triples that state it.
type Visit<'a> = dyn FnMut(Triple, Entity, &[TripleId]) + 'a;

struct Finder<'a> {
    store: &'a Store,
    entity_of: &'a dyn Fn(TermId) -> Option<Entity>,
    times: Links,
    wholes: Links,
    /// For a node without a time, the next on a shortest way of `owl:sameAs` to one that has one.
    toward_time: FxHashMap<TermId, Via>,
}

pub(crate) fn stated_facts(
    store: &Store,
    triples: impl Iterator<Item = TripleId> + Clone,
    schema: &Schema,
    declared: &Declared,
    entity_of: &dyn Fn(TermId) -> Option<Entity>,
) -> Result<Vec<Stated>, Error> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    each_stated(store, triples, schema, declared, entity_of, &mut |triple, time, source| {
        // What the input says twice is one fact.
        if seen.insert((triple, time)) {
            found.push(Stated { triple, time, source: source.into() });
        }
    })?;
    Ok(found)
}

/// Visits each fact whose time is an entity, as often as the input states it.
pub(crate) fn each_stated(
    store: &Store,
    triples: impl Iterator<Item = TripleId> + Clone,
    schema: &Schema,
    declared: &Declared,
    entity_of: &dyn Fn(TermId) -> Option<Entity>,
    found: &mut Visit<'_>,
) -> Result<(), Error> {
    let (times, wholes, toward_time, mut parts): (_, _, _, Vec<_>) = Default::default();
    let mut finder = Finder { store, entity_of, times, wholes, toward_time };
    for id in triples.clone() {
        for (subject, sense, object) in senses(store, schema, id) {
            match sense {
                Sense::Property(Word::HasTime) => {
                    finder.times.add(subject, store.periods.node(subject, object).unwrap_or(object), id)
                }
                Sense::Property(Word::TimeSliceOf) => finder.wholes.add(subject, object, id),
                Sense::Property(Word::Subject) => parts.push((subject, Part::Subject, (object, id))),
                Sense::Property(Word::Predicate) => parts.push((subject, Part::Predicate, (object, id))),
                Sense::Property(Word::Object) => parts.push((subject, Part::Object, (object, id))),
                _ => {}
            }
        }
    }
    finder.follow_same_as(declared);
    finder.find_reified(parts, found)?;
    if store.has_named_graphs() || !finder.wholes.0.is_empty() || !declared.events.is_empty() {
        finder.find_in_plain_triples(triples.clone(), schema, declared, found);
    }
    if !store.statement_forms.is_empty() {
        finder.find_statement_nodes(triples, schema, found);
    }
    Ok(())
}

impl Finder<'_> {
    fn has_time(&self, node: TermId) -> bool {
        !self.times.from(node).is_empty() || (self.entity_of)(node).is_some()
    }

    fn follow_same_as(&mut self, declared: &Declared) {
        let (mut same, mut queue) = (Links::default(), VecDeque::new());
        for &(one, other, by) in &declared.same {
            same.add(one, other, by);
            same.add(other, one, by);
            queue.extend([one, other].into_iter().filter(|&node| self.has_time(node)));
        }
        while let Some(node) = queue.pop_front() {
            for (next, by) in same.0.remove(&node).unwrap_or_default() {
                if !self.has_time(next) && !self.toward_time.contains_key(&next) {
                    self.toward_time.insert(next, (node, by));
                    queue.push_back(next);
                }
            }
        }
    }

    /// Adds the fact for each time that `carrier` has, or with the carrier itself for its time.
    fn add(&self, triple: Triple, mut carrier: TermId, source: &[TripleId], found: &mut Visit<'_>) {
        let mut source = Cow::Borrowed(source);
        while let Some(&(next, by)) = self.toward_time.get(&carrier) {
            carrier = next;
            source.to_mut().push(by);
        }
        let linked = self.times.from(carrier);
        if linked.is_empty()
            && let Some(time) = (self.entity_of)(carrier)
        {
            found(triple, time, &source);
        }
        for &(time, link) in linked {
            if let Some(time) = (self.entity_of)(time) {
                found(triple, time, &[&source[..], &[link]].concat());
            }
        }
    }

    /// Reification, quoted triples and rows. A statement with several objects stands for each.
    fn find_reified(&self, mut parts: Vec<(TermId, Part, Via)>, found: &mut Visit<'_>) -> Result<(), Error> {
        crate::base::threads::sort(&mut parts);
        parts.dedup_by_key(|&mut (node, part, (term, _))| (node, part, term));
        for statement in parts.chunk_by(|one, other| one.0 == other.0) {
            let mut by_part = statement.chunk_by(|one, other| one.1 == other.1);
            let [Some(subjects), Some(predicates), Some(objects)] = [(); 3].map(|()| by_part.next()) else {
                continue;
            };
            if subjects.len().saturating_mul(predicates.len()).saturating_mul(objects.len()) > MOST_READINGS {
                let cause = format!(
                    "the subjects, predicates and objects of {} make more than the limit of {MOST_READINGS} facts",
                    self.store.term(statement[0].0)
                );
                return Err(Error::new(ErrorKind::Limit, cause));
            }
            for &(node, _, (subject, by_subject)) in subjects {
                for &(_, _, (predicate, by_predicate)) in predicates {
                    for &(_, _, (object, by_object)) in objects {
                        let source = &[by_subject, by_predicate, by_object];
                        self.add(Triple { subject, predicate, object }, node, source, found);
                    }
                }
            }
        }
        Ok(())
    }

    /// Statements as Wikibase has them, but for those that are withdrawn.
    fn find_statement_nodes(
        &self,
        triples: impl Iterator<Item = TripleId> + Clone,
        schema: &Schema,
        found: &mut Visit<'_>,
    ) {
        let store = self.store;
        let (mut of_dated, mut withdrawn) = (Links::default(), FxHashSet::default());
        for id in triples.clone().filter(|&id| self.has_time(store[id].subject)) {
            let Triple { subject, predicate, object } = store[id];
            of_dated.add(subject, predicate, id);
            if schema.senses(predicate).contains(&(Sense::Flags(Flag::Withdrawn, object), false)) {
                withdrawn.insert(subject);
            }
        }
        for id in triples.filter(|&id| !withdrawn.contains(&store[id].object)) {
            let Triple { subject, predicate, object: statement } = store[id];
            let Some(form) = store.statement_forms.get(&predicate) else { continue };
            for &(_, by) in of_dated.from(statement).iter().filter(|(it, _)| *it == form.to_value) {
                let fact = Triple { subject, predicate: form.stated, object: store[by].object };
                self.add(fact, statement, &[id, by], found);
            }
        }
    }

    /// Time slices, N-ary events and named graphs.
    fn find_in_plain_triples(
        &self,
        triples: impl Iterator<Item = TripleId> + Clone,
        schema: &Schema,
        declared: &Declared,
        found: &mut Visit<'_>,
    ) {
        let store = self.store;
        let fluents = triples.filter(|&id| schema.is_fluent(store[id]));
        let mut into_events = FxHashMap::<_, Vec<_>>::default();
        if !declared.events.is_empty() {
            for id in fluents.clone().filter(|&id| declared.events.contains_key(&store[id].object)) {
                into_events.entry((store[id].object, store[id].predicate)).or_default().push(id);
            }
        }
        for id in fluents {
            let triple = store[id];
            if self.is_slice(triple.subject) || self.is_slice(triple.object) {
                self.add_of_slices(id, found);
            } else if let Some(incoming) = into_events.get(&(triple.subject, triple.predicate)) {
                for &first in incoming {
                    let source = &[first, id, declared.events[&triple.subject]];
                    self.add(
                        Triple { subject: store[first].subject, ..triple },
                        triple.subject,
                        source,
                        found,
                    );
                }
            } else if let Some(graph) = store.graph_of(id).filter(|&graph| graph != triple.subject) {
                self.add(triple, graph, &[id], found);
            }
        }
    }

    fn is_slice(&self, node: TermId) -> bool {
        !self.wholes.from(node).is_empty()
    }

    fn add_of_slices(&self, fluent: TripleId, found: &mut Visit<'_>) {
        let triple = self.store[fluent];
        // The two slices have equal intervals, so either one's will do; best one that is stated.
        let slices = [triple.subject, triple.object].into_iter().filter(|&node| self.is_slice(node));
        let Some(carrier) = slices.min_by_key(|&slice| {
            (self.times.from(slice).is_empty(), !self.has_time(slice), !self.toward_time.contains_key(&slice))
        }) else {
            return;
        };
        let wholes = |node| match self.wholes.from(node) {
            [] => vec![(node, None)],
            wholes => wholes.iter().map(|&(whole, by)| (whole, Some(by))).collect(),
        };
        for (subject, by_subject) in wholes(triple.subject) {
            for (object, by_object) in wholes(triple.object) {
                let source: Vec<_> = [Some(fluent), by_subject, by_object].into_iter().flatten().collect();
                self.add(Triple { subject, object, ..triple }, carrier, &source, found);
            }
        }
    }
}
