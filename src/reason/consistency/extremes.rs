//! The values that the violation rules are given.
//!
//! If any value of a node breaks a rule, one of its extreme values does. Leaving the others out
//! keeps the joins linear where a node has thousands.

use crate::base::sorting::Sorting;
use crate::model::{Model, Says};
use crate::store::ids::{Endpoint, Entity};
use crate::store::{Store, TermId};
use crate::time::value::Value;

/// Each list is sorted by its entities.
#[derive(Default)]
pub(super) struct Extremes {
    pub dated: Vec<(Entity, Value)>,
    pub bounded: Vec<(Endpoint, Value)>,
    pub date_times: Vec<(Entity, TermId, Value)>,
}

impl Extremes {
    pub(super) fn of(store: &Store, model: &Model, is_wanted: impl Fn(Entity) -> bool) -> Self {
        let (mut extremes, mut values, mut literals) = (Self::default(), Vec::new(), Vec::new());
        for &statement in model.statements.iter().filter(|statement| is_wanted(statement.subject)) {
            let Some(value) = model.value_of(statement) else { continue };
            let side = if let Says::Bounded(side) = statement.says { Some(side) } else { None };
            values.push((
                (statement.subject, side, value.clock() as u8, value.is_date(), value.is_doubtful()),
                value,
            ));
            if statement.says == Says::DateTime {
                literals.extend(model.literal(store, statement).map(|text| (statement.subject, text, value)));
            }
        }
        values.order_by_key(|&(kind, _)| kind);
        for alike in values.chunk_by(|one, other| one.0 == other.0) {
            let ((x, side, ..), all) = (alike[0].0, alike.iter().map(|&(_, value)| value));
            let kept = match alike {
                [(_, only)] => [Some(*only), None, None],
                _ => [
                    all.clone().max_by_key(|value| value.range().earliest),
                    all.clone().min_by_key(|value| value.range().latest),
                    all.min_by_key(|value| value.as_written().range().latest),
                ],
            };
            for value in kept.into_iter().flatten() {
                match side {
                    Some(side) => extremes.bounded.push((x.at(side), value)),
                    None => extremes.dated.push((x, value)),
                }
            }
        }
        literals.order_by_key(|&(x, literal, _)| (x, literal));
        for of_one in literals.chunk_by(|one, other| one.0 == other.0) {
            extremes.date_times.extend([of_one[0], of_one[of_one.len() - 1]]);
        }
        extremes
    }
}
