//! The misunderstandings that often lie behind a contradiction, where no one line is a slip.

use std::sync::Arc;

use super::case::Case;
use crate::base::code::Code;
use crate::base::error::Error;
use crate::model::{Says, Statement};
use crate::read::QUOTED;
use crate::reason::Context;
use crate::reason::inference::{Engine, Pair};
use crate::reason::network::Network;
use crate::store::TripleId;
use crate::store::ids::Entity;
use crate::time::allen::Relation;
use crate::time::value::{DAY, Form, SECOND, Value};

/// The help for what [`first_part_is_last`] finds.
pub(super) const FOR_EQUAL_PARTS: &str = "`intervalEquals` says that it lasts just that long, while \
    `intervalStartedBy` and `intervalFinishedBy` say that it is longer";

pub(super) fn suggest(context: &Context<'_>, case: &Case<'_>, focus: Entity) -> Option<String> {
    let has = |test: fn(Says) -> bool| case.model.statements.iter().any(|statement| test(statement.says));
    let is_quoted = context.store.terms.parts(case.model.term(focus)).text.starts_with(QUOTED);
    let is_position = case.values(focus).is_some_and(|[value, _]| matches!(value.form, Form::Position(_)));
    match case.code() {
        Code::EndsBeforeBeginning if is_position => {
            Some("on a scale that counts back, the larger number is the beginning".into())
        }
        Code::EndsBeforeBeginning if is_quoted => {
            Some("if the fact holds twice, give it a time:hasTime for each".into())
        }
        Code::MultipleValues if case.crossed_bounds(focus).is_some() => None,
        Code::MultipleValues if has(|says| matches!(says, Says::Bounded(_))) => Some(
            "an entity is one stretch of time; give a fact that holds twice a time:hasTime for each".into(),
        ),
        Code::InstantAndInterval if has(|says| matches!(says, Says::Dated | Says::DateTime)) => Some(
            "only an instant has a value; give it to the interval's time:hasBeginning or time:hasEnd".into(),
        ),
        Code::DateConflict | Code::DurationMismatch if stops_a_second_short(case) => Some(
            "23:59:59 is a second short of the next day; end at 24:00:00, which is the next day's 00:00:00"
                .into(),
        ),
        _ => None,
    }
}

fn stops_a_second_short(case: &Case<'_>) -> bool {
    let is_last_second =
        |value: &&Value| value.form == Form::Moment && value.start.rem_euclid(DAY) >= DAY - SECOND;
    let values = &case.model.values;
    values.iter().filter(is_last_second).any(|end| {
        let midnight = end.range().earliest.floor() - end.start.rem_euclid(DAY) + DAY;
        let is_whole_days = case.model.durations.iter().all(|duration| duration.lengths().0 % DAY == 0);
        let lines_up = |other: &Value| match (case.code(), midnight - other.range().earliest.floor()) {
            (Code::DurationMismatch, apart) => {
                is_whole_days
                    && case.model.durations.iter().any(|d| (d.lengths().0..=d.lengths().1).contains(&apart))
            }
            (_, apart) => {
                apart == 0
                    && case.steps.iter().all(|step| {
                        step.edge.is_none_or(|edge| edge.link == crate::reason::network::Link::Same)
                    })
            }
        };
        values.iter().any(lines_up)
    })
}

/// A period of one year, given as started by that year and finished by it.
pub(super) fn first_part_is_last(
    context: &Context<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
) -> Result<Option<Entity>, Error> {
    if !matches!(case.code(), Code::DateConflict | Code::OrderCycle | Code::DurationMismatch) {
        return Ok(None);
    }
    let stating = |relation| case.model.statements.iter().find(|s| s.says == Says::Related(relation));
    let (Some(&first), Some(&last)) =
        (stating(Relation::IntervalStartedBy), stating(Relation::IntervalFinishedBy))
    else {
        return Ok(None);
    };
    let (Some(one), Some(other), true) = (first.other(), last.other(), first.subject == last.subject) else {
        return Ok(None);
    };
    let Some((engine, [x, y])) = engine_without(context, case, triples, &[first, last], [one, other])? else {
        return Ok(None);
    };
    let is_same = Pair::new(&engine, &mut engine.scratch(), x, y).entails(Relation::Equals).unwrap_or(false);
    Ok(is_same.then_some(first.subject))
}

/// The engine for the evidence without some of its statements, and two of the case's entities in it.
fn engine_without(
    context: &Context<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
    statements: &[Statement],
    entities: [Entity; 2],
) -> Result<Option<(Engine, [Entity; 2])>, Error> {
    let left_out: Vec<_> = statements.iter().filter_map(|s| case.model.triples(s.support).next()).collect();
    let rest: Vec<_> = triples.iter().copied().filter(|triple| !left_out.contains(triple)).collect();
    let mut model = context.model(&rest);
    let entities = entities.map(|entity| model.entity_for(case.model.term(entity)));
    let network = Network::compact(&model);
    Ok(Engine::new(Arc::new(model), network, context.budget)?.map(|engine| (engine, entities)))
}
