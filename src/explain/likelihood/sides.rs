//! Finds the dates that begin and end each record.

use rustc_hash::{FxHashMap, FxHashSet};

use super::date_line::{DateLine, Like, Placed, seconds};
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::store::ids::Entity;
use crate::store::vocabulary::Word;
use crate::store::{Triple, TripleId};
use crate::time::allen::layout::Side;
use crate::time::value::Value;

/// The one thing that was offered, unless there were several.
#[derive(Clone, Copy, Default)]
enum Only<T> {
    #[default]
    None,
    One(T),
    Several,
}

impl<T: Copy> Only<T> {
    fn offer(&mut self, offered: T, is_same: impl Fn(T) -> bool) {
        *self = match *self {
            Self::None => Self::One(offered),
            Self::One(known) if is_same(known) => Self::One(known),
            _ => Self::Several,
        };
    }

    fn get(self) -> Option<T> {
        if let Self::One(only) = self { Some(only) } else { None }
    }
}

/// The dated statements of the whole model, by the sides that they date.
pub(super) struct Sides<'a> {
    context: &'a Context<'a>,
    pub model: &'a Model,
    /// For each instant, the side that it is of others.
    roles: FxHashMap<Entity, Only<Side>>,
    /// For each entity and side, the place of a statement.
    dates: Vec<[Only<u32>; 2]>,
}

impl<'a> Sides<'a> {
    pub(super) fn of(context: &'a Context<'a>) -> Self {
        let model = &*context.interpretation.model;
        let (roles, dates) = (FxHashMap::default(), vec![Default::default(); model.entities.len()]);
        let mut sides = Self { context, model, roles, dates };
        for (statement, at) in model.statements.iter().zip(0..) {
            if sides.date(*statement).is_some() {
                // An instant keeps its date as its beginning.
                let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
                sides.offer(statement.subject, side, at);
            }
        }
        for statement in &model.statements {
            if let (Says::Has(side), Some(instant)) = (statement.says, statement.other()) {
                sides.roles.entry(instant).or_default().offer(side, |known| known == side);
                match sides.dates[instant.index()][0] {
                    Only::One(at) => sides.offer(statement.subject, side, at),
                    Only::Several => sides.dates[statement.subject.index()][side as usize] = Only::Several,
                    Only::None => {}
                }
            }
        }
        sides
    }

    fn offer(&mut self, x: Entity, side: Side, at: u32) {
        let model = self.model;
        let start = |at: u32| model.value_of(model.statements[at as usize]).map(seconds);
        self.dates[x.index()][side as usize].offer(at, |known| start(known) == start(at));
    }

    fn date(&self, statement: Statement) -> Option<Value> {
        self.model.value_of(statement).filter(|value| value.is_date())
    }

    /// The triples that spell out the statement's date.
    fn literals(&self, statement: Statement) -> impl Iterator<Item = TripleId> {
        let (store, schema) = (self.context.store, &self.context.interpretation.schema);
        self.model.triples(statement.support).filter(move |&id| {
            store.terms.is_literal(store[id].object)
                && !self.context.is_schema(id)
                && schema.as_word(store[id], Word::Precision).is_none()
        })
    }

    pub(super) fn place(&self, statement: Statement) -> Option<Placed> {
        let (store, value, id) =
            (self.context.store, self.date(statement)?, self.literals(statement).next()?);
        let side = match statement.says {
            Says::Bounded(side) => Some(side),
            _ => self.roles.get(&statement.subject).and_then(|role| role.get()),
        };
        let table = store.is_from_table(id).then(|| store.file_of(id));
        Some(Placed {
            triple: store[id],
            like: Like { table, property: store[id].predicate, side },
            at: seconds(value),
        })
    }

    /// Where the entity's one date for this side lies.
    pub(super) fn seconds(&self, x: Entity, side: Side) -> Option<i64> {
        let at = self.dates[x.index()][side as usize].get()?;
        self.date(self.model.statements[at as usize]).map(seconds)
    }

    /// The beginning and the end, if each has one triple of its own.
    pub(super) fn both(&self, x: Entity) -> Option<[Placed; 2]> {
        let [beginning, end] = self.dates[x.index()].map(Only::get);
        let [beginning, end] = [beginning?, end?].map(|at| self.place(self.model.statements[at as usize]));
        Some([beginning?, end?]).filter(|[beginning, end]| beginning.triple != end.triple)
    }

    pub(super) fn lines(&self, near: &FxHashSet<Triple>) -> FxHashMap<Triple, DateLine> {
        let (store, mut lines) = (self.context.store, FxHashMap::<_, DateLine>::default());
        let mut owners = FxHashMap::<Entity, Vec<Entity>>::default();
        for &statement in &self.model.statements {
            for triple in self.literals(statement).map(|id| store[id]).filter(|triple| near.contains(triple))
            {
                let Some((date, value)) = self.place(statement).zip(self.date(statement)) else { continue };
                let (date, statements, records) = (Placed { triple, ..date }, Vec::new(), Vec::new());
                let line = DateLine { date, value, statements, records, partner: None, is_alone: true };
                lines.entry(triple).or_insert(line).statements.push(statement);
                owners.entry(statement.subject).or_default();
            }
        }
        for statement in
            self.model.statements.iter().filter(|statement| matches!(statement.says, Says::Has(_)))
        {
            if let Some(owners) = owners.get_mut(&Entity(statement.object)) {
                owners.push(statement.subject);
            }
        }
        for line in lines.values_mut() {
            let x = line.statements[0].subject;
            line.records = if owners[&x].is_empty() { vec![x] } else { owners[&x].clone() };
            line.records.sort_unstable();
            line.records.dedup();
            let own_side =
                if let Says::Bounded(side) = line.statements[0].says { side } else { Side::Beginning };
            line.is_alone = self.dates[x.index()][own_side as usize].get().is_some();
            if let ([record], Some(side)) = (&line.records[..], line.date.like.side) {
                line.partner = self.both(*record).map(|both| both[1 - side as usize]);
            }
        }
        lines
    }
}
