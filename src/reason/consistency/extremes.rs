//! The values that the violation rules are given.
//!
//! If any value of a node breaks a rule, one of its extreme values does. Leaving the others out
//! keeps the joins linear where a node has thousands.

use crate::base::sorting::Sorting;
use crate::model::{Model, Says};
use crate::store::ids::{Endpoint, Entity};
use crate::store::{Store, TermId};
use crate::time::allen::layout::Side;
use crate::time::value::Value;

/// Each list is sorted by its entities.
#[derive(Default)]
pub(super) struct Extremes {
    pub dated: Vec<(Entity, Value)>,
    pub bounded: Vec<(Endpoint, Value)>,
    pub date_times: Vec<DateTime>,
}

/// An instant's `inXSDDateTime`.
#[derive(Clone, Copy)]
pub(super) struct DateTime {
    pub instant: Entity,
    pub literal: TermId,
    pub value: Value,
}

/// What values have in common if the extreme ones can stand for all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    entity: Entity,
    /// The value of an instant has none.
    side: Option<Side>,
    clock: u8,
    is_date: bool,
    is_doubtful: bool,
}

impl Extremes {
    pub(super) fn of(store: &Store, model: &Model, is_wanted: impl Fn(Entity) -> bool) -> Self {
        let mut values = Vec::new();
        let mut date_times = Vec::new();
        for &statement in model.statements.iter().filter(|statement| is_wanted(statement.subject)) {
            let Some(value) = model.value_of(statement) else { continue };
            let likeness = Likeness {
                entity: statement.subject,
                side: if let Says::Bounded(side) = statement.says { Some(side) } else { None },
                clock: value.clock() as u8,
                is_date: value.is_date(),
                is_doubtful: value.is_doubtful(),
            };
            values.push((likeness, value));
            if statement.says == Says::DateTime
                && let Some(literal) = model.literal(store, statement)
            {
                date_times.push(DateTime { instant: statement.subject, literal, value });
            }
        }

        let mut extremes = Self::default();
        values.order_by_key(|&(likeness, _)| likeness);
        for alike in values.chunk_by(|(one, _), (other, _)| one == other) {
            let (Likeness { entity, side, .. }, first) = alike[0];
            let all = alike.iter().map(|&(_, value)| value);
            let kept = match alike {
                [_] => [Some(first), None, None],
                _ => [
                    all.clone().max_by_key(|value| value.range().earliest),
                    all.clone().min_by_key(|value| value.range().latest),
                    all.min_by_key(|value| value.as_written().range().latest),
                ],
            };
            for value in kept.into_iter().flatten() {
                match side {
                    Some(side) => extremes.bounded.push((entity.at(side), value)),
                    None => extremes.dated.push((entity, value)),
                }
            }
        }
        date_times.order_by_key(|date_time| (date_time.instant, date_time.literal));
        for of_one in date_times.chunk_by(|one, other| one.instant == other.instant) {
            extremes.date_times.extend([of_one[0], of_one[of_one.len() - 1]]);
        }
        extremes
    }
}
