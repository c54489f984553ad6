//! Where the statements near a date put it, if that date is wrong.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::date_line::DateLine;
use crate::base::collections::Lists;
use crate::model::{Model, Says, Statement};
use crate::reason::Context;
use crate::reason::inference::Engine;
use crate::reason::network::Network;
use crate::store::Triple;
use crate::store::ids::Entity;
use crate::time::allen::layout::Side;
use crate::time::value::{ClockRange, Range};

/// No further neighbours are taken in once there are this many statements.
const ENOUGH_STATEMENTS: usize = 150;
/// The links of an entity are followed if it has at most this many; those of the date's own, more.
const MOST_LINKS: usize = 24;
const MOST_OWN_LINKS: usize = 2000;
/// Each search over disjunctions gets the budget divided by this.
const SHARE_FOR_SEARCH: u64 = 500;

pub(super) struct Neighbourhoods<'a> {
    context: &'a Context<'a>,
    /// For each entity, its types, dates and endpoints.
    own: Lists,
    /// For each entity, its relations and what it is an endpoint of.
    links: Lists,
}

/// The statements near a date, less some, if they can all hold.
pub(super) struct Neighbourhood<'a> {
    whole: &'a Model,
    engine: Option<Engine>,
    /// In place of an engine, where one date of the same record is all that is left, as in a table.
    other_date: Option<Statement>,
}

impl<'a> Neighbourhoods<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        let model = &context.interpretation.model;
        let (count, statements) = (model.entities.len(), || model.statements.iter().zip(0..));
        let own = statements().filter(|(it, _)| !it.is_relation()).map(|(it, at)| (it.subject.0, at));
        let links = statements().flat_map(|(it, at)| {
            [it.is_relation().then_some(it.subject), it.other()].into_iter().flatten().map(move |x| (x.0, at))
        });
        Self { context, own: Lists::new(count, own), links: Lists::new(count, links) }
    }

    /// Whole rings of neighbours are taken, so that the order of the input has no say.
    pub(super) fn around(&self, line: &DateLine, is_wrong: &dyn Fn(Triple) -> bool) -> Neighbourhood<'a> {
        let (store, whole) = (self.context.store, &*self.context.interpretation.model);
        let mut ring: Vec<Entity> =
            line.records.iter().copied().chain([line.statements[0].subject]).collect();
        let (mut seen, mut taken) = (FxHashSet::from_iter(ring.iter().copied()), FxHashSet::default());
        let (mut statements, mut most_links) = (Vec::new(), MOST_OWN_LINKS);
        while !ring.is_empty() {
            let has_enough = statements.len() >= ENOUGH_STATEMENTS;
            for x in std::mem::take(&mut ring) {
                let links = Some(self.links.of(x.0)).filter(|links| !has_enough && links.len() <= most_links);
                for &at in self.own.of(x.0).iter().chain(links.unwrap_or_default()) {
                    let statement = whole.statements[at as usize];
                    if taken.insert(at) && !whole.triples(statement.support).any(|id| is_wrong(store[id])) {
                        statements.push(statement);
                        ring.extend(statement.entities().filter(|&y| seen.insert(y)));
                    }
                }
            }
            most_links = MOST_LINKS;
        }
        match statements[..] {
            [] => return Neighbourhood { whole, engine: None, other_date: None },
            [only] if matches!(only.says, Says::Bounded(_)) => {
                return Neighbourhood { whole, engine: None, other_date: Some(only) };
            }
            _ => {}
        }
        let model = whole.part(statements);
        let network = Network::compact(&model);
        let engine = Engine::new(Arc::new(model), network, self.context.budget / SHARE_FOR_SEARCH);
        Neighbourhood { whole, engine: engine.ok().flatten(), other_date: None }
    }
}

impl Neighbourhood<'_> {
    /// For each statement of the line, the range that is left for what it dates.
    pub(super) fn ranges(&self, line: &DateLine) -> Vec<Range> {
        let range = |statement: &Statement| {
            let side = if let Says::Bounded(side) = statement.says { side } else { Side::Beginning };
            if let Some(other) = self.other_date.filter(|other| other.subject == statement.subject) {
                let range = ClockRange::from(self.whole.value_of(other)?).on(line.value.clock());
                return Some(match side {
                    _ if other.says == Says::Bounded(side) => range,
                    Side::Beginning => Range { latest: range.latest, ..Range::ANY },
                    Side::End => Range { earliest: range.earliest, ..Range::ANY },
                });
            }
            let engine = self.engine.as_ref()?;
            let x = engine.entity_of(self.whole.term(statement.subject))?;
            Some(engine.range(x.at(side), line.value.clock()))
        };
        line.statements.iter().map(|statement| range(statement).unwrap_or(Range::ANY)).collect()
    }
}
