//! What a model needs once it speaks of an infinity. Other models pay nothing for it.

use rustc_hash::FxHashSet;

use super::{Model, Says, Support};
use crate::base::sorting::Sorting;
use crate::datalog::infinity::{self, Equals, Given, Instant, InstantLike, KeepsOff};
use crate::store::TermId;
use crate::store::ids::Entity;
use crate::time::allen::Relation;
use crate::time::allen::layout::Side;
use crate::time::value::{Form, INFINITY, Value};

/// Keeps every point between the infinities, the ends of a duration off them, and applies
/// shape (34). Gives the terms that the shape takes for instants; `known` are some already.
pub(super) fn add_limits(model: &mut Model, known: &FxHashSet<TermId>) -> FxHashSet<TermId> {
    let entities = model.all_entities();
    let mut program = infinity::Program::new();
    let typed =
        model.meaning(false).into_iter().flat_map(|meaning| meaning.instants).map(|instant| instant.1);
    program.extend(typed.chain(entities.clone().filter(|&x| known.contains(&model.term(x)))).map(Instant));
    for index in 0..model.statements.len() {
        let statement = model.statements[index];
        match statement.says {
            Says::Related(Relation::Equals) => {
                program.extend([Equals(statement.subject, Entity(statement.object))])
            }
            Says::Has(side) => program.extend([Given(index, statement.subject.at(side))]),
            Says::Lasts if model.durations[statement.object as usize].measures.has_ceiling() => {
                limit(model, statement.subject, Form::Finite, statement.support)
            }
            _ => {}
        }
    }
    let (instant_like, mut keeps_off) = infinity::evaluate(program);
    keeps_off.order_by_key(|tuple| tuple.0);
    for KeepsOff(index, endpoint) in keeps_off {
        let (barred, form) = if endpoint.side() == Side::End {
            (-INFINITY, Form::From(true))
        } else {
            (INFINITY, Form::Until(true))
        };
        let (value, support) = (Value::absolute(barred, form), model.statements[index].support);
        model.add_value(endpoint.entity(), Says::Bounded(endpoint.side()), value, support);
    }
    entities.for_each(|entity| limit(model, entity, Form::Anywhere, Support::NONE));
    instant_like.into_iter().map(|InstantLike(entity)| model.term(entity)).collect()
}

fn limit(model: &mut Model, entity: Entity, form: Form, support: Support) {
    for side in Side::BOTH {
        model.add_value(entity, Says::Bounded(side), Value::absolute(0, form), support);
    }
}
