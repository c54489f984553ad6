//! Suggests how to mend a contradiction.

use std::sync::Arc;

use super::case::Case;
use crate::allen::Relation;
use crate::allen::layout::{B1, B2, E1, E2};
use crate::code::Code;
use crate::error::Error;
use crate::evidence::SubsetChecker;
use crate::graph::TripleId;
use crate::ids::Entity;
use crate::inference::{Engine, Known, Pair};
use crate::model::{Says, Statement};
use crate::network::Network;
use crate::read::QUOTED;
use crate::value::{DAY, Form, SECOND, Value};

/// In longer evidence, any of many relations may be the wrong one.
const MOST_RELATIONS: usize = 6;

pub(super) fn suggest(
    checker: &SubsetChecker<'_>,
    case: &Case<'_>,
    focus: Entity,
    triples: &[TripleId],
) -> Result<Option<String>, Error> {
    let has = |test: fn(Says) -> bool| case.model.statements.iter().any(|statement| test(statement.says));
    let is_position = case.values(focus).is_some_and(|[value, _]| matches!(value.form, Form::Position(_)));
    Ok(match case.code {
        Code::EndsBeforeBeginning if is_position => Some(
            "the two values may be swapped; on a scale that counts back, the larger number is the beginning"
                .into(),
        ),
        Code::EndsBeforeBeginning
            if checker.store.terms.parts(case.model.term(focus)).text.starts_with(QUOTED) =>
        {
            Some(
                "the two values may be swapped; or, if the fact holds twice, give it a time:hasTime for each"
                    .into(),
            )
        }
        Code::EndsBeforeBeginning => Some("the two values may be swapped".into()),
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
        Code::DateConflict | Code::OrderCycle | Code::DurationMismatch => {
            match first_part_is_last(checker, case, triples)? {
                None => other_relation(checker, case, triples)?,
                suggestion => suggestion,
            }
        }
        _ => None,
    })
}

fn stops_a_second_short(case: &Case<'_>) -> bool {
    let is_last_second =
        |value: &&Value| value.form == Form::Moment && value.start.rem_euclid(DAY) >= DAY - SECOND;
    let values = &case.model.values;
    values.iter().filter(is_last_second).any(|end| {
        let midnight = end.range().earliest.floor() - end.start.rem_euclid(DAY) + DAY;
        let is_whole_days = case.model.durations.iter().all(|duration| duration.lengths().0 % DAY == 0);
        let lines_up = |other: &Value| match (case.code, midnight - other.range().earliest.floor()) {
            (Code::DurationMismatch, apart) => {
                is_whole_days
                    && case.model.durations.iter().any(|d| (d.lengths().0..=d.lengths().1).contains(&apart))
            }
            (_, apart) => {
                apart == 0
                    && case
                        .steps
                        .iter()
                        .all(|step| step.edge.is_none_or(|edge| edge.link == crate::network::Link::Same))
            }
        };
        values.iter().any(lines_up)
    })
}

/// A period of one year, given as started by that year and finished by it.
fn first_part_is_last(
    checker: &SubsetChecker<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
) -> Result<Option<String>, Error> {
    let stating = |relation| case.model.statements.iter().find(|s| s.says == Says::Related(relation));
    let (Some(&first), Some(&last)) =
        (stating(Relation::IntervalStartedBy), stating(Relation::IntervalFinishedBy))
    else {
        return Ok(None);
    };
    let (Some(one), Some(other), true) = (first.other(), last.other(), first.subject == last.subject) else {
        return Ok(None);
    };
    let Some((engine, [x, y])) = engine_without(checker, case, triples, &[first, last], [one, other])? else {
        return Ok(None);
    };
    let is_same = Pair::new(&engine, &mut engine.scratch(), x, y).entails(Relation::Equals).unwrap_or(false);
    Ok(is_same.then(|| {
        "its first and last part are the same time; `intervalEquals` says that it lasts just that long, while \
         `intervalStartedBy` and `intervalFinishedBy` say that it is longer"
            .into()
    }))
}

/// The engine for the evidence without some of its statements, and two of the case's entities in it.
fn engine_without(
    checker: &SubsetChecker<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
    statements: &[Statement],
    entities: [Entity; 2],
) -> Result<Option<(Engine, [Entity; 2])>, Error> {
    let left_out: Vec<_> = statements.iter().filter_map(|s| case.model.triples(s.support).next()).collect();
    let rest: Vec<_> = triples.iter().copied().filter(|triple| !left_out.contains(triple)).collect();
    let mut model = checker.model(&rest);
    let entities = entities.map(|entity| model.entity_for(case.model.term(entity)));
    let network = Network::compact(&model);
    Ok(Engine::new(Arc::new(model), network, checker.budget)?.map(|engine| (engine, entities)))
}

/// The relations that people write for ones that allow a shared endpoint, or equality.
fn is_usual_slip(statement: &Statement) -> bool {
    use Relation::*;
    matches!(statement.says, Says::Related(IntervalDuring | IntervalContains | IntervalIn | HasInside))
}

/// What the rest of the evidence says of the two entities of a relation.
fn other_relation(
    checker: &SubsetChecker<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
) -> Result<Option<String>, Error> {
    let is_relation =
        |s: &&Statement| matches!(s.says, Says::Related(_) | Says::AnyOf(_)) && s.other() != Some(s.subject);
    let mut relations: Vec<_> = case.model.statements.iter().filter(is_relation).copied().collect();
    if relations.len() > MOST_RELATIONS {
        return Ok(None);
    }
    relations.sort_by_key(|statement| !is_usual_slip(statement));
    let mut suggestions = Vec::new();
    for &statement in &relations {
        let Some((suggestion, shares_endpoint)) = instead_of(checker, case, triples, statement)? else {
            continue;
        };
        if shares_endpoint && is_usual_slip(&statement) {
            suggestions = vec![suggestion];
            break;
        }
        suggestions.push(suggestion);
    }
    suggestions.truncate(2);
    Ok((!suggestions.is_empty())
        .then(|| format!("given the other lines, {}", suggestions.join("; or else "))))
}

/// What holds in place of the statement, and whether that is a shared endpoint.
fn instead_of(
    checker: &SubsetChecker<'_>,
    case: &Case<'_>,
    triples: &[TripleId],
    statement: Statement,
) -> Result<Option<(String, bool)>, Error> {
    let Some(other) = statement.other() else { return Ok(None) };
    let Some((engine, [x, y])) =
        engine_without(checker, case, triples, &[statement], [statement.subject, other])?
    else {
        return Ok(None);
    };
    let scratch = &mut engine.scratch();
    let mut pair = Pair::new(&engine, scratch, x, y);
    // A suggestion is not worth an undecided check.
    let mut together = |one, other| {
        [(one, other), (other, one)]
            .iter()
            .all(|&(a, b)| pair.order(a, b).is_ok_and(|known| known != Known::Nothing))
    };
    let (same_beginning, same_end) = (together(B1, B2), together(E1, E2));
    let entailed = Relation::all()
        .filter(|relation| !relation.is_union())
        .find(|&relation| pair.entails(relation).unwrap_or(false));
    let (x, y) = (case.name(statement.subject), case.name(other));
    let Says::Related(stated) = statement.says else {
        return Ok(entailed.map(|relation| (format!("{x} `{relation}` {y}"), false)));
    };
    let lenient = |sharing: [&str; 2]| match stated {
        Relation::IntervalDuring => format!("; `{}` and `intervalIn` allow that", sharing[0]),
        Relation::IntervalContains => format!("; `{}` and `hasInside` allow that", sharing[1]),
        _ => String::new(),
    };
    let suggestion = match entailed {
        Some(relation) => format!("{x} and {y} are `{relation}`, not `{stated}`"),
        None if same_beginning => format!(
            "{x} and {y} begin together, which `{stated}` excludes{}",
            lenient(["intervalStarts", "intervalStartedBy"])
        ),
        None if same_end => format!(
            "{x} and {y} end together, which `{stated}` excludes{}",
            lenient(["intervalFinishes", "intervalFinishedBy"])
        ),
        None => return Ok(None),
    };
    Ok(Some((suggestion, same_beginning || same_end)))
}
