//! Finds the facts in each of the ways that RDF has of giving a statement a time.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::schema::Sense;
use crate::graph::vocabulary::Word;
use crate::graph::{Store, TermId, Triple, TripleId};
use crate::ids::Entity;
use crate::inference::Engine;
use crate::model::Schema;

/// A fact as the input has it.
pub(super) struct Stated {
    pub triple: Triple,
    pub time: Entity,
    /// The triples that state it and link it to its time.
    pub source: Box<[TripleId]>,
}

/// A node, and the triple that leads to it.
type Via = (TermId, TripleId);

struct Finder<'a> {
    store: &'a Store,
    schema: &'a Schema,
    engine: &'a Engine,
    times: FxHashMap<TermId, Vec<Via>>,
    wholes: FxHashMap<TermId, Via>,
    events: FxHashSet<TermId>,
    found: Vec<Stated>,
}

pub(super) fn stated_facts(store: &Store, schema: &Schema, engine: &Engine) -> Vec<Stated> {
    let (times, wholes, events) = Default::default();
    let mut finder = Finder { store, schema, engine, times, wholes, events, found: Vec::new() };
    // The parts of reified statements, which are sorted to bring each node's together.
    let mut parts = Vec::new();
    for id in store.ids() {
        for &(sense, flipped) in schema.senses(store[id].predicate) {
            let Triple { subject, object, .. } = store[id];
            let (subject, object) = if flipped { (object, subject) } else { (subject, object) };
            match sense {
                Sense::Property(Word::HasTime) => finder.times.entry(subject).or_default().push((object, id)),
                Sense::Property(Word::TimeSliceOf) => drop(finder.wholes.insert(subject, (object, id))),
                Sense::Property(part @ (Word::Subject | Word::Predicate | Word::Object)) => {
                    parts.push((subject, part, id))
                }
                Sense::Property(Word::Type) if schema.classes(object).contains(&Word::Event) => {
                    finder.events.extend([subject])
                }
                Sense::Typed(Word::Event) => finder.events.extend([subject]),
                _ => {}
            }
        }
    }
    parts.sort_unstable();
    parts.dedup_by_key(|part| (part.0, part.1));
    for statement in parts.chunk_by(|one, other| one.0 == other.0) {
        if let [(node, _, subject), (_, _, predicate), (_, _, object)] = *statement {
            let triple = Triple {
                subject: store[subject].object,
                predicate: store[predicate].object,
                object: store[object].object,
            };
            finder.add(triple, node, &[subject, predicate, object]);
        }
    }
    finder.find_in_plain_triples();
    finder.found
}

impl Finder<'_> {
    /// Adds the fact for each time that `carrier` has, or with the carrier itself for its time.
    fn add(&mut self, triple: Triple, carrier: TermId, source: &[TripleId]) {
        let linked = self.times.get(&carrier).into_iter().flatten().map(|&(time, link)| (time, Some(link)));
        let own = (!self.times.contains_key(&carrier)).then_some((carrier, None));
        for (time, link) in linked.chain(own) {
            if let Some(time) = self.engine.entity_of(time) {
                self.found.push(Stated {
                    triple,
                    time,
                    source: source.iter().copied().chain(link).collect(),
                });
            }
        }
    }

    /// Whether the triple says something of the world, and not of time or of the encoding.
    fn is_fluent(&self, triple: Triple) -> bool {
        self.schema.senses(triple.predicate).iter().all(|said| match said.0 {
            Sense::Property(Word::Type) => self.schema.classes(triple.object).is_empty(),
            sense => matches!(sense, Sense::Typed(_)),
        })
    }

    /// Time slices, N-ary events and named graphs.
    fn find_in_plain_triples(&mut self) {
        let store = self.store;
        let mut into_events = FxHashMap::<_, Vec<_>>::default();
        for id in
            store.ids().filter(|&id| self.events.contains(&store[id].object) && self.is_fluent(store[id]))
        {
            into_events.entry((store[id].object, store[id].predicate)).or_default().push(id);
        }
        for id in store.ids() {
            let triple = store[id];
            let (of_subject, of_object) =
                (self.wholes.get(&triple.subject).copied(), self.wholes.get(&triple.object).copied());
            let (incoming, graph) =
                (into_events.get(&(triple.subject, triple.predicate)), store.graph_of(id));
            if (of_subject.or(of_object).is_none() && incoming.is_none() && graph.is_none())
                || !self.is_fluent(triple)
            {
                continue;
            }
            if of_subject.or(of_object).is_some() {
                let whole = |slice: Option<Via>, term| slice.map_or(term, |slice| slice.0);
                let fact = Triple {
                    subject: whole(of_subject, triple.subject),
                    object: whole(of_object, triple.object),
                    ..triple
                };
                let source: Vec<_> = [id]
                    .into_iter()
                    .chain(of_subject.into_iter().chain(of_object).map(|slice| slice.1))
                    .collect();
                // The two slices have equal intervals, so either one's will do; best one that is stated.
                let slices = [(triple.subject, of_subject), (triple.object, of_object)];
                let mut slices: Vec<_> =
                    slices.into_iter().filter_map(|(slice, of)| of.map(|_| slice)).collect();
                slices.sort_by_key(|slice| !self.times.contains_key(slice));
                let found_before = self.found.len();
                for slice in slices {
                    if self.found.len() == found_before {
                        self.add(fact, slice, &source);
                    }
                }
            } else if let Some(incoming) = incoming {
                for &first in incoming {
                    self.add(
                        Triple { subject: store[first].subject, ..triple },
                        triple.subject,
                        &[first, id],
                    );
                }
            } else if let Some(graph) = graph.filter(|&graph| graph != triple.subject) {
                self.add(triple, graph, &[id]);
            }
        }
    }
}
