//! The sieve's pass over values as they are written. Two ways of writing them are errors even
//! where some timeline would do, so the order and bounds do not show them.

use crate::base::collections::Bits;
use crate::model::{Model, Says};
use crate::store::Store;
use crate::store::ids::Entity;
use crate::time::allen::layout::Side;
use crate::time::value::{Clock, Form, Ticks, Value};

const NONE: u32 = u32::MAX;

/// The later a beginning and the earlier an end, the lower this key.
pub(crate) fn slack(value: Value, side: Side) -> Ticks {
    match side {
        Side::Beginning => -value.range().earliest.floor(),
        Side::End => value.as_written().range().latest.floor(),
    }
}

/// The entities with two `inXSDDateTime` literals, or an end within reach of a closing midnight.
pub(super) fn suspects(store: &Store, model: &Model) -> Vec<Entity> {
    let mut suspects = Vec::new();
    let mut literals = vec![NONE; model.entities.len()];
    for &statement in model.statements.iter().filter(|statement| statement.says == Says::DateTime) {
        let Some(literal) = model.literal(store, statement) else { continue };
        let earlier = std::mem::replace(&mut literals[statement.subject.index()], literal.0);
        if earlier != NONE && earlier != literal.0 {
            suspects.push(statement.subject);
        }
    }
    drop(literals);
    if model.values.iter().any(|value| matches!(value.form, Form::Closing(_))) {
        suspects.extend(with_crossed_ends(model));
    }
    suspects
}

/// For each endpoint and clock, the index of the value with the least slack. Values on
/// different clocks have no one order.
struct Tightest(Vec<[u32; Clock::BOTH.len()]>);

impl Tightest {
    fn new(model: &Model) -> Self {
        Self(vec![[NONE; 2]; 2 * model.entities.len()])
    }

    fn offer(&mut self, model: &Model, x: Entity, side: Side, index: u32) {
        let Some(&value) = model.values.get(index as usize).filter(|value| value.is_date()) else { return };
        let kept = &mut self.0[x.at(side).index()][value.clock() as usize];
        if model.values.get(*kept as usize).is_none_or(|&old| slack(value, side) < slack(old, side)) {
            *kept = index;
        }
    }
}

/// The entities whose tightest end is before their tightest beginning, and their instants.
fn with_crossed_ends(model: &Model) -> Vec<Entity> {
    let (mut of_instants, mut of_ends) = (Tightest::new(model), Tightest::new(model));
    for statement in model.statements.iter().filter(|s| matches!(s.says, Says::Dated | Says::DateTime)) {
        for side in Side::BOTH {
            of_instants.offer(model, statement.subject, side, statement.object);
        }
    }
    for statement in &model.statements {
        match (statement.says, statement.other()) {
            (Says::Bounded(side), _) => of_ends.offer(model, statement.subject, side, statement.object),
            (Says::Has(side), Some(instant)) if instant != statement.subject => {
                for index in of_instants.0[instant.at(side).index()] {
                    of_ends.offer(model, statement.subject, side, index);
                }
            }
            _ => {}
        }
    }
    let values = |x: Entity, side| {
        of_ends.0[x.at(side).index()].into_iter().filter_map(|index| model.values.get(index as usize))
    };
    let is_crossed = |&x: &Entity| {
        values(x, Side::Beginning)
            .any(|&beginning| values(x, Side::End).any(|end| end.as_written().is_before(beginning)))
    };
    let crossed: Bits = model.all_entities().filter(is_crossed).map(|x| x.0).collect();
    if crossed.is_empty() {
        return Vec::new();
    }
    let ends = model.statements.iter().filter(|s| matches!(s.says, Says::Has(_) | Says::Bounded(_)));
    ends.filter(|s| crossed.contains(s.subject.0)).flat_map(|statement| statement.entities()).collect()
}
