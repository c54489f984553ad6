//! Gathers what an expectation could be for, with the cases that it would have.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::MOST_PROPERTIES;
use super::ranges::{milliseconds, range_of};
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::base::sorting::Sorting;
use crate::datalog::schema::Sense;
use crate::model::facts::declared::Declared;
use crate::model::facts::extract::stated_facts;
use crate::reason::Context;
use crate::reason::facts::{Moment, Times};
use crate::reason::inference::Engine;
use crate::store::ids::{Endpoint, Entity};
use crate::store::vocabulary::{SchemaWord, Word};
use crate::store::{TermId, Triple};
use crate::time::allen::layout::Side;

/// Two properties are paired only while their facts make this many pairs each, so that the work stays linear.
const PAIRS_FOR_A_FACT: usize = 4;
/// A check compares no more pairs of facts of one subject.
const MOST_PAIRS: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Scope {
    /// The lengths of a class's members.
    Members(TermId),
    /// The lengths of a property's facts.
    Facts(TermId),
    /// The lengths of all entities, such as the rows of a plain table.
    Everything,
    Links(TermId),
    /// From a subject to its facts.
    ToFacts(TermId),
    FactPairs(TermId, TermId),
}

impl Scope {
    pub(super) fn is_of_lengths(self) -> bool {
        self <= Self::Everything
    }

    pub(super) fn terms(self) -> Vec<TermId> {
        match self {
            Self::Everything => Vec::new(),
            Self::Members(term) | Self::Facts(term) | Self::Links(term) | Self::ToFacts(term) => vec![term],
            Self::FactPairs(first, second) => vec![first, second],
        }
    }
}

/// The two times that a measure runs between, and whose they are.
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub owner: TermId,
    pub times: [Entity; 2],
}

/// The middle and the width of an endpoint's range, in milliseconds.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Placed {
    pub at: f64,
    pub width: f64,
}

#[derive(Clone, Copy)]
pub(super) struct TimedFact {
    pub triple: Triple,
    pub time: Entity,
}

pub(super) struct Scopes<'a> {
    context: &'a Context<'a>,
    engine: &'a Engine,
    places: Vec<[Option<Placed>; 2]>,
    /// The times that nodes have by `time:hasTime`.
    linked: FxHashMap<TermId, Vec<Entity>>,
    /// Sorted by subject and property.
    pub facts: Vec<TimedFact>,
    pub cases: BTreeMap<Scope, Vec<Case>>,
}

impl<'a> Scopes<'a> {
    pub(super) fn gather(context: &'a Context<'a>, times: &Times<'a>) -> Result<Self, Error> {
        let engine = times.engine;
        let place = |endpoint: Endpoint| {
            let when = Some(range_of(times, &Moment::At(endpoint))).filter(|when| when.is_dated())?;
            let [earliest, latest] = [when.range.earliest, when.range.latest].map(milliseconds);
            Some(Placed { at: earliest.midpoint(latest), width: latest - earliest })
        };
        let places = engine.model.all_entities().map(|x| Side::BOTH.map(|side| place(x.at(side)))).collect();
        let (linked, facts, cases) = Default::default();
        let mut scopes = Self { context, engine, places, linked, facts, cases };
        scopes.link_times();
        scopes.add_members_and_links();
        scopes.add_facts()?;
        scopes.add_fact_pairs();
        scopes.add_everything();
        Ok(scopes)
    }

    pub(super) fn place(&self, time: Entity, side: Side) -> Option<Placed> {
        self.places[time.index()][side as usize]
    }

    /// Whether the time has an end of its own, and is not only a date.
    pub(super) fn lasts(&self, time: Entity) -> bool {
        let [beginning, end] = self.places[time.index()];
        let is_later =
            |end: Placed| beginning.is_none_or(|it| end.at - it.at > it.width.min(end.width) / 2.0);
        end.is_some_and(is_later)
    }

    fn is_dated(&self, time: Entity) -> bool {
        self.places[time.index()] != [None; 2]
    }

    fn times_of(&self, node: TermId) -> Vec<Entity> {
        let linked = self.linked.get(&node).into_iter().flatten().copied();
        linked.chain(self.engine.entity_of(node)).filter(|&time| self.is_dated(time)).collect()
    }

    fn add(&mut self, scope: Scope, owner: TermId, times: [Entity; 2]) {
        self.cases.entry(scope).or_default().push(Case { owner, times });
    }

    fn link_times(&mut self) {
        let (store, schema) = (self.context.store, &self.context.interpretation.schema);
        for (node, time) in store.ids().filter_map(|id| schema.as_word(store[id], Word::HasTime)) {
            if let Some(time) = self.engine.entity_of(store.periods.node(node, time).unwrap_or(time)) {
                self.linked.entry(node).or_default().push(time);
            }
        }
        for times in self.linked.values_mut() {
            times.order();
            times.dedup();
        }
    }

    fn is_own_term(&self, term: TermId) -> bool {
        let terms = &self.context.store.terms;
        terms.word(term).is_none() && !terms.is_literal(term) && !terms.parts(term).is_blank()
    }

    /// Whether the property relates two things, and does not lead from one to its own date.
    fn is_link(&self, property: TermId) -> bool {
        let relates = |&(sense, _): &(Sense, bool)| {
            !sense.is_temporal() || matches!(sense, Sense::Property(Word::Order(..) | Word::Relation(_)))
        };
        self.is_own_term(property) && self.context.interpretation.schema.senses(property).iter().all(relates)
    }

    fn add_members_and_links(&mut self) {
        let (store, interpretation) = (self.context.store, self.context.interpretation);
        let (mut members, mut links) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for id in store.given_ids().filter(|&id| !store.terms.is_literal(store[id].object)) {
            let triple @ Triple { subject, predicate, object } = store[id];
            if let Some((member, class)) = interpretation.schema.as_word(triple, Word::Type) {
                if !self.times_of(member).is_empty() {
                    members.entry(class).or_default().push(member);
                }
            } else if subject != object && self.is_link(predicate) && !self.times_of(object).is_empty() {
                links.push(triple);
            }
        }
        for (class, members) in self.with_superclasses(&members) {
            for member in members {
                for time in self.times_of(member) {
                    self.add(Scope::Members(class), member, [time; 2]);
                }
            }
        }
        links.order();
        links.dedup();
        for Triple { subject, predicate, object } in links {
            for from in self.times_of(subject) {
                for to in self.times_of(object).into_iter().filter(|&to| to != from) {
                    self.add(Scope::Links(predicate), subject, [from, to]);
                }
            }
        }
    }

    /// A rule for a class holds for those below it, so their members are its cases too.
    fn with_superclasses(&self, members: &FxHashMap<TermId, Vec<TermId>>) -> FxHashMap<TermId, Vec<TermId>> {
        let (store, mut above) = (self.context.store, FxHashMap::<_, Vec<_>>::default());
        for &(id, link) in self.context.interpretation.schema.links() {
            let Triple { subject, object, .. } = store[id];
            if matches!(link, SchemaWord::SubClassOf | SchemaWord::EquivalentClass) {
                above.entry(subject).or_default().push(object);
            }
            if link == SchemaWord::EquivalentClass {
                above.entry(object).or_default().push(subject);
            }
        }
        let mut all = FxHashMap::<_, Vec<_>>::default();
        for (&class, own) in members {
            let (mut pending, mut seen) = (vec![class], FxHashSet::from_iter([class]));
            while let Some(class) = pending.pop() {
                if members.contains_key(&class) && self.is_own_term(class) {
                    all.entry(class).or_default().extend(own);
                }
                pending.extend(above.get(&class).into_iter().flatten().filter(|&&it| seen.insert(it)));
            }
        }
        for members in all.values_mut() {
            members.order();
            members.dedup();
        }
        all
    }

    fn add_facts(&mut self) -> Result<(), Error> {
        let (store, schema) = (self.context.store, &self.context.interpretation.schema);
        let declared = Declared::among(store, store.ids(), schema);
        for fact in stated_facts(store, store.ids(), schema, &declared, &|term| self.engine.entity_of(term))?
        {
            let (triple @ Triple { subject, predicate, .. }, time) = (fact.triple, fact.time);
            if !self.is_own_term(predicate) || !self.is_dated(time) {
                continue;
            }
            self.facts.push(TimedFact { triple, time });
            self.add(Scope::Facts(predicate), subject, [time; 2]);
            for life in self.times_of(subject).into_iter().filter(|&life| life != time) {
                self.add(Scope::ToFacts(predicate), subject, [life, time]);
            }
        }
        self.facts.order_by_key(|fact| fact.triple);
        Ok(())
    }

    fn add_fact_pairs(&mut self) {
        let mut sizes = FxHashMap::<_, (usize, usize, usize)>::default();
        self.each_two_properties(&mut |scope, one, other| {
            let (facts, pairs, most) = sizes.entry(scope.terms()).or_default();
            *facts += one.len() + other.len();
            *pairs += one.len() * other.len();
            *most = (one.len() * other.len()).max(*most);
        });
        sizes.retain(|_, &mut (facts, pairs, most)| pairs <= PAIRS_FOR_A_FACT * facts && most <= MOST_PAIRS);
        let mut cases = BTreeMap::<_, Vec<_>>::new();
        self.each_two_properties(&mut |scope, one, other| {
            if sizes.contains_key(&scope.terms()) {
                let pairs = one.iter().flat_map(|one| other.iter().map(|other| [one.time, other.time]));
                let owner = one[0].triple.subject;
                let apart = pairs.filter(|[from, to]| from != to).map(|times| Case { owner, times });
                cases.entry(scope).or_default().extend(apart);
            }
        });
        self.cases.append(&mut cases);
    }

    /// Visits the facts that a subject has of each two properties, in the order of their names.
    fn each_two_properties(&self, visit: &mut impl FnMut(Scope, &[TimedFact], &[TimedFact])) {
        for facts in self.facts.chunk_by(|one, other| one.triple.subject == other.triple.subject) {
            let mut groups: Vec<_> =
                facts.chunk_by(|one, other| one.triple.predicate == other.triple.predicate).collect();
            if groups.len() > MOST_PROPERTIES {
                continue;
            }
            groups.order_by_key(|group| self.context.store.terms.parts(group[0].triple.predicate));
            for (at, one) in groups.iter().enumerate() {
                for other in &groups[at + 1..] {
                    visit(Scope::FactPairs(one[0].triple.predicate, other[0].triple.predicate), one, other);
                }
            }
        }
    }

    /// A rule for everything would repeat those for classes and facts, unless they cover next to nothing.
    fn add_everything(&mut self) {
        let of_lengths = self.cases.range(..Scope::Everything).flat_map(|(_, cases)| cases);
        let covered: Bits = of_lengths.map(|case| case.times[0].0).collect();
        let (model, periods) = (&self.engine.model, &self.context.store.periods);
        // The instants that only give others their dates would outnumber those.
        let is_interval = |time: &Entity| self.place(*time, Side::Beginning) != self.place(*time, Side::End);
        let intervals: Vec<_> = model.all_entities().filter(is_interval).collect();
        if covered.len() * 10 <= intervals.len() {
            for time in intervals {
                self.add(Scope::Everything, periods.owner(model.term(time)), [time; 2]);
            }
        }
    }
}
