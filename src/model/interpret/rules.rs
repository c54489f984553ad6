//! The part of reading that finds what each rule is about. A rule's cases become statements, and
//! an expectation's are kept beside the model.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Interpreter, Numbers, Said};
use crate::base::collections::Bits;
use crate::base::error::Error;
use crate::datalog::schema::Sense;
use crate::model::facts::declared::Declared;
use crate::model::facts::extract::stated_facts;
use crate::model::rules::{Case, Holding, Measure, Over, Rule};
use crate::model::statement::Spacing;
use crate::model::{Says, Statement, Support};
use crate::store::ids::Entity;
use crate::store::vocabulary::{Class, Strength, Word};
use crate::store::{TermId, Triple, TripleId};

/// How many pairs of facts one subject may have under one rule.
const MOST_PAIRS: usize = 10_000;

/// The members of the classes, and the triples of the properties, that rules are for.
#[derive(Default)]
pub(super) struct InScope {
    pub members: Vec<(TermId, Said)>,
    pub links: Vec<(TermId, Said)>,
}

/// A node, and the triples that bring it into a case.
type Reached = (TermId, Support);

/// A link, or a fact with its time.
#[derive(Clone, Copy)]
struct Instance {
    subject: TermId,
    object: TermId,
    time: Option<TermId>,
    by: Support,
}

/// All that the rules of one reading look up.
#[derive(Default)]
struct Index {
    members: FxHashMap<TermId, Vec<Reached>>,
    /// The same by member, for the classes that narrow a subject.
    memberships: FxHashMap<TermId, FxHashMap<TermId, Support>>,
    links: FxHashMap<TermId, Vec<Instance>>,
    facts: FxHashMap<TermId, Vec<Instance>>,
    /// The times of each node that has any by `time:hasTime`.
    times: FxHashMap<TermId, Vec<Reached>>,
    /// How many entities there were before any rule added one.
    entities: u32,
}

impl Interpreter<'_> {
    pub(super) fn apply_rules(&mut self, triples: impl Iterator<Item = TripleId> + Clone) {
        let (store, rules) = (self.store, &*self.background.rules);
        if rules.all.is_empty() {
            return;
        }
        // Among some triples, a rule counts only with the lines that make it what it is.
        let is_whole = matches!(self.numbers, Numbers::Dense(_));
        let content = triples.clone().map(|id| store[id]);
        let given: FxHashSet<Triple> =
            if is_whole { FxHashSet::default() } else { content.clone().collect() };
        let is_given = |id: TripleId| is_whole || given.contains(&store[id]);
        let mut active = if is_whole { (0..rules.all.len() as u32).collect() } else { rules.among(content) };
        let keeps_expectations = is_whole && !self.background.takes_doubt;
        active.retain(|&at| {
            let rule = &rules.all[at as usize];
            (keeps_expectations || rule.strength == Strength::Rule)
                && rule.frame.iter().all(|&id| is_given(id))
        });
        if active.is_empty() {
            return;
        }
        let index = self.index(&active, triples);
        for at in active {
            let rule = &rules.all[at as usize];
            self.each_case(rule, &index, &mut |this, ends, by| match (rule.measure, rule.strength) {
                (Measure::Values, _) => {
                    this.expected.holdings.push(Holding { rule: at, subject: ends[0], value: ends[1], by })
                }
                (_, Strength::Rule) => this.state_case(rule, ends, by, &is_given),
                (_, Strength::Expectation) => {
                    if let [Some(from), Some(to)] = ends.map(|end| this.numbers.get(end)) {
                        this.expected.cases.push(Case { rule: at, from, to, by });
                    }
                }
            });
        }
    }

    fn state_case(
        &mut self,
        rule: &Rule,
        [from, to]: [TermId; 2],
        by: Support,
        is_given: &dyn Fn(TripleId) -> bool,
    ) {
        for &(duration, limit) in rule.limits.iter().filter(|&&(_, limit)| is_given(limit)) {
            let triples: Vec<_> =
                self.model.triples(by).chain(rule.frame.iter().copied()).chain([limit]).collect();
            let (subject, support) = (self.entity(from), self.model.support(triples));
            let Measure::Gap(from_side, to_side) = rule.measure else {
                self.model.add_duration(subject, duration, support);
                continue;
            };
            let spacing = Spacing { from: from_side, to: to_side, duration };
            if let Some(id) = self.background.rules.spacing(spacing, &mut self.model) {
                self.relate(from, Says::Apart(id), to, support);
            }
        }
    }

    /// Visits the two ends of each case: two times, or a subject and its value.
    fn each_case(
        &mut self,
        rule: &Rule,
        index: &Index,
        visit: &mut dyn FnMut(&mut Self, [TermId; 2], Support),
    ) {
        fn of(lists: &FxHashMap<TermId, Vec<Instance>>, property: TermId) -> &[Instance] {
            lists.get(&property).map_or(&[], Vec::as_slice)
        }
        let is_excepted = |term: &TermId| rule.except.contains(term);
        let instances = match rule.over {
            Over::Members => {
                let members = rule.class.and_then(|class| index.members.get(&class)).into_iter().flatten();
                for &(member, typing) in members.filter(|(member, _)| !is_excepted(member)) {
                    for (time, link) in self.times_of(member, index) {
                        let by = self.joined(&[typing, link]);
                        visit(self, [time; 2], by);
                    }
                }
                return;
            }
            Over::Links(property) => of(&index.links, property),
            Over::Facts(property) | Over::FactPairs(property, _) => of(&index.facts, property),
        };
        let is_kept = |it: &&Instance| ![it.subject, it.object].iter().chain(&it.time).any(is_excepted);
        let mut later = FxHashMap::<_, Vec<_>>::default();
        if let Over::FactPairs(_, second) = rule.over {
            for fact in of(&index.facts, second).iter().filter(is_kept) {
                later.entry(fact.subject).or_default().extend(fact.time.map(|time| (time, fact.by)));
            }
        }
        let mut pairs = FxHashMap::<_, usize>::default();
        for &Instance { subject, object, time, by } in instances.iter().filter(is_kept) {
            let typing = rule.class.map(|class| index.memberships.get(&class)?.get(&subject).copied());
            let Some(typing) = typing.unwrap_or(Some(Support::NONE)) else { continue };
            let by = self.joined(&[by, typing]);
            let own = Vec::from_iter(time.map(|time| (time, Support::NONE)));
            let (froms, tos) = match (rule.measure, rule.over) {
                (Measure::Values, _) => (vec![(subject, Support::NONE)], vec![(object, Support::NONE)]),
                (Measure::Length | Measure::Age(_), _) => (own.clone(), own),
                (_, Over::Links(_)) if self.store.terms.is_literal(object) => continue,
                (_, Over::Links(_)) => {
                    (self.times_of(subject, index).collect(), self.times_of(object, index).collect())
                }
                (_, Over::FactPairs(..)) => {
                    let others =
                        later.get(&subject).into_iter().flatten().filter(|other| Some(other.0) != time);
                    let count = pairs.entry(subject).or_default();
                    *count += later.get(&subject).map_or(0, Vec::len);
                    if *count > MOST_PAIRS {
                        let message = "a subject has over 10,000 pairs of facts under the rule {t}, and not all are compared";
                        self.remarks.uncompared(rule.frame[0], Some(rule.node), message);
                        continue;
                    }
                    (own, others.copied().collect())
                }
                _ => (self.times_of(subject, index).collect(), own),
            };
            for &(from, to_from) in &froms {
                for &(to, to_to) in &tos {
                    let by = self.joined(&[by, to_from, to_to]);
                    visit(self, [from, to], by);
                }
            }
        }
    }

    /// The times that a node has, and the node itself unless it only has times.
    fn times_of<'b>(&self, node: TermId, index: &'b Index) -> impl Iterator<Item = Reached> + use<'b> {
        let linked = index.times.get(&node).map_or(&[][..], Vec::as_slice);
        let is_one = linked.is_empty() || self.numbers.get(node).is_some_and(|x| x.0 < index.entities);
        linked.iter().copied().chain(is_one.then_some((node, Support::NONE)))
    }

    fn joined(&mut self, supports: &[Support]) -> Support {
        if supports[1..].iter().all(|&support| support == Support::NONE) {
            return supports[0];
        }
        let triples: Vec<_> = supports.iter().flat_map(|&support| self.model.triples(support)).collect();
        self.model.support(triples)
    }

    fn index(&mut self, active: &[u32], triples: impl Iterator<Item = TripleId> + Clone) -> Index {
        let (store, schema) = (self.store, self.schema);
        let rules = || active.iter().map(|&at| &self.background.rules.all[at as usize]);
        let mut index = Index { entities: self.model.entities.len() as u32, ..Index::default() };
        for (class, narrows) in rules().filter_map(|rule| Some((rule.class?, rule.over != Over::Members))) {
            let members = index.members.entry(class).or_insert_with(|| self.members(class));
            if narrows && let Entry::Vacant(entry) = index.memberships.entry(class) {
                entry.insert(members.iter().copied().collect());
            }
        }
        let mut seen = FxHashSet::default();
        for &(property, Said { subject, object, support, .. }) in &self.in_scope.links {
            if seen.insert((property, subject, object)) {
                index.links.entry(property).or_default().push(Instance {
                    subject,
                    object,
                    time: None,
                    by: support,
                });
            }
        }
        if schema.mentions(Word::HasTime) {
            for (id, (node, time)) in
                triples.clone().filter_map(|id| Some((id, schema.as_word(store[id], Word::HasTime)?)))
            {
                let time = store.periods.node(node, time).unwrap_or(time);
                if !store.terms.is_literal(time) {
                    index.times.entry(node).or_default().push((time, id.into()));
                }
            }
        }
        let for_facts = rules().find(|rule| matches!(rule.over, Over::Facts(_) | Over::FactPairs(..)));
        if let Some((typing, node)) = for_facts.map(|rule| (rule.frame[0], rule.node))
            && self.index_facts(&mut index, triples).is_err()
        {
            let message =
                "a statement has too many subjects, predicates and objects, so the rule {t} is not applied";
            self.remarks.uncompared(typing, Some(node), message);
        }
        index
    }

    fn index_facts(
        &mut self,
        index: &mut Index,
        triples: impl Iterator<Item = TripleId> + Clone,
    ) -> Result<(), Error> {
        let (store, schema) = (self.store, self.schema);
        let declared = Declared::among(store, triples.clone(), schema);
        let mut links = FxHashMap::default();
        for fact in stated_facts(store, triples, schema, &declared, &|term| self.numbers.get(term))? {
            let Triple { subject, predicate, object } = fact.triple;
            for &(sense, flipped) in schema.senses(predicate) {
                let Sense::Holds(property) = sense else { continue };
                let links = links.entry(predicate).or_insert_with(|| schema.behind(store, fact.triple));
                let by = self.model.support(fact.source.iter().chain(&*links).copied());
                let (subject, object) = if flipped { (object, subject) } else { (subject, object) };
                let time = Some(self.model.term(fact.time));
                index.facts.entry(property).or_default().push(Instance { subject, object, time, by });
            }
        }
        Ok(())
    }

    /// Each member once. OWL-Time's own classes also have those that its properties give them.
    fn members(&self, class: TermId) -> Vec<Reached> {
        let mut seen = Bits::default();
        let Some(Word::Class(built_in)) = self.store.terms.word(class) else {
            let typed = self
                .in_scope
                .members
                .iter()
                .filter(|&&(of, said)| of == class && seen.insert(said.subject.0));
            return typed.map(|(_, said)| (said.subject, said.support)).collect();
        };
        let mut members = Vec::new();
        for &statement in self.model.statements.iter().filter(|it| it.support != Support::NONE) {
            for x in
                statement.entities().filter(|&x| makes_member(statement, x, built_in) && seen.insert(x.0))
            {
                members.push((self.model.term(x), statement.support));
            }
        }
        members
    }
}

fn makes_member(statement: Statement, x: Entity, class: Class) -> bool {
    let its_class = match statement.says {
        Says::Is(stated) => stated,
        Says::Related(relation) if relation.is_allen() => Class::ProperInterval,
        Says::Dated | Says::DateTime => Class::Instant,
        Says::Has(_) if statement.other() == Some(x) => Class::Instant,
        _ => Class::Entity,
    };
    class == Class::Entity
        || class == its_class
        || (class, its_class) == (Class::Interval, Class::ProperInterval)
}
