//! Tells the kind of a contradiction from its irreducible evidence.

use crate::allen::layout::Side;
use crate::code::Code;
use crate::ids::Entity;
use crate::model::{Model, Says, Statement};
use crate::network::Network;
use crate::value::{Form, Value};

/// What an inconsistent model of a few statements comes down to.
pub(super) enum Kind {
    BothKinds(Entity),
    TwoValues(Entity, [Value; 2]),
    Reversed(Entity, [Value; 2]),
    Infinity,
    Duration(Statement),
    Dates,
    Cycle,
}

impl Kind {
    pub(super) fn of(model: &Model, network: &Network) -> Self {
        let dates: Vec<_> = (model.statements.iter().copied())
            .filter_map(|statement| {
                Some((statement, model.value_of(statement).filter(|value| value.is_date())?))
            })
            .collect();
        let relations =
            model.statements.iter().filter(|s| matches!(s.says, Says::Related(_) | Says::AnyOf(_))).count();
        if let Some(both) =
            model.all_entities().find(|x| network.instants.contains(x.0) && network.proper.contains(x.0))
        {
            return Self::BothKinds(both);
        }
        if model.values.iter().any(|value| value.form == Form::Infinite) {
            return Self::Infinity;
        }
        if let Some(&lasts) = model.statements.iter().find(|statement| statement.says == Says::Lasts) {
            return Self::Duration(lasts);
        }
        if let Some(reversed) = model
            .all_entities()
            .filter(|_| relations == 0 && model.entities.len() <= 3)
            .find_map(|x| reversed(model, x, &dates))
        {
            return reversed;
        }
        match dates[..] {
            [] => Self::Cycle,
            [(one, first), .., (_, last)] if model.entities.len() == 1 && relations == 0 => {
                Self::TwoValues(one.subject, [first, last])
            }
            _ => Self::Dates,
        }
    }

    pub(super) fn code(&self) -> Code {
        match self {
            Self::BothKinds(_) => Code::InstantAndInterval,
            Self::TwoValues(..) => Code::MultipleValues,
            Self::Reversed(..) => Code::EndsBeforeBeginning,
            Self::Infinity => Code::InfinityMisuse,
            Self::Duration(_) => Code::DurationMismatch,
            Self::Dates => Code::DateConflict,
            Self::Cycle => Code::OrderCycle,
        }
    }
}

fn reversed(model: &Model, entity: Entity, dates: &[(Statement, Value)]) -> Option<Kind> {
    // Two descriptions of one interval each give it both ends; that is two values, not a reversal.
    let is_half = |&&(date, _): &&(Statement, Value)| {
        let first_triple = |statement: Statement| model.triples(statement.support).next();
        dates.iter().filter(|other| first_triple(other.0) == first_triple(date)).count() == 1
    };
    let written = |side: Side| {
        let names_it = |instant| {
            model
                .statements
                .iter()
                .any(|s| (s.subject, s.says, s.other()) == (entity, Says::Has(side), Some(instant)))
        };
        let gives_it = |date: Statement| match date.says {
            Says::Bounded(bounded) => (date.subject, bounded) == (entity, side),
            _ => names_it(date.subject),
        };
        dates.iter().filter(is_half).find(|date| gives_it(date.0)).map(|date| date.1)
    };
    let (beginning, end) = (written(Side::Beginning)?, written(Side::End)?);
    end.as_written().is_before(beginning).then_some(Kind::Reversed(entity, [beginning, end]))
}
