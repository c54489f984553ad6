//! Statements, and sets of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::collections::Bits;
use crate::base::threads::in_batches;
use crate::datalog::meaning::{self, Meaning};
use crate::store::ids::{Cause, Endpoint, Entity, ValueId};
use crate::store::vocabulary::Class;
use crate::store::{Store, TermId, TripleId};
use crate::time::allen::clauses::Comparison;
use crate::time::allen::layout::Side;
use crate::time::allen::{AllenSet, Relation};
use crate::time::value::{Duration, Value};

/// What a statement says of its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Says {
    Is(Class),
    /// The object is the instant at this side.
    Has(Side),
    Related(Relation),
    AnyOf(AllenSet),
    /// It is an instant with the object for its `inXSDDateTime`.
    DateTime,
    /// It is an instant with the object for a value of any other kind.
    Dated,
    /// This side lies where the object, a value, says.
    Bounded(Side),
    /// The object is its duration.
    Lasts,
    /// This side compares so with that side of the object. Questions are put this way too.
    Ordered(Side, Comparison, Side),
    /// A side of the object lies so far after a side of the subject.
    Apart(SpacingId),
}

/// How far the side `to` of one entity lies after the side `from` of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Spacing {
    pub from: Side,
    pub to: Side,
    pub duration: Duration,
}

/// The place of a spacing in [`Model::spacings`]. As three bytes it keeps a statement small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SpacingId([u8; 3]);

impl SpacingId {
    pub(super) fn at(place: usize) -> Self {
        let [.., high, middle, low] = place.to_be_bytes();
        Self([high, middle, low])
    }

    fn place(self) -> usize {
        self.0.iter().fold(0, |place, &byte| place << 8 | usize::from(byte))
    }
}

/// The triples behind a statement: one, none, or a list in [`Model::supports`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Support(u32);

impl Support {
    pub(crate) const NONE: Self = Self(u32::MAX);
    const IS_LIST: u32 = 1 << 31;
}

impl From<TripleId> for Support {
    fn from(triple: TripleId) -> Self {
        Self(triple.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement {
    pub subject: Entity,
    pub says: Says,
    /// The index of an entity, a value or a duration, as `says` calls for.
    pub object: u32,
    pub support: Support,
}

impl Statement {
    /// The object, if it is an entity.
    pub(crate) fn other(self) -> Option<Entity> {
        (matches!(self.says, Says::Has(_)) || self.is_relation()).then_some(Entity(self.object))
    }

    /// Whether it places one entity against another, and does not only name an endpoint.
    pub(crate) fn is_relation(self) -> bool {
        matches!(self.says, Says::Related(_) | Says::AnyOf(_) | Says::Ordered(..) | Says::Apart(_))
    }

    /// The object, if it is a value.
    pub(crate) fn value(self) -> Option<ValueId> {
        matches!(self.says, Says::DateTime | Says::Dated | Says::Bounded(_)).then_some(ValueId(self.object))
    }

    pub(crate) fn entities(self) -> impl Iterator<Item = Entity> {
        [self.subject].into_iter().chain(self.other())
    }
}

#[derive(Clone, Default)]
pub(crate) struct Model {
    /// The term of each entity.
    pub entities: Vec<TermId>,
    pub statements: Vec<Statement>,
    pub values: Vec<Value>,
    pub durations: Vec<Duration>,
    /// Those of all the graph's rules, sorted, so that every model of it has the same ids.
    pub(super) spacings: Option<Arc<Vec<Spacing>>>,
    supports: Vec<Box<[TripleId]>>,
}

impl Model {
    pub(crate) fn term(&self, entity: Entity) -> TermId {
        self.entities[entity.index()]
    }

    /// The term's entity, which is added if no statement mentions it.
    pub(crate) fn entity_for(&mut self, term: TermId) -> Entity {
        let known = self.entities.iter().position(|&other| other == term);
        self.entities.extend(known.is_none().then_some(term));
        Entity(known.unwrap_or(self.entities.len() - 1) as u32)
    }

    pub(crate) fn all_entities(&self) -> impl Iterator<Item = Entity> + Clone + use<> {
        (0..self.entities.len() as u32).map(Entity)
    }

    pub(crate) fn value(&self, value: ValueId) -> Value {
        self.values[value.0 as usize]
    }

    pub(crate) fn value_of(&self, statement: Statement) -> Option<Value> {
        statement.value().map(|value| self.value(value))
    }

    pub(crate) fn has_spacings(&self) -> bool {
        self.spacings.is_some()
    }

    /// The two endpoints that the statement sets a length between, and that length.
    pub(crate) fn length_of(&self, statement: Statement) -> Option<([Endpoint; 2], Duration)> {
        let x = statement.subject;
        match statement.says {
            Says::Lasts => Some(([x.beginning(), x.end()], self.durations[statement.object as usize])),
            Says::Apart(id) => {
                let Spacing { from, to, duration } = self.spacings.as_ref()?[id.place()];
                Some(([x.at(from), Entity(statement.object).at(to)], duration))
            }
            _ => None,
        }
    }

    pub(crate) fn statement(&self, cause: Cause) -> Option<Statement> {
        self.statements.get(cause.0 as usize).copied()
    }

    pub(crate) fn causes(&self) -> impl Iterator<Item = (Cause, Statement)> + Clone {
        (0..).map(Cause).zip(self.statements.iter().copied())
    }

    /// The triples behind a statement, schema aside. The one about its subject comes first.
    pub(crate) fn triples(&self, Support(code): Support) -> impl Iterator<Item = TripleId> + Clone {
        let list = code.checked_sub(Support::IS_LIST).and_then(|at| self.supports.get(at as usize));
        let single = (code < Support::IS_LIST).then_some(TripleId(code));
        single.into_iter().chain(list.into_iter().flatten().copied())
    }

    /// The object of the statement's first triple.
    pub(crate) fn literal(&self, store: &Store, statement: Statement) -> Option<TermId> {
        self.triples(statement.support).next().map(|triple| store[triple].object)
    }

    pub(crate) fn support(&mut self, triples: impl IntoIterator<Item = TripleId>) -> Support {
        let mut triples = triples.into_iter();
        match [triples.next(), triples.next()] {
            [Some(only), None] => only.into(),
            [None, _] => Support::NONE,
            first_two => {
                self.supports.push(first_two.into_iter().flatten().chain(triples).collect());
                Support(Support::IS_LIST + self.supports.len() as u32 - 1)
            }
        }
    }

    pub(crate) fn add_value(&mut self, subject: Entity, says: Says, value: Value, support: Support) {
        self.statements.push(Statement { subject, says, object: self.values.len() as u32, support });
        self.values.push(value);
    }

    pub(crate) fn add_duration(&mut self, subject: Entity, duration: Duration, support: Support) {
        let object = self.durations.len() as u32;
        self.statements.push(Statement { subject, says: Says::Lasts, object, support });
        self.durations.push(duration);
    }

    /// Adds a statement that no triple makes, to see whether it can hold.
    pub(crate) fn suppose(&mut self, left: Endpoint, comparison: Comparison, right: Endpoint) {
        let says = Says::Ordered(left.side(), comparison, right.side());
        let (subject, object) = (left.entity(), right.entity().0);
        self.statements.push(Statement { subject, says, object, support: Support::NONE });
    }

    /// The same for how far one endpoint lies after another.
    pub(crate) fn suppose_apart(&mut self, [from, to]: [Endpoint; 2], duration: Duration) {
        let spacings = Arc::make_mut(self.spacings.get_or_insert_default());
        let says = Says::Apart(SpacingId::at(spacings.len()));
        spacings.push(Spacing { from: from.side(), to: to.side(), duration });
        let (subject, object) = (from.entity(), to.entity().0);
        self.statements.push(Statement { subject, says, object, support: Support::NONE });
    }

    /// The same entities, without the statements that any of `triples` is behind.
    pub(crate) fn without(&self, triples: impl Fn(TripleId) -> bool) -> Self {
        let mut rest = self.clone();
        rest.statements.retain(|statement| !self.triples(statement.support).any(&triples));
        rest
    }

    /// A model of some of the statements, with their entities numbered afresh.
    pub(crate) fn part(&self, statements: impl IntoIterator<Item = Statement>) -> Self {
        let mut part = Self { spacings: self.spacings.clone(), ..Self::default() };
        let mut numbers = FxHashMap::default();
        for statement in statements {
            let mut renumber = |entity| {
                *numbers.entry(entity).or_insert_with(|| {
                    part.entities.push(self.term(entity));
                    Entity(part.entities.len() as u32 - 1)
                })
            };
            let (subject, other) = (renumber(statement.subject), statement.other().map(renumber));
            let (says, support) = (statement.says, part.support(self.triples(statement.support)));
            if let Some(value) = self.value_of(statement) {
                part.add_value(subject, says, value, support);
            } else if says == Says::Lasts {
                part.add_duration(subject, self.durations[statement.object as usize], support);
            } else {
                let object = other.map_or(0, |other| other.0);
                part.statements.push(Statement { subject, says, object, support });
            }
        }
        part
    }

    /// A model of some of the entities. No statement may link one of them to any other.
    pub(crate) fn about(&self, is_wanted: impl Fn(Entity) -> bool) -> Self {
        let statements = self.statements.iter().copied().filter(|statement| is_wanted(statement.subject));
        let mentioned: Bits = statements.clone().flat_map(Statement::entities).map(|x| x.0).collect();
        let mut part = self.part(statements);
        let unmentioned = self.all_entities().filter(|&x| is_wanted(x) && !mentioned.contains(x.0));
        part.entities.extend(unmentioned.map(|x| self.term(x)));
        part
    }

    /// Runs the rules of `datalog/meaning.rs`. Without causes, tuples that say the same merge.
    pub(crate) fn meaning(&self, with_causes: bool) -> Vec<Meaning> {
        let mut meanings = Vec::new();
        self.each_meaning(with_causes, |meaning| meanings.push(meaning));
        meanings
    }

    /// The same, a shard at a time.
    pub(crate) fn each_meaning(&self, with_causes: bool, take: impl FnMut(Meaning)) {
        let derive = |batch: std::ops::Range<usize>, meaning: &mut Meaning| {
            let mut program = meaning::Program::new();
            for (index, statement) in batch.clone().zip(&self.statements[batch]) {
                let cause = if with_causes { Cause(index as u32) } else { Cause::NONE };
                let (x, y, value) = (statement.subject, Entity(statement.object), ValueId(statement.object));
                match statement.says {
                    Says::Is(class) => program.extend([meaning::Typed(cause, x, class)]),
                    Says::Has(Side::Beginning) => program.extend([meaning::HasBeginning(cause, x, y)]),
                    Says::Has(Side::End) => program.extend([meaning::HasEnd(cause, x, y)]),
                    Says::Related(r) if r.is_allen() => program.extend([meaning::Allen(cause, x, r, y)]),
                    Says::Related(r) => program.extend([meaning::Related(cause, x, r, y)]),
                    Says::AnyOf(set) => program.extend([meaning::AnyOf(cause, x, set, y)]),
                    Says::DateTime | Says::Dated => program.extend([meaning::Dated(cause, x, value)]),
                    // The rest speak of endpoints already.
                    Says::Bounded(side) => meaning.bounded.push(meaning::Bounded(cause, x.at(side), value)),
                    Says::Ordered(left, Comparison::Less, right) => {
                        meaning.precedes.push(meaning::Precedes(cause, x.at(left), y.at(right)));
                    }
                    Says::Ordered(left, _, right) => {
                        meaning.no_later.push(meaning::NoLater(cause, x.at(left), y.at(right)));
                    }
                    Says::Lasts | Says::Apart(_) => {}
                }
            }
            meaning.derive(program);
        };
        in_batches(self.statements.len(), derive, take);
    }
}
