//! What the violation rules are given about the suspects, or about any run of them.

use super::Sifted;
use super::extremes::Extremes;
use crate::base::collections::Bits;
use crate::base::threads;
use crate::datalog::violations::{self as rules, Component, Point, Program};
use crate::model::{Model, Says, Statement};
use crate::reason::network::{self, Dated, Edge, Link, Ranges};
use crate::store::Store;
use crate::store::ids::Entity;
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
            model.statements.iter().copied().filter(|it| is_suspect(it.subject)).collect();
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
            valued: dates.iter().chain(&infinities).map(|it| order.components.of_node(it.point)).collect(),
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

    /// Those of the entities' endpoints.
    pub(super) fn components(&self, entities: &[Entity]) -> impl Iterator<Item = Component> {
        let endpoints = entities.iter().flat_map(|x| [x.beginning(), x.end()]);
        endpoints.map(|endpoint| self.component(self.sifted.network.point(endpoint)))
    }

    pub(super) fn give_edges(&self, edges: &[Edge], program: &mut Program) {
        let is_among_suspects =
            |edge: &Edge| self.points.contains(edge.from) && self.points.contains(edge.to);
        for edge in edges.iter().filter(|edge| edge.link == Link::Less && is_among_suspects(edge)) {
            program.extend([rules::Precedes(Point(edge.from), Point(edge.to))]);
            program.extend([edge.from, edge.to].map(|it| rules::InComponent(Point(it), self.component(it))));
        }
    }

    pub(super) fn give_entities(&self, entities: &[Entity], program: &mut Program) {
        let network = &self.sifted.network;
        for &x in entities {
            program.extend(network.instants.contains(x.0).then_some(rules::Instant(x)));
            program.extend(network.proper.contains(x.0).then_some(rules::Proper(x)));
            for endpoint in [x.beginning(), x.end()] {
                let point = network.point(endpoint);
                program.extend([rules::At(endpoint, Point(point))]);
                program.extend([rules::InComponent(Point(point), self.component(point))]);
            }
        }
        for statement in about(entities, &self.statements, |it| it.subject) {
            let x = statement.subject;
            match statement.says {
                Says::Has(side) => program.extend([rules::Named(x.at(side), Entity(statement.object))]),
                Says::Lasts => program.extend([rules::Lasts(x)]),
                Says::Related(relation) if relation.is_union() => program.extend([rules::HasChoice(x)]),
                Says::AnyOf(_) => program.extend([rules::HasChoice(x)]),
                _ => {}
            }
        }
        let Extremes { bounded, date_times, .. } = &self.values;
        self.give_dates(entities, program);
        program
            .extend(about(entities, bounded, |it| it.0.entity()).iter().map(|it| rules::Bounded(it.0, it.1)));
        program.extend(
            about(entities, date_times, |it| it.0).iter().map(|it| rules::DateTime(it.0, it.1, it.2)),
        );
        for component in self.components(entities).filter(|component| self.valued.contains(component.0)) {
            let range = |ranges: &Ranges| ranges.of(component.0 as usize);
            program
                .extend(self.date_bounds.iter().map(|it| rules::DateBounds(component, it.0, range(&it.1))));
            program.extend(self.infinity_bounds.iter().map(|it| rules::InfinityBounds(component, range(it))));
        }
    }

    /// The instants that the entities have for their ends may lie outside the run.
    pub(super) fn give_dates_of_ends(&self, entities: &[Entity], program: &mut Program) {
        for statement in about(entities, &self.statements, |it| it.subject) {
            if let Says::Has(_) = statement.says {
                self.give_dates(&[Entity(statement.object)], program);
            }
        }
    }

    fn give_dates(&self, instants: &[Entity], program: &mut Program) {
        program
            .extend(about(instants, &self.values.dated, |it| it.0).iter().map(|it| rules::Dated(it.0, it.1)));
    }
}
