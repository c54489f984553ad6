//! The `condensed` strategy: gives `datalog/violations.rs` what the sieve has left.

use super::Residue;
use super::extremes::Extremes;
use crate::collections::Bits;
use crate::datalog::violations::{self as rules, Component, Part, Point, Program, Violations};
use crate::graph::Store;
use crate::ids::Entity;
use crate::model::{Model, Says};
use crate::network::{self, Dated, Link};
use crate::value::Clock;

impl Residue {
    /// Runs the violation rules on the suspects.
    pub(crate) fn violations(&self, store: &Store, model: &Model) -> Violations {
        if self.is_clear() {
            return Violations::default();
        }
        let mut program = Program::new();
        self.give_statements(store, model, &mut program);
        self.give_order(model, &mut program);
        self.give_bounds(model, &mut program);
        for &(x, part) in &self.refuted {
            program.extend([rules::InPart(x, Part(part))]);
            program.extend([rules::Refuted(Part(part))]);
        }
        rules::evaluate(program)
    }

    fn is_suspect(&self, x: Entity) -> bool {
        self.suspects.contains(x.0)
    }

    fn give_statements(&self, store: &Store, model: &Model, program: &mut Program) {
        for x in model.all_entities().filter(|&x| self.is_suspect(x)) {
            program.extend(self.network.instants.contains(x.0).then_some(rules::Instant(x)));
            program.extend(self.network.proper.contains(x.0).then_some(rules::Proper(x)));
        }
        for statement in model.statements.iter().filter(|statement| self.is_suspect(statement.subject)) {
            let x = statement.subject;
            match statement.says {
                Says::Has(side) => program.extend([rules::Named(x.at(side), Entity(statement.object))]),
                Says::Lasts => program.extend([rules::Lasts(x)]),
                Says::Related(relation) if relation.is_union() => program.extend([rules::HasChoice(x)]),
                Says::AnyOf(_) => program.extend([rules::HasChoice(x)]),
                _ => {}
            }
        }
        let Extremes { dated, bounded, date_times } = Extremes::of(store, model, |x| self.is_suspect(x));
        program.extend(dated.into_iter().map(|(x, value)| rules::Dated(x, value)));
        program.extend(bounded.into_iter().map(|(endpoint, value)| rules::Bounded(endpoint, value)));
        program.extend(date_times.into_iter().map(|(x, literal, value)| rules::DateTime(x, literal, value)));
    }

    fn give_order(&self, model: &Model, program: &mut Program) {
        let mut points = Bits::default();
        let suspects = model.all_entities().filter(|&x| self.is_suspect(x));
        for endpoint in suspects.flat_map(|x| [x.beginning(), x.end()]) {
            let point = self.network.point(endpoint);
            program.extend([rules::At(endpoint, Point(point))]);
            if points.insert(point) {
                let component = Component(self.order.components.of_node(point));
                program.extend([rules::InComponent(Point(point), component)]);
            }
        }
        let strict = self.network.edges.iter().filter(|edge| edge.link == Link::Less);
        let among_suspects = strict.filter(|edge| points.contains(edge.from) && points.contains(edge.to));
        program.extend(among_suspects.map(|edge| rules::Precedes(Point(edge.from), Point(edge.to))));
    }

    fn give_bounds(&self, model: &Model, program: &mut Program) {
        let suspects = model.all_entities().filter(|&x| self.is_suspect(x));
        let points: Bits =
            suspects.flat_map(|x| [x.beginning(), x.end()]).map(|end| self.network.point(end)).collect();
        // Whatever bears on a suspect's violation is a suspect too.
        let (dates, infinities): (Vec<&Dated>, Vec<&Dated>) = (self.network.dates.iter())
            .filter(|dated| points.contains(dated.point))
            .partition(|dated| model.value(dated.value).is_date());
        let valued = dates.iter().chain(&infinities).map(|dated| self.order.components.of_node(dated.point));
        let bounds = |values: &[&Dated], clock| {
            let ranges = self.order.ranges(model, values.iter().copied(), clock, &self.cyclic);
            valued.clone().map(move |component| (Component(component), ranges.of(component as usize)))
        };
        if !dates.is_empty() {
            for clock in network::clocks(model) {
                program.extend(bounds(&dates, clock).map(|(of, range)| rules::DateBounds(of, clock, range)));
            }
        }
        if !infinities.is_empty() {
            program
                .extend(bounds(&infinities, Clock::Utc).map(|(of, range)| rules::InfinityBounds(of, range)));
        }
    }
}
