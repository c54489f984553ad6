//! What the violation rules are given about the suspects, or about any run of them.
//!
//! The verdict needs no causes, and tuples without them merge.

use super::Sifted;
use super::extremes::{DateTime, Extremes};
use crate::base::collections::Bits;
use crate::base::threads;
use crate::datalog::violations::{self as rules, Component, Point, Program};
use crate::model::{Model, Says, Statement};
use crate::reason::network::{self, Dated, Edge, Link, Ranges};
use crate::store::Store;
use crate::store::ids::{Cause, Entity};
use crate::time::value::Clock;

pub(super) struct Inputs<'a> {
    pub sifted: &'a Sifted,
    /// In order, as are the statements and the values by their subjects.
    pub suspects: Vec<Entity>,
    statements: Vec<Statement>,
    values: Extremes,
    /// The suspects' points, and the components in which those have a value.
    points: Bits,
    valued: Bits,
    /// The range that the dates leave each component, on each clock in use.
    date_bounds: Vec<(Clock, Ranges)>,
    infinity_bounds: Option<Ranges>,
}

/// The items about a run of entities. Both are sorted.
fn about<'a, T>(entities: &[Entity], items: &'a [T], subject: impl Fn(&T) -> Entity) -> &'a [T] {
    let from = &items[items.partition_point(|item| Some(&subject(item)) < entities.first())..];
    &from[..from.partition_point(|item| Some(&subject(item)) <= entities.last())]
}

impl<'a> Inputs<'a> {
    pub(super) fn of(sifted: &'a Sifted, store: &Store, model: &Model) -> Self {
        let Sifted { network, order, cyclic, .. } = sifted;
        let is_suspect = |x: Entity| sifted.suspects.contains(x.0);
        let suspects: Vec<_> = model.all_entities().filter(|&x| is_suspect(x)).collect();
        let mut statements: Vec<_> =
            model.statements.iter().copied().filter(|statement| is_suspect(statement.subject)).collect();
        threads::sort_by_key(&mut statements, |statement| statement.subject.0.into());
        let points: Bits =
            suspects.iter().flat_map(|x| [x.beginning(), x.end()]).map(|end| network.point(end)).collect();
        // Whatever bears on a suspect's violation is a suspect too.
        let (dates, infinities): (Vec<&Dated>, Vec<&Dated>) = (network.dates.iter())
            .filter(|dated| points.contains(dated.point))
            .partition(|dated| model.value(dated.value).is_date());
        let bounds = |values: &[&Dated], clock| {
            (!values.is_empty()).then(|| order.ranges(model, values.iter().copied(), clock, cyclic))
        };
        Self {
            valued: dates
                .iter()
                .chain(&infinities)
                .map(|dated| order.components.of_node(dated.point))
                .collect(),
            date_bounds: network::clocks(model)
                .filter_map(|clock| Some((clock, bounds(&dates, clock)?)))
                .collect(),
            infinity_bounds: bounds(&infinities, Clock::Utc),
            values: Extremes::of(store, model, is_suspect),
            sifted,
            suspects,
            statements,
            points,
        }
    }

    fn component(&self, point: u32) -> Component {
        Component(self.sifted.order.components.of_node(point))
    }

    /// The components that the entities' endpoints lie in.
    pub(super) fn components(&self, entities: &[Entity]) -> impl Iterator<Item = Component> {
        let endpoints = entities.iter().flat_map(|x| [x.beginning(), x.end()]);
        endpoints.map(|endpoint| self.component(self.sifted.network.point(endpoint)))
    }

    pub(super) fn give_edges(&self, edges: &[Edge], program: &mut Program) {
        let is_among_suspects =
            |edge: &Edge| self.points.contains(edge.from) && self.points.contains(edge.to);
        for edge in edges.iter().filter(|edge| edge.link == Link::Less && is_among_suspects(edge)) {
            program.extend([rules::Precedes(Point(edge.from), Point(edge.to))]);
            for point in [edge.from, edge.to] {
                program.extend([rules::InComponent(Point(point), self.component(point))]);
            }
        }
    }

    pub(super) fn give_entities(&self, entities: &[Entity], program: &mut Program) {
        self.give_kinds_and_points(entities, program);
        self.give_statements(entities, program);
        self.give_dates(entities, program);
        for &(endpoint, value) in about(entities, &self.values.bounded, |(endpoint, _)| endpoint.entity()) {
            program.extend([rules::Bounded(Cause::NONE, endpoint, value)]);
        }
        let date_times = about(entities, &self.values.date_times, |date_time| date_time.instant);
        for &DateTime { instant, literal, value } in date_times {
            program.extend([rules::DateTime(Cause::NONE, instant, literal, value)]);
        }
        self.give_bounds(entities, program);
    }

    fn give_kinds_and_points(&self, entities: &[Entity], program: &mut Program) {
        let network = &self.sifted.network;
        for &x in entities {
            if network.instants.contains(x.0) {
                program.extend([rules::Instant(Cause::NONE, x)]);
            }
            if network.proper.contains(x.0) {
                program.extend([rules::Proper(Cause::NONE, x)]);
            }
            for endpoint in [x.beginning(), x.end()] {
                let point = network.point(endpoint);
                program.extend([rules::At(endpoint, Point(point))]);
                program.extend([rules::InComponent(Point(point), self.component(point))]);
            }
        }
    }

    fn statements_about(&self, entities: &[Entity]) -> &[Statement] {
        about(entities, &self.statements, |statement| statement.subject)
    }

    fn give_statements(&self, entities: &[Entity], program: &mut Program) {
        for &Statement { subject: x, says, object, .. } in self.statements_about(entities) {
            match says {
                Says::Has(side) => program.extend([rules::Named(Cause::NONE, x.at(side), Entity(object))]),
                Says::Lasts | Says::Apart(_) => program.extend([rules::Lasts(x)]),
                Says::Related(relation) if relation.is_union() => program.extend([rules::HasChoice(x)]),
                Says::AnyOf(_) => program.extend([rules::HasChoice(x)]),
                _ => {}
            }
        }
    }

    fn give_bounds(&self, entities: &[Entity], program: &mut Program) {
        for component in self.components(entities).filter(|component| self.valued.contains(component.0)) {
            let place = component.0 as usize;
            for (clock, ranges) in &self.date_bounds {
                program.extend([rules::DateBounds(component, *clock, ranges.of(place))]);
            }
            if let Some(ranges) = &self.infinity_bounds {
                program.extend([rules::InfinityBounds(component, ranges.of(place))]);
            }
        }
    }

    /// The instants that the entities have for their ends may lie outside the run.
    pub(super) fn give_dates_of_ends(&self, entities: &[Entity], program: &mut Program) {
        for statement in self.statements_about(entities) {
            if let Says::Has(_) = statement.says {
                self.give_dates(&[Entity(statement.object)], program);
            }
        }
    }

    fn give_dates(&self, instants: &[Entity], program: &mut Program) {
        for &(instant, value) in about(instants, &self.values.dated, |&(instant, _)| instant) {
            program.extend([rules::Dated(Cause::NONE, instant, value)]);
        }
    }
}
